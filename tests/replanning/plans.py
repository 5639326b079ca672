"""Plans to replan, move and explain."""

from functools import cache

from solver.model.measure import make_plan
from solver.model.shop import HOUR
from solver.model.verify import require_valid
from solver.search.solve import solve
from tests.shops import job, random_shop, shop_of

SEEDS = range(25)


def any_plan(shop):
    return solve(shop, algorithm="nsga2", generations=1, threads=1, max_plans=1).best


@cache
def random_plan(seed):
    return any_plan(random_shop(seed, jobs=6))


def plan_of(shop, *places):
    """Each place is (machine, start, end) or (machine, setup start, start, end), in hours."""
    machines = [shop.machine_index[place[0]] for place in places]
    times = [[round(place[column] * HOUR) for place in places] for column in (1, -2, -1)]
    return require_valid(make_plan(shop, machines, *times))


def two_jobs(**fields):
    """A: saw 0-2, mill 2-6, due 6. B: saw 2-5, mill 6-8, due 7."""
    shop = shop_of(
        job("A", {"saw": 2}, {"mill": 4, "spare": 5}, due=6 * HOUR),
        job("B", {"saw": 3}, {"mill": 2}, due=7 * HOUR),
        **fields,
    )
    return plan_of(shop, ("saw", 0, 2), ("mill", 2, 6), ("saw", 2, 5), ("mill", 6, 8))


def hours(seconds):
    return (seconds / HOUR).tolist()


def rows(shop):
    """The progress table as {"A1": (status, start, end)}, in hours."""
    return {
        row.job + row.operation: (
            row.status,
            *(None if t is None else t / HOUR for t in (row.start, row.end)),
        )
        for row in shop.progress
    }
