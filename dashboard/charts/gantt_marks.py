"""The small marks of a Gantt chart: release and due dates, fixed and moved operations, and now."""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard.charts.gantt_view import BAR_HEIGHT, GanttView
from dashboard.charts.theme import Trace
from dashboard.wording.text import chart_text
from solver.model.due_dates import describe_due
from solver.model.shop import Shop

_EDGE = BAR_HEIGHT / 2
_STATUS_SYMBOLS = {"done": "square", "running": "triangle-right", "pinned": "circle"}
_MOST_JOBS_MARKED = 100  # past this, dates would bury the machines' rows; the legend turns them on


def date_marks(view: GanttView) -> list[Trace]:
    """A release on the row of its job's first operation, and a due date on that of the last."""
    first = view.shop.first_operation
    jobs = list(enumerate(view.shop.jobs))
    releases = {first[position]: job.release for position, job in jobs if job.release}
    dues = {first[position + 1] - 1: job.due for position, job in jobs if job.due is not None}
    return [
        _dates(view, "Release", releases, "triangle-up", _EDGE + 0.07),
        _dates(view, "Due", dues, "triangle-down", -_EDGE - 0.07),
    ]


def status_marks(view: GanttView) -> list[Trace]:
    """A mark on the corner of each operation that is done, running or pinned."""
    return [
        _corners(view, status.capitalize(), [i for i, own in view.status.items() if own == status], symbol)
        for status, symbol in _STATUS_SYMBOLS.items()
    ]


def moved_marks(view: GanttView, moved: Collection[int]) -> Trace:
    """A diamond under each operation that has moved."""
    shown = view.shown(sorted(moved))
    middle = (view.plan.start[shown] + view.plan.end[shown]) // 2
    return _marks(view, "Moved", middle, view.row_of[shown] + _EDGE, "diamond", view.colours.accent)


def instant_marks(view: GanttView) -> Trace:
    """A stroke for each operation that takes no time, and so has no bar to see."""
    shown = view.shown(np.flatnonzero(view.plan.start == view.plan.end))
    start, rows = view.plan.start[shown], view.row_of[shown]
    return _marks(view, "Takes no time", start, rows, "diamond-tall", view.colours.ink)


def now_line(view: GanttView) -> dict[str, Any]:
    """Layout for the line at `now`, which a shop planned from time 0 with no history does without."""
    if not view.shop.now and not {"done", "running"} & set(view.status.values()):
        return {}
    (now,) = view.axis.points([view.shop.now])
    colour = view.colours.alert
    line = {"type": "line", "name": "Now", "showlegend": True, "line": {"color": colour, "width": 2}}
    return {"shapes": [line | {"x0": now, "x1": now, "yref": "paper", "y0": 0, "y1": 1}]}


def _dates(view: GanttView, name: str, times: dict[int, int], symbol: str, offset: float) -> Trace:
    shown = view.shown(list(times))
    when = [times[index] for index in shown.tolist()]
    jobs = view.job_of[shown].tolist()
    trace = _marks(
        view, name, when, view.row_of[shown] + offset, symbol, [view.job_colours[job] for job in jobs]
    )
    trace["marker"]["line"]["color"] = view.colours.ink
    crowded = view.by == "machine" and len(view.shop.jobs) > _MOST_JOBS_MARKED
    describe = describe_due if name == "Due" else Shop.describe_time
    hover = [
        f"<b>{chart_text(view.shop.jobs[job].name)}</b><br>{name} {describe(view.shop, time)}"
        for job, time in zip(jobs, when, strict=True)
    ]
    return trace | {"hoverinfo": "text", "hovertext": hover, "visible": "legendonly" if crowded else True}


def _corners(view: GanttView, name: str, operations: list[int], symbol: str) -> Trace:
    shown = view.shown(operations)
    return _marks(view, name, view.plan.start[shown], view.row_of[shown] - _EDGE, symbol, view.colours.ink)


def _marks(
    view: GanttView, name: str, times: ArrayLike, rows: ArrayLike, symbol: str, colour: str | list[str]
) -> Trace:
    outline = {"color": view.colours.paper, "width": 1}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": view.axis.points(times),
        "y": np.asarray(rows).tolist(),
        "marker": {
            "symbol": symbol,
            "size": 7 if symbol == "square" else 9,
            "color": colour,
            "line": outline,
        },
        "hoverinfo": "skip",
    }
