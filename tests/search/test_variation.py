"""Planning for times that vary."""

from dataclasses import replace

import numpy as np
import pytest

from solver import Machine, Schedule, Shift, ShopError, assess_risk, solve
from solver.decision.risk import REPLANNED_RUNS
from solver.model.shop import DAY, HOUR
from solver.search.archive import Archive
from solver.search.arrays.flat_shop import flatten
from solver.search.bounds import lower_bounds
from solver.search.budget import StopRule
from solver.search.carry_over import carry_over
from solver.search.context import SearchContext
from solver.search.goal import Goal
from solver.search.hybrid.local_search import LocalSearch
from solver.search.kernels.moves.scalarisation import WEIGHT, zero_scalarisation
from solver.search.kernels.schedule.records import TARDINESS
from solver.search.plan_builder import PlanBuilder
from solver.search.variation import machine_variations, with_variation
from tests.crewed_shops import busy_shop, crewed_shop
from tests.floor_walk import breaches
from tests.risk.test_replay import random_encoding
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

pytestmark = pytest.mark.usefixtures("short_generations")
QUICK = {"generations": 3, "threads": 1}


def just_in_time():
    """The cheap machine has the order done at its due date, and the dear one hours before."""
    shop = shop_of(job("A", {"cheap": 10, "dear": 5}, due=10 * HOUR))
    return replace(shop, machines=(Machine("cheap", 10), Machine("dear", 24)))


@pytest.mark.parametrize("algorithm", ["hybrid", "nsga2"])
def test_a_variation_buys_the_slack_that_exact_times_spend(algorithm):
    given = QUICK | {"algorithm": algorithm, "weights": {"total_tardiness": 1, "cost": 1}}
    exact, varied = (solve(just_in_time(), variation=each, **given) for each in (0, 0.2))
    assert (exact.best.machine[0], exact.expected_late, exact.variation) == (0, (), 0)
    assert (varied.best.machine[0], varied.expected_late[0], varied.variation) == (1, 0, 0.2)
    assert varied.best.objectives.makespan == 5  # the schedule keeps the planned times


def test_the_keyword_beats_the_shops_variation_and_a_machines_own_beats_both():
    shop = replace(just_in_time(), variation=0.3)
    assert [solve(shop, variation=each, **QUICK).variation for each in (None, 0.1, 0)] == [0.3, 0.1, 0]
    steady = replace(shop, machines=(replace(shop.machines[0], variation=0), shop.machines[1]))
    result = solve(steady, weights={"total_tardiness": 1, "cost": 1}, **QUICK)
    assert (result.best.machine[0], result.expected_late[0]) == (0, 0)
    assert solve(
        replace(shop, machines=(Machine("cheap", variation=0.5), Machine("dear"))), variation=0, **QUICK
    ).expected_late


def test_the_expected_figures_can_be_limited():
    given = QUICK | {"weights": {"cost": 1}, "variation": 0.2}
    assert solve(just_in_time(), **given).best.machine[0] == 0
    for limits in ({"expected_late": 0.1}, {"expected_tardiness": 0.1}):
        result = solve(just_in_time(), limits=limits, **given)
        assert (result.best.machine[0], result.within_limits) == (1, True)


def test_senseless_variations_are_named():
    with pytest.raises(ValueError, match="expected_late needs a variation"):
        solve(just_in_time(), limits={"expected_late": 1})
    with pytest.raises(ValueError, match="variation must be"):
        solve(just_in_time(), variation=-1)
    with pytest.raises(ShopError, match="machines, row 1, column variation"):
        solve(
            replace(just_in_time(), machines=(Machine("cheap", variation=20), Machine("dear"))), variation=0.2
        )


def test_a_shop_with_no_due_dates_is_planned_as_on_exact_times():
    shop = shop_of(job("A", {"a": 2}, {"b": 3}), job("B", {"a": 1, "b": 2}))
    exact, varied = (solve(shop, variation=each, **QUICK) for each in (0, 0.5))
    assert [plan.objectives for plan in varied.plans] == [plan.objectives for plan in exact.plans]


@pytest.mark.parametrize("seed", range(60))
def test_plans_hold_on_the_floor_repeat_and_carry_the_figures_of_their_replays(seed):
    shop, algorithm = (crewed_shop, busy_shop)[seed % 2](seed), ("hybrid", "hybrid", "nsga2")[seed % 3]
    close = {"baseline": carry_over(Schedule(()), shop), "freeze": seed % 5} if seed % 4 == 0 else {}
    result, again = (
        solve(shop, variation=0.3, algorithm=algorithm, max_plans=4, **QUICK, **close) for _ in range(2)
    )
    assert breaches(result.best) == set()
    assert result.scores == again.scores == tuple(sorted(result.scores, reverse=True))
    assert len(result.plans) <= 4
    risk = assess_risk(result.best, variation=0.3, replanned=True, runs=REPLANNED_RUNS)
    assert risk.expected_late == pytest.approx(sum(result.expected_late[:1]))


def searching(shop):
    flat, goal = with_variation(flatten(shop), machine_variations(shop, 0.2)), Goal.checked(shop)
    archive, rng = (
        Archive(goal, len(flat.free), lower_bounds(shop).values, flat.arrays.encoding_rows),
        np.random.default_rng(0),
    )
    context = SearchContext(
        flat, goal, lower_bounds(shop), archive, StopRule(None, 1, None), (), rng, 1, None
    )
    lateness = zero_scalarisation()
    lateness[WEIGHT, TARDINESS] = 1
    return LocalSearch(context, rng), lateness


def finished(work):
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def test_one_large_order_is_given_up_to_save_several_small_ones():
    small = (job(f"S{n}", {"a": 1}, {"b": 1}, {"c": 1}, due=(8 + n) * HOUR) for n in range(6))
    shop = shop_of(job("Large", {"a": 8}, {"b": 8}, {"c": 8}, due=24 * HOUR), *small)
    search, lateness = searching(shop)
    large_first = np.array([np.arange(21), np.arange(21)], np.int32)
    before, after = PlanBuilder(shop).plans(
        [large_first, finished(search.reinsert(large_first, lateness, 20_000))]
    )
    assert (before.late_jobs, after.late_jobs) == (6, 1)


@pytest.mark.parametrize("seed", range(40))
def test_reinsertion_and_annealing_keep_true_account_of_the_lateness(seed):
    shop = crewed_shop(seed, jobs=7)
    search, lateness = searching(shop)
    start = random_encoding(search.builder, np.random.default_rng(seed))
    for work in (search.reinsert(start, lateness, 5_000), search.anneal(start, lateness, HOUR, 30_000)):
        encoding = finished(work)
        assert search.submit(encoding)[TARDINESS] == pytest.approx(search.annealing.progress["least"][0])
        assert breaches(PlanBuilder(shop).plans([encoding])[0]) == set()


def long_line():
    """Two machines in line for six weeks, with every order due twelve hours after its planned end."""
    hours, orders = (Shift(WEEKDAYS, 0, 0),), [job(f"J{n:03}", {"a": 4}, {"b": 4}) for n in range(180)]
    plan = carry_over(Schedule(()), shop_of(*orders, start=MONDAY, shifts=hours))
    dated = (
        replace(each, due=int(end) + 12 * HOUR) for each, end in zip(orders, plan.end[1::2], strict=True)
    )
    return carry_over(plan, replace(plan.shop, jobs=tuple(dated)))


def test_replanning_keeps_delays_from_piling_up_over_weeks():
    plan = long_line()
    kept, replanned = (assess_risk(plan, runs=200, replanned=each) for each in (False, True))
    assert np.mean([each.on_time_chance for each in kept.jobs[-30:]]) < 0.7
    assert np.mean([each.on_time_chance for each in replanned.jobs[-30:]]) > 0.9
    assert plan.end.max() > 30 * DAY
    assert assess_risk(plan, variation=0, runs=1, replanned=True).expected_late == 0


def test_setups_vary_only_in_a_replanned_shop():
    plan = carry_over(Schedule(()), shop_of(job("A", {"M": 0}, setup=10, due=11 * HOUR)))
    kept, replanned = (assess_risk(plan, runs=20_000, replanned=each).jobs[0] for each in (False, True))
    assert (kept.on_time_chance, replanned.on_time_chance) == (1, pytest.approx(0.72, abs=0.015))
