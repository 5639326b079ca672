"""The hybrid's strategies, one at a time."""

from dataclasses import replace

import numpy as np
import pytest

from solver import solve
from solver.model.shop import HOUR
from solver.search.hybrid.local_search import LocalSearch
from solver.search.hybrid.strategies.expediting import Expediting
from solver.search.hybrid.strategies.priorities import Priorities
from solver.search.kernels.moves.scalarisation import WEIGHT
from solver.search.kernels.schedule.records import MAKESPAN
from solver.search.plan_builder import PlanBuilder
from tests.crewed_shops import crewed_shop
from tests.shops import job, random_shop, shop_of


@pytest.fixture
def only(monkeypatch):
    return lambda strategy: monkeypatch.setattr(
        "solver.search.hybrid.algorithm.effort_shares", lambda *_: {strategy: 1}
    )


def without_rates(shop):
    return replace(shop, machines=tuple(replace(machine, rate=0) for machine in shop.machines))


def with_dues(shop, count):
    dated = (replace(one, due=one.release + 500 * HOUR) for one in shop.jobs[:count])
    return replace(shop, jobs=(*dated, *(replace(one, due=None) for one in shop.jobs[count:])))


@pytest.mark.parametrize(
    "change", [without_rates, lambda shop: with_dues(shop, 0), lambda shop: with_dues(shop, 1)]
)
def test_an_objective_that_hardly_varies_does_not_heat_the_search(
    change, only, monkeypatch, short_generations
):
    temperatures, anneal = [], LocalSearch.anneal

    def watched(search, encoding, scalarisation, temperature, *others):
        temperatures.append(temperature / scalarisation[WEIGHT, MAKESPAN] / HOUR)
        return anneal(search, encoding, scalarisation, temperature, *others)

    shop = change(random_shop(1, jobs=80, machines=6, plain=True))
    solve(shop, generations=1, max_plans=1)
    only(Priorities(lateness_chance=0, noises=(0,)))
    monkeypatch.setattr(LocalSearch, "anneal", watched)
    solve(shop, generations=10, threads=1, max_plans=1)
    assert 0 < max(temperatures) < 5  # hours of makespan, which is about one operation


def test_expediting_moves_a_whole_order_ahead(only, monkeypatch, short_generations):
    """With the mending run left out, so that nothing else can have moved it."""

    def unmended(search, encoding, *_):
        search.submit(encoding)
        yield 150_000

    route = [{"Saw": 2}, {"Mill": 2}, {"Paint": 2}]
    shop = shop_of(*(job(f"J{number}", *route) for number in range(5)), job("Rush", *route, due=7 * HOUR))
    (last,) = PlanBuilder(shop).plans([np.array([range(18), range(18)], np.int32)])
    assert last.objectives.total_tardiness == 9
    solve(shop, generations=1, max_plans=1)
    only(Expediting(pace=(0, 0)))
    monkeypatch.setattr("solver.search.rules.OPENING_RULES", ())
    monkeypatch.setattr(LocalSearch, "anneal", unmended)
    assert solve(shop, generations=1, threads=1, warm_start=[last]).best.objectives.total_tardiness <= 2


@pytest.mark.parametrize("seed", range(20))
def test_an_expedited_plan_is_valid_in_any_shop(seed, only, short_generations):
    """`solve` verifies every plan, and raises if one is not valid."""
    only(Expediting(once_left=1, most_late=10, effort_per_task=(1, 1)))
    assert solve(crewed_shop(seed, jobs=10), generations=3, threads=1, max_plans=0).plans
