from dataclasses import replace
from datetime import datetime

import pytest

from dashboard.views.schedule.edits import dropped_start, last_moved, move_operation, toggle_pin
from solver.model.plans.measure import make_plan
from solver.model.shop import HOUR, Changeover, Job, Machine, Operation, Option, Shop
from solver.replanning.names import ReplanError
from tests.dashboard.scenarios import solve_now

MINUTE = 60


def saw_shop(**changes):
    jobs = tuple(Job(name, (Operation("1", (Option("Saw", 67 * MINUTE),)),)) for name in "AB")
    return Shop(jobs, (Machine("Saw"),), **changes)


def saw_plan(**changes):
    starts = [0, 5 * HOUR]
    return make_plan(saw_shop(**changes), [0, 0], starts, starts, [start + 67 * MINUTE for start in starts])


@pytest.mark.parametrize(
    ("dropped_at", "meant"),
    [(2 * HOUR + 6 * MINUTE, 2 * HOUR), (80 * MINUTE, 67 * MINUTE), (-5 * MINUTE, 0), (-2 * HOUR, -2 * HOUR)],
)
def test_a_drop_lands_on_a_round_time_or_against_what_is_near(dropped_at, meant):
    assert dropped_start(saw_plan(), 1, 0, dropped_at - 5 * HOUR, pixel=5 * MINUTE) == meant


def test_a_drop_behind_another_bar_leaves_room_for_the_changeover():
    plan = saw_plan(changeovers=(Changeover("", "", 10 * MINUTE),))
    assert dropped_start(plan, 1, 0, 70 * MINUTE - 5 * HOUR, pixel=5 * MINUTE) == 77 * MINUTE


def test_round_times_are_those_of_the_wall_clock():
    plan = saw_plan(start=datetime(2027, 3, 5, 8, 10))
    start = dropped_start(plan, 1, 0, HOUR, pixel=5 * MINUTE)
    assert plan.shop.describe_time(start) == "2027-03-05 14:15"


def test_pinning_twice_leaves_the_earlier_operations_pinned(solved):
    scenario = solved
    assert toggle_pin(scenario, scenario.plan, 2) == "Pinned J1 operation 3 and 2 earlier operations."
    assert toggle_pin(scenario, scenario.plan, 1) == "Unpinned J1 operation 2 and 1 later operation."
    assert [(row.job, row.operation) for row in scenario.shop.progress] == [("J1", "1")]


def test_a_move_respects_a_pin_made_since_the_solve(scenario):
    scenario.save_shop(saw_shop(), "Load", fresh=True)
    first, second = solve_now(scenario).plan.sequence.tolist()
    toggle_pin(scenario, scenario.plan, first)
    with pytest.raises(ReplanError, match="pinned"):
        move_operation(scenario, scenario.plan, second, "Saw", 0)
    move_operation(scenario, scenario.plan, second, "Saw", 3 * HOUR)
    assert scenario.plan.start[[first, second]].tolist() == [0, 3 * HOUR]
    assert last_moved(scenario, scenario.plan) == second


def test_an_out_of_date_plan_is_not_moved(scenario):
    scenario.save_shop(saw_shop(), "Load", fresh=True)
    solve_now(scenario).save_shop(
        replace(scenario.shop, machines=(Machine("Saw", rate=5),)), "Raise the rate"
    )
    with pytest.raises(ReplanError, match="Solve again"):
        move_operation(scenario, scenario.plan, 0, "Saw", 9 * HOUR)
