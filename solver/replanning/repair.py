"""Rebuilding a plan around operations that were given a place by hand."""

from collections.abc import Collection, Iterable

from solver.model.fixed import fixed_operations
from solver.model.measure import make_plan
from solver.model.plan import Plan
from solver.model.shop import Progress, Shop
from solver.model.timeline import Booking, booking_in
from solver.model.verify import require_valid
from solver.replanning.names import operation_key
from solver.replanning.progress import with_progress
from solver.search.carry_over import carry_over


def as_pins(shop: Shop, bookings: Iterable[Booking]) -> list[Progress]:
    """Progress rows that hold the bookings in place."""
    return [
        Progress(*operation_key(shop, slot.operation), "pinned", shop.machines[slot.machine].name, slot.start)
        for slot in bookings
    ]


def bookings_of(plan: Plan, operations: Collection[int] | None = None) -> list[Booking]:
    """The places of these operations, or of all, in the order that the machines do them."""
    order = plan.sequence.tolist()
    return [booking_in(plan, index) for index in order if operations is None or index in operations]


def fixed_bookings(plan: Plan) -> list[Booking]:
    """The places of what is done, running or pinned in time."""
    return bookings_of(plan, fixed_operations(plan.shop))


def repair_around(plan: Plan, shop: Shop, bookings: Iterable[Booking]) -> Plan:
    """A verified plan for `shop` with these bookings, keeping the rest of `plan` where it can."""
    held = carry_over(plan, with_progress(shop, as_pins(shop, bookings)))
    return require_valid(make_plan(shop, held.machine, held.setup_start, held.start, held.end, held.sequence))
