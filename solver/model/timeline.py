"""Fitting operations around others that must not move."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from copy import copy

import numpy as np

from solver.model.bookings import Hold, ResourceBook
from solver.model.fixed import fixed_operations
from solver.model.measure import make_plan
from solver.model.places import Booking, Mode, arrival, mode_of, not_before, open_modes, with_setup
from solver.model.plan import Plan
from solver.model.precedence import predecessors
from solver.model.shop import LARGEST_TIME, Shop


def _machine_order(booking: Booking) -> tuple[int, int]:
    return booking.end, booking.start


class Timeline:
    """The machines and resources with some operations booked on them."""

    def __init__(self, shop: Shop, bookings: Iterable[Booking] = ()) -> None:
        """Each machine's bookings must come in the order that they run."""
        self.shop, self._fixed = shop, fixed_operations(shop)
        self.places = {booking.operation: booking for booking in bookings}
        self.lanes: list[list[Booking]] = [[] for _ in shop.machines]
        self.book = ResourceBook(shop)
        for operation, booking in self.places.items():
            self.lanes[booking.machine].append(booking)
            self.book.add(operation, self._holds(booking))

    def booked(self, slot: Booking) -> "Timeline":
        """A copy with the slot added."""
        fuller = copy(self)
        fuller.places, fuller.lanes, fuller.book = self.places.copy(), self.lanes.copy(), self.book.copy()
        fuller.add(slot)
        return fuller

    def add(self, slot: Booking) -> None:
        """Book a place that this timeline has offered. The next setup on its machine changes to suit."""
        lane, gap = self.lanes[slot.machine], self._gap_of(slot)
        followers = (self._made_room(slot, follower) or follower for follower in lane[gap : gap + 1])
        self._put([slot, *followers], gap, gap + 1)

    def close_up(self, operation: int) -> None:
        """Start it sooner if it can be, in the same turn on its machine."""
        place = self.places[operation]
        lane, mode = self.lanes[place.machine], self._mode(place)
        turn = lane.index(place)
        sooner = self._behind(lane[turn - 1] if turn else None, mode, self.ready(mode), place.end)
        if sooner.start < place.start:
            self._put([sooner], turn, turn + 1)

    def as_plan(self) -> Plan:
        """Once every operation is booked. It is not verified."""
        places = [place for lane in self.lanes for place in map(self._exact, [None, *lane], lane)]
        rows = np.array([(*place[:-1], *place.crew) for place in places], np.int64)
        sequence = rows[np.lexsort((rows[:, 0], rows[:, 1])), 2]
        start, end, _, machine, setup_start, setup_end, _, *crew = rows[np.argsort(rows[:, 2])].T
        return make_plan(self.shop, machine, setup_start, start, end, sequence, setup_end, *crew)

    def setup_time(self, mode: Mode, before: Booking | None) -> int:
        """The operation's own setup plus the changeover from what runs before it."""
        if before is None or not self.shop.changeovers:
            return mode.setup
        families = (self.shop.operations[each.operation][0].family for each in (before, mode))
        return mode.setup + self.shop.changeover_time(self.shop.machines[mode.machine].name, *families)

    def ready(self, mode: Mode) -> int:
        """When the run may start, as far as its dates and its booked predecessors go."""
        senders = (self.places.get(other) for other in predecessors(self.shop)[mode.operation])
        arrivals = (arrival(self.shop, sender, mode) for sender in senders if sender)
        return max([not_before(self.shop, mode.operation), *arrivals])

    def earliest(self, mode: Mode, since: int = -LARGEST_TIME) -> Booking:
        """The first place from `since` on with the crew free, and room for the next setup on the machine."""
        lane, ready = self.lanes[mode.machine], max(self.ready(mode), since)
        first = max(bisect_right(lane, ready, key=lambda booking: booking.end), self._past_history(lane))
        for gap in range(first, len(lane)):
            before, follower = lane[gap - 1] if gap else None, lane[gap]
            if max(ready, before.end if before else ready) + mode.run <= follower.start:
                slot = self._behind(before, mode, ready, follower.start)
                if self._made_room(slot, follower):
                    return slot
        return self._behind(lane[-1] if lane else None, mode, ready)

    def soonest(self, modes: Sequence[Mode]) -> Booking:
        """The place, in any of these modes, that has the lot ready first."""
        best = self.earliest(modes[0])
        for mode in modes[1:]:
            if mode.run_hours.finish(self.ready(mode), mode.run) + mode.wait < best.ready:
                best = min(best, self.earliest(mode), key=lambda slot: slot.ready)
        return best

    def has_room_for(self, place: Booking) -> bool:
        """Whether a place from another plan can be booked just as it is."""
        mode, lane, gap = self._mode(place), self.lanes[place.machine], self._gap_of(place)
        before = lane[gap - 1] if gap else None
        return (
            gap >= self._past_history(lane)
            and place.start >= self.ready(mode)
            and (before is None or before.end <= place.setup_start)
            and self.setup_time(mode, before)
            <= mode.setup_hours.work_between(place.setup_start, place.setup_end)
            and not self.book.in_the_way(place.operation, place.holds)
            and all(self._made_room(place, follower) for follower in lane[gap : gap + 1])
        )

    def is_in_time(self, slot: Booking, followers: Iterable[int]) -> bool:
        """Whether these booked operations, which wait for it, can still start when they do."""
        places = (self.places[operation] for operation in followers)
        return all(arrival(self.shop, slot, self._mode(place)) <= place.start for place in places)

    def latest(self, mode: Mode, until: int, followers: Sequence[int]) -> Booking | None:
        """The last place that starts by `until` and is in time for the followers."""

        def is_too_late(since: int) -> bool:
            slot = self.earliest(mode, since)
            return slot.start > until or not self.is_in_time(slot, followers)

        starts = range(self.ready(mode), until + 1)
        count = bisect_left(starts, True, key=is_too_late)
        return self.earliest(mode, starts[count - 1]) if count else None

    def route(self, operations: Iterable[int]) -> "Timeline":
        """With these booked, one after another, so that each is ready soon. Predecessors must come first."""
        # Setups can make the second-fastest machine the better step, so keep the best path to each.
        paths = [self]
        for operation in operations:
            modes, reached = open_modes(self.shop, operation), []
            for machine in dict.fromkeys(mode.machine for mode in modes):
                there = [mode for mode in modes if mode.machine == machine]
                reached.append(min(((path.soonest(there), path) for path in paths), key=_ready_first))
            paths = [path.booked(slot) for slot, path in sorted(reached, key=_ready_first)]
        return paths[0]

    def _behind(self, before: Booking | None, mode: Mode, ready: int, limit: int | None = None) -> Booking:
        """The first place after `before` with the crew free, or else any that ends past `limit`."""
        setup, free = (
            self.setup_time(mode, before),
            max(self.shop.now, before.end if before else self.shop.now),
        )
        crew_free = [free] * len(mode.crew)
        while True:  # each turn gets past the end of one more booking
            slot = mode.timed(setup, ready, free, tuple(crew_free))
            if limit is not None and slot.end > limit:
                return slot
            spans = slot.crew.spans(slot.setup_start, slot.setup_end, slot.start, slot.end)
            for role, (who, span) in enumerate(zip(slot.crew, spans, strict=True)):
                if who >= 0 and (clash := self.book.in_the_way(mode.operation, [(who, *span)])):
                    crew_free[role] = min(taken.end for taken in clash[1])
                    break
            else:
                return self._set_up_late(mode, slot, setup)

    def _set_up_late(self, mode: Mode, slot: Booking, setup: int) -> Booking:
        """As close to the run as the setter's other work allows, which leaves the machine free before."""
        end = slot.start
        while end > slot.setup_end:
            later = with_setup(mode, slot, setup, end)
            if not (clash := self.book.in_the_way(slot.operation, later.holds)):
                return later
            end = max(taken.start for taken in clash[1])
        return slot

    def _made_room(self, slot: Booking, follower: Booking) -> Booking | None:
        """The follower with the setup that it needs after the slot; None if it cannot have that."""
        if slot.end > follower.start or _machine_order(slot) >= _machine_order(follower):
            return None
        needed = self._exact(slot, follower)
        is_longer = needed.setup_start < follower.setup_start
        if slot.end > needed.setup_start or (
            is_longer and self.book.in_the_way(needed.operation, needed.holds)
        ):
            return None
        return needed

    def _exact(self, before: Booking | None, place: Booking) -> Booking:
        """With just the setup that it needs behind `before`. A record stays as it is."""
        if (fixed := self._fixed.get(place.operation)) and fixed.is_history:
            return place
        mode = self._mode(place)
        setup = self.setup_time(mode, before)
        is_exact = setup == mode.setup_hours.work_between(place.setup_start, place.setup_end)
        return place if is_exact else with_setup(mode, place, setup, place.setup_end)

    def _put(self, places: list[Booking], first: int, stop: int) -> None:
        """In place of a slice of their machine's lane. Copies share lanes, so it gets a new one."""
        lane = self.lanes[places[0].machine]
        self.lanes[places[0].machine] = [*lane[:first], *places, *lane[stop:]]
        for place in places:
            self.places[place.operation] = place
            self.book.remove(place.operation, place.crew)
            self.book.add(place.operation, self._holds(place))

    def _holds(self, place: Booking) -> list[Hold]:
        """A pin may have booked its crew for a longer changeover than it now has."""
        fixed = self._fixed.get(place.operation)
        if fixed and (fixed.is_history or fixed.setup_start < place.setup_start):
            return fixed.holds
        return place.holds

    def _mode(self, place: Booking) -> Mode:
        return mode_of(self.shop, place.operation, place.machine, place.crew)

    def _gap_of(self, slot: Booking) -> int:
        return bisect_right(self.lanes[slot.machine], _machine_order(slot), key=_machine_order)

    def _past_history(self, lane: list[Booking]) -> int:
        """The first gap with nothing done or running after it."""
        records = (self._fixed.get(booking.operation) for booking in lane)
        return max((gap for gap, work in enumerate(records, 1) if work and work.is_history), default=0)


def _ready_first(reached: tuple[Booking, Timeline]) -> int:
    return reached[0].ready
