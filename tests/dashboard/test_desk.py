"""What a tab saves, shows and undoes."""

from dataclasses import replace

import numpy as np
import pytest

from dashboard.desk import Desk
from dashboard.workspace import history
from dashboard.workspace.errors import WorkspaceError
from solver.decision.ahp import PRESETS
from solver.model.problems import ShopError
from solver.model.verify import InvalidPlanError
from tests.dashboard.desks import QUICK, after_restart, due, set_due, solve_now, times
from tests.shops import mould_shop, random_shop


def test_a_new_workspace_opens_on_the_mould_shop_with_the_papers_weights(desk):
    assert desk.shop == mould_shop()
    assert desk.weights["total_tardiness"] == pytest.approx(0.3872, abs=1e-4)
    assert (desk.result, desk.plan, desk.is_stale, desk.undo_label) == (None, None, False, "")


def test_everything_is_there_after_a_restart(solved_desk):
    desk = solved_desk
    desk.set_priorities(PRESETS["cheapest"], "eigenvector")
    desk.set_limits({"cost": (6000, 6500)})
    desk.choose(2)
    desk.adjust(desk.result.plans[3], "Move J1")
    desk.save_mapping("ERP", '{"job": "Order"}')
    set_due(desk, 61)

    again = after_restart(desk)
    assert (due(again), again.method, again.limits) == (61, "eigenvector", {"cost": (6000, 6500)})
    assert (again.chosen, again.adjustments, again.is_stale) == (2, ["Move J1"], True)
    assert np.array_equal(again.comparisons, PRESETS["cheapest"])
    assert times(again.plan) == times(desk.result.plans[3])
    assert again.mappings() == {"ERP": '{"job": "Order"}'}


def test_a_draft_with_errors_is_kept_as_typed_but_not_solved(desk):
    tables = desk.tables
    tables["jobs"].loc[1, "due"] = "soon"
    desk.save_tables(tables, "Edit jobs")

    again = after_restart(desk)
    assert again.shop is None
    assert again.tables["jobs"].loc[1, "due"] == "soon"
    assert [(problem.table, problem.rows) for problem in again.problems] == [("jobs", (2,))]
    with pytest.raises(ShopError):
        again.start_solve()


def test_undo_and_redo_walk_through_edits_and_runs(desk):
    set_due(desk, 61)
    run = solve_now(desk).run_id
    set_due(desk, 62)

    desk.undo()
    assert (due(desk), desk.is_stale, desk.undo_label, desk.redo_label) == (61, False, "Solve", "Due at 62")
    desk.undo()
    assert desk.result is None
    desk.redo()
    assert desk.run_id == run
    set_due(desk, 63)
    assert (due(desk), desk.redo_label) == (63, "")


def test_saving_the_same_shop_adds_no_step(desk):
    revision = desk.revision
    desk.save_shop(desk.shop, "Nothing")
    assert (desk.revision, desk.undo_label) == (revision, "")


def test_another_shop_clears_the_results_until_undone(solved_desk):
    run = solved_desk.run_id
    solved_desk.save_shop(random_shop(1), "Upload", fresh=True)
    assert solved_desk.result is None
    solved_desk.undo()
    assert solved_desk.run_id == run


def test_the_brush_moves_the_recommendation_but_not_the_scores(solved_desk):
    desk = solved_desk
    scores, least = desk.scores, desk.values[:, 5].min()
    desk.set_limits({"cost": (0, least)})
    assert desk.plan.objectives.cost == least
    assert desk.visible.tolist() == (desk.values[:, 5] == least).tolist()
    assert np.array_equal(desk.scores, scores)

    desk.set_limits({"cost": (0, 1)})
    assert (desk.visible.any(), desk.plan.objectives.cost) == (False, least)


def test_a_move_by_hand_is_verified_and_can_be_taken_back(solved_desk):
    desk, plans = solved_desk, solved_desk.result.plans
    with pytest.raises(InvalidPlanError):
        desk.adjust(replace(plans[0], start=plans[0].start * 0), "Impossible")
    desk.adjust(plans[1], "First")
    desk.adjust(plans[2], "Second")
    desk.undo_adjustment()
    assert times(desk.plan) == times(plans[1])


def test_a_duplicate_has_the_results_and_goes_its_own_way(solved_desk):
    desk, original, run = solved_desk, solved_desk.scenario_id, solved_desk.run_id
    desk.duplicate("base PLAN")
    set_due(desk, 61)
    assert (desk.scenario_name, desk.run_id) == ("base PLAN (2)", run)
    assert desk.view_of(original).shop == mould_shop()


def test_names_are_kept_as_typed_and_never_shared(desk):
    workspace, name = desk.office.workspace, "'); DROP TABLE steps; -- <b>车床</b>"
    first = desk.scenario_id
    desk.duplicate(name)
    for refused in (name.lower(), "  ", "x" * 81):
        with pytest.raises(WorkspaceError):
            workspace.rename(first, refused)
    assert [scenario.name for scenario in desk.scenarios()] == ["Base plan", name]


def test_a_clashing_edit_goes_to_a_copy_and_says_so(desk):
    other = Desk(desk.office)
    set_due(desk, 61)
    other.sync()
    assert other.is_behind
    set_due(other, 62)

    assert (due(after_restart(desk)), due(after_restart(other))) == (61, 62)
    assert other.scenario_name == "Base plan (my copy)"
    assert "changed in another tab" in other.notice


def test_two_tabs_may_change_different_things(desk):
    other = Desk(desk.office)
    set_due(desk, 61)
    other.set_priorities(PRESETS["fastest"], "column-mean")

    stored = after_restart(desk)
    assert (due(stored), len(desk.scenarios())) == (61, 1)
    assert np.array_equal(stored.comparisons, PRESETS["fastest"])


def test_undo_never_takes_back_an_edit_that_the_tab_has_not_seen(desk):
    set_due(desk, 61)
    set_due(Desk(desk.office), 62)
    desk.undo()
    assert due(after_restart(desk)) == due(desk) == 62
    assert "Nothing was undone" in desk.notice


def test_an_edit_to_a_scenario_deleted_elsewhere_is_not_lost(solved_desk):
    run = solved_desk.run_id
    Desk(solved_desk.office).delete(solved_desk.scenario_id)
    set_due(solved_desk, 61)
    stored = after_restart(solved_desk)
    assert (due(stored), stored.run_id) == (61, run)
    assert "deleted in another tab" in solved_desk.notice


def test_a_choice_is_not_carried_over_to_plans_that_have_just_arrived(solved_desk):
    run = solve_now(Desk(solved_desk.office)).run_id
    solved_desk.choose(3)
    assert (solved_desk.run_id, solved_desk.chosen, len(solved_desk.scenarios())) == (run, None, 1)
    assert "New plans" in solved_desk.notice


def stored_parts(desk):
    with desk.office.workspace.transaction() as connection:
        return connection.execute("SELECT count(*) FROM parts").fetchone()[0]


def test_old_edits_are_forgotten(desk, monkeypatch):
    monkeypatch.setattr(history, "STEPS_KEPT", 3)
    for hours in range(60, 68):
        set_due(desk, hours)
    for _ in range(5):
        desk.undo()
    assert (due(desk), stored_parts(desk)) == (64, 4)


def test_old_runs_are_forgotten_and_deleting_gives_the_space_back(desk, monkeypatch):
    monkeypatch.setattr(history, "RUNS_KEPT", 2)
    file = desk.office.workspace.path
    empty = file.stat().st_size
    runs = [solve_now(desk, QUICK).run_id for _ in range(4)]
    desk.undo()
    assert (desk.run_id, desk.undo_label) == (runs[2], "")

    desk.delete(desk.scenario_id)
    assert (stored_parts(desk), file.stat().st_size) == (1, empty)
