from dataclasses import replace
from datetime import date

import pytest

from solver.model.checks.verify import verify
from solver.model.plans.measure import measure
from solver.model.shop import HOUR, Machine, Shift
from solver.model.timing.working_hours import machine_calendars
from solver.replanning.names import ReplanError
from solver.replanning.quick_edits import (
    add_overtime,
    add_shift,
    change_material_costs,
    change_rates,
    move_due_dates,
    reprice,
    set_due_dates,
)
from tests.replanning.plans import SEEDS, any_plan, random_plan, two_jobs
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

SATURDAY_MORNING = ((5,), 8 * HOUR, 12 * HOUR)


def weekly_hours(shop):
    return [calendar.week_work / HOUR for calendar in machine_calendars(shop)]


def test_only_the_chosen_jobs_with_a_due_date_move():
    shop = shop_of(job("A", {"m": 1}, due=5), job("B", {"m": 1}), job("C", {"m": 1}, due=9))
    assert [order.due for order in move_due_dates(shop, ["A", "B"], -2).jobs] == [3, None, 9]
    assert [order.due for order in set_due_dates(shop, ["A", "B"], 7).jobs] == [7, 7, 9]
    with pytest.raises(ReplanError, match="has a due date"):
        move_due_dates(shop, ["B"], 1)


def test_rates_and_material_costs_change_by_a_percentage():
    shop = shop_of(job("A", {"m": 1, "n": 1}, material_cost=200.0), job("B", {"m": 1}, material_cost=50.0))
    shop = replace(shop, machines=(Machine("m", 7.0), Machine("n", 8.0)))
    assert [machine.rate for machine in change_rates(shop, ["m"], 10).machines] == [7.7, 8]
    assert [order.material_cost for order in change_material_costs(shop, ["B"], -20).jobs] == [200, 40]
    with pytest.raises(ReplanError, match="more than 100%"):
        change_rates(shop, ["m"], -101)


@pytest.mark.parametrize(
    ("machines", "expected"), [("m", [44, 40, 10]), ("o", [40, 40, 14]), ("mno", [44, 44, 14])]
)
def test_an_added_shift_comes_on_top_of_each_machines_hours(machines, expected):
    shifts = (Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR), Shift(WEEKDAYS, 8 * HOUR, 10 * HOUR, "o"))
    shop = shop_of(job("A", dict.fromkeys("mno", 1)), start=MONDAY, shifts=shifts)
    assert weekly_hours(add_shift(shop, list(machines), *SATURDAY_MORNING)) == expected


def test_a_shift_never_cuts_a_round_the_clock_machine_down_to_it():
    with pytest.raises(ReplanError, match="already work"):
        add_shift(two_jobs(start=MONDAY).shop, ["saw"], *SATURDAY_MORNING)


def test_a_due_date_shows_its_effect_at_once():
    plan = two_jobs()
    assert reprice(plan, move_due_dates(plan.shop, ["A"], -2 * HOUR)).objectives.total_tardiness == 3


def test_a_change_that_moves_work_cannot_be_repriced():
    plan = two_jobs()
    assert reprice(plan, replace(plan.shop, now=HOUR)) is None


@pytest.mark.parametrize("seed", SEEDS)
def test_doubling_the_material_costs_adds_them_once_more_and_moves_nothing(seed):
    plan = random_plan(seed)
    repriced = reprice(plan, change_material_costs(plan.shop, plan.shop.job_index, 100))
    assert verify(repriced) == []
    materials = sum(order.material_cost for order in plan.shop.jobs)
    assert repriced.objectives.cost == pytest.approx(plan.objectives.cost + materials)
    assert measure(repriced).completion.tolist() == measure(plan).completion.tolist()


def long_week():
    """44 h of work in a 40 h week."""
    shifts = (Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR),)
    return shop_of(job("A", {"saw": 44}), job("B", {"mill": 1}), start=MONDAY, shifts=shifts)


def test_overtime_on_one_date_adds_its_hours_and_its_cost_once():
    shop = add_overtime(long_week(), ["saw", "mill"], date(2027, 1, 9), 8 * HOUR, 12 * HOUR, 300)
    values = any_plan(shop).objectives
    assert (values.makespan, values.cost - any_plan(long_week()).objectives.cost) == (5 * 24 + 12, 300)


@pytest.mark.parametrize(("day", "message"), [(5, "adds no hours"), (2, "are past")])
def test_overtime_that_can_change_nothing_is_refused(day, message):
    with pytest.raises(ReplanError, match=message):
        add_overtime(long_week(), ["saw"], date(2027, 1, day), 8 * HOUR, 12 * HOUR)
