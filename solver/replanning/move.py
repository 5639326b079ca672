"""Moving one operation by hand and repairing the rest of the plan."""

from collections.abc import Iterator

from solver.model.plan import Plan
from solver.model.plans.bookings import booking_in, bookings_of
from solver.model.plans.timeline import Timeline
from solver.model.plans.waiting import Waits
from solver.model.tasks.crews import NO_POOLS, Booking, Crew, Pools
from solver.model.tasks.model import Mode
from solver.model.tasks.translation import fixed_operations, translate
from solver.replanning.names import ReplanError, find_machine, job_operations, operation_name
from solver.replanning.progress import errors_in
from solver.replanning.refusals import check_request, why_not
from solver.replanning.repair import fixed_timeline, holding, repair_around


def move(plan: Plan, operation: int, machine: str, start: int) -> Plan:
    """A verified plan for the same shop, with the operation running on `machine` from `start`.

    A start in time off slides to the next moment at which the machine and a crew work. What the operation
    waits for comes forward if it must, and other jobs make way. Raises ReplanError, saying why, if it
    cannot be done.
    """
    shop, position = plan.shop, find_machine(plan.shop, machine)
    check_request(shop, operation, position, start)
    modes, start = _modes_at(plan, operation, position, int(start))
    if (position, start) == (plan.machine[operation], plan.start[operation]):
        return plan
    bookings = _place(plan, modes, start)
    if errors := errors_in(holding(plan, shop, bookings)):
        raise ReplanError(f"{operation_name(shop, operation)} cannot go there. {errors[0].message}")
    for earlier_move in _earlier_moves(plan, operation):
        placed = {booking.operation for booking in bookings}
        more = [booking for booking in earlier_move if booking.operation not in placed]
        if more and not errors_in(holding(plan, shop, bookings + more)):
            bookings += more
    return repair_around(plan, shop, bookings, operation)


def _modes_at(plan: Plan, operation: int, machine: int, start: int) -> tuple[list[Mode], int]:
    """The modes on the machine, and the first moment from `start` at which one of them works.

    A crew that is idle then comes first, and among those the one most like its own.
    """
    modes = [mode for mode in translate(plan.shop).tasks[operation].modes if mode.machine == machine]
    start = min(mode.run_hours.next_working(start) for mode in modes)
    if all(mode.pools == NO_POOLS for mode in modes):
        return modes, start
    book, own = Timeline(plan.shop, bookings_of(plan)).book, booking_in(plan, operation).crew
    ranked = []
    for mode in modes:
        pools = _first(own, mode.pools)
        booking, blocked = book.staffed(mode._replace(pools=pools).at(start, mode.setup), pools)
        changes = sum(new != old for new, old in zip(booking.crew, own, strict=True))
        ranked.append(((len(blocked), changes), mode._replace(pools=_first(booking.crew, pools))))
    return [mode for _, mode in sorted(ranked, key=lambda pair: pair[0])], start


def _first(crew: Crew, pools: Pools) -> Pools:
    """The pools, each with the crew's member in front."""
    return tuple(tuple(sorted(pool, key=who.__ne__)) for who, pool in zip(crew, pools, strict=True))


def _place(plan: Plan, modes: list[Mode], start: int) -> list[Booking]:
    """Bookings for the operation and for all that it waits for, as far as that is free to move."""
    shop, fixed = plan.shop, fixed_timeline(plan, plan.shop)
    needed = translate(shop).in_working_order(
        sorted(translate(shop).with_predecessors([modes[0].task], fixed.bookings))
    )
    kept = (_pull_forward(plan, fixed.booked(slot), needed) for slot in _slots_at(fixed, modes, start))
    timeline = next(filter(None, kept), None)
    if timeline is None:
        hurried = fixed.route(needed[:-1])
        if not (slot := next(_slots_at(hurried, modes, start), None)):
            raise ReplanError(why_not(hurried, modes, start))
        timeline = hurried.booked(slot)
    return [place for lane in timeline.lanes for place in lane if place.operation not in fixed.bookings]


def _slots_at(timeline: Timeline, modes: list[Mode], start: int) -> Iterator[Booking]:
    """For each run time and set of hours, the place at `start` with the first crew that can have it."""
    found = set()
    for mode in modes:
        if (kind := (mode.run, mode.run_hours)) not in found:
            slot = timeline.earliest(mode, start)
            if slot.start == start:
                found.add(kind)
                yield slot


def _pull_forward(plan: Plan, timeline: Timeline, needed: list[int]) -> Timeline | None:
    """Keep the earlier operations' machines and crews, and move them no more than needed."""
    shop = plan.shop
    for operation in reversed(needed[:-1]):
        place = booking_in(plan, operation)
        followers = [other for other in needed if operation in translate(shop).tasks[other].arcs]
        if not (timeline.has_room_for(place) and timeline.is_in_time(place, followers)):
            mode = translate(shop).mode_of(operation, place.machine, place.crew)
            if not (sooner := timeline.latest(mode, place.start, followers)):
                return None
            place = sooner
        timeline = timeline.booked(place)
    return timeline


def _earlier_moves(plan: Plan, moving: int) -> Iterator[list[Booking]]:
    """Other jobs' operations that start later than they could, each with all that it waits for.

    Only the planner puts an operation there, and a repair would otherwise pull it back.
    """
    shop, waits, fixed = plan.shop, Waits(plan), fixed_operations(plan.shop)
    own = job_operations(shop, shop.operations[moving][0].name)
    for operation in reversed(range(len(plan.start))):
        if operation not in fixed and operation not in own and waits.cause(operation) is None:
            needed = translate(shop).with_predecessors([operation], fixed)
            if moving not in needed:
                yield bookings_of(plan, needed)
