"""The small marks of a Gantt chart: release and due dates, pins, moves, orders at risk, and now."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard.charts.gantt_text import risk_lines
from dashboard.charts.gantt_view import BAR_HEIGHT, GanttView
from dashboard.charts.theme import LIGHT, Trace
from dashboard.wording.text import chart_text
from solver.model.shop import Shop, describe_due

_EDGE = BAR_HEIGHT / 2


def date_marks(view: GanttView) -> list[Trace]:
    """A release on the row of its job's first operation, and a due date on that of the last.

    Only the due dates of late and selected jobs are shown, or all of them by job. The others wait in
    the legend for a click.
    """
    first = view.shop.first_operation
    jobs = list(enumerate(view.shop.jobs))
    releases = {first[position]: job.release for position, job in jobs if job.release}
    dues = {first[position + 1] - 1: job.due for position, job in jobs if job.due is not None}
    matters = (view.job_of == view.focus.selected) | (view.by == "job")
    if view.focus.selected is None:
        matters |= (view.tardiness[view.job_of] > 0) & ~view.is_done
    shown, others = ({i: due for i, due in dues.items() if matters[i] == side} for side in (True, False))
    on_request = {"visible": "legendonly"}
    return [
        _dates(view, "Due", shown, is_due=True),
        _dates(view, "Other due dates" if shown else "Due dates", others, is_due=True) | on_request,
        _dates(view, "Releases", releases, is_due=False) | on_request,
    ]


def pin_marks(view: GanttView) -> Trace:
    """A dot on the corner of each pinned operation."""
    shown = view.shown([index for index, status in view.status.items() if status == "pinned"])
    start, rows = view.plan.start[shown], view.row_of[shown] - _EDGE
    return _marks(view, "Pinned", start, rows, "circle", LIGHT.ink)


def moved_marks(view: GanttView) -> Trace:
    """A diamond under each operation that has moved."""
    shown = view.shown(sorted(set(view.marking.moved)))
    middle = (view.plan.start[shown] + view.plan.end[shown]) // 2
    return _marks(view, "Moved", middle, view.row_of[shown] + _EDGE, "diamond", LIGHT.accent)


def instant_marks(view: GanttView) -> Trace:
    """A stroke for each operation that takes no time, and so has no bar to see."""
    shown = view.shown(np.flatnonzero(view.plan.start == view.plan.end))
    start, rows = view.plan.start[shown], view.row_of[shown]
    return _marks(view, "Takes no time", start, rows, "diamond-tall", LIGHT.ink)


def risk_marks(view: GanttView) -> Trace:
    """At the end of each order that is on time on paper, but at risk. A late one has its own outline."""
    jobs = enumerate(view.marking.risk.jobs if view.marking.risk else ())
    at_risk = [number for number, job in jobs if job.is_at_risk and not view.tardiness[number]]
    last = view.shown([view.shop.first_operation[job + 1] - 1 for job in at_risk])
    trace = _marks(view, "At risk", view.plan.end[last], view.row_of[last] - _EDGE, "hourglass", LIGHT.alert)
    trace["marker"]["size"] = 8
    hover = [
        "<br>".join([f"<b>{chart_text(view.shop.jobs[job].name)}</b>", *risk_lines(view, job)])
        for job in view.job_of[last].tolist()
    ]
    return trace | {"hoverinfo": "text", "hovertext": hover}


def now_line(view: GanttView) -> dict[str, Any]:
    """Layout for the line at `now`, which a shop planned from time 0 with no history does without."""
    if not view.shop.now and not {"done", "running"} & set(view.status.values()):
        return {}
    (now,) = view.axis.points([view.shop.now])
    line = {"type": "line", "name": "Now", "showlegend": True, "line": {"color": LIGHT.alert, "width": 2}}
    return {"shapes": [line | {"x0": now, "x1": now, "yref": "paper", "y0": 0, "y1": 1}]}


def _dates(view: GanttView, name: str, times: dict[int, int], *, is_due: bool) -> Trace:
    symbol, offset = ("triangle-down", -_EDGE) if is_due else ("triangle-up", _EDGE)
    shown = view.shown(list(times))
    when = [times[index] for index in shown.tolist()]
    jobs = view.job_of[shown].tolist()
    trace = _marks(
        view, name, when, view.row_of[shown] + offset, symbol, [view.job_colours[job] for job in jobs]
    )
    trace["marker"]["line"]["color"] = LIGHT.ink
    word, describe = ("Due", describe_due) if is_due else ("Release", Shop.describe_time)
    hover = [
        f"<b>{chart_text(view.shop.jobs[job].name)}</b><br>{word} {describe(view.shop, time)}"
        for job, time in zip(jobs, when, strict=True)
    ]
    return trace | {"hoverinfo": "text", "hovertext": hover}


def _marks(
    view: GanttView, name: str, times: ArrayLike, rows: ArrayLike, symbol: str, colour: str | list[str]
) -> Trace:
    outline = {"color": LIGHT.paper, "width": 1}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": view.axis.points(times),
        "y": np.asarray(rows).tolist(),
        "marker": {"symbol": symbol, "size": 9, "color": colour, "line": outline},
        "hoverinfo": "skip",
    }
