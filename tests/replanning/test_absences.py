"""Replans, outages and quick edits in shops with people, tools, links and batches."""

import random

import pytest

from solver.model.checks.verify import verify
from solver.model.plans.bookings import booking_in
from solver.model.plans.measure import in_shop
from solver.model.shop import HOUR, Resource, Shift
from solver.model.tasks.translation import fixed_operations
from solver.model.timing.working_hours import resource_calendars
from solver.replanning.finished import without_jobs
from solver.replanning.names import ReplanError
from solver.replanning.outage import machine_down, take_down
from solver.replanning.pins import pin
from solver.replanning.progress import errors_in
from solver.replanning.quick_edits import add_resources, add_shift, change_rates, reprice
from solver.replanning.repair import refitted
from solver.replanning.replan import replan_from
from solver.tables.reading import read_tables
from solver.tables.writing.shop_tables import shop_to_tables
from tests.replanning.plans import (
    any_plan,
    batches,
    bicycle,
    crewed_plan,
    hours,
    in_order,
    needing,
    one_setter,
)
from tests.shops import MONDAY, QUARTER, WEEKDAYS, job, shop_of


def run_by(*resources, jobs="A", operator="Crew", **fields):
    """Each job runs for 4 h on a machine of its own."""
    work = (needing(job(name, {name.lower(): 4}), operator=(operator,)) for name in jobs)
    return in_order(shop_of(*work, resources=resources, **fields))


def test_work_pauses_while_its_only_operator_is_away():
    shop = machine_down(run_by(Resource("Ann", group="Crew")), "Ann", HOUR, 6 * HOUR).shop
    assert hours(any_plan(shop).end) == [9]


@pytest.mark.parametrize(("jobs", "operator", "end"), [("A", "Bob", 4), ("AB", "Ann", 9)])
def test_another_operator_takes_over_if_free(jobs, operator, end):
    crew = Resource("Ann", group="Crew"), Resource("Bob", group="Crew")
    shop = machine_down(run_by(*crew, jobs=jobs), "Ann", HOUR, 6 * HOUR).shop
    assert (shop.progress[0].operator, any_plan(shop).end[0]) == (operator, end * HOUR)


@pytest.mark.parametrize("group", ["", "Staff"])
def test_one_of_a_pool_is_away_and_the_others_work_on(group):
    plan = run_by(Resource("Fitters", 3, group=group), jobs="ABC", operator="Fitters")
    shop = take_down(replan_from(plan, HOUR), "Fitters", HOUR, 6 * HOUR, just_one=True).shop
    assert sorted(hours(any_plan(shop).end)) == [4, 4, 9]
    assert sorted(resource.count for resource in shop.resources) == [1, 2]
    assert read_tables(shop_to_tables(shop)).shop == shop


def test_the_floors_plan_still_tells_what_is_done_after_a_pool_is_split():
    plan = run_by(Resource("Crew", 2))
    shop = take_down(plan.shop, "Crew", 20 * HOUR, 30 * HOUR, just_one=True).shop
    assert [row.status for row in replan_from(plan, 5 * HOUR, shop).progress] == ["done"]


@pytest.mark.parametrize(("start", "released"), [(1, ["B"]), (2, [])])
def test_a_pin_goes_only_if_its_setter_is_away_for_the_setup(start, released):
    outage = take_down(pin(one_setter(), 1), "Sam", start * HOUR, 9 * HOUR)
    assert [row.job for row in outage.released] == released


def test_a_run_that_is_fed_in_batches_ends_after_the_step_that_broke_down():
    assert hours(any_plan(machine_down(batches(), "saw", 2 * HOUR, 7 * HOUR).shop).end) == [9, 10]


def test_one_more_setter_shows_in_the_plan_without_a_search():
    plan = one_setter()
    assert hours(refitted(plan, add_resources(plan.shop, "Sam", 1)).end) == [3, 3]
    with pytest.raises(ReplanError, match="leave no Sam"):
        add_resources(plan.shop, "Sam", -1)


def test_a_resources_rate_reprices_the_same_schedule():
    plan = one_setter()
    assert reprice(plan, change_rates(plan.shop, ["Sam"], 50)).objectives.cost == 120


def test_a_shift_for_one_of_a_group_keeps_the_groups_hours():
    crew = Resource("Ann", group="Crew"), Resource("Bob", group="Crew")
    shop = run_by(*crew, start=MONDAY, shifts=(Shift(WEEKDAYS, 0, 8 * HOUR, "Crew"),)).shop
    longer = add_shift(shop, ["Ann"], [5], 0, 4 * HOUR)
    assert [calendar.week_work / HOUR for calendar in resource_calendars(longer)] == [44, 40]


def test_removing_a_component_keeps_the_other_links():
    assert without_jobs(bicycle().shop, ["Wheel"]).jobs[-1].after == ("Frame",)


@pytest.mark.parametrize("seed", range(24))
def test_a_replan_records_the_crews_and_any_absence_can_be_planned_around(seed):
    rng, plan = random.Random(seed), crewed_plan(seed)
    now = max(plan.shop.now, int(rng.choice(plan.start)) + rng.randint(-2, 2) * QUARTER)
    shop = replan_from(plan, now)
    assert verify(in_shop(plan, shop)) == []
    assert all(work.crew == booking_in(plan, index).crew for index, work in fixed_operations(shop).items())
    for name in (*shop.resource_index, "M1"):
        after = take_down(shop, name, now, now + rng.randint(1, 40) * HOUR, just_one=rng.random() < 0.7).shop
        assert errors_in(after) == []
        assert verify(refitted(plan, after)) == []
