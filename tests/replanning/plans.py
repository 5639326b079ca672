"""Plans to replan, move and explain."""

from dataclasses import replace
from functools import cache

from solver.model.checks.verify import require_valid, verify
from solver.model.plans.measure import make_plan
from solver.model.plans.timeline import Timeline
from solver.model.shop import HOUR, Resource
from solver.search.solve import solve
from tests.crewed_shops import crewed_shop
from tests.floor_walk import breaches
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


@cache
def crewed_plan(seed):
    return any_plan(crewed_shop(seed))


def needing(one, **needs):
    steps = (
        replace(step, options=tuple(replace(way, **needs) for way in step.options)) for step in one.operations
    )
    return replace(one, operations=tuple(steps))


def in_order(shop):
    """Every operation as early as it can be, taken in the order of the tables."""
    return require_valid(Timeline(shop).route(range(len(shop.operations))).as_plan())


def one_setter(count=1, **fields):
    """Sam sets the lathe for A 0-1, which runs 1-3; then the mill for B 1-2, which runs 2-4."""
    jobs = job("A", {"lathe": 2}, setup=1), job("B", {"mill": 2}, setup=1, due=3 * HOUR)
    crewed = (needing(one, setter=("Sam",)) for one in jobs)
    return in_order(shop_of(*crewed, resources=(Resource("Sam", count, 40),), **fields))


def bicycle(**fields):
    """Frame: weld 0-3. Wheel: lace 0-5. Bike, after both: bench 5-7."""
    bike = job("Bike", {"bench": 2}, after=("Frame", "Wheel"), due=6 * HOUR)
    return in_order(shop_of(job("Frame", {"weld": 3}), job("Wheel", {"lace": 5}), bike, **fields))


def batches():
    """Four pieces, passed on one by one: saw 0-4, mill 1-5."""
    lot = job("A", {"saw": 1}, {"mill": 1}, quantity=4.0)
    return in_order(
        shop_of(replace(lot, operations=(replace(lot.operations[0], transfer=1), lot.operations[1])))
    )


def faults(plan):
    return [*verify(plan), *breaches(plan)]
