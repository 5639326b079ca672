from dataclasses import replace

import numpy as np
import pytest

from solver import Placement, Resource, Schedule, ShopError, assess_risk
from solver.model.plans.measure import measure
from solver.model.shop import HOUR
from solver.search.kernels.schedule.encoding import load_encoding
from solver.search.plan_builder import PlanBuilder
from solver.search.replayer import Replayer
from tests.crewed_shops import crewed_shop
from tests.shops import job, shop_of


def random_encoding(builder, rng):
    operations, units = builder.arrays.tasks, len(builder.arrays.units)
    order = builder.workable(rng.permutation(len(operations)))
    choices = rng.integers(operations["first_mode"], operations["mode_end"])
    return np.array([order, choices, *rng.integers(-2, units, (3 * bool(units), len(order)))], np.int32)


def random_plans(seed, count):
    builder, rng = PlanBuilder(crewed_shop(seed)), np.random.default_rng(seed)
    return builder.plans([random_encoding(builder, rng) for _ in range(count)])


@pytest.mark.parametrize("seed", range(80))
def test_with_no_variation_a_plan_and_its_schedule_replay_to_its_own_completions(seed):
    for plan in random_plans(seed, 3):
        for given in (plan, Schedule.of(plan)):
            risk = assess_risk(given, plan.shop, variation=0, runs=2)
            assert [each.p90 for each in risk.jobs] == measure(plan).completion.tolist()
            assert risk.expected_late == plan.late_jobs


@pytest.mark.parametrize("seed", range(40))
def test_a_replay_is_the_same_order_timed_with_other_run_times(seed):
    """Progress and pools have rules of their own, and work of no time has no clear place in an order."""
    shop, rng = crewed_shop(seed), np.random.default_rng(seed)
    jobs = [replace(made, operations=tuple(map(_taking_time, made.operations))) for made in shop.jobs]
    single = tuple(replace(resource, count=1) for resource in shop.resources)
    builder = PlanBuilder(replace(shop, jobs=tuple(jobs), progress=(), resources=single))
    encoding = random_encoding(builder, rng)
    (plan,) = builder.plans([encoding])
    encoding, factors = builder.encoding(encoding[0]), rng.choice([0.25, 0.5, 1, 1.5, 3], len(plan.start))
    options = builder.arrays.modes.copy()
    options["run"] = options["run"] * factors[options["task"]]
    load_encoding(builder.arrays._replace(modes=options), builder.schedule, encoding)
    expected = builder.schedule.steps["done"][builder.arrays.jobs["last"]]
    assert Replayer(plan).completions(factors).tolist() == expected.tolist()


def _taking_time(step):
    ways = (replace(way, time=way.time or HOUR, setup=way.setup or HOUR) for way in step.options)
    return replace(step, options=tuple(ways))


def test_a_seed_repeats_and_another_differs():
    (plan,) = random_plans(1, 1)
    assert assess_risk(plan, seed=5) == assess_risk(plan, seed=5) != assess_risk(plan, seed=6)


def placed(name, machine, *hours, operation="1", **crew):
    return Placement(name, operation, machine, *(round(time * HOUR) for time in hours), **crew)


def test_needless_idle_time_is_not_replayed():
    shop = shop_of(job("A", {"M": 2}), job("B", {"M": 3}))
    schedule = Schedule((placed("B", "M", 5, 5, 8), placed("A", "M", 20, 20, 22)))
    first, second = assess_risk(schedule, shop, variation=0).jobs
    assert (first.planned, first.p90, second.p90) == (22 * HOUR, 5 * HOUR, 3 * HOUR)


def test_a_setter_keeps_the_order_of_the_setups_where_the_runs_have_another():
    shop = shop_of(job("A", {"M1": 2}, setup=1, release=10 * HOUR), job("B", {"M2": 2}, setup=1))
    machines = tuple(replace(machine, setter=("Sam",)) for machine in shop.machines)
    shop = replace(shop, machines=machines, resources=(Resource("Sam"),))
    rows = placed("B", "M2", 3, 4, 6, 4, setter="Sam"), placed("A", "M1", 1, 10, 12, 2, setter="Sam")
    risk = assess_risk(Schedule(rows), shop, variation=0)
    assert [each.p50 for each in risk.jobs] == [12 * HOUR, 4 * HOUR]


def test_a_schedule_may_leave_its_setups_out():
    shop = shop_of(job("A", {"M": 2}, setup=1))
    assert assess_risk(Schedule((placed("A", "M", 4, 4, 6),)), shop, variation=0).jobs[0].p50 == 3 * HOUR


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ((), "Job B, operation 1 is missing"),
        ((placed("B", "M", 2, 2, 5), placed("C", "M", 5, 5, 6)), "Job C, operation 1 is not in the shop"),
        ((placed("B", "Mill", 2, 2, 5),), 'is on "Mill"'),
        ((placed("B", "M", 2, 2, 5, tool="Jig"),), 'has the tool "Jig"'),
        ((placed("B", "M", 1, 1, 4),), "Job B, operation 1 overlaps"),
        ((placed("B", "M", 2, 2, 4),), "does not get exactly its run time"),
        ((placed("B", "M", 2, 2, 5),) * 2, "listed twice"),
    ],
)
def test_a_schedule_that_does_not_fit_is_refused_with_the_reason(second, words):
    shop = shop_of(job("A", {"M": 2}), job("B", {"M": 3}))
    with pytest.raises(ShopError, match=words):
        assess_risk(Schedule((placed("A", "M", 0, 0, 2), *second)), shop)


@pytest.mark.parametrize(
    "given", [{"variation": -1}, {"variation": float("nan")}, {"runs": 0}, {"runs": 10**9}, {"seed": -1}]
)
def test_a_senseless_number_is_named(given):
    with pytest.raises(ValueError, match=next(iter(given))):
        assess_risk(random_plans(1, 1)[0], **given)
