"""Keeping the work that a baseline starts soon out of the search."""

import numpy as np

from solver.model.baseline import Schedule
from solver.model.checks.shop_checks import check_shop
from solver.model.plan import Plan
from solver.model.plans.bookings import with_pins
from solver.model.plans.measure import measure
from solver.model.shop import Shop
from solver.model.tasks.crews import Crew
from solver.model.tasks.translation import translate
from solver.search.carry_over import OldPlaces, in_old_order, places_in
from solver.search.kernels.schedule.records import Array
from solver.search.plan_builder import PlanBuilder


def frozen_shop(shop: Shop, baseline: Schedule, seconds: float) -> Shop:
    """The shop with that work pinned, on its machines and in its order, as early as it can now run.

    A task that a breakdown has hit takes whichever of its machines gets it done first.
    """
    builder = PlanBuilder(shop)
    old, free = places_in(baseline, builder), builder.flat.free
    is_frozen = (old.rank >= 0) & (old.setup_start < shop.now + seconds)
    if not is_frozen.any():
        return shop
    old = old._replace(machine=np.where(_broken_down(shop, old, is_frozen), -1, old.machine))
    (plan,) = builder.plans([in_old_order(old, builder)])
    held, movable = free[is_frozen].tolist(), {*free.tolist(), *_pinned(shop)}
    frozen = with_pins(shop, plan, _with_earlier(plan, held) & movable)
    if any(problem.severity == "error" for problem in check_shop(frozen)):
        # A pin further on may have room for its changeover only thanks to what runs before it.
        return with_pins(shop, plan, _with_earlier(plan, held + _pinned(shop)) & movable)
    return frozen


def _pinned(shop: Shop) -> list[int]:
    rows = (row for row in shop.progress if row.status == "pinned" and row.start is not None)
    return [shop.operation_index[row.job, row.operation] for row in rows]


def _broken_down(shop: Shop, old: OldPlaces, is_frozen: Array) -> Array:
    """Which tasks start or end, in the baseline, while their machine or crew is now down."""
    hit = np.zeros(len(is_frozen), bool)
    for task in np.flatnonzero(is_frozen & (old.machine >= 0)).tolist():
        hours = Crew(*old.crew[:, task].tolist()).run_calendar(shop, int(old.machine[task]))
        start, end = (max(int(times[task]), shop.now) for times in (old.start, old.end))
        hit[task] = any(low <= start < high or low < end <= high for low, high in hours.downtime)
    return hit


def _with_earlier(plan: Plan, tasks: list[int]) -> set[int]:
    """With all that they wait for, in their jobs and on their machines."""
    return translate(plan.shop).with_predecessors(tasks, on_machine=measure(plan).before.tolist())
