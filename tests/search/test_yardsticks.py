from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from solver import Progress, read_shop, solve
from solver.model.shop import HOUR
from solver.search.yardsticks import shop_scale
from tests.shops import job, mould_shop, random_shop, shop_of

MACHINE_SHOP = Path(__file__).parents[2] / "sample_data" / "machine_shop"


def test_a_plans_score_depends_neither_on_the_seed_nor_on_the_other_plans():
    runs = [solve(mould_shop(), generations=1, seed=seed, max_plans=most) for seed, most in ((1, 0), (2, 40))]
    many, few = (
        {plan.objectives: score for plan, score in zip(r.plans, r.scores, strict=True)} for r in runs
    )
    shared = many.keys() & few.keys()
    assert shared
    assert all(many[values] == few[values] for values in shared)


@pytest.mark.parametrize("seed", range(30))
def test_scores_lie_between_0_and_1_with_no_due_dates_no_rates_or_hopeless_ones(seed, short_generations):
    shop = random_shop(seed)
    due = [None, -1000 * HOUR, 0][seed % 3]
    shop = replace(shop, jobs=tuple(replace(one, due=due) for one in shop.jobs))
    if seed % 2:
        shop = replace(shop, machines=tuple(replace(machine, rate=0) for machine in shop.machines))
    result = solve(shop, generations=1, threads=1)
    assert all(0 < score <= 1 for score in result.scores)
    assert result.best.late_jobs >= len(shop.jobs) * (seed % 3 == 1)


def test_finished_work_and_materials_do_not_blunt_the_scale():
    today = [job(name, {"a": 2, "b": 3}, due=504 * HOUR) for name in "AB"]
    fresh = shop_of(*today, now=500 * HOUR)
    history = (Progress("Old", "1", "done", "a", 0, 400 * HOUR),)
    old = job("Old", {"a": 400}, due=HOUR, material_cost=1e6)
    used = shop_of(*today, old, now=500 * HOUR, progress=history)
    # Mean flow time is shared among one more job, and so is its yardstick.
    assert shop_scale(used).yardstick == pytest.approx(shop_scale(fresh).yardstick * [1, 2 / 3, *np.ones(6)])


def test_the_machine_shop_gets_a_plan_with_hardly_a_late_order():
    assert solve(read_shop(MACHINE_SHOP), generations=15, threads=2, max_plans=20).best.late_jobs <= 1
