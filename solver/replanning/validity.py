"""Whether a plan still stands in a shop that has been edited."""

from dataclasses import replace

import numpy as np

from solver.model.baseline import Schedule
from solver.model.caching import per_shop
from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.shop import Shop
from solver.model.verify import verify
from solver.replanning.pins import release_impossible_pins


def still_standing(plan: Plan, shop: Shop) -> Plan | None:
    """The very same plan in `shop`, if that differs only by pins that the plan keeps, or by labels."""
    if plan.shop == shop:
        return plan
    if not is_same_work(plan.shop, shop):
        return None
    relabelled = replace(plan, shop=shop)
    return None if verify(relabelled) else relabelled


def without_pins_from(shop: Shop, undone: Plan, restored: Plan) -> Shop:
    """The shop without the pins that hold work where `undone` has it, and `restored` does not."""
    only_there = _places(undone) - _places(restored)
    pins = (row for row in shop.progress if row.status == "pinned")
    outdated = [row for row in pins if (row.job, row.operation, row.machine, row.start) in only_there]
    return release_impossible_pins(shop, outdated)[0]


def _places(plan: Plan) -> set[tuple[str, str, str, int]]:
    return {(row.job, row.operation, row.machine, row.start) for row in Schedule.of(plan).rows}


def is_same_schedule(plan: Plan, other: Plan) -> bool:
    """Whether the floor would do the same under either."""
    arrays = (np.array_equal(getattr(plan, name), getattr(other, name)) for name in PLAN_ARRAYS)
    return all(arrays) and is_same_work(plan.shop, other.shop)


def is_same_work(shop: Shop, other: Shop) -> bool:
    """Whether two shops differ only in pins, and in what merely describes orders and parts."""
    return _bare(shop) == _bare(other)


@per_shop
def _bare(shop: Shop) -> Shop:
    return replace(
        shop,
        jobs=tuple(replace(job, part="", customer="", details=()) for job in shop.jobs),
        progress=tuple(row for row in shop.progress if row.status != "pinned"),
        routings=(),
    )
