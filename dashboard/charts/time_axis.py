"""Seconds after time 0, as a chart's dates or numbers."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard.charts.theme import Palette
from solver.model.shop import DAY, Shop

_DATE_TICKS = [
    {"dtickrange": [None, 59_999], "value": "%H:%M:%S\n%a %-d %b"},
    {"dtickrange": [60_000, DAY * 1000 - 1], "value": "%H:%M\n%a %-d %b"},
    {"dtickrange": [DAY * 1000, 27 * DAY * 1000], "value": "%a %-d\n%b %Y"},
    {"dtickrange": [27 * DAY * 1000, None], "value": "%b\n%Y"},
]


@dataclass(frozen=True)
class TimeAxis:
    """A chart's time axis: dates if the shop has a start, else numbers in its time unit."""

    shop: Shop

    @property
    def step_seconds(self) -> float:
        """Seconds in one of the axis's own numbers: a date axis counts milliseconds."""
        return 0.001 if self.shop.start else self.shop.unit_seconds

    def points(self, seconds: ArrayLike) -> list[Any]:
        """Positions on the axis. Dates go as text, because browsers shift numbers by their time zone."""
        whole = np.asarray(seconds, dtype=np.int64)
        if self.shop.start is None:
            return list((whole / self.shop.unit_seconds).tolist())
        moments = np.datetime64(self.shop.start, "s") + whole.astype("timedelta64[s]")
        return list(np.datetime_as_string(moments).tolist())

    def lengths(self, seconds: ArrayLike) -> list[float]:
        """Bar lengths."""
        return list((np.asarray(seconds) / self.step_seconds).tolist())

    def layout(self, span: tuple[int, int], colours: Palette) -> dict[str, Any]:
        """The x axis, showing `span`."""
        axis = {"range": self.points(span), "gridcolor": colours.grid, "zeroline": False, "nticks": 14}
        if self.shop.start is None:
            title = {"text": f"Time ({self.shop.time_unit})", "standoff": 4, "font": {"size": 13}}
            return axis | {"type": "linear", "title": title, "exponentformat": "none"}
        return axis | {"type": "date", "tickformatstops": _DATE_TICKS, "tickangle": 0}
