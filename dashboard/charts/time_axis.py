"""Seconds after time 0, as places along a chart from which closed time is folded away."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboard.charts.closed_time import OpeningHours, gaps, longest
from dashboard.charts.theme import Palette
from dashboard.charts.unknown_times import unknown_times
from solver.model.calendar import Span, merge_spans, without
from solver.model.plan import Plan
from solver.model.shop import HOUR, WEEK, Shop

FOLD_WIDTH = 20 * 60  # a fold is drawn as wide as this many seconds, so that every moment keeps a place
NARROWING = 3  # for work outside the shifts, so that one furnace does not keep every night at full width
_SHORTEST_FOLD = 2 * HOUR  # a meal break stays to scale
_MOST_FOLDS = 4000  # a plan may run for years; past this the shortest stay open


@dataclass(frozen=True)
class TimeAxis:
    """A chart's time axis. A place on it is a number in the shop's time unit, less what the folds hide.

    `whole` is the span of all the work, and `days` holds the moment at which each working day begins.
    Nothing is done in the `folds`; in the `narrowed` spans no shift is on, but some work goes on.
    Plotly's own range breaks are not used: they are slow, and cannot tell where a dragged bar lands.
    """

    shop: Shop
    whole: Span
    folds: tuple[Span, ...] = ()
    narrowed: tuple[Span, ...] = ()
    days: tuple[int, ...] = ()

    @cached_property
    def _hidden(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The edges of all that is not to scale, and the seconds hidden before each."""
        spans = [(*fold, min(FOLD_WIDTH, (fold[1] - fold[0]) // NARROWING)) for fold in self.folds]
        spans += [(start, end, (end - start) // NARROWING) for start, end in self.narrowed]
        rows = np.array(sorted(spans) or [(0, 1, 1)], dtype=np.int64)
        edges, each = rows[:, :2], rows[:, 1] - rows[:, 0] - np.maximum(rows[:, 2], 1)
        return edges.ravel(), np.column_stack([np.cumsum(each) - each, np.cumsum(each)]).ravel()

    def places(self, seconds: ArrayLike) -> NDArray[np.float64]:
        """Where these moments are on the axis."""
        moments = np.asarray(seconds, dtype=np.float64)
        return np.asarray((moments - np.interp(moments, *self._hidden)) / self.shop.unit_seconds)

    def points(self, seconds: ArrayLike) -> list[float]:
        """`places` for a trace."""
        return list(self.places(seconds).round(6).tolist())

    def lengths(self, start: ArrayLike, end: ArrayLike) -> list[float]:
        """Bar lengths."""
        return list((self.places(end) - self.places(start)).round(6).tolist())

    def range(self, span: Span) -> list[float]:
        """The axis range that shows a span, with a little to spare on each side."""
        left, right = self.points(span)
        spare = (right - left or 1) / 80
        return [left - spare, right + spare]

    def layout(self, span: Span, colours: Palette) -> dict[str, Any]:
        """The x axis, showing `span`. Dates are written along it in the browser, by ticks.js."""
        axis = {"type": "linear", "range": self.range(span), "side": "top", "zeroline": False}
        if self.shop.start:
            return axis | {"showticklabels": False, "showgrid": False}
        numbers = {"ticksuffix": f" {self.shop.time_unit}", "exponentformat": "none", "nticks": 14}
        return axis | numbers | {"gridcolor": colours.grid}

    def for_scripts(self) -> dict[str, Any]:
        """What clock.js needs to turn places back into times. The shop's clock is sent as if it were UTC."""
        shop, edges = self.shop, self._hidden[0]
        return {
            "zero": shop.start.replace(tzinfo=UTC).timestamp() if shop.start else None,
            "unit": shop.time_unit,
            "unitSeconds": shop.unit_seconds,
            "isFolded": bool(self.folds or self.narrowed),
            "times": edges.tolist(),
            "places": self.places(edges).tolist(),
            "days": list(self.days),
            "now": shop.now,
            "whole": self.range(self.whole),
        }


def time_axes(plans: Sequence[Plan], offsets: Sequence[int] = (0,)) -> list[TimeAxis]:
    """An axis for each plan, all alike. Adding its offset puts a plan's times on the common clock."""
    sides = list(zip(plans, offsets, strict=True))
    edges = [edge + offset for plan, offset in sides for edge in plan_span(plan)]
    whole = min(edges), max(edges)
    if not all(plan.shop.start for plan in plans):
        return [TimeAxis(plan.shop, _shifted(whole, -offset)) for plan, offset in sides]
    around = whole[0] - WEEK, whole[1] + WEEK  # room to pan
    hours = [(OpeningHours(plan, _shifted(around, -offset)), offset) for plan, offset in sides]
    shifts = merge_spans(_shifted(span, offset) for own, offset in hours for span in own.shifts)
    work = merge_spans(_shifted(span, offset) for own, offset in hours for span in own.other_work())
    closed = longest((gap for gap in gaps(shifts, around) if gap[1] - gap[0] >= _SHORTEST_FOLD), _MOST_FOLDS)
    folds = without(closed, work)
    narrowed = gaps(merge_spans([*gaps(closed, around), *folds]), around)
    return [
        TimeAxis(
            plan.shop,
            _shifted(whole, -offset),
            tuple(_shifted(fold, -offset) for fold in folds),
            tuple(_shifted(span, -offset) for span in narrowed),
            tuple(own.day_starts()),
        )
        for plan, (own, offset) in zip(plans, hours, strict=True)
    ]


def plan_span(plan: Plan) -> Span:
    """The seconds that a chart of the whole plan shows. Dates far outside the work do not stretch it."""
    shop = plan.shop
    unknown = unknown_times(shop)
    first, last = (
        int(np.where(unknown.setup, plan.start, plan.setup_start)[~unknown.run].min()),
        int(plan.end.max()),
    )
    reach = max(last - first, shop.unit_seconds) // 12
    dates = [shop.now, *(date for job in shop.jobs for date in (job.release, job.due) if date is not None)]
    near = [first, last, *(date for date in dates if first - reach <= date <= last + reach)]
    return min(near), max(near)


def _shifted(span: Span, seconds: int) -> Span:
    return span[0] + seconds, span[1] + seconds
