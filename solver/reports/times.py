"""Seconds after time 0 as a planner reads them: numbers in the time unit, or dates."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.shop import Shop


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
