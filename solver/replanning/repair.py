"""Rebuilding a plan around operations that were given a place by hand, or for a changed shop."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

import numpy as np

from solver.model.checks.verify import require_valid, verify
from solver.model.plan import Plan
from solver.model.plans.bookings import booking_in, bookings_of, pin_row
from solver.model.plans.measure import in_shop
from solver.model.plans.timeline import Timeline
from solver.model.plans.waiting import Waits
from solver.model.shop import Progress, Shop
from solver.model.tasks.crews import Booking
from solver.model.tasks.translation import fixed_operations, translate
from solver.replanning.progress import with_progress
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


def shifted_around(plan: Plan, shop: Shop, bookings: Sequence[Booking], held: Container[int]) -> Plan | None:
    """A verified plan in which only what is in these bookings' way slides later, or None.

    What waited for moved work closes up, unless `held`. The decoder fills no gaps in a shop with resources,
    so there a pin that is a minute in the way can cost a whole queue its turn.
    """
    fixed, old = fixed_operations(shop), Timeline(plan.shop, bookings_of(plan))
    given = {place.operation for place in bookings}
    places = [*bookings_of(plan, fixed), *(_with_likely_setup(old, shop, place) for place in bookings)]
    timeline = Timeline(shop, sorted(places, key=lambda place: (place.end, place.start)))
    by_start = sorted(old.bookings, key=lambda operation: old.bookings[operation].start)
    order = [
        index
        for index in translate(shop).in_working_order(by_start)
        if index not in fixed and index not in given
    ]
    for operation in order:
        place = old.bookings[operation]
        if not timeline.has_room_for(place):
            place = timeline.earliest(
                translate(shop).mode_of(operation, place.machine, place.crew), place.start
            )
        timeline.add(place)
    waits = Waits(plan)
    for operation in (index for index in order if index not in held):
        cause = waits.cause(operation)
        if cause and timeline.bookings.get(cause.operation) != old.bookings.get(cause.operation):
            timeline.close_up(operation)
    repaired = timeline.as_plan()
    return None if verify(repaired) else repaired


def _with_likely_setup(old: Timeline, shop: Shop, place: Booking) -> Booking:
    """No longer than behind the work that is over by then on its machine, so that it displaces the least."""
    others = (other for other in reversed(old.lanes[place.machine]) if other.operation != place.operation)
    before = next((other for other in others if other.end <= place.start), None)
    mode = translate(shop).mode_of(place.operation, place.machine, place.crew)
    likely = mode.set_up_by(place, Timeline(shop).setup_time(mode, before), place.setup_end)
    return likely if likely.setup_start > place.setup_start else place
