"""The plan that the floor has, and the plans that follow it."""

from dataclasses import replace

import pytest

from dashboard.views.schedule.edits import move_operation, toggle_pin
from dashboard.workspace.settings import SolveSettings
from solver.decision.ahp import PRESETS
from solver.model.baseline import moved_operations
from solver.model.objectives import MEASURES
from solver.model.shop import HOUR
from solver.reports.dispatch import DRAFT
from tests.dashboard.scenarios import after_restart, set_due, solve_now

MOVED = MEASURES.index("moved")
HYBRID = SolveSettings(generations=5, threads=1, max_plans=30)


@pytest.fixture
def replanned(solved):
    solved.issue()
    set_due(solved, 5)
    return solve_now(solved, HYBRID)


def test_only_the_issued_plan_loses_its_draft_mark(solved):
    assert solved.list_label == DRAFT
    solved.issue()
    solved.set_priorities(PRESETS["cheapest"], solved.method)
    toggle_pin(solved, solved.plan, 0)
    assert after_restart(solved).list_label.startswith("Issue 1 ")
    solved.choose(solved.shown + 1)
    assert solved.list_label == DRAFT


def test_a_shop_that_issues_nothing_has_no_moves(solved):
    assert "moved" not in solve_now(solved).measures
    assert solved.replaced_plan is None


def test_moves_count_against_the_plan_that_the_floor_has_now(replanned):
    assert replanned.measures[-1] == "moved"
    assert replanned.scores.tolist() == pytest.approx(replanned.result.scores)
    for _ in range(2):
        counts = [len(moved_operations(plan, replanned.floor_plan)) for plan in replanned.result.plans]
        assert replanned.values[:, MOVED].tolist() == counts
        replanned.choose(counts.index(max(counts)))
        replanned.issue()


def test_the_weight_of_moves_changes_the_recommendation(replanned):
    replanned.set_move_weight(0)
    free = replanned.values[replanned.recommended, MOVED]
    replanned.set_move_weight(100)
    assert replanned.values[replanned.recommended, MOVED] == 0 < free


def test_a_limit_on_moves_is_kept(replanned):
    replanned.set_move_weight(0)
    solve_now(replanned, SolveSettings(generations=5, threads=1, most_moves=1))
    assert len(moved_operations(replanned.plan, replanned.floor_plan)) <= 1


def test_a_pin_outdates_only_the_plans_that_break_it(solved):
    toggle_pin(solved, solved.plan, 2)
    assert not solved.is_stale and solved.plan.shop == solved.shop
    start = solved.plan.start[2]
    solved.choose(next(at for at, plan in enumerate(solved.result.plans) if plan.start[2] != start))
    assert solved.is_stale


def test_taking_back_a_move_takes_back_its_pin(solved):
    machine = solved.shop.machines[solved.plan.machine[2]].name
    move_operation(solved, solved.plan, 2, machine, 500 * HOUR)
    toggle_pin(solved, solved.plan, 2)
    solved.undo_adjustment()
    assert "3" not in [row.operation for row in solved.shop.progress]
    assert not solved.is_stale


def test_an_edit_leaves_the_other_tables_as_they_were_typed(scenario):
    tables = scenario.tables
    tables["jobs"].loc[0, "due"] = "90 min"
    scenario.save_tables(tables, "Type")
    scenario.save_shop(replace(scenario.shop, now=HOUR), "Move now")
    assert (scenario.tables["jobs"].loc[0, "due"], scenario.shop.now) == ("90 min", HOUR)


@pytest.mark.parametrize("page", ["solve", "explore", "priorities", "schedule", "compare", "what_if"])
def test_every_page_copes_with_a_baseline(replanned, open_page, page):
    app = open_page(page)
    words = " ".join(text.value for text in app.markdown)
    assert ("Against issue 1" in words) == (page in ("solve", "schedule"))
    assert ("move_weight" in [each.key for each in app.select_slider]) == (page == "priorities")
    if page == "explore":
        assert "moved" in app.dataframe[0].value
    if page == "compare":
        assert (
            "Operations moved"
            in app.segmented_control[0].set_value("Two plans of this run").run().table[0].value.index
        )


def test_yesterdays_lists_are_not_offered_once_the_shop_has_changed(solved, open_page):
    def offers_lists():
        return "Print the lists" in [button.label for button in open_page("schedule").get("download_button")]

    solved.issue()
    assert offers_lists()
    set_due(solved, 5)
    assert not offers_lists()
