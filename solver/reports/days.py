"""Spreading work over the days on which it goes on."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.model.calendar import Calendar
from solver.model.shop import DAY, HOUR, Shop


def days_worked(
    shop: Shop, calendars: Sequence[Calendar], starts: NDArray[Any], ends: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """Each span's position repeated for every day from now on that sees work in it, and that day, from 0."""
    midnight = -(shop.start.hour * HOUR + shop.start.minute * 60 + shop.start.second) if shop.start else 0
    begins = np.maximum(starts, shop.now)
    ends = np.maximum(ends, begins)
    first = (begins - midnight) // DAY
    counts = np.maximum((ends - 1 - midnight) // DAY - first, 0) + 1
    row = np.repeat(np.arange(len(begins)), counts)
    day = first[row] + np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
    dawn = day * DAY + midnight
    work = worked(calendars, row, np.maximum(begins[row], dawn), np.minimum(ends[row], dawn + DAY))
    # Work that takes no working time still needs its line.
    instant = (np.bincount(row, work, len(begins)) == 0)[row] & (day == first[row])
    listed = (work > 0) | instant
    return row[listed], day[listed]


def worked(
    calendars: Sequence[Calendar], which: NDArray[Any], start: NDArray[Any], end: NDArray[Any]
) -> NDArray[np.int64]:
    """Working seconds in each span, by the calendar at that span's position in `which`."""
    work = np.zeros(len(which), dtype=np.int64)
    for calendar in dict.fromkeys(calendars):
        mine = np.array([other is calendar for other in calendars])[which]
        work[mine] = calendar.worked(end[mine]) - calendar.worked(start[mine])
    return work


def day_column(shop: Shop, day: NDArray[np.int64]) -> NDArray[Any]:
    """Dates for a shop with a start, and else numbers from 1."""
    return (np.datetime64(shop.start, "D") + day).astype(object) if shop.start else day + 1
