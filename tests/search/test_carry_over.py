from dataclasses import replace

import numpy as np
import pytest

from solver import Machine, Progress, solve, verify
from solver.model.plans.measure import make_plan
from solver.model.shop import HOUR
from solver.search.carry_over import carry_over
from tests.shops import job, mould_shop, random_shop, shop_of


def quick(shop, **options):
    return solve(shop, **{"generations": 2, "threads": 1, "max_plans": 30, **options})


@pytest.mark.parametrize("seed", range(30))
def test_a_plan_carried_to_its_own_shop_is_unchanged(seed, short_generations):
    plan = quick(random_shop(seed)).best
    carried = carry_over(plan, plan.shop)
    assert (carried.start.tolist(), carried.objectives) == (plan.start.tolist(), plan.objectives)


@pytest.mark.parametrize("seed", range(30))
def test_a_plan_can_be_carried_to_any_other_shop(seed, short_generations):
    other = random_shop(seed + 100, jobs=3 + seed % 5, machines=2 + seed % 3)
    carried = carry_over(quick(random_shop(seed)).best, other)
    assert (carried.shop, verify(carried)) == (other, [])


def test_operations_keep_their_machines_when_jobs_and_machines_come_and_go():
    shop = mould_shop()
    plan = quick(shop).best
    changed = replace(
        shop, jobs=(job("new", {"M0": 3}), *shop.jobs[1:]), machines=(Machine("M0"), *shop.machines)
    )
    assert carry_over(plan, changed).machine.tolist() == [0, *(plan.machine[3:] + 1)]


def test_other_work_goes_ahead_of_a_job_that_is_held_up():
    shop = shop_of(job("A", {"M1": 1}, {"M2": 1}), job("B", {"M2": 1}, release=2 * HOUR))
    starts = np.array([0, 1, 2]) * HOUR
    plan = make_plan(shop, [0, 1, 1], starts, starts, starts + HOUR)
    held_up = replace(shop, progress=(Progress("A", "1", "pinned", "M1", 50 * HOUR),))
    assert (carry_over(plan, held_up).start // HOUR).tolist() == [50, 51, 2]


@pytest.mark.parametrize("algorithm", ["hybrid", "nsga2"])
def test_a_warm_start_begins_where_the_last_run_ended(algorithm):
    shop = mould_shop()
    earlier = quick(shop).plans
    dearer = replace(
        shop, machines=tuple(replace(machine, rate=machine.rate * 2) for machine in shop.machines)
    )
    warm = quick(dearer, algorithm=algorithm, generations=0, warm_start=earlier, max_plans=0).plans
    found = np.array([plan.objectives[:5] for plan in warm])
    assert all((found <= plan.objectives[:5]).all(axis=1).any() for plan in earlier)
