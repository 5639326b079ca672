"""Calendars as the kernels' tables."""

import numpy as np

from solver.model.shop import WEEK
from solver.model.timing.calendar import Calendar
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.calendars import HINT_BITS, STRETCH
from solver.search.kernels.schedule.records import UNEVEN, Array

MOST_STRETCHES = 2**15  # of one calendar: about a year
MOST_IN_ALL = 2**20


class CalendarTables:
    """The calendars that a shop's kernels need, numbered as they are asked for."""

    def __init__(self) -> None:
        self._numbers: dict[Calendar, int] = {}

    def __len__(self) -> int:
        return len(self._numbers)

    def number(self, calendar: Calendar) -> int:
        """-1 for one that never stops, or never works."""
        if calendar.is_continuous or not calendar.week_work:
            return -1
        return self._numbers.setdefault(calendar, len(self._numbers))

    def tables(self, now: int, horizon: int) -> dict[str, Array]:
        """Each calendar's shifts and exceptions end in a sentinel, so that lookups need no end test.

        About `horizon` seconds from `now` are tabled.
        """
        headers: list[tuple[int, ...]] = []
        shifts: list[tuple[int, ...]] = []
        exceptions: list[tuple[int, ...]] = []
        marks = np.arange((WEEK >> HINT_BITS) + 1) << HINT_BITS
        hints = np.zeros((len(self), 2, len(marks)), np.int32)
        for hours, number in self._numbers.items():
            opens, closes = np.array([*hours.weekly, (WEEK, WEEK)]).T
            work_at_close = np.cumsum(closes - opens)
            hints[number] = [
                len(shifts) + np.searchsorted(edges, marks, "right") for edges in (closes, work_at_close)
            ]
            shifts += zip(closes - opens, closes, work_at_close, strict=True)
            headers.append(
                (
                    hours.week_work,
                    len(exceptions),
                    len(exceptions) + len(hours.exception_starts),
                    now,
                    int(hours.worked(now)),
                )
            )
            spans = (hours.exception_starts, hours.exception_ends)
            work_at_end = hours.work_at_exception + hours.exception_work
            exceptions += zip(*spans, hours.exception_work, work_at_end, hours.lost_before, strict=True)
        by_clock, by_work = self._stretches(now, horizon)
        return {
            "calendars": np.array(headers, records.CALENDAR),
            "shifts": np.array(shifts, records.SHIFT),
            "exceptions": np.array(exceptions, records.EXCEPTION),
            "shift_hints": hints,
            "clock_stretches": by_clock,
            "work_stretches": by_work,
        }

    def _stretches(self, now: int, horizon: int) -> tuple[Array, Array]:
        count = min(horizon // STRETCH + 1, MOST_STRETCHES, MOST_IN_ALL // max(len(self), 1))
        by_clock, by_work = (
            np.zeros((len(self), count), kind) for kind in (records.CLOCK_STRETCH, records.WORK_STRETCH)
        )
        for hours, number in self._numbers.items():
            _table_clock(hours, now + STRETCH * np.arange(count), by_clock[number])
            _table_work(hours, hours.worked(now) + STRETCH * np.arange(count), by_work[number])
        return by_clock, by_work


def _table_clock(hours: Calendar, starts: Array, table: Array) -> None:
    work = hours.worked(starts)
    length, opens = hours.worked(starts + STRETCH) - work, hours.resumes_at(work)
    is_even = hours.worked(opens + length) - work == length
    table["work"] = work
    table["opens"] = (opens - starts) * (length > 0)
    table["length"] = np.where(is_even, length, UNEVEN)


def _table_work(hours: Calendar, starts: Array, table: Array) -> None:
    first, last = (hours.resumes_at(starts + step) - starts - step for step in (0, STRETCH - 1))
    broken, pause = np.flatnonzero(last > first), last - first
    begin, offset = starts[broken], first[broken]
    low, split = np.zeros(len(broken), np.int64), np.full(len(broken), STRETCH - 1)
    for _ in range(STRETCH.bit_length()):
        middle = (low + split) // 2
        is_after = hours.resumes_at(begin + middle) - begin - middle > offset
        low, split = np.where(is_after, low, middle), np.where(is_after, middle, split)
    is_even = (hours.resumes_at(begin + split) - begin - split == last[broken]) & (pause[broken] < 2**31)
    table["offset"], table["pause"] = first, np.minimum(pause, 2**31 - 1)
    table["split"][broken] = np.where(is_even, split, UNEVEN)
