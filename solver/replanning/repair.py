"""Rebuilding a plan around operations that were given a place by hand."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model.fixed import fixed_operations
from solver.model.measure import in_shop
from solver.model.pinning import pin_row
from solver.model.places import Booking, booking_in, bookings_of
from solver.model.plan import Plan
from solver.model.shop import Progress, Shop
from solver.model.timeline import Timeline
from solver.model.verify import require_valid
from solver.replanning.progress import with_progress
from solver.search.carry_over import carry_over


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


def repair_around(plan: Plan, shop: Shop, bookings: Iterable[Booking]) -> Plan:
    """A verified plan for `shop` with these bookings, keeping the rest of `plan` where it can."""
    return require_valid(in_shop(carry_over(plan, holding(plan, shop, bookings)), shop))
