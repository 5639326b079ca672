"""When a machine works: weekly shifts less downtime, with no horizon."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.caching import per_shop
from solver.model.shop import DAY, LARGEST_TIME, WEEK, Shift, Shop

Span = tuple[int, int]


class Calendar:
    """Working hours, as a conversion between clock time and working time, both in seconds.

    `worked` and its two inverses take a number or an array.
    """

    def __init__(self, weekly: tuple[Span, ...], downtime: tuple[Span, ...]) -> None:
        """Both hold sorted, separate spans; `weekly` covers the week that begins at time 0."""
        self.weekly = weekly
        self.downtime = downtime
        self.week_work = sum(end - start for start, end in weekly)
        self.is_continuous = self.week_work == WEEK and not downtime
        self._opens, self._closes = np.array(weekly or [(0, 0)], dtype=np.int64).T
        self._work_at_close = np.cumsum(self._closes - self._opens)
        self._stops, self._restarts = np.array(downtime, dtype=np.int64).reshape(-1, 2).T
        self._lost = np.concatenate(
            [[0], np.cumsum(self._rostered(self._restarts) - self._rostered(self._stops))]
        )
        self._work_at_stop = self._rostered(self._stops) - self._lost[:-1]

    def _rostered(self, clock: Any) -> Any:
        weeks, rest = np.divmod(clock, WEEK)
        shift = np.minimum(np.searchsorted(self._closes, rest), len(self._closes) - 1)
        still_to_do = np.clip(self._closes[shift] - rest, 0, (self._closes - self._opens)[shift])
        return weeks * self.week_work + self._work_at_close[shift] - still_to_do

    def worked(self, clock: ArrayLike) -> NDArray[np.int64]:
        """A counter of working seconds. Only the difference between two readings has a meaning."""
        clock = np.asarray(clock, dtype=np.int64)
        if not self.downtime:
            return np.asarray(self._rostered(clock))
        stops_over = np.searchsorted(self._restarts, clock, side="right")
        next_stop = np.append(self._stops, np.iinfo(np.int64).max)[stops_over]
        return np.asarray(self._rostered(np.minimum(clock, next_stop)) - self._lost[stops_over])

    def resumes_at(self, work: ArrayLike) -> NDArray[np.int64]:
        """The last moment at which the counter reads `work`: the machine is working just after it."""
        rostered = work + self._lost[np.searchsorted(self._work_at_stop, work, side="right")]
        weeks, rest = np.divmod(rostered, self.week_work)
        shift = np.searchsorted(self._work_at_close, rest, side="right")
        return np.asarray(weeks * WEEK + self._closes[shift] - (self._work_at_close[shift] - rest))

    def reaches_at(self, work: ArrayLike) -> NDArray[np.int64]:
        """The first moment at which the counter reads `work`."""
        return self.resumes_at(np.asarray(work) - 1) + 1

    def work_between(self, start: int, end: int) -> int:
        """Working seconds from `start` to `end`."""
        return int(end - start if self.is_continuous else self.worked(end) - self.worked(start))

    def next_working(self, clock: int) -> int:
        """`clock` itself if the machine is working then, else when it next is."""
        return int(clock if self.is_continuous else self.resumes_at(self.worked(clock)))

    def finish(self, start: int, work: int) -> int:
        """When `work` seconds begun at `start` are over."""
        if self.is_continuous or work == 0:
            return int(start + work)
        return int(self.reaches_at(self.worked(start) + work))

    def begin(self, end: int, work: int) -> int:
        """The latest start that has `work` seconds over by `end`."""
        if self.is_continuous or work == 0:
            return int(end - work)
        return int(self.resumes_at(self.worked(end) - work))

    def works_after(self, clock: int) -> bool:
        """False if no shift remains, or downtime reaches the largest time."""
        return self.week_work > 0 and self.next_working(clock) < LARGEST_TIME

    def time_off(self, start: int, end: int) -> list[Span]:
        """The spans between `start` and `end` in which the machine does not work."""
        edges = [0, *(edge for span in self.weekly for edge in span), WEEK]
        gaps = [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]
        weeks = range(start // WEEK * WEEK, end, WEEK) if gaps else ()
        spans = [*self.downtime, *((week + low, week + high) for week in weeks for low, high in gaps)]
        return list(merge_spans((max(low, start), min(high, end)) for low, high in spans))


def merge_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    """Sort, join those that touch, and drop the empty ones."""
    merged: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return tuple(merged)


@per_shop
def machine_calendars(shop: Shop) -> tuple[Calendar, ...]:
    """One calendar for each of `shop.machines`. Machines with the same hours share one object."""
    shifts: dict[str | None, list[Shift]] = defaultdict(list)
    stops: dict[str | None, list[Span]] = defaultdict(list)
    for shift in shop.shifts:
        shifts[shift.machine].append(shift)
    for stop in shop.downtime:
        stops[stop.machine].append((stop.start, stop.end))

    distinct: dict[tuple[tuple[Span, ...], tuple[Span, ...]], Calendar] = {}
    calendars = []
    for machine in shop.machines:
        own_shifts = shifts[machine.name] or shifts[None]
        weekly = merge_spans(_weekly_spans(own_shifts, shop)) if own_shifts else ((0, WEEK),)
        hours = (weekly, merge_spans(stops[machine.name] + stops[None]))
        if hours not in distinct:
            distinct[hours] = Calendar(*hours)
        calendars.append(distinct[hours])
    return tuple(calendars)


def _weekly_spans(shifts: list[Shift], shop: Shop) -> Iterator[Span]:
    zero = shop.start
    since_monday = zero.weekday() * DAY + zero.hour * 3600 + zero.minute * 60 + zero.second if zero else 0
    for shift in shifts:
        length = (shift.end - shift.start) % DAY or DAY
        for day in shift.days:
            opens = (day * DAY + shift.start - since_monday) % WEEK
            yield opens, min(opens + length, WEEK)
            yield 0, opens + length - WEEK
