"""Seconds after time 0 as a planner reads them: numbers in the time unit, dates, and days of work."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.shop import DAY, HOUR, Shop
from solver.model.timing.calendar import Calendar


def in_unit(seconds: ArrayLike, shop: Shop) -> NDArray[np.float64]:
    """Nine decimals drop float noise and still give back the exact second."""
    return np.round(np.asarray(seconds, dtype=np.float64) / shop.unit_seconds, 9)


def as_dates(seconds: ArrayLike, start: datetime) -> NDArray[np.datetime64]:
    """NaN, as for a job with no due date, gives NaT."""
    offsets = np.asarray(seconds, dtype=np.float64).astype("timedelta64[s]")
    return np.asarray(np.datetime64(start, "s") + offsets)


def as_points(seconds: ArrayLike, shop: Shop) -> NDArray[Any]:
    """Dates if the shop has a start, else numbers in its time unit."""
    return as_dates(seconds, shop.start) if shop.start else in_unit(seconds, shop)


def due_seconds(shop: Shop) -> NDArray[np.float64]:
    """Each job's due date, or NaN."""
    return np.array([np.nan if job.due is None else job.due for job in shop.jobs], dtype=np.float64)


def due_dates(shop: Shop, start: datetime) -> NDArray[np.object_]:
    """Each job's due date as it was given: a `date` for the end of a day, else a `datetime`, or None."""

    def as_given(due: int) -> date:
        moment = start + timedelta(seconds=due)
        return moment.date() - timedelta(days=1) if moment.time() == time.min else moment

    return np.array([None if job.due is None else as_given(job.due) for job in shop.jobs], dtype=object)


def due_texts(dues: Iterable[date | None]) -> list[str]:
    """`due_dates` for a grid, whose columns cannot mix days and moments. The texts sort as the dates do."""
    return ["" if due is None else str(due)[:16] for due in dues]


def first_midnight(shop: Shop) -> int:
    """When the day of time 0 began."""
    return -(shop.start.hour * HOUR + shop.start.minute * 60 + shop.start.second) if shop.start else 0


def days_worked(
    shop: Shop, calendars: Sequence[Calendar], starts: NDArray[Any], ends: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """Each span's position repeated for every day from now on that sees work in it, and that day, from 0."""
    midnight = first_midnight(shop)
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
