"""Fitting operations around others that must not move."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from copy import copy

from solver.model.plan import Plan
from solver.model.plans.measure import make_plan
from solver.model.shop import LARGEST_TIME, ROLES, Shop
from solver.model.tasks.crews import Booking, Hold
from solver.model.tasks.model import Mode
from solver.model.tasks.translation import translate
from solver.model.timing.step import Free


def _machine_order(booking: Booking) -> tuple[int, int]:
    return booking.end, booking.start


class Timeline:
    """The machines and resources with some operations booked on them."""

    def __init__(self, shop: Shop, bookings: Iterable[Booking] = ()) -> None:
        """Each machine's bookings must come in the order that they run."""
        self.shop, self.model = shop, translate(shop)
        self.bookings = {booking.operation: booking for booking in bookings}
        self.lanes: list[list[Booking]] = [[] for _ in shop.machines]
        self.book = self.model.new_book()
        for operation, booking in self.bookings.items():
            self.lanes[booking.machine].append(booking)
            self.book.add(operation, self._holds(booking))

    def booked(self, booking: Booking) -> "Timeline":
        """A copy with the booking added."""
        fuller = copy(self)
        fuller.bookings, fuller.lanes, fuller.book = self.bookings.copy(), self.lanes.copy(), self.book.copy()
        fuller.add(booking)
        return fuller

    def add(self, booking: Booking) -> None:
        """Take a booking that this timeline has offered. The next setup on its machine changes to suit."""
        lane, gap = self.lanes[booking.machine], self._gap_of(booking)
        followers = (self._made_room(booking, follower) or follower for follower in lane[gap : gap + 1])
        self._put([booking, *followers], gap, gap + 1)

    def close_up(self, operation: int) -> None:
        """Start it sooner if it can be, in the same turn on its machine."""
        booking = self.bookings[operation]
        lane, mode = self.lanes[booking.machine], self._mode(booking)
        turn = lane.index(booking)
        sooner = self._behind(lane[turn - 1] if turn else None, mode, self.ready(mode), booking.end)
        if sooner.start < booking.start:
            self._put([sooner], turn, turn + 1)

    def as_plan(self) -> Plan:
        """Once every operation is booked. It is not verified."""
        bookings = [booking for lane in self.lanes for booking in map(self._exact, [None, *lane], lane)]
        sequence = [booking.operation for booking in sorted(bookings, key=_machine_order)]
        bookings.sort(key=lambda booking: booking.operation)
        names = ("machine", "setup_start", "start", "end", "setup_end")
        columns = {name: [getattr(booking, name) for booking in bookings] for name in names}
        columns |= dict(
            zip(ROLES, map(list, zip(*(booking.crew for booking in bookings), strict=True)), strict=True)
        )
        return make_plan(self.shop, sequence=sequence, **columns)

    def setup_time(self, mode: Mode, before: Booking | None) -> int:
        """The operation's own setup plus the changeover from what runs before it."""
        return mode.setup + self.model.changeover(
            mode.machine, before.operation if before else None, mode.task
        )

    def ready(self, mode: Mode) -> int:
        """When the run may start, as far as its dates and its booked predecessors go."""
        task = self.model.tasks[mode.task]
        senders = (self.bookings[other] for other in task.arcs if other in self.bookings)
        return max([task.earliest, *(self.model.arrival(sender, mode) for sender in senders)])

    def earliest(self, mode: Mode, since: int = -LARGEST_TIME) -> Booking:
        """The first from `since` on with the crew free, and room for the next setup on the machine."""
        lane, ready = self.lanes[mode.machine], max(self.ready(mode), since)
        first = max(bisect_right(lane, ready, key=lambda booking: booking.end), self._past_history(lane))
        for gap in range(first, len(lane)):
            before, follower = lane[gap - 1] if gap else None, lane[gap]
            if max(ready, before.end if before else ready) + mode.run <= follower.start:
                booking = self._behind(before, mode, ready, follower.start)
                if self._made_room(booking, follower):
                    return booking
        return self._behind(lane[-1] if lane else None, mode, ready)

    def soonest(self, modes: Sequence[Mode]) -> Booking:
        """The booking, in any of these modes, that has the lot ready first."""
        best = self.earliest(modes[0])
        for mode in modes[1:]:
            if mode.run_hours.finish(self.ready(mode), mode.run) + mode.wait < best.ready:
                best = min(best, self.earliest(mode), key=lambda booking: booking.ready)
        return best

    def has_room_for(self, booking: Booking) -> bool:
        """Whether a booking from another plan fits just as it is."""
        mode, lane, gap = self._mode(booking), self.lanes[booking.machine], self._gap_of(booking)
        before = lane[gap - 1] if gap else None
        return (
            gap >= self._past_history(lane)
            and booking.start >= self.ready(mode)
            and (before is None or before.end <= booking.setup_start)
            and self.setup_time(mode, before)
            <= mode.setup_hours.work_between(booking.setup_start, booking.setup_end)
            and not self.book.in_the_way(booking.operation, booking.holds)
            and all(self._made_room(booking, follower) for follower in lane[gap : gap + 1])
        )

    def is_in_time(self, booking: Booking, followers: Iterable[int]) -> bool:
        """Whether these booked operations, which wait for it, can still start when they do."""
        others = (self.bookings[operation] for operation in followers)
        return all(self.model.arrival(booking, self._mode(other)) <= other.start for other in others)

    def latest(self, mode: Mode, until: int, followers: Sequence[int]) -> Booking | None:
        """The last booking that starts by `until` and is in time for the followers."""

        def is_too_late(since: int) -> bool:
            booking = self.earliest(mode, since)
            return booking.start > until or not self.is_in_time(booking, followers)

        starts = range(self.ready(mode), until + 1)
        count = bisect_left(starts, True, key=is_too_late)
        return self.earliest(mode, starts[count - 1]) if count else None

    def route(self, operations: Iterable[int]) -> "Timeline":
        """With these booked, one after another, so that each is ready soon. Predecessors must come first."""
        # Setups can make the second-fastest machine the better step, so keep the best path to each.
        paths = [self]
        for operation in operations:
            modes, reached = self.model.tasks[operation].modes, []
            for machine in dict.fromkeys(mode.machine for mode in modes):
                there = [mode for mode in modes if mode.machine == machine]
                reached.append(min(((path.soonest(there), path) for path in paths), key=_ready_first))
            paths = [path.booked(booking) for booking, path in sorted(reached, key=_ready_first)]
        return paths[0]

    def _behind(self, before: Booking | None, mode: Mode, ready: int, limit: int | None = None) -> Booking:
        """The first booking after `before` with the crew free, or else any that ends past `limit`."""
        setup = self.setup_time(mode, before)
        opens = max(self.model.now, before.end if before else -LARGEST_TIME)
        free = Free(opens, opens, opens, opens, ready)
        while True:  # each turn gets past the end of one more booking
            booking = mode.booking(setup, free)
            if limit is not None and booking.end > limit:
                return booking
            booking, blocked = self.book.staffed(booking, mode.pools)
            if not blocked:
                return self._set_up_late(mode, booking, setup)
            role = min(blocked)
            free = free._replace(**{ROLES[role]: min(taken.end for taken in blocked[role])})

    def _set_up_late(self, mode: Mode, booking: Booking, setup: int) -> Booking:
        """As close to the run as the setter's other work allows, which leaves the machine free before."""
        end = booking.start
        while end > booking.setup_end:
            later = mode.set_up_by(booking, setup, end)
            if not (clash := self.book.in_the_way(booking.operation, later.holds)):
                return later
            end = max(taken.start for taken in clash.taken)
        return booking

    def _made_room(self, booking: Booking, follower: Booking) -> Booking | None:
        """The follower with the setup that it needs after the booking; None if it cannot have that."""
        if booking.end > follower.start or _machine_order(booking) >= _machine_order(follower):
            return None
        needed = self._exact(booking, follower)
        is_longer = needed.setup_start < follower.setup_start
        if booking.end > needed.setup_start or (
            is_longer and self.book.in_the_way(needed.operation, needed.holds)
        ):
            return None
        return needed

    def _exact(self, before: Booking | None, booking: Booking) -> Booking:
        """With just the setup that it needs behind `before`. A record stays as it is."""
        if (fixed := self.model.fixed.get(booking.operation)) and fixed.is_history:
            return booking
        mode = self._mode(booking)
        setup = self.setup_time(mode, before)
        is_exact = setup == mode.setup_hours.work_between(booking.setup_start, booking.setup_end)
        return booking if is_exact else mode.set_up_by(booking, setup, booking.setup_end)

    def _put(self, bookings: list[Booking], first: int, stop: int) -> None:
        """In place of a slice of their machine's lane. Copies share lanes, so it gets a new one."""
        lane = self.lanes[bookings[0].machine]
        self.lanes[bookings[0].machine] = [*lane[:first], *bookings, *lane[stop:]]
        for booking in bookings:
            self.bookings[booking.operation] = booking
            self.book.remove(booking.operation, booking.crew)
            self.book.add(booking.operation, self._holds(booking))

    def _holds(self, booking: Booking) -> list[Hold]:
        """A pin may have booked its crew for a longer changeover than it now has."""
        fixed = self.model.fixed.get(booking.operation)
        if fixed and (fixed.is_history or fixed.booking.setup_start < booking.setup_start):
            return fixed.booking.holds
        return booking.holds

    def _mode(self, booking: Booking) -> Mode:
        return self.model.mode_of(booking.operation, booking.machine, booking.crew)

    def _gap_of(self, booking: Booking) -> int:
        return bisect_right(self.lanes[booking.machine], _machine_order(booking), key=_machine_order)

    def _past_history(self, lane: list[Booking]) -> int:
        """The first gap with nothing done or running after it."""
        records = (self.model.fixed.get(booking.operation) for booking in lane)
        return max((gap for gap, work in enumerate(records, 1) if work and work.is_history), default=0)


def _ready_first(reached: tuple[Booking, Timeline]) -> int:
    booking, _ = reached
    return booking.ready
