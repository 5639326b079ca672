import threading
from dataclasses import replace
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from solver import OBJECTIVES, ahp_weights, solve, verify
from solver.search.plan_builder import PlanBuilder
from solver.search.solve import default_seconds
from tests.shops import job, mould_shop, random_shop, shop_of

PUBLISHED = Path(__file__).parents[1] / "data" / "mould_published_plans.csv"
both = pytest.mark.parametrize("algorithm", ["hybrid", "nsga2"])


def values_of(result):
    return np.array([plan.objectives for plan in result.plans])


@both
@pytest.mark.parametrize("seed", range(60))
def test_plans_are_valid_undominated_and_above_the_bounds(algorithm, seed, short_generations):
    shop = random_shop(seed, jobs=3 + seed % 5, machines=1 + seed % 4, plain=seed % 3 == 0)
    names = (
        OBJECTIVES
        if seed % 2
        else list(np.random.default_rng(seed).choice(OBJECTIVES, 1 + seed % 3, replace=False))
    )
    result = solve(
        shop, algorithm=algorithm, generations=3, seed=seed, threads=2, objectives=names, max_plans=25
    )

    assert [verify(plan) for plan in result.plans] == [[]] * len(result.plans)
    assert (values_of(result) >= np.array(result.bounds) - 1e-6).all()
    assert list(result.scores) == sorted(result.scores, reverse=True)
    points = values_of(result)[:, [OBJECTIVES.index(name) for name in names]]
    assert (points[:, None] <= points[None, :]).all(axis=2).sum() == len(points)


@pytest.mark.parametrize("seed", range(12))
def test_the_hybrid_finds_the_whole_front_of_a_tiny_shop(seed):
    shop = random_shop(seed, jobs=3, machines=2, plain=seed % 2 == 0)
    jobs = tuple(replace(one, operations=one.operations[:2]) for one in shop.jobs)
    shop = replace(shop, jobs=jobs, progress=tuple(row for row in shop.progress if row.operation in "12"))
    builder = PlanBuilder(shop)
    operations = builder.arrays.tasks
    orders = [np.argsort(np.argsort(jobs, kind="stable")) for jobs in set(permutations(operations["job"]))]
    choices = product(*map(range, operations["first_mode"], operations["mode_end"]))
    every = {plan.objectives for plan in builder.plans(np.array(list(product(orders, choices)), np.int32))}

    result = solve(shop, generations=1, threads=1, max_plans=0)
    assert all((values_of(result) <= point).all(axis=1).any() for point in every)


def test_the_hybrid_covers_most_published_plans_in_a_short_run():
    published = pd.read_csv(PUBLISHED)[list(OBJECTIVES)].to_numpy()
    found = np.floor(values_of(solve(mould_shop(), generations=8, threads=2, max_plans=0)))
    assert sum((found <= plan).all(axis=1).any() for plan in published) >= 50


def test_a_small_shops_front_fills_quickly():
    # About 3,700; a search that decodes only promising moves finds about 2,300.
    assert len(solve(mould_shop(), generations=10, seed=1, threads=2, max_plans=0).plans) > 3000


def test_the_tabu_search_finds_the_least_makespan_of_the_mould_shop():
    assert (
        solve(mould_shop(), generations=3, threads=1, objectives=["makespan"]).best.objectives.makespan == 77
    )


def test_objectives_that_cannot_vary_do_not_blunt_the_search():
    shop = random_shop(1, jobs=30, machines=6, plain=True)
    jobs = tuple(replace(one, due=None, material_cost=1e6) for one in shop.jobs)
    shop = replace(shop, jobs=jobs, machines=tuple(replace(machine, rate=0) for machine in shop.machines))
    varying = ["makespan", "mean_flow_time", "total_workload", "max_workload"]
    six, four = (solve(shop, generations=5, threads=1, objectives=names) for names in (OBJECTIVES, varying))
    shares = np.array([ahp_weights()[name] for name in OBJECTIVES]) / values_of(four).max(axis=0).clip(1)
    assert (values_of(six) @ shares).min() == pytest.approx((values_of(four) @ shares).min(), rel=0.01)


@both
def test_a_counted_run_repeats_exactly_and_a_seed_changes_it(algorithm):
    shop = random_shop(1, jobs=70, machines=6)
    first, again, other = (
        solve(shop, algorithm=algorithm, generations=2, seed=seed, threads=3, max_plans=20)
        for seed in (7, 7, 8)
    )
    assert [plan.start.tolist() for plan in first.plans] == [plan.start.tolist() for plan in again.plans]
    assert values_of(first).tolist() != values_of(other).tolist()


@both
def test_stop_keeps_what_was_found(algorithm):
    stop, reports = threading.Event(), []

    def watch(report):
        reports.append((report.generation, report.best, len(report.snapshot(3).plans)))
        if report.generation == 2:
            stop.set()

    result = solve(
        mould_shop(), algorithm=algorithm, time_limit=600, on_progress=watch, stop=stop, max_plans=20
    )
    assert result.ended_by == "stop"
    assert [(generation, plans) for generation, _, plans in reports][:3] == [(0, 3), (1, 3), (2, 3)]
    assert tuple(values_of(result).min(axis=0)) == reports[-1][1]


@both
def test_there_is_a_plan_however_little_time_there_is(algorithm):
    result = solve(mould_shop(), algorithm=algorithm, time_limit=1e-9)
    assert (result.ended_by, verify(result.best)) == ("time", [])


def test_a_plan_that_meets_the_bound_ends_the_search():
    shop = shop_of(
        *(job(f"J{number}", {"M1": 2, "M2": 2}) for number in range(5)), job("odd", {"M1": 1, "M2": 1})
    )
    result = solve(shop, objectives=["makespan"], time_limit=600)
    assert (result.ended_by, result.best.objectives.makespan, result.bounds.makespan) == ("optimal", 6, 6)


def test_limits_steer_the_search(short_generations):
    limits = {"total_tardiness": 0, "cost": 6300}

    def within(**options):
        values = values_of(solve(mould_shop(), generations=100, threads=1, max_plans=60, **options))
        return ((values[:, 2] == 0) & (values[:, 5] <= 6300)).sum()

    assert within(limits=limits) >= 30 > within()


def test_a_limit_brings_its_objective_into_play():
    result = solve(mould_shop(), generations=1, objectives=["cost"], limits={"makespan": 90}, max_plans=5)
    assert result.objectives == ("makespan", "cost")
    assert any(plan.objectives.makespan <= 90 for plan in result.plans)


@both
def test_plans_within_a_limit_on_late_jobs_come_first(algorithm):
    result = solve(
        mould_shop(), algorithm=algorithm, generations=3, preset="cheapest", limits={"late_jobs": 0}
    )
    on_time = [plan.late_jobs == 0 for plan in result.plans]
    assert result.within_limits
    assert on_time == sorted(on_time, reverse=True)
    assert result.best.objectives.total_tardiness == 0


def test_with_no_plan_within_the_limits_the_nearest_comes_first():
    result = solve(mould_shop(), generations=1, limits={"cost": 1})
    assert not result.within_limits
    assert result.best.objectives.cost == values_of(result)[:, 5].min()


def test_each_preset_wins_on_its_own_objective():
    on_time, fastest, cheapest = (
        solve(mould_shop(), generations=5, threads=2, preset=name).best.objectives
        for name in ("on-time", "fastest", "cheapest")
    )
    assert on_time.total_tardiness == 0
    assert fastest.makespan < cheapest.makespan
    assert cheapest.cost < min(on_time.cost, fastest.cost)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"scale": "log"}, "shop or range"),
        ({"preset": "best"}, "on-time"),
        ({"preset": "paper", "weights": {"cost": 1}}, "not both"),
        ({"limits": {"late": 0}}, "late_jobs"),
        ({"limits": {"moved": 0}}, "baseline"),
        ({"algorithm": "magic"}, "hybrid or nsga2"),
        ({"objectives": ["speed"]}, "'speed' is not an objective"),
        ({"objectives": []}, "at least one"),
        ({"weights": {"cost": -1}}, "0 or more"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"threads": 0}, "threads"),
        ({"max_plans": -1}, "max_plans"),
    ],
)
def test_bad_arguments_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        solve(mould_shop(), **options)


@pytest.mark.parametrize(("operations", "seconds"), [(35, 10), (1100, 10), (5000, 60), (20_000, 120)])
def test_the_default_time_grows_with_the_shop(operations, seconds):
    assert default_seconds(shop_of(job("A", *[{"M": 1}] * operations))) == seconds


def test_a_search_says_when_it_was_still_improving(short_generations):
    large = random_shop(1, jobs=200, machines=10, plain=True)
    assert solve(large, algorithm="nsga2", generations=10, max_plans=1).still_improving
    assert not solve(random_shop(1, jobs=3), generations=20, max_plans=1).still_improving
