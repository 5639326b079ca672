"""Working hours with no horizon: weekly shifts and overtime, less downtime."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.shop import LARGEST_TIME, WEEK

Span = tuple[int, int]
ALL_WEEK = ((0, WEEK),)
_NEVER = np.iinfo(np.int64).max // 4


class Calendar:
    """Working hours, as a conversion between clock time and working time, both in seconds.

    `worked` and its two inverses take a number or an array.
    """

    def __init__(
        self, weekly: tuple[Span, ...], downtime: tuple[Span, ...], overtime: tuple[Span, ...] = ()
    ) -> None:
        """Each holds sorted, separate spans; `weekly` covers the week that begins at time 0."""
        overtime = () if weekly == ALL_WEEK else without(overtime, downtime)
        if overtime and not weekly:  # work that does not fit these hours waits for the largest time
            weekly, downtime, overtime = ALL_WEEK, without(((-2 * LARGEST_TIME, LARGEST_TIME),), overtime), ()
        self.weekly, self.downtime, self.overtime = weekly, downtime, overtime
        self.week_work = sum(end - start for start, end in weekly)
        self.is_continuous = self.week_work == WEEK and not downtime
        self._opens, self._closes = np.array(weekly or [(0, 0)], dtype=np.int64).T
        self._work_at_close = np.cumsum(self._closes - self._opens)
        # Downtime and overtime are both exceptions to the week. A last one that never comes ends the list.
        spans = sorted([*((*span, 0) for span in downtime), *((*span, 1) for span in overtime)])
        self.exception_starts, self.exception_ends, is_on = np.array(
            [*spans, (_NEVER, _NEVER, 0)], np.int64
        ).T
        self.exception_work = (self.exception_ends - self.exception_starts) * is_on
        rostered = self._rostered(self.exception_starts)
        lost = self._rostered(self.exception_ends) - rostered - self.exception_work
        self.lost_before = np.cumsum(lost) - lost
        self.work_at_exception = rostered - self.lost_before

    def _rostered(self, clock: Any) -> Any:
        weeks, rest = np.divmod(clock, WEEK)
        shift = np.minimum(np.searchsorted(self._closes, rest), len(self._closes) - 1)
        still_to_do = np.clip(self._closes[shift] - rest, 0, (self._closes - self._opens)[shift])
        return weeks * self.week_work + self._work_at_close[shift] - still_to_do

    def worked(self, clock: ArrayLike) -> NDArray[np.int64]:
        """A counter of working seconds. Only the difference between two readings has a meaning."""
        clock = np.asarray(clock, dtype=np.int64)
        if len(self.exception_starts) == 1:
            return np.asarray(self._rostered(clock))
        coming = np.searchsorted(self.exception_ends, clock, side="right")
        before = np.minimum(clock, self.exception_starts[coming])
        within = np.minimum(clock - before, self.exception_work[coming])
        return np.asarray(self._rostered(before) - self.lost_before[coming] + within)

    def resumes_at(self, work: ArrayLike) -> NDArray[np.int64]:
        """The last moment at which the counter reads `work`: work goes on just after it."""
        coming = np.searchsorted(self.work_at_exception + self.exception_work, work, side="right")
        weeks, rest = np.divmod(work + self.lost_before[coming], self.week_work)
        shift = np.searchsorted(self._work_at_close, rest, side="right")
        clock = weeks * WEEK + self._closes[shift] - (self._work_at_close[shift] - rest)
        if self.overtime:
            within = work - self.work_at_exception[coming]
            clock = np.where(within >= 0, self.exception_starts[coming] + within, clock)
        return np.asarray(clock)

    def reaches_at(self, work: ArrayLike) -> NDArray[np.int64]:
        """The first moment at which the counter reads `work`."""
        return self.resumes_at(np.asarray(work) - 1) + 1

    def work_between(self, start: int, end: int) -> int:
        """Working seconds from `start` to `end`."""
        return int(end - start if self.is_continuous else self.worked(end) - self.worked(start))

    def next_working(self, clock: int) -> int:
        """`clock` itself if work goes on then, else when it next does."""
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
        """The spans between `start` and `end` in which no work is done."""
        edges = [0, *(edge for span in self.weekly for edge in span), WEEK]
        gaps = [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]
        weeks = range(start // WEEK * WEEK, end, WEEK) if gaps else ()
        spans = [*self.downtime, *((week + low, week + high) for week in weeks for low, high in gaps)]
        return list(
            without(merge_spans((max(low, start), min(high, end)) for low, high in spans), self.overtime)
        )


def merge_spans(spans: Iterable[Span]) -> tuple[Span, ...]:
    """Sort, join those that touch, and drop the empty ones."""
    merged: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return tuple(merged)


def without(spans: Iterable[Span], holes: Iterable[Span]) -> tuple[Span, ...]:
    """What is left of the spans outside the holes. Both are sorted and separate."""
    left, holes = [], tuple(holes)
    for start, end in spans:
        for low, high in holes:
            if low < end and high > start:
                left.append((start, low))
                start = high
        left.append((start, end))
    return merge_spans(left)


def common_hours(first: Calendar, second: Calendar) -> Calendar:
    """The time in which both work. Those who share no weekly hours never do, since overtime runs out."""
    weekly = without(first.weekly, without(ALL_WEEK, second.weekly))
    overtime = [
        piece
        for span in merge_spans(first.overtime + second.overtime)
        for piece in without([span], merge_spans(first.time_off(*span) + second.time_off(*span)))
    ]
    return Calendar(
        weekly, merge_spans(first.downtime + second.downtime), merge_spans(overtime if weekly else ())
    )
