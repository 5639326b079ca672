"""What a tab saves, shows and undoes."""

from dataclasses import replace

import numpy as np
import pytest

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.workspace import history
from dashboard.workspace.errors import WorkspaceError
from solver.decision.ahp import PRESETS
from solver.model.checks.verify import InvalidPlanError
from solver.model.problems import ShopError
from tests.dashboard.scenarios import QUICK, after_restart, due, set_due, solve_now, times
from tests.shops import mould_shop, random_shop


def test_a_new_workspace_opens_on_the_mould_shop_with_the_papers_weights(scenario):
    assert scenario.shop == mould_shop()
    assert scenario.weights["total_tardiness"] == pytest.approx(0.3872, abs=1e-4)
    assert (scenario.result, scenario.plan, scenario.is_stale, scenario.undo_label) == (None, None, False, "")


def test_everything_is_there_after_a_restart(solved):
    scenario = solved
    scenario.set_priorities(PRESETS["cheapest"], "eigenvector")
    scenario.set_limits({"cost": (6000, 6500)})
    scenario.choose(2)
    scenario.adjust(scenario.result.plans[3], "Move J1")
    scenario.save_mapping("ERP", '{"job": "Order"}')
    set_due(scenario, 61)

    again = after_restart(scenario)
    assert (due(again), again.method, again.limits) == (61, "eigenvector", {"cost": (6000, 6500)})
    assert (again.chosen, again.adjustments, again.is_stale) == (2, ["Move J1"], True)
    assert np.array_equal(again.comparisons, PRESETS["cheapest"])
    assert times(again.plan) == times(scenario.result.plans[3])
    assert again.mappings() == {"ERP": '{"job": "Order"}'}


def test_a_draft_with_errors_is_kept_as_typed_but_not_solved(scenario):
    tables = scenario.tables
    tables["jobs"].loc[1, "due"] = "soon"
    scenario.save_tables(tables, "Edit jobs")

    again = after_restart(scenario)
    assert again.shop is None
    assert again.tables["jobs"].loc[1, "due"] == "soon"
    assert [(problem.table, problem.rows) for problem in again.problems] == [("jobs", (2,))]
    with pytest.raises(ShopError):
        again.start_solve()


def test_undo_and_redo_walk_through_edits_and_runs(scenario):
    set_due(scenario, 61)
    run = solve_now(scenario).run_id
    set_due(scenario, 62)

    scenario.undo()
    assert (due(scenario), scenario.is_stale, scenario.undo_label, scenario.redo_label) == (
        61,
        False,
        "Solve",
        "Due at 62",
    )
    scenario.undo()
    assert scenario.result is None
    scenario.redo()
    assert scenario.run_id == run
    set_due(scenario, 63)
    assert (due(scenario), scenario.redo_label) == (63, "")


def test_saving_the_same_shop_adds_no_step(scenario):
    revision = scenario.revision
    scenario.save_shop(scenario.shop, "Nothing")
    assert (scenario.revision, scenario.undo_label) == (revision, "")


def test_another_shop_clears_the_results_until_undone(solved):
    run = solved.run_id
    solved.save_shop(random_shop(1), "Upload", fresh=True)
    assert solved.result is None
    solved.undo()
    assert solved.run_id == run


def test_the_brush_moves_the_recommendation_but_not_the_scores(solved):
    scenario = solved
    scores, least = scenario.scores, scenario.values[:, 5].min()
    scenario.set_limits({"cost": (0, least)})
    assert scenario.plan.objectives.cost == least
    assert scenario.visible.tolist() == (scenario.values[:, 5] == least).tolist()
    assert np.array_equal(scenario.scores, scores)

    scenario.set_limits({"cost": (0, 1)})
    assert (scenario.visible.any(), scenario.plan.objectives.cost) == (False, least)


def test_a_move_by_hand_is_verified_and_can_be_taken_back(solved):
    scenario, plans = solved, solved.result.plans
    with pytest.raises(InvalidPlanError):
        scenario.adjust(replace(plans[0], start=plans[0].start * 0), "Impossible")
    scenario.adjust(plans[1], "First")
    scenario.adjust(plans[2], "Second")
    scenario.undo_adjustment()
    assert times(scenario.plan) == times(plans[1])


def test_a_duplicate_has_the_results_and_goes_its_own_way(solved):
    scenario, original, run = solved, solved.id, solved.run_id
    scenario.duplicate("base PLAN")
    set_due(scenario, 61)
    assert (scenario.name, scenario.run_id) == ("base PLAN (2)", run)
    assert scenario.view_of(original).shop == mould_shop()


def test_names_are_kept_as_typed_and_never_shared(scenario):
    workspace, name = scenario.services.workspace, "'); DROP TABLE steps; -- <b>车床</b>"
    first = scenario.id
    scenario.duplicate(name)
    for refused in (name.lower(), "  ", "x" * 81):
        with pytest.raises(WorkspaceError):
            workspace.rename(first, refused)
    assert [entry.name for entry in scenario.scenarios()] == ["Base plan", name]


def test_a_clashing_edit_goes_to_a_copy_and_says_so(scenario):
    other = OpenScenario(scenario.services)
    set_due(scenario, 61)
    other.sync()
    assert other.is_behind
    set_due(other, 62)

    assert (due(after_restart(scenario)), due(after_restart(other))) == (61, 62)
    assert other.name == "Base plan (my copy)"
    assert "changed in another tab" in other.notice


def test_two_tabs_may_change_different_things(scenario):
    other = OpenScenario(scenario.services)
    set_due(scenario, 61)
    other.set_priorities(PRESETS["fastest"], "column-mean")

    stored = after_restart(scenario)
    assert (due(stored), len(scenario.scenarios())) == (61, 1)
    assert np.array_equal(stored.comparisons, PRESETS["fastest"])


def test_undo_never_takes_back_an_edit_that_the_tab_has_not_seen(scenario):
    set_due(scenario, 61)
    set_due(OpenScenario(scenario.services), 62)
    scenario.undo()
    assert due(after_restart(scenario)) == due(scenario) == 62
    assert "Nothing was undone" in scenario.notice


def test_an_edit_to_a_scenario_deleted_elsewhere_is_not_lost(solved):
    run = solved.run_id
    OpenScenario(solved.services).delete(solved.id)
    set_due(solved, 61)
    stored = after_restart(solved)
    assert (due(stored), stored.run_id) == (61, run)
    assert "deleted in another tab" in solved.notice


def test_a_choice_is_not_carried_over_to_plans_that_have_just_arrived(solved):
    run = solve_now(OpenScenario(solved.services)).run_id
    solved.choose(3)
    assert (solved.run_id, solved.chosen, len(solved.scenarios())) == (run, None, 1)
    assert "New plans" in solved.notice


def stored_parts(scenario):
    with scenario.services.workspace.transaction() as connection:
        return connection.execute("SELECT count(*) FROM parts").fetchone()[0]


def test_old_edits_are_forgotten(scenario, monkeypatch):
    monkeypatch.setattr(history, "STEPS_KEPT", 3)
    for hours in range(60, 68):
        set_due(scenario, hours)
    for _ in range(5):
        scenario.undo()
    assert (due(scenario), stored_parts(scenario)) == (64, 4)


def test_old_runs_are_forgotten_and_deleting_gives_the_space_back(scenario, monkeypatch):
    monkeypatch.setattr(history, "RUNS_KEPT", 2)
    file = scenario.services.workspace.path
    empty = file.stat().st_size
    runs = [solve_now(scenario, QUICK).run_id for _ in range(4)]
    scenario.undo()
    assert (scenario.run_id, scenario.undo_label) == (runs[2], "")

    scenario.delete(scenario.id)
    assert (stored_parts(scenario), file.stat().st_size) == (1, empty)


def test_an_update_and_its_export_are_one_step(scenario):
    scenario.save_tables(scenario.tables, "Load", fresh=True)
    before, tables, export = scenario.state, scenario.tables, {"jobs": scenario.tables["jobs"].head(1)}
    assert before.last_export == before.draft
    tables["jobs"].loc[0, "due"] = "77"
    scenario.apply_update(tables, export, "Update")
    assert (due(scenario), len(after_restart(scenario).last_export["jobs"])) == (77, 1)
    scenario.undo()
    assert scenario.state == before


def test_the_number_of_an_issued_plan_is_never_used_again(solved):
    solved.issue()
    solved.undo()
    assert solved.state.issued is None
    solved.issue()
    assert solved.state.issued.number == 2
