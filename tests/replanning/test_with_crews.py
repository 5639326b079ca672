"""Moves, pins and quotes among people, tools, links and batches."""

import random
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from solver.decision.comparison import changed_operations
from solver.model.plans.measure import in_shop, measure
from solver.model.shop import HOUR, WEEK, Downtime, Progress, Resource, Shift, pieces_done
from solver.model.tasks.translation import fixed_operations
from solver.replanning.move import move
from solver.replanning.names import ReplanError
from solver.replanning.pins import pin, unpin
from solver.replanning.progress import errors_in
from solver.replanning.quote import accept, quote
from tests.crewed_shops import crewed_shop
from tests.replanning.plans import (
    any_plan,
    batches,
    bicycle,
    crewed_plan,
    faults,
    hours,
    in_order,
    needing,
    one_setter,
    rows,
)
from tests.shops import MONDAY, QUARTER, WEEKDAYS, job, shop_of

SEEDS = [seed for seed in range(24) if seed != 10]  # in that one all is fixed


def test_the_setters_other_work_makes_way():
    assert hours(move(one_setter(), 1, "mill", HOUR).start) == [2, 1]


def test_a_move_takes_an_idle_operator_before_it_displaces_anyone():
    jobs = (needing(job(name, {name: 2}), operator=("Crew",)) for name in "AB")
    crew = Resource("Ann", group="Crew"), Resource("Bob", group="Crew")
    apart = move(in_order(shop_of(*jobs, resources=crew)), 1, "B", 5 * HOUR)
    assert hours(move(apart, 1, "B", HOUR).start) == [0, 1]


def test_a_start_slides_to_when_the_operator_is_there():
    work = needing(job("A", {"m": 1}), operator=("Ann",))
    plan = in_order(
        shop_of(work, resources=(Resource("Ann"),), downtime=(Downtime(2 * HOUR, 9 * HOUR, "Ann"),))
    )
    assert hours(move(plan, 0, "m", 3 * HOUR).start) == [9]


def test_an_assembly_follows_its_component_and_pulls_it_forward_again():
    later = move(bicycle(), 0, "weld", 10 * HOUR)
    assert hours(later.start) == [10, 0, 13]
    assert hours(move(later, 2, "bench", 8 * HOUR).start) == [5, 0, 8]


def test_a_move_may_overlap_the_step_that_sends_it_batches():
    assert hours(move(batches(), 1, "mill", 2 * HOUR).start) == [0, 2]


def test_a_refusal_names_the_person_the_component_or_the_batches():
    plan = one_setter()
    with pytest.raises(ReplanError, match=r"Sam is needed then for A operation 1, which is pinned.* is 2 h"):
        move(in_shop(plan, pin(plan, 0)), 1, "mill", HOUR)
    with pytest.raises(ReplanError, match="follows Wheel operation 1, which cannot be over before 5 h"):
        move(bicycle(), 2, "bench", 4 * HOUR)
    with pytest.raises(ReplanError, match="before 1 h, it would run out of batches from A operation 1"):
        move(batches(), 1, "mill", QUARTER)


def test_a_machine_that_the_operator_never_sees_is_refused():
    shifts = Shift(WEEKDAYS, 14 * HOUR, 22 * HOUR, "Ann"), Shift(WEEKDAYS, 6 * HOUR, 14 * HOUR, "early")
    work = needing(job("A", {"early": 1, "late": 1}), operator=("Ann",))
    plan = in_order(shop_of(work, resources=(Resource("Ann"),), shifts=shifts, start=MONDAY))
    with pytest.raises(ReplanError, match="needs Ann on early, and they have no working time together"):
        move(plan, 0, "early", 7 * HOUR)


def test_pins_follow_the_links_both_ways():
    shop = pin(bicycle(), 2)
    assert set(rows(shop)) == {"Frame1", "Wheel1", "Bike1"}
    assert set(rows(unpin(shop, "Wheel", "1"))) == {"Frame1"}


def test_a_pin_keeps_its_crew_and_its_count():
    plan = one_setter(progress=(Progress("B", "1", "pinned", "mill", quantity_done=0.5),))
    (row,) = pin(plan, 1).progress
    assert (row.setter, row.setup_start, row.quantity_done) == ("Sam", HOUR, 0.5)
    assert pieces_done(unpin(pin(plan, 1), "B", "1")) == (0, 0.5)


def test_a_gap_on_the_machine_is_of_no_use_while_the_setter_is_taken():
    answer = quote(one_setter(), needing(job("Rush", {"mill": 1}, setup=1), setter=("Sam",)))
    assert (answer.untouched.finish, answer.rearranged.finish) == (6 * HOUR, 2 * HOUR)


def test_a_quoted_assembly_waits_for_its_components():
    assert quote(bicycle(), job("Spare", {"weld": 1}, after=("Wheel",))).rearranged.finish == 6 * HOUR


@pytest.mark.parametrize("seed", [1, 2, 3, 5, 6, 7])
def test_putting_off_the_last_operation_delays_no_other(seed):
    plan = any_plan(replace(crewed_shop(seed, jobs=12), progress=()))
    last = int(plan.sequence[-1])
    moved = move(plan, last, plan.shop.machines[plan.machine[last]].name, int(plan.start[last]) + 2 * WEEK)
    assert np.flatnonzero(moved.start > plan.start).tolist() == [last]


def free_operations(plan):
    return sorted(set(range(len(plan.start))) - set(fixed_operations(plan.shop)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_move_can_be_followed_or_its_refusal_offers_a_start_that_works(seed):
    rng, plan = random.Random(seed), crewed_plan(seed)
    for operation in rng.choices(free_operations(plan), k=8):
        here = plan.shop.machines[plan.machine[operation]].name
        assert move(plan, operation, here, int(plan.start[operation])) is plan
        machine = rng.choice(plan.shop.operations[operation][1].options).machine
        start = int(plan.start[operation]) + rng.randint(-30, 30) * QUARTER
        try:
            plan = move(plan, operation, machine, start)
        except ReplanError as refusal:
            assert "cannot go there" not in str(refusal)
            if "next possible start" not in str(refusal):
                continue
            offered = datetime.fromisoformat(str(refusal).rpartition(" is ")[2].rstrip("."))
            start = int((offered - plan.shop.start).total_seconds())
            plan = move(plan, operation, machine, start)
            assert plan.start[operation] == start
        assert faults(plan) == []
        assert plan.shop.machines[plan.machine[operation]].name == machine
        assert plan.start[operation] >= start
        assert faults(in_shop(plan, pin(plan, operation))) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_pins_hold_in_a_new_plan_and_can_be_removed(seed):
    rng, plan = random.Random(seed), crewed_plan(seed)
    chosen, shop = rng.choices(free_operations(plan), k=3), plan.shop
    for operation in chosen:
        shop = pin(plan, operation, shop)
    after = any_plan(shop)
    assert faults(after) == faults(in_shop(plan, shop)) == []
    assert set(chosen).isdisjoint(changed_operations(after, plan))
    row = rng.choice([row for row in shop.progress if row.status == "pinned"])
    assert errors_in(unpin(shop, row.job, row.operation)) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_both_offers_can_be_followed_and_the_first_moves_nothing(seed):
    rng, plan = random.Random(seed), crewed_plan(seed)
    answer = quote(plan, replace(rng.choice(plan.shop.jobs), name="Rush"))
    assert answer.rearranged.finish <= answer.untouched.finish
    assert (answer.untouched.moved, changed_operations(plan, answer.untouched.plan)) == (0, [])
    for offer in (answer.untouched, answer.rearranged):
        held = accept(offer, hold=True)
        assert faults(offer.plan) == faults(held) == []
        assert measure(any_plan(held.shop)).completion[-1] == offer.finish
