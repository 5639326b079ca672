from dataclasses import replace

import numpy as np
import pytest

from solver import Downtime, solve
from solver.model.baseline import Schedule, moved_operations
from solver.model.plans.measure import make_plan
from solver.model.shop import HOUR
from solver.search.arrays.flat_shop import flatten
from solver.search.carry_over import carried_encodings
from solver.search.kernels.schedule.encoding import load_encoding
from solver.search.kernels.schedule.records import MOVED
from solver.search.plan_builder import PlanBuilder
from tests.crewed_shops import crewed_shop
from tests.shops import job, mould_shop, shop_of

both = pytest.mark.parametrize("algorithm", ["hybrid", "nsga2"])


def in_turn(order, machines="aaaa"):
    shop = shop_of(*(job(name, {"a": 1, "b": 1}) for name in sorted(order)))
    starts = np.argsort(list(order)) * HOUR
    return make_plan(
        shop, ["ab".index(name) for name in machines.ljust(len(order), "a")], starts, starts, starts + HOUR
    )


@pytest.mark.parametrize(
    ("order", "machines", "moved"),
    [
        ("ABCD", "aaaa", 0),
        ("DABC", "aaaa", 1),
        ("DCBA", "aaaa", 3),
        ("ABCD", "abaa", 1),
        ("ABECD", "aaaa", 0),
    ],
)
def test_moved_counts_other_machines_and_the_fewest_out_of_order(order, machines, moved):
    assert len(moved_operations(in_turn(order, machines), in_turn("ABCD"))) == moved


def test_a_good_baseline_is_left_alone_but_a_poor_one_is_not():
    shop = mould_shop()
    good, poor = (
        solve(shop, generations=6, threads=2).best,
        solve(shop, algorithm="nsga2", generations=0).plans[-1],
    )
    assert solve(shop, generations=2, threads=2, baseline=good).moved[0] == 0
    assert solve(shop, generations=2, threads=2, baseline=poor).moved[0] > 5


@both
def test_moves_can_be_limited_and_weighed(algorithm):
    shop = mould_shop()
    poor = solve(shop, algorithm="nsga2", generations=0).plans[-1]
    options = {"algorithm": algorithm, "generations": 3, "threads": 1, "baseline": poor}
    limited = solve(shop, limits={"moved": 3}, **options)
    assert limited.within_limits
    assert limited.moved[0] == len(moved_operations(limited.best, poor)) <= 3
    assert solve(shop, move_weight=1000, **options).moved[0] < solve(shop, move_weight=0, **options).moved[0]


@both
@pytest.mark.parametrize("seed", range(40))
def test_frozen_work_keeps_its_machine_and_order(algorithm, seed, short_generations):
    shop = crewed_shop(seed, jobs=6)
    baseline = Schedule.of(solve(shop, algorithm="nsga2", generations=0, seed=seed).plans[-1])
    soon = Schedule(tuple(row for row in baseline.rows if row.start < shop.now + 30 * HOUR))
    rushed = replace(shop, jobs=(*shop.jobs, job("rush", {"M1": 2}, {"M2": 1}, due=0, weight=50)))
    result = solve(
        rushed, algorithm=algorithm, generations=2, threads=1, baseline=baseline, freeze=30, max_plans=9
    )
    assert result.shop is rushed
    assert [moved_operations(plan, soon) for plan in result.plans] == [[]] * len(result.plans)


def test_a_breakdown_frees_the_frozen_work_that_it_hits():
    baseline = in_turn("ABCD")
    broken = replace(baseline.shop, downtime=(Downtime(2 * HOUR, 200 * HOUR, "a"),))
    plan = solve(broken, generations=1, baseline=baseline, freeze=8).best
    assert plan.machine.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("seed", range(40))
def test_the_kernels_count_moves_as_the_model_does(seed, short_generations):
    shop = crewed_shop(seed, jobs=6)
    shop = replace(
        shop,
        progress=tuple(
            row for row in shop.progress if row.status != "pinned" or (row.start or 99 * HOUR) > shop.now
        ),
    )
    first, other = (solve(shop, algorithm="nsga2", generations=0, seed=number).plans[-1] for number in (1, 2))
    builder = PlanBuilder(flatten(shop).against(Schedule.of(first)))
    (encoding,) = carried_encodings([other], builder)
    counted = load_encoding(builder.arrays, builder.schedule, encoding)[MOVED]
    assert counted == len(moved_operations(builder.plans([encoding])[0], first))
