"""A time axis that folds closed time away, and the period that it opens on."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboard.charts.closed_time import OpeningHours, gaps, longest
from dashboard.charts.theme import LIGHT
from dashboard.charts.unknown_times import unknown_times
from solver.model.plan import Plan
from solver.model.shop import HOUR, WEEK, Shop
from solver.model.timing.calendar import Span, merge_spans, without

FOLD_WIDTH = 20 * 60  # a fold is drawn as wide as this many seconds, so that every moment keeps a place
NARROWING = 3  # for work outside the shifts, so that one furnace does not keep every night at full width
_SHORTEST_FOLD = 2 * HOUR  # a meal break stays to scale
_MOST_FOLDS = 4000  # a plan may run for years; past this the shortest stay open
_BARS_ACROSS = 30  # of the median length; on a laptop each then has room for an order number
_MOST_DAYS = 5
_STRETCH = 1.5  # a plan that is only this much too long is shown to its end


class Period(NamedTuple):
    """A `Span` with names."""

    start: int
    end: int

    def with_room_to_pan(self) -> Span:
        return self.start - WEEK, self.end + WEEK


@dataclass(frozen=True)
class TimeAxis:
    """A chart's time axis. A place on it is a number in the shop's time unit, less what the folds hide.

    `whole` is the span of all the work, and `days` holds the moment at which each working day begins.
    Nothing is done in the `folds`; in the `narrowed` spans no shift is on, but some work goes on.
    Plotly's own range breaks are not used: they are slow, and cannot tell where a dragged bar lands.
    """

    shop: Shop
    whole: Period
    folds: tuple[Span, ...] = ()
    narrowed: tuple[Span, ...] = ()
    days: tuple[int, ...] = ()

    @cached_property
    def _hidden(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The edges of all that is not to scale, and the seconds hidden before each."""
        spans = [(start, end, min(FOLD_WIDTH, (end - start) // NARROWING)) for start, end in self.folds]
        spans += [(start, end, (end - start) // NARROWING) for start, end in self.narrowed]
        starts, ends, widths = np.array(sorted(spans) or [(0, 1, 1)], dtype=np.int64).T
        edges, each = np.column_stack([starts, ends]), ends - starts - np.maximum(widths, 1)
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

    def layout(self, span: Span) -> dict[str, Any]:
        """The x axis, showing `span`. Dates are written along it in the browser, by ticks.js."""
        axis = {"type": "linear", "range": self.range(span), "side": "top", "zeroline": False}
        if self.shop.start:
            return axis | {"showticklabels": False, "showgrid": False}
        numbers = {"ticksuffix": f" {self.shop.time_unit}", "exponentformat": "none", "nticks": 14}
        return axis | numbers | {"gridcolor": LIGHT.grid}

    def for_scripts(self) -> dict[str, Any]:
        """What clock.js needs to turn places back into times. The shop's clock is sent as if it were UTC."""
        shop, (edges, _) = self.shop, self._hidden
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
    whole = Period(min(edges), max(edges))
    if not all(plan.shop.start for plan in plans):
        return [TimeAxis(plan.shop, _shifted(whole, -offset)) for plan, offset in sides]
    around = whole.with_room_to_pan()
    hours = [(OpeningHours(plan, _shifted(around, -offset)), offset) for plan, offset in sides]
    shifts = merge_spans(_shifted(span, offset) for own, offset in hours for span in own.shifts)
    work = merge_spans(_shifted(span, offset) for own, offset in hours for span in own.other_work())
    closed = longest(((a, b) for a, b in gaps(shifts, around) if b - a >= _SHORTEST_FOLD), _MOST_FOLDS)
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
    first = int(np.where(unknown.setup, plan.start, plan.setup_start)[~unknown.run].min())
    last = int(plan.end.max())
    reach = max(last - first, shop.unit_seconds) // 12
    dates = [shop.now, *(date for job in shop.jobs for date in (job.release, job.due) if date is not None)]
    near = [first, last, *(date for date in dates if first - reach <= date <= last + reach)]
    return min(near), max(near)


def opening_span(plan: Plan, axis: TimeAxis, lit: Collection[int] = ()) -> Span:
    """From now, as many working days as leave room for labels. It grows to take in the `lit` operations."""
    start, end = _next_days(plan, axis)
    chosen = np.array(sorted(lit), dtype=np.int64)
    if not len(chosen):
        return start, end
    ahead = chosen[plan.end[chosen] > start]
    if not len(ahead):
        return int(plan.setup_start[chosen].min()), end
    first, last = int(plan.setup_start[ahead].min()), int(plan.end[ahead].max())
    return (start, max(end, last)) if first < end else (first, max(last, first + end - start))


def span_ahead(plan: Plan, axis: TimeAxis, operations: NDArray[np.int64]) -> Span:
    """From now until these operations are over. It suits the chart by job, whose rows name the orders."""
    start, end = max(plan.shop.now, axis.whole.start), int(plan.end[operations].max(initial=axis.whole.start))
    if end <= start:
        return axis.whole
    return start, axis.whole.end if end == plan.end.max() else end


def _next_days(plan: Plan, axis: TimeAxis) -> Span:
    ahead = plan.end > plan.shop.now
    if not ahead.any():
        return axis.whole
    start, last = max(plan.shop.now, axis.whole.start), axis.whole.end
    lengths = axis.places(plan.end[ahead]) - axis.places(plan.start[ahead])
    room = _BARS_ACROSS * float(np.median(lengths[lengths > 0])) if lengths.any() else np.inf
    if not axis.days:
        seconds = room * plan.shop.unit_seconds
        return start, last if last - start <= _STRETCH * seconds else start + round(seconds)
    last = int(plan.end.max())
    ends = [min(day, last) for day in axis.days if day > start][: _MOST_DAYS + 1] or [last]
    widths = axis.places(ends) - axis.places(start)
    if len(ends) > 1 and widths[0] < (widths[1] - widths[0]) / 2:  # little is left of today
        ends, widths = ends[1:], widths[1:]
    return start, ends[int(np.abs(widths[:_MOST_DAYS] - room).argmin())]


def _shifted(span: Span, seconds: int) -> Period:
    return Period(*(edge + seconds for edge in span))
