"""Calendars as the kernels' tables."""

import numpy as np

from solver.model.calendar import Calendar
from solver.model.shop import WEEK
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.calendars import HINT_BITS
from solver.search.kernels.schedule.records import Array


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

    def tables(self) -> tuple[Array, Array, Array, Array]:
        """Each calendar's shifts and exceptions end in a sentinel, so that lookups need no end test."""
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
            headers.append((hours.week_work, len(exceptions), len(exceptions) + len(hours.exception_starts)))
            spans, work_at_end = (
                (hours.exception_starts, hours.exception_ends),
                hours.work_at_exception + hours.exception_work,
            )
            exceptions += zip(*spans, hours.exception_work, work_at_end, hours.lost_before, strict=True)
        return (
            np.array(headers, records.CALENDAR),
            np.array(shifts, records.SHIFT),
            np.array(exceptions, records.EXCEPTION),
            hints,
        )
