"""Searches in the background."""

import msgspec
import pytest

from dashboard.runs import search as search_module
from dashboard.scenario.open_scenario import OpenScenario
from dashboard.ui.search_status import describe_search
from dashboard.views.solve.convergence import convergence_figure
from dashboard.workspace import history
from dashboard.workspace.errors import WorkspaceError
from dashboard.workspace.packing import Milestone
from solver.model.checks.verify import verify
from solver.model.objectives import Objectives
from tests.dashboard.scenarios import (
    ENDLESS,
    QUICK,
    after_restart,
    due,
    set_due,
    solve_now,
    times,
    wait_for_search,
    wait_until,
)
from tests.shops import mould_shop, random_shop


def begin_endless_search(scenario):
    scenario.set_settings(ENDLESS)
    scenario.start_solve()
    wait_until(lambda: scenario.search.report)


@pytest.fixture
def calls(monkeypatch):
    """The keywords of each call to `solve`."""
    calls, solve = [], search_module.solve

    def recording_solve(shop, **options):
        calls.append(options)
        return solve(shop, **options)

    monkeypatch.setattr(search_module, "solve", recording_solve)
    return calls


def test_stop_keeps_what_was_found_and_edits_made_meanwhile(scenario):
    begin_endless_search(scenario)
    set_due(scenario, 61)
    scenario.services.runner.stop(scenario.id)
    wait_for_search(scenario)
    assert (scenario.result.ended_by, scenario.run.interrupted, verify(scenario.plan)) == ("stop", False, [])
    assert (due(scenario), scenario.is_stale) == (61, True)


def test_a_second_run_starts_from_the_first_and_remembers_its_plan(solved, calls):
    scenario = solved
    scenario.choose(3)
    chosen, count = scenario.plan, len(scenario.result.plans)
    set_due(scenario, 61)
    solve_now(scenario)
    assert (calls[0]["warm_start"][0], len(calls[0]["warm_start"])) == (chosen, count)
    assert (times(scenario.previous_plan), scenario.chosen, scenario.is_stale) == (times(chosen), None, False)

    solve_now(scenario, msgspec.structs.replace(QUICK, warm_start=False))
    assert calls[1]["warm_start"] == ()


def test_focus_takes_its_limits_from_the_brush(solved, calls):
    solved.set_limits({"cost": (6200, 6400)})
    scenario = solve_now(solved, msgspec.structs.replace(QUICK, algorithm="hybrid"), focus=True)
    assert (calls[0]["focus"], calls[0]["limits"], calls[0]["weights"]) == (
        True,
        {"cost": 6400},
        scenario.weights,
    )
    assert scenario.limits == {"cost": (0, 6400)}
    assert scenario.plan.objectives.cost <= 6400


def test_a_solver_error_is_shown_and_costs_nothing(solved, open_page, monkeypatch):
    def fail(*_, **__):
        raise MemoryError("out of room")

    run = solved.run_id
    set_due(solved, 61)
    monkeypatch.setattr(search_module, "solve", fail)
    solved.start_solve()
    wait_for_search(solved)
    assert "out of room" in open_page("solve").error[0].value
    assert (due(solved), solved.run_id) == (61, run)


def test_plans_that_cannot_be_saved_are_not_lost_in_silence(scenario, open_page, monkeypatch):
    def full_disk(*_):
        raise WorkspaceError("The disk is full")

    monkeypatch.setattr(history, "add_step", full_disk)
    solve_now(scenario)
    assert "The disk is full" in open_page("solve").error[0].value


def test_searches_beyond_the_cores_wait_their_turn_visibly(scenario, open_page):
    runner = scenario.services.runner
    runner.cores = 1
    first = OpenScenario(scenario.services)
    begin_endless_search(first)
    scenario.duplicate("Second")
    scenario.set_settings(QUICK)
    scenario.start_solve()

    assert describe_search(scenario.search, runner) == "Waiting for a free core: number 1 in the queue"
    assert "number 1 in the queue" in open_page("solve").get("progress")[0].proto.text
    runner.stop(first.id)
    assert wait_for_search(scenario).result.generations == QUICK.generations


def test_a_second_browser_solves_in_a_copy_and_leaves_the_first_search_running(scenario):
    scenario.services.runner.cores = 2
    begin_endless_search(scenario)
    other = solve_now(OpenScenario(scenario.services, browser="another"))
    assert other.id != scenario.id
    assert "Another browser is solving" in other.notice
    assert not scenario.search.stop.is_set()


def test_solving_again_replaces_the_search_under_way(scenario):
    begin_endless_search(scenario)
    set_due(scenario, 61)
    solve_now(scenario)
    assert (scenario.result.ended_by, scenario.is_stale) == ("generations", False)


def test_loading_another_shop_drops_the_search_under_way(scenario):
    begin_endless_search(scenario)
    scenario.save_shop(random_shop(1), "Upload", fresh=True)
    assert wait_for_search(scenario).result is None


def test_stop_does_not_wait_for_the_compiler(scenario, monkeypatch):
    monkeypatch.setattr(type(scenario.services.runner), "is_compiling", True)
    scenario.start_solve()
    assert describe_search(scenario.search, scenario.services.runner).startswith("Preparing the solver")
    scenario.services.runner.stop(scenario.id)
    assert (wait_for_search(scenario).result, scenario.state.mishap) == (None, "")


def test_another_server_on_the_workspace_leaves_a_live_search_alone(scenario):
    begin_endless_search(scenario)
    other = after_restart(scenario)
    assert (other.result, other.state.mishap) == (None, "")
    scenario.services.runner.stop(scenario.id)
    assert wait_for_search(scenario).result.ended_by == "stop"


def test_closing_the_server_keeps_the_plans_and_says_so(scenario, open_page):
    begin_endless_search(scenario)
    scenario.services.runner.shut_down(patience=60)
    assert after_restart(scenario).run.interrupted
    assert any("was interrupted" in text.value for text in open_page("solve").markdown)


def test_the_convergence_chart_shows_each_objective_against_its_bound():
    milestones = [Milestone(0.5, 1, Objectives(90, 60, 9, 430, 70, 6300))]
    milestones.append(Milestone(1.0, 2, Objectives(80, 55, 0, 420, 60, 6100)))
    figure = convergence_figure(milestones, Objectives(72, 40, 0, 420, 53, 6034), mould_shop())
    assert [trace.y for trace in figure.data[:2]] == [(90, 80), (72, 72)]
    assert [note.text for note in figure.layout.annotations[:3:2]] == [
        "<b>Makespan (h): 80</b><br>bound 72 · up to 10% to gain",
        "<b>Total tardiness (h): 0</b><br>bound 0 · cannot be bettered",
    ]
    assert figure.layout.annotations[1].text.endswith("no close bound is known")
