"""Moving one operation by hand and repairing the rest of the plan."""

import numpy as np

from solver.model.measure import measure
from solver.model.plan import Plan
from solver.model.shop import LARGEST_TIME
from solver.model.timeline import Booking, Timeline, booking_in, ready_times
from solver.replanning.errors import ReplanError
from solver.replanning.names import find_machine, job_operations, operation_key, operation_name
from solver.replanning.progress import errors_in, progress_by_operation, with_progress
from solver.replanning.repair import as_pins, fixed_bookings, repair_around


def move(plan: Plan, operation: int, machine: str, start: int) -> Plan:
    """A verified plan for the same shop, with the operation running on `machine` from `start`.

    A start in time off slides to the next working moment. The job's earlier operations come forward
    if they must, and other jobs make way. Raises ReplanError, saying why, if it cannot be done.
    """
    shop = plan.shop
    position = find_machine(shop, machine)
    fixed = fixed_bookings(plan)
    timeline = Timeline(shop, fixed)
    _check_request(timeline, operation, position, start)
    start = timeline.calendars[position].next_working(int(start))
    bookings = _place(plan, timeline, fixed, operation, position, start)
    if errors := errors_in(with_progress(shop, as_pins(shop, bookings))):
        raise ReplanError(f"{operation_name(shop, operation)} cannot go there. {errors[0].message}")
    for earlier_move in _earlier_moves(plan, timeline, fixed, operation):
        if not errors_in(with_progress(shop, as_pins(shop, bookings + earlier_move))):
            bookings += earlier_move
    return repair_around(plan, shop, bookings)


def _check_request(timeline: Timeline, operation: int, machine: int, start: int) -> None:
    shop = timeline.shop
    row = progress_by_operation(shop).get(operation_key(shop, operation))
    name, machine_name = operation_name(shop, operation), shop.machines[machine].name
    job, step = shop.operations[operation]
    if row and row.status != "pinned":
        raise ReplanError(f"{name} is {row.status}, so it cannot be moved.")
    if row and (row.start is not None or row.machine != machine_name):
        raise ReplanError(f"{name} is pinned to {row.machine}. Unpin it first.")
    if step.option_on(machine_name) is None:
        allowed = ", ".join(option.machine for option in step.options)
        raise ReplanError(f"{name} cannot run on {machine_name}. It can run on: {allowed}.")
    if start < shop.now:
        raise ReplanError(f"That is in the past. Nothing can start before {shop.describe_time(shop.now)}.")
    if start < job.release:
        raise ReplanError(f"{job.name} is not released until {shop.describe_time(job.release)}.")
    if start >= LARGEST_TIME or not timeline.calendars[machine].works_after(start):
        raise ReplanError(f"{machine_name} has no working time from then on. Pick another machine or time.")


def _place(
    plan: Plan, timeline: Timeline, fixed: list[Booking], operation: int, machine: int, start: int
) -> list[Booking]:
    """Bookings for the operation and for its job's earlier ones that are free to move."""
    job = plan.shop.operations[operation][0]
    steps = job_operations(plan.shop, job.name)
    settled = [booking for booking in fixed if booking.operation in steps]
    earlier = range(steps.start + len(settled), operation)
    ready = max([job.release, plan.shop.now, *(booking.ready for booking in settled)])

    slot = timeline.earliest(operation, machine, max(start, ready))
    if slot.start == start and (kept := _pull_forward(plan, timeline, earlier, ready, slot)):
        return kept
    route = timeline.route(earlier, ready)
    ready = route[-1].ready if route else ready
    slot = timeline.earliest(operation, machine, max(start, ready), route)
    if slot.start != start:
        raise ReplanError(_why_not(timeline, fixed, slot, start, ready))
    return [*route, slot]


def _pull_forward(plan: Plan, timeline: Timeline, earlier: range, ready: int, slot: Booking) -> list[Booking]:
    """Keep the earlier operations on their machines, moved no more than needed; [] if that fails."""
    bookings = [slot]
    for operation in reversed(earlier):
        starts = range(ready, int(plan.start[operation]) + 1)
        found = timeline.latest(operation, int(plan.machine[operation]), starts, bookings[0].start, bookings)
        if found is None:
            return []
        bookings.insert(0, found)
    return bookings


def _why_not(timeline: Timeline, fixed: list[Booking], slot: Booking, start: int, ready: int) -> str:
    shop = timeline.shop
    machine = shop.machines[slot.machine].name
    in_the_way = [b for b in fixed if b.machine == slot.machine and b.end > start and b.start <= slot.start]
    if ready > start:
        cause = f"its job's earlier operations cannot be over before {shop.describe_time(ready)}"
    elif in_the_way:
        row = progress_by_operation(shop)[operation_key(shop, in_the_way[0].operation)]
        cause = f"it would run into {row.job} operation {row.operation}, which is {row.status} on {machine}"
    else:
        cause = f"{machine} would have no time to be set up for it"
    return (
        f"{operation_name(shop, slot.operation)} cannot start at {shop.describe_time(start)}: {cause}. "
        f"The next possible start on {machine} is {shop.describe_time(slot.start)}."
    )


def _earlier_moves(plan: Plan, timeline: Timeline, fixed: list[Booking], moving: int) -> list[list[Booking]]:
    """Other jobs' operations that start later than they could, each with its job's earlier ones.

    Only the planner puts an operation there, and a repair would otherwise pull it back.
    """
    shop, before, ready = plan.shop, measure(plan).before, ready_times(plan)
    free = np.maximum(np.where(before >= 0, plan.end[before], shop.now), shop.now)
    settled = {booking.operation for booking in fixed}
    by_job = {}
    for operation in np.flatnonzero((plan.setup_start > free) & (plan.start > ready)).tolist():
        place, job = booking_in(plan, operation), shop.operations[operation][0].name
        steps, calendar = job_operations(shop, job), timeline.calendars[place.machine]
        machine_idle = calendar.work_between(free[operation], place.setup_start)
        part_idle = calendar.work_between(ready[operation], place.start)
        if machine_idle and part_idle and operation not in settled and moving not in steps:
            by_job[job] = [
                booking_in(plan, step) for step in steps if step <= operation and step not in settled
            ]
    return list(by_job.values())
