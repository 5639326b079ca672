"""Whether a plan still stands in a shop that has been edited."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from solver.model.baseline import Schedule
from solver.model.checks.verify import verify
from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.shop import ROLES, Shop, per_shop
from solver.replanning.pins import release_impossible_pins


def still_standing(plan: Plan, shop: Shop) -> Plan | None:
    """The very same plan in `shop`, if that differs only by pins that it keeps, labels or variation."""
    if plan.shop == shop:
        return None if is_outdated(plan) else plan
    if not is_same_work(plan.shop, shop):
        return None
    relabelled = replace(plan, shop=shop)
    return None if verify(relabelled) else relabelled


@lru_cache(maxsize=16)
def is_outdated(plan: Plan) -> bool:
    """Whether it is a stored plan that times or staffs running work as the verifier no longer allows."""
    return any(row.status == "running" for row in plan.shop.progress) and bool(verify(plan))


def as_recorded(plan: Plan) -> Plan:
    """The plan in a shop that takes its word for the running work, so that the rest can be verified."""
    rows, places = [], Schedule.of(plan)
    for row in plan.shop.progress:
        if row.status == "running":
            place = places.rows[places.row_index[row.job, row.operation]]
            crew = {role: getattr(place, role) for role in ROLES}
            row = replace(row, status="done", start=place.start, end=place.end, **crew)
        rows.append(row)
    return replace(plan, shop=replace(plan.shop, progress=tuple(rows)))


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
    """Whether two shops differ only in pins, variation and what merely describes orders and parts."""
    return _bare(shop) == _bare(other)


@per_shop
def _bare(shop: Shop) -> Shop:
    return replace(
        shop,
        jobs=tuple(replace(job, part="", customer="", details=()) for job in shop.jobs),
        progress=tuple(row for row in shop.progress if row.status != "pinned"),
        machines=tuple(replace(machine, variation=None) for machine in shop.machines),
        routings=(),
        variation=0.0,
    )
