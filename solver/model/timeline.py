"""Fitting one job's operations around others that must not move."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solver.model.fixed import fixed_operations, open_options
from solver.model.measure import Seconds, job_columns, measure
from solver.model.plan import Plan
from solver.model.shop import Option, Shop
from solver.model.working_hours import machine_calendars


class Booking(NamedTuple):
    """An operation's place. `ready` is when its part can go on, after any process wait."""

    start: int
    end: int
    operation: int
    machine: int
    setup_start: int
    ready: int


def option_for(shop: Shop, operation: int, machine: int) -> Option:
    """How the operation runs there. History may name a machine that the tables do not allow."""
    name, step = shop.machines[machine].name, shop.operations[operation][1]
    return step.option_on(name) or Option(name, 0, wait=min(option.wait for option in step.options))


def ready_times(plan: Plan) -> Seconds:
    """When each operation's part is there for it: the release, or the end of the previous step's wait."""
    jobs, ready = job_columns(plan.shop), np.roll(plan.end + measure(plan).wait, 1)
    ready[jobs.first] = jobs.release
    return ready


def booking_in(plan: Plan, operation: int) -> Booking:
    """Where the plan has the operation."""
    machine, end = int(plan.machine[operation]), int(plan.end[operation])
    ready = end + option_for(plan.shop, operation, machine).wait
    return Booking(
        int(plan.start[operation]), end, operation, machine, int(plan.setup_start[operation]), ready
    )


def _machine_order(booking: Booking) -> tuple[int, int]:
    return booking.end, booking.start


class Timeline:
    """The machines' calendars with some operations booked on them, in the order that they run."""

    def __init__(self, shop: Shop, bookings: Iterable[Booking] = ()) -> None:
        self.shop = shop
        self.calendars = machine_calendars(shop)
        self._history = {index for index, fixed in fixed_operations(shop).items() if fixed.is_history}
        self._lanes: list[list[Booking]] = [[] for _ in shop.machines]
        for booking in bookings:
            self._lanes[booking.machine].append(booking)

    def machines_for(self, operation: int) -> list[int]:
        """Where the operation may run: pins and machines that never work narrow it down."""
        return [self.shop.machine_index[option.machine] for option in open_options(self.shop)[operation]]

    def setup_time(self, operation: int, machine: int, before: Booking | None) -> int:
        """The operation's own setup plus the changeover from what runs before it."""
        option = option_for(self.shop, operation, machine)
        if before is None:
            return option.setup
        families = self.shop.operations[before.operation][0].family, self.shop.operations[operation][0].family
        return option.setup + self.shop.changeover_time(option.machine, *families)

    def earliest(self, operation: int, machine: int, ready: int, also: Sequence[Booking] = ()) -> Booking:
        """The first gap, from `ready` on, that holds the operation and the setup of the one after it."""
        own = [booking for booking in also if booking.machine == machine]
        lane = sorted(self._lanes[machine] + own, key=_machine_order)
        first = bisect_right(lane, ready, key=lambda booking: booking.end)
        for gap, booking in enumerate(lane[first:], start=first + 1):
            if booking.operation in self._history or (booking in own and booking.operation < operation):
                first = gap
        free = max(self.shop.now, lane[first - 1].end) if first else self.shop.now
        for gap in range(first, len(lane)):
            if free <= lane[gap].start:
                slot = self.after(lane[gap - 1] if gap else None, operation, machine, free, ready)
                if self._leaves_room(slot, lane[gap]):
                    return slot
            free = max(free, lane[gap].end)
        return self.after(lane[-1] if lane else None, operation, machine, free, ready)

    def after(self, before: Booking | None, operation: int, machine: int, free: int, ready: int) -> Booking:
        """The operation as early as it can be on a machine that is free from `free` on."""
        calendar, option = self.calendars[machine], option_for(self.shop, operation, machine)
        setup = self.setup_time(operation, machine, before)
        start = calendar.next_working(max(ready, calendar.finish(free, setup)))
        end = calendar.finish(start, self.shop.operations[operation][0].run_time(option))
        return Booking(start, end, operation, machine, calendar.begin(start, setup), end + option.wait)

    def _leaves_room(self, slot: Booking, follower: Booking) -> bool:
        setup = self.setup_time(follower.operation, slot.machine, slot)
        setup_start = self.calendars[slot.machine].begin(follower.start, setup)
        return slot.end <= setup_start and _machine_order(slot) < _machine_order(follower)

    def latest(
        self, operation: int, machine: int, starts: range, deadline: int, also: Sequence[Booking] = ()
    ) -> Booking | None:
        """The last place that starts within `starts` and has the part ready by `deadline`."""

        def is_too_late(ready: int) -> bool:
            slot = self.earliest(operation, machine, ready, also)
            return slot.ready > deadline or slot.start >= starts.stop

        count = bisect_left(starts, True, key=is_too_late)
        return self.earliest(operation, machine, starts[count - 1], also) if count else None

    def route(self, operations: range, ready: int) -> list[Booking]:
        """Places for consecutive operations of one job that have the last one ready soonest."""
        # Setups can make the second-fastest machine the better step, so keep the best path to each.
        paths: list[list[Booking]] = [[]]
        for operation in operations:
            paths = [
                min(
                    (
                        [*path, self.earliest(operation, machine, path[-1].ready if path else ready, path)]
                        for path in paths
                    ),
                    key=lambda path: path[-1].ready,
                )
                for machine in self.machines_for(operation)
            ]
        return min(paths, key=lambda path: path[-1].ready if path else ready)
