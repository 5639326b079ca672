"""The calendars of a shop's machines and resources, and of a machine with those that it needs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, time
from functools import reduce

from solver.model.shop import DAY, WEEK, Shift, Shop, per_shop
from solver.model.timing.calendar import ALL_WEEK, Calendar, Span, common_hours, merge_spans


class WorkingHours:
    """A calendar for each of a shop's `machines` and `resources`. Equal hours share one object."""

    def __init__(self, shop: Shop) -> None:
        self._now = shop.now
        self._distinct: dict[tuple[tuple[Span, ...], ...], Calendar] = {}
        self._joint: dict[tuple[Calendar, ...], Calendar] = {}
        self._has_time: dict[Calendar, bool] = {}
        shifts: dict[str | None, list[Shift]] = defaultdict(list)
        stops: dict[str | None, list[Span]] = defaultdict(list)
        for shift in shop.shifts:
            shifts[shift.machine].append(shift)
        for stop in shop.downtime:
            stops[stop.machine].append((stop.start, stop.end))

        def calendar(name: str, parent: str | None) -> Calendar:
            """Weekly shifts of its own replace the whole shop's, or those of a resource's group."""
            has_own_week = any(shift.dates is None for shift in shifts[name])
            rows = shifts[name] if has_own_week else shifts[name] + shifts[parent]
            weekly = [shift for shift in rows if shift.dates is None]
            week = merge_spans(_weekly_spans(weekly, shop)) if weekly else ALL_WEEK
            hours = (week, merge_spans(stops[name] + stops[parent]), merge_spans(_dated_spans(rows, shop)))
            return self._distinct.get(hours) or self._shared(Calendar(*hours))

        self.machines = tuple(calendar(machine.name, None) for machine in shop.machines)
        self.resources = tuple(
            calendar(each.name, each.group if each.group != each.name else "") for each in shop.resources
        )

    def joint(self, machine: int, *resources: int) -> Calendar:
        """When the machine and these resources all work. -1 stands for no resource."""
        needed = (self.resources[resource] for resource in resources if resource >= 0)
        hours = (self.machines[machine], *(calendar for calendar in needed if not calendar.is_continuous))
        if hours not in self._joint:
            self._joint[hours] = self._shared(reduce(common_hours, hours))
        return self._joint[hours]

    def has_time(self, *calendars: Calendar) -> bool:
        """Whether each of them has working time left after now."""
        for calendar in calendars:
            if calendar not in self._has_time:
                self._has_time[calendar] = calendar.works_after(self._now)
        return all(self._has_time[calendar] for calendar in calendars)

    def _shared(self, calendar: Calendar) -> Calendar:
        return self._distinct.setdefault((calendar.weekly, calendar.downtime, calendar.overtime), calendar)


working_hours = per_shop(WorkingHours)


def machine_calendars(shop: Shop) -> tuple[Calendar, ...]:
    """One calendar for each of `shop.machines`."""
    return working_hours(shop).machines


def resource_calendars(shop: Shop) -> tuple[Calendar, ...]:
    """One calendar for each of `shop.resources`."""
    return working_hours(shop).resources


def _length(shift: Shift) -> int:
    return (shift.end - shift.start) % DAY or DAY


def _weekly_spans(shifts: Sequence[Shift], shop: Shop) -> Iterator[Span]:
    zero = shop.start
    since_monday = zero.weekday() * DAY + zero.hour * 3600 + zero.minute * 60 + zero.second if zero else 0
    for shift in shifts:
        for day in shift.days:
            opens = (day * DAY + shift.start - since_monday) % WEEK
            yield opens, min(opens + _length(shift), WEEK)
            yield 0, opens + _length(shift) - WEEK


def _dated_spans(shifts: Sequence[Shift], shop: Shop) -> Iterator[Span]:
    for shift in shifts:
        if shift.dates and shop.start:
            first, last = shift.dates
            opens = round((datetime.combine(first, time()) - shop.start).total_seconds()) + shift.start
            for day in range((last - first).days + 1):
                yield opens + day * DAY, opens + day * DAY + _length(shift)
