"""Where, when and by whom one operation is done."""

from collections.abc import Container
from typing import NamedTuple

from solver.model.bookings import Hold
from solver.model.caching import per_shop
from solver.model.calendar import Calendar
from solver.model.fixed import allowed_crews, fixed_operations, open_options
from solver.model.lots import overlapping, run_time, sent_lot, transfer_start
from solver.model.plan import Plan
from solver.model.precedence import links
from solver.model.resources import Crew, alternatives, can_work
from solver.model.shop import Option, Progress, Shop


class Booking(NamedTuple):
    """An operation's place. `ready` is when its whole lot can go on, after any process wait."""

    start: int
    end: int
    operation: int
    machine: int
    setup_start: int
    setup_end: int
    ready: int
    crew: Crew

    @property
    def holds(self) -> list[Hold]:
        """When it takes its resources."""
        return self.crew.holds(self.setup_start, self.setup_end, self.start, self.end)


class Mode(NamedTuple):
    """One way to do an operation: a machine and a crew, with their times and working hours."""

    operation: int
    machine: int
    crew: Crew
    setup: int
    run: int
    wait: int
    setup_hours: Calendar
    run_hours: Calendar

    def timed(self, setup: int, ready: int, free: int, crew_free: tuple[int, ...] = ()) -> Booking:
        """As early as can be, with the machine free from `free` and each role from `crew_free`."""
        operator, setter, tool = crew_free or (free, free, free)
        is_set_apart, opens = self.crew.setter >= 0 and setup > 0, max(free, tool)
        if is_set_apart:
            setup_start = self.setup_hours.next_working(max(opens, setter))
            setup_end = self.setup_hours.finish(setup_start, setup)
            start = self.run_hours.next_working(max(ready, setup_end, operator))
        else:
            start = self.run_hours.next_working(
                max(ready, self.run_hours.finish(max(opens, operator), setup))
            )
            setup_start, setup_end = self.run_hours.begin(start, setup), start
        end = self.run_hours.finish(start, self.run)
        return Booking(
            start, end, self.operation, self.machine, setup_start, setup_end, end + self.wait, self.crew
        )

    def at(self, start: int, setup: int) -> Booking:
        """With the run from `start` and the setup just before, whatever else goes on."""
        return with_setup(self, self.timed(0, start, start), setup, start)


def option_for(shop: Shop, operation: int, machine: int, crew: Crew) -> Option:
    """How the operation runs there. History may name a machine or operator that the tables do not allow."""
    name, options = shop.machines[machine].name, shop.operations[operation][1].options
    there = [option for option in options if option.machine == name]
    if not there:
        return Option(name, 0, wait=min(option.wait for option in options))
    return next((option for option in there if crew.operator in alternatives(shop, option)[0]), there[0])


def mode_of(shop: Shop, operation: int, machine: int, crew: Crew) -> Mode:
    """The operation on that machine with that crew."""
    option = option_for(shop, operation, machine, crew)
    hours = crew.setup_calendar(shop, machine), crew.run_calendar(shop, machine)
    return Mode(
        operation, machine, crew, option.setup, run_time(shop, operation, option), option.wait, *hours
    )


def open_modes(shop: Shop, operation: int) -> list[Mode]:
    """The modes that keep the operation's pin, and whose machine and crew ever work together."""
    known = _open_modes(shop)
    if operation not in known:
        known[operation] = [
            mode_of(shop, operation, machine, crew)
            for option in open_options(shop)[operation]
            for machine in [shop.machine_index[option.machine]]
            for crew in allowed_crews(shop, option, progress_rows(shop).get(operation))
            if can_work(shop, machine, crew)
        ]
    return known[operation]


@per_shop
def _open_modes(shop: Shop) -> dict[int, list[Mode]]:
    return {}


@per_shop
def progress_rows(shop: Shop) -> dict[int, Progress]:
    """By operation index."""
    return {shop.operation_index[row.job, row.operation]: row for row in shop.progress}


def booking_in(plan: Plan, operation: int) -> Booking:
    """Where the plan has the operation."""
    machine, start, end = int(plan.machine[operation]), int(plan.start[operation]), int(plan.end[operation])
    crew = Crew(int(plan.operator[operation]), int(plan.setter[operation]), int(plan.tool[operation]))
    setup = int(plan.setup_start[operation]), int(plan.setup_end[operation])
    wait = (
        fixed_operations(plan.shop).get(operation) or option_for(plan.shop, operation, machine, crew)
    ).wait
    return Booking(start, end, operation, machine, *setup, end + wait, crew)


def bookings_of(plan: Plan, operations: Container[int] | None = None) -> list[Booking]:
    """The places of these operations, or of all, in the order that the machines do them."""
    order = plan.sequence.tolist()
    return [booking_in(plan, index) for index in order if operations is None or index in operations]


def not_before(shop: Shop, operation: int) -> int:
    """The latest of now, the job's release and the operation's earliest time."""
    job, step = shop.operations[operation]
    return max(shop.now, job.release, shop.now if step.earliest is None else step.earliest)


def arrival(shop: Shop, sender: Booking, mode: Mode) -> int:
    """When a predecessor's place lets the run start: once it is over, or sooner if it sends batches on."""
    if sender.operation != mode.operation - 1 or mode.operation not in in_batches(shop):
        return sender.ready
    hours, wait = sender.crew.run_calendar(shop, sender.machine), sender.ready - sender.end
    lot = sent_lot(shop, sender.operation, hours, sender.start, sender.end, wait)
    return min(sender.ready, transfer_start(shop, mode.operation, lot, mode.run_hours, mode.run))


@per_shop
def in_batches(shop: Shop) -> frozenset[int]:
    """The `overlapping` operations, but for those that a link makes wait for the whole lot all the same."""
    return overlapping(shop) - {link.second for link in links(shop) if link.first == link.second - 1}


def with_setup(mode: Mode, place: Booking, setup: int, end: int) -> Booking:
    """The same run, with that many seconds of setup done as late as can be before `end`."""
    if not setup:
        return place._replace(setup_start=place.start, setup_end=place.start)
    start = mode.setup_hours.begin(end, setup)
    end = mode.setup_hours.finish(start, setup) if place.crew.setter >= 0 else place.start
    return place._replace(setup_start=start, setup_end=end)
