"""The examples in docs/tables.md, and the rules around them, through both algorithms."""

from dataclasses import replace
from datetime import datetime

import pytest

from solver import Changeover, Downtime, Machine, Progress, Shift, solve
from solver.model.shop import HOUR
from tests.shops import MONDAY, WEEKDAYS, job, shop_of


@pytest.fixture(params=["hybrid", "nsga2"])
def fastest(request, short_generations):
    return lambda shop: (
        solve(shop, algorithm=request.param, objectives=["makespan"], generations=5, threads=1).best
    )


def hours(seconds):
    return (seconds / HOUR).tolist()


def test_work_pauses_over_lunch_and_the_weekend(fastest):
    shifts = (Shift(WEEKDAYS, 8 * HOUR, 12 * HOUR), Shift(WEEKDAYS, 13 * HOUR, 17 * HOUR))
    plan = fastest(shop_of(job("J", {"M1": 10}), start=datetime(2027, 1, 8, 8), shifts=shifts))
    assert plan.shop.describe_time(plan.end[0]) == "2027-01-11 10:00"
    assert plan.objectives.total_workload == 10


def test_each_machine_keeps_its_own_shift(fastest):
    shifts = (Shift(WEEKDAYS, 6 * HOUR, 14 * HOUR, "M1"), Shift(WEEKDAYS, 14 * HOUR, 22 * HOUR, "M2"))
    plan = fastest(shop_of(job("J", {"M1": 2}, {"M2": 2}), start=MONDAY.replace(hour=6), shifts=shifts))
    assert plan.shop.describe_time(plan.end[1]) == "2027-01-04 16:00"


def test_families_are_grouped_to_save_changeovers(fastest):
    jobs = (job(f"J{number}", {"M1": 1}, family=family) for number, family in enumerate("ABAB"))
    changeovers = (Changeover("A", "B", 2 * HOUR), Changeover("B", "A", 2 * HOUR))
    assert fastest(shop_of(*jobs, changeovers=changeovers)).objectives.makespan == 6


def test_a_lot_has_one_setup(fastest):
    lot = job("J", {"M1": 2 / 60}, setup=0.5, quantity=100)
    assert fastest(shop_of(lot, time_unit="min")).objectives.makespan == 230


def test_a_wait_needs_no_machine(fastest):
    paint, pack = job("J", {"booth": 1}, wait=8), job("J", {"booth": 1}, {"bench": 1})
    painted = replace(paint, operations=(paint.operations[0], pack.operations[1]))
    plan = fastest(shop_of(painted, job("K", {"booth": 1}, release=HOUR)))
    assert hours(plan.end[:2]) == [1, 10]
    assert hours(plan.start)[2] == 1


def test_time_is_exact_to_the_second(fastest):
    assert fastest(shop_of(job("J", {"M1": 0.333333333333}))).end.tolist() == [20 * 60]


def test_a_setup_needs_the_machine_but_not_the_part(fastest):
    plan = fastest(shop_of(job("J", {"M1": 3}, {"M2": 1}, setup=1)))
    assert (hours(plan.setup_start), hours(plan.start)) == ([0, 3], [1, 4])


def test_a_machines_own_changeover_beats_the_general_one(fastest):
    jobs = job("J", {"M1": 1}, family="A"), job("K", {"M1": 1}, family="B", release=HOUR)
    changeovers = (
        Changeover("A", "B", 0, "M1"),
        Changeover("A", "B", 5 * HOUR),
        Changeover("B", "A", 5 * HOUR),
    )
    assert fastest(shop_of(*jobs, changeovers=changeovers)).objectives.makespan == 2


def test_rates_are_per_hour_and_weights_multiply_tardiness(fastest):
    shop = shop_of(job("J", {"M1": 2}, due=HOUR, weight=3, material_cost=5), time_unit="min")
    assert fastest(replace(shop, machines=(Machine("M1", 10), Machine("idle", 99)))).objectives == (
        120,
        120,
        180,
        120,
        120,
        25,
    )


def test_a_running_operation_pauses_while_its_machine_is_down(fastest):
    running = (Progress("J", "1", "running", "M1", 0),)
    down = (Downtime(2 * HOUR, 5 * HOUR, "M1"),)
    plan = fastest(
        shop_of(job("J", {"M1": 4}), job("K", {"M1": 1}), now=2 * HOUR, progress=running, downtime=down)
    )
    assert (hours(plan.start), hours(plan.end)) == ([0, 7], [7, 8])


def test_nothing_spans_a_pin_but_short_work_fits_before_it(fastest):
    pin = (Progress("P", "1", "pinned", "M1", 2 * HOUR),)
    plan = fastest(
        shop_of(job("P", {"M1": 1}), job("long", {"M1": 3}), job("short", {"M1": 2}), progress=pin)
    )
    assert hours(plan.start) == [2, 3, 0]


def test_a_pin_without_a_start_fixes_only_the_machine(fastest):
    plan = fastest(shop_of(job("J", {"M1": 1, "M2": 5}), progress=(Progress("J", "1", "pinned", "M2"),)))
    assert (plan.machine.tolist(), hours(plan.end)) == ([1], [5])


def test_a_shop_where_everything_is_done_has_its_record_as_the_plan(fastest):
    done = (Progress("J", "1", "done", "M1", -3 * HOUR, 4 * HOUR),)
    plan = fastest(shop_of(job("J", {"M1": 2}, release=-4 * HOUR, due=HOUR), now=9 * HOUR, progress=done))
    assert plan.objectives == (4, 8, 3, 2, 2, 0)


def test_a_machine_that_never_works_is_passed_over(fastest):
    plan = fastest(shop_of(job("J", {"M1": 1, "M2": 5}), start=MONDAY, shifts=(Shift((), 0, 0, "M1"),)))
    assert plan.machine.tolist() == [1]


def test_a_plan_may_run_for_years(fastest):
    plan = fastest(shop_of(job("J", {"M1": 521}), start=MONDAY, shifts=(Shift((0,), 0, HOUR),)))
    assert plan.objectives.makespan == 520 * 168 + 1
