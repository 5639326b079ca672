from dataclasses import replace
from itertools import pairwise

import pytest

from solver.decision.bottleneck import Bottleneck, bottleneck
from solver.decision.lateness import explain_job
from solver.model.plans.bookings import booking_in
from solver.model.plans.measure import measure
from solver.model.shop import HOUR, Downtime, Resource, Shift
from solver.model.tasks.translation import translate
from tests.decision.test_lateness import parts
from tests.replanning.plans import batches, bicycle, crewed_plan, in_order, needing, one_setter
from tests.shops import MONDAY, WEEKDAYS, job, shop_of


def sharing_a_jig(**fields):
    jobs = (needing(job(name, {name.lower(): 2}), tool=("Jig",)) for name in "AB")
    return in_order(shop_of(*jobs, resources=(Resource("Jig"),), **fields))


def test_the_setter_is_named_with_the_job_that_had_them():
    why = explain_job(one_setter(), "B")
    assert parts(why) == {
        "Waiting for setter Sam at mill behind A": 1,
        "Setting up mill": 1,
        "Running on mill": 2,
    }
    assert (why.chain, why.earliest_alone) == ((0, 1), 3 * HOUR)


def test_the_fixture_is_named():
    assert parts(explain_job(sharing_a_jig(), "B"))["Waiting for tool Jig at b behind A"] == 2


def test_the_last_component_is_named_and_may_make_the_date_unattainable():
    why = explain_job(bicycle(), "Bike")
    assert parts(why) == {"Waiting for component Wheel": 5, "Running on bench": 2}
    assert (why.chain, why.earliest_alone, why.unattainable) == ((1, 2), 7 * HOUR, True)


def test_the_material_date_and_an_absence_are_named():
    work = needing(job("A", {"m": 2}), operator=("Ann",))
    work = replace(work, operations=(replace(work.operations[0], earliest=3 * HOUR),))
    plan = in_order(
        shop_of(work, resources=(Resource("Ann"),), downtime=(Downtime(4 * HOUR, 9 * HOUR, "Ann"),))
    )
    assert parts(explain_job(plan, "A")) == {
        "Waiting for material at m until 3 h": 3,
        "Running on m": 2,
        "Time off for operator Ann at m": 5,
    }


def test_overlapping_runs_are_counted_once():
    why = explain_job(batches(), "A")
    assert parts(why) == {"Running on saw": 4, "Running on mill": 1}
    assert (why.chain, why.earliest_alone) == ((0, 1), 5 * HOUR)


def test_a_fixture_that_is_always_there_is_judged_by_the_machines_hours():
    plan = sharing_a_jig(start=MONDAY, shifts=(Shift(WEEKDAYS, 0, 3 * HOUR),))
    assert bottleneck(plan) == Bottleneck("Jig", 1, 2 * HOUR)


@pytest.mark.parametrize("seed", range(40))
def test_the_parts_add_up_and_the_chain_follows_the_plans_arcs(seed):
    plan = crewed_plan(seed)
    shop, measures = plan.shop, measure(plan)
    for position, order in enumerate(shop.jobs):
        why = explain_job(plan, order.name)
        assert sum(part.seconds for part in why.parts) == measures.completion[position] - why.begin
        assert all(part.seconds > 0 for part in why.parts)
        for first, second in pairwise(why.chain):
            shared = set(booking_in(plan, first).crew) & set(booking_in(plan, second).crew) - {-1}
            assert shared or first in (*translate(shop).tasks[second].arcs, measures.before[second])
