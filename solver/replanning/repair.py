"""Rebuilding a plan around operations that were given a place by hand, or for a changed shop."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from solver.model.fixed import fixed_operations
from solver.model.measure import in_shop
from solver.model.pinning import pin_row
from solver.model.places import Booking, booking_in, bookings_of
from solver.model.plan import Plan
from solver.model.shop import Progress, Shop
from solver.model.timeline import Timeline
from solver.model.verify import require_valid
from solver.replanning.progress import with_progress
from solver.replanning.shifting import shifted_around
from solver.search.carry_over import carried_encodings, carry_over
from solver.search.kernels.schedule.records import UNITS
from solver.search.plan_builder import PlanBuilder


def fixed_timeline(plan: Plan, shop: Shop) -> Timeline:
    """With only what is done, running or pinned in time. `shop` may have more jobs, after the plan's."""
    return Timeline(shop, bookings_of(plan, fixed_operations(plan.shop)))


def holding(plan: Plan, shop: Shop, bookings: Iterable[Booking]) -> Shop:
    """The shop with the bookings pinned. Its own pins keep the crews that they have in the plan."""
    pins = {index for index, work in fixed_operations(shop).items() if not work.is_history}
    places = [*(bookings_of(plan, pins) if shop.resources else ()), *bookings]
    return with_progress(shop, (_pin(plan, shop, place) for place in places))


def _pin(plan: Plan, shop: Shop, place: Booking) -> Progress:
    """What will run before a new place is not known yet, so the length of its changeover is left open."""
    is_as_planned = place.operation < len(plan.start) and place == booking_in(plan, place.operation)
    row = pin_row(shop, place)
    return row if is_as_planned else replace(row, setup_start=None)


def repair_around(plan: Plan, shop: Shop, bookings: list[Booking], wanted: int | None = None) -> Plan:
    """A verified plan for `shop` with these bookings, keeping the rest of `plan` where it can.

    If only the `wanted` operation's place matters, the others may give way where that delays less work.
    """
    plans = [require_valid(in_shop(carry_over(plan, holding(plan, shop, bookings)), shop))]
    held = {place.operation for place in bookings}
    alone = [place for place in bookings if place.operation == wanted]
    choices = [bookings, alone] if 0 < len(alone) < len(bookings) else [bookings]
    if shop.resources:
        plans += filter(None, (shifted_around(plan, shop, places, held) for places in choices))
    return min(plans, key=lambda each: int(np.maximum(each.end[: len(plan.end)] - plan.end, 0).sum()))


def refitted(plan: Plan, shop: Shop) -> Plan:
    """As `carry_over`, but a person or tool that the shop has gained takes a share of the work."""
    counts = {resource.name: resource.count for resource in plan.shop.resources}
    if all(resource.count <= counts.get(resource.name, 0) for resource in shop.resources):
        return carry_over(plan, shop)
    builder = PlanBuilder(shop)
    (kept,) = carried_encodings([plan], builder)
    with_any_unit = kept[:UNITS].copy()
    return min(builder.plans([kept, with_any_unit]), key=lambda each: int(each.end.sum()))
