"""Repair by shifting: only the work that is in the way slides later, and the rest stays.

The search's decoder fills no gaps in a shop with resources, so there a pin that is a minute in the way can
cost a whole queue its turn.
"""

from collections.abc import Container, Sequence

from solver.model.fixed import fixed_operations
from solver.model.places import Booking, bookings_of, mode_of, with_setup
from solver.model.plan import Plan
from solver.model.precedence import in_working_order
from solver.model.shop import Shop
from solver.model.timeline import Timeline
from solver.model.verify import verify
from solver.model.waiting import Waits


def shifted_around(plan: Plan, shop: Shop, bookings: Sequence[Booking], held: Container[int]) -> Plan | None:
    """A verified plan with these bookings, or None. What waited for moved work closes up, unless `held`."""
    fixed, old = fixed_operations(shop), Timeline(plan.shop, bookings_of(plan))
    given = {place.operation for place in bookings}
    places = [*bookings_of(plan, fixed), *(_with_likely_setup(old, shop, place) for place in bookings)]
    timeline = Timeline(shop, sorted(places, key=lambda place: (place.end, place.start)))
    by_start = sorted(old.places, key=lambda operation: old.places[operation].start)
    order = [index for index in in_working_order(shop, by_start) if index not in fixed and index not in given]
    for operation in order:
        place = old.places[operation]
        if not timeline.has_room_for(place):
            place = timeline.earliest(mode_of(shop, operation, place.machine, place.crew), place.start)
        timeline.add(place)
    waits = Waits(plan)
    for operation in (index for index in order if index not in held):
        cause = waits.cause(operation)
        if cause and timeline.places.get(cause.operation) != old.places.get(cause.operation):
            timeline.close_up(operation)
    repaired = timeline.as_plan()
    return None if verify(repaired) else repaired


def _with_likely_setup(old: Timeline, shop: Shop, place: Booking) -> Booking:
    """No longer than behind the work that is over by then on its machine, so that it displaces the least."""
    others = (other for other in reversed(old.lanes[place.machine]) if other.operation != place.operation)
    before = next((other for other in others if other.end <= place.start), None)
    mode = mode_of(shop, place.operation, place.machine, place.crew)
    likely = with_setup(mode, place, Timeline(shop).setup_time(mode, before), place.setup_end)
    return likely if likely.setup_start > place.setup_start else place
