from dataclasses import replace
from itertools import pairwise

import pytest

from solver.decision.bottleneck import Bottleneck, bottleneck
from solver.decision.lateness import explain_job
from solver.model.plans.measure import measure
from solver.model.shop import HOUR, Downtime, Progress
from solver.replanning.replan import replan_from
from tests.replanning.plans import SEEDS, any_plan, plan_of, random_plan, two_jobs
from tests.shops import job, shop_of


def parts(explanation):
    return {part.label: part.seconds / HOUR for part in explanation.parts}


def test_waiting_names_the_machine_and_the_job_ahead():
    why = explain_job(two_jobs(), "B")
    assert parts(why) == {
        "Waiting for saw behind A": 2,
        "Running on saw": 3,
        "Waiting for mill behind A": 1,
        "Running on mill": 2,
    }
    assert (why.lateness, why.chain) == (HOUR, (0, 1, 3))
    assert (why.earliest_alone, why.unattainable) == (5 * HOUR, False)


def test_setup_process_wait_and_time_off_are_told_apart():
    shop = shop_of(
        job("A", {"oven": 2}, setup=1, wait=4, due=9 * HOUR), downtime=(Downtime(2 * HOUR, 7 * HOUR),)
    )
    why = explain_job(plan_of(shop, ("oven", 0, 1, 8)), "A")
    assert parts(why) == {
        "Setting up oven": 1,
        "Running on oven": 2,
        "Time off on oven": 5,
        "Process wait after oven": 4,
    }
    assert (why.earliest_alone, why.unattainable) == (12 * HOUR, True)


def test_time_before_now_and_time_held_by_a_pin_are_not_blamed_on_other_jobs():
    shop = shop_of(job("A", {"m": 1}), now=2 * HOUR, progress=(Progress("A", "1", "pinned", "m", 5 * HOUR),))
    assert parts(explain_job(plan_of(shop, ("m", 5, 6)), "A")) == {
        "Not started on m before now": 2,
        "Held back while m is free": 3,
        "Running on m": 1,
    }


def test_the_bottleneck_is_the_machine_with_least_time_to_spare():
    assert bottleneck(two_jobs()) == Bottleneck("mill", 6 / 8, HOUR)
    short_hours = two_jobs(downtime=(Downtime(5 * HOUR, 8 * HOUR, "saw"),))
    assert bottleneck(short_hours) == Bottleneck("saw", 1, 2 * HOUR)


def test_a_shop_where_all_is_done_has_no_bottleneck():
    assert bottleneck(any_plan(replan_from(two_jobs(), 9 * HOUR))) is None


@pytest.mark.parametrize("seed", SEEDS)
def test_the_parts_add_up_to_the_jobs_time_in_the_shop(seed):
    plan = random_plan(seed)
    shop, measures = plan.shop, measure(plan)
    for position, order in enumerate(shop.jobs):
        why = explain_job(plan, order.name)
        steps = slice(*shop.first_operation[position : position + 2])
        assert sum(part.seconds for part in why.parts) == measures.completion[position] - why.begin
        assert all(part.seconds > 0 for part in why.parts)
        assert why.chain[-1] == steps.stop - 1
        assert all(first in (second - 1, measures.before[second]) for first, second in pairwise(why.chain))
        if all(row.job != order.name for row in shop.progress):
            assert why.begin == order.release
            for kind, expected in (("running", measures.run), ("process_wait", measures.wait)):
                assert sum(part.seconds for part in why.parts if part.kind == kind) == expected[steps].sum()


@pytest.mark.parametrize("seed", SEEDS)
def test_no_plan_for_the_job_alone_beats_its_earliest_finish(seed):
    plan = random_plan(seed)
    order = plan.shop.jobs[0]
    own_rows = tuple(row for row in plan.shop.progress if row.job == order.name)
    alone = any_plan(replace(plan.shop, jobs=(order,), progress=own_rows, changeovers=()))
    assert explain_job(plan, order.name).earliest_alone <= measure(alone).completion[0]
