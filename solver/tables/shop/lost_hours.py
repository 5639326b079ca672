"""Warns of hours that the planner counts on but the calendars lack: idle overtime, and cut night shifts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime, time, timedelta

from solver.model.problems import Problem, listing
from solver.model.shop import DAY, HOUR, Downtime, Shift, Shop
from solver.model.timing.calendar import Span, merge_spans, without
from solver.model.timing.working_hours import machine_calendars, resource_calendars
from solver.tables.sheet import Midnight
from solver.tables.shop.places import Place

_LONGEST_BREAK = HOUR
_LATEST_BREAK = 5 * HOUR  # a later gap lies between the night shift and the early one


def lost_hours(shop: Shop, places: Mapping[str, list[Place]]) -> Iterator[Problem]:
    """`places` has those of the shop's shifts and of its downtime."""
    if shop.start and shop.shifts:
        hours = _Hours(shop, shop.start)
        yield from hours.idle_overtime(places["shifts"])
        yield from hours.cut_night_shifts(places["downtime"])


class _Hours:
    """A shop's calendars without its overtime.

    For each name in a row of shifts, `serves` has the machines and resources that work those hours. For
    one in a row of downtime, `stops` has those that stand still.
    """

    def __init__(self, shop: Shop, start: datetime) -> None:
        self.shop, self.start = shop, start
        weekly = replace(shop, jobs=(), shifts=tuple(shift for shift in shop.shifts if not shift.dates))
        names = [each.name for each in shop.machines] + [each.name for each in shop.resources]
        groups = [None] * len(shop.machines) + [each.group for each in shop.resources]
        calendars = (*machine_calendars(weekly), *resource_calendars(weekly))
        self.calendars = dict(zip(names, calendars, strict=True))
        self.serves, self.stops = (defaultdict[str | None, set[str]](set) for _ in range(2))
        has_own_week = {shift.machine for shift in weekly.shifts}
        for name, group in zip(names, groups, strict=True):
            for owner in (name, group):
                self.stops[owner].add(name)
                if owner == name or name not in has_own_week:
                    self.serves[owner].add(name)

    def idle_overtime(self, places: list[Place]) -> Iterator[Problem]:
        """A warning for each row that adds no hour to the weekly shifts and the overtime above it."""
        rows: dict[Place, list[Shift]] = {}
        for shift, place in zip(self.shop.shifts, places, strict=True):
            if shift.dates:
                rows.setdefault(place._replace(column="days"), []).append(shift)
        booked: dict[str, tuple[Span, ...]] = {}
        for place, shifts in rows.items():
            gained: list[Span] = []
            stopped: list[Span] = []
            for shift in shifts:
                spans, names = self._spans(shift), self.serves[shift.machine]
                for calendar, earlier in {(self.calendars[name], booked.get(name, ())) for name in names}:
                    off = merge_spans(gap for span in spans for gap in calendar.time_off(*span))
                    gained += without(without(off, calendar.downtime), earlier)
                    stopped += without(spans, without(spans, calendar.downtime))
                joined = {old: merge_spans(old + spans) for old in {booked.get(name, ()) for name in names}}
                booked |= {name: joined[booked.get(name, ())] for name in names}
            if not gained:
                yield place.problem(*self._why_idle(shifts, stopped), "warning")

    def _spans(self, shift: Shift) -> tuple[Span, ...]:
        assert shift.dates
        first, last = shift.dates
        opens = round((datetime.combine(first, time()) - self.start).total_seconds()) + shift.start
        starts = range(opens, opens + (last - first).days * DAY + 1, DAY)
        return merge_spans((start, start + ((shift.end - shift.start) % DAY or DAY)) for start in starts)

    def _why_idle(self, shifts: list[Shift], stopped: list[Span]) -> tuple[str, str]:
        idle = "This overtime adds nothing" + ", though its cost is charged" * any(s.cost for s in shifts)
        served = {name for shift in shifts for name in self.serves[shift.machine]}
        if not served:
            return f"{idle}: all that it could serve have weekly shifts of their own.", "Name whom it is for."
        for stop in self.shop.downtime:
            overlaps = [
                max(start, stop.start) for start, end in stopped if start < stop.end and stop.start < end
            ]
            if overlaps and served & self.stops[stop.machine]:
                reason = f" ({stop.reason[:80]})" if stop.reason else ""
                return (
                    f"{idle}: downtime at {self.shop.describe_time(min(overlaps))}{reason} beats it.",
                    "To work these hours, split the downtime around them, or give it only to the other "
                    "machines. Otherwise delete this row.",
                )
        who = shifts[0].machine or "every machine that it serves"
        fix = "Without weekly shifts, work never stops. Add them, or correct or delete the row."
        return f"{idle}: {who} works at that time anyway.", fix

    def cut_night_shifts(self, places: list[Place]) -> Iterator[Problem]:
        """One warning for all the days off to come whose midnights fall inside a shift."""
        nights = [shift for shift in self.shop.shifts if 0 < shift.end <= shift.start]
        cuts: dict[Place, tuple[Downtime, Shift]] = {}
        for stop, place in zip(self.shop.downtime, places, strict=True) if nights else ():
            if stop.end > self.shop.now and self._is_whole_days(stop, place):
                for shift in nights:
                    is_cut = any(self._begins_on_eve(shift, edge) for edge in (stop.start, stop.end))
                    if is_cut and self.serves[shift.machine] & self.stops[stop.machine]:
                        cuts.setdefault(place._replace(column="start"), (stop, shift))
        for place, (stop, shift) in list(cuts.items())[:1]:
            start, end = (self.shop.describe_time(edge + self._end(shift)) for edge in (stop.start, stop.end))
            message = (
                "This time off runs from midnight to midnight, so it cuts through a night shift: the night "
                "before stops at 00:00, and work begins again at 00:00."
            )
            if others := [other.table.numbers[other.row] for other in cuts if other != place]:
                message += f" So does row {listing(others, 5)}."
            fix = (
                f"To keep night shifts whole, give the start as {start} and the end as {end}. "
                f"If midnight is right, give them as {self.shop.describe_time(stop.start)} and "
                f"{self.shop.describe_time(stop.end)}."
            )
            yield place.problem(message, fix, "warning")

    def _is_whole_days(self, stop: Downtime, place: Place) -> bool:
        """And not so because the planner typed both midnights."""
        texts = (place.table.text(place.row, key) for key in ("start", "end"))
        is_typed = all(":" in text and not isinstance(text, Midnight) for text in texts)
        return not is_typed and {self._moment(edge).time() for edge in (stop.start, stop.end)} == {time()}

    def _moment(self, point: int) -> datetime:
        return self.start + timedelta(seconds=point)

    def _begins_on_eve(self, shift: Shift, midnight: int) -> bool:
        eve = self._moment(midnight - DAY).date()
        return shift.dates[0] <= eve <= shift.dates[1] if shift.dates else eve.weekday() in shift.days

    def _end(self, night: Shift) -> int:
        """A break has split the night into several shifts."""
        end = night.end
        for shift in sorted(self.shop.shifts, key=lambda shift: shift.start):
            is_after_break = end < _LATEST_BREAK and 0 < shift.start - end <= _LONGEST_BREAK
            end = shift.end if is_after_break and shift.machine == night.machine else end
        return end
