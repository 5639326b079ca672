"""The period on which a Gantt chart opens."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from dashboard.charts.time_axis import TimeAxis
from solver.model.calendar import Span
from solver.model.plan import Plan

_BARS_ACROSS = 30  # of the median length; on a laptop each then has room for an order number
_MOST_DAYS = 5
_STRETCH = 1.5  # a plan that is only this much too long is shown to its end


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
    start, end = max(plan.shop.now, axis.whole[0]), int(plan.end[operations].max(initial=axis.whole[0]))
    if end <= start:
        return axis.whole
    return start, axis.whole[1] if end == plan.end.max() else end


def _next_days(plan: Plan, axis: TimeAxis) -> Span:
    ahead = plan.end > plan.shop.now
    if not ahead.any():
        return axis.whole
    start, last = max(plan.shop.now, axis.whole[0]), axis.whole[1]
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
