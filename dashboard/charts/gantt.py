"""A plan as a Gantt chart."""

from html import unescape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.charts import gantt_bars, gantt_marks, gantt_time_off
from dashboard.charts.gantt_text import key_entry
from dashboard.charts.gantt_view import FULL_ROOM, Focus, Framing, GanttView, Marking
from dashboard.charts.theme import LIGHT, Trace, themed_figure
from dashboard.charts.time_axis import opening_span, span_ahead
from dashboard.wording.text import chart_text
from solver.model.links import links
from solver.model.plan import Plan
from solver.model.timing.calendar import Span

_LEGEND = {"orientation": "h", "xref": "container", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"}
_LOWEST_ROW, _TALLEST_ROW = 22, 48  # the lowest still holds a short number on its side
_BUTTONS, _TICK_LINE, _LEGEND_LINE = 30, 17, 34  # pixels
_LONGEST_ROW_NAME = 28


def gantt_figure(
    plan: Plan, framing: Framing = Framing(), focus: Focus = Focus(), marking: Marking = Marking()
) -> go.Figure:
    """Labels, dates and routes are drawn in the browser, by the files in scripts/. So is the dark theme."""
    view = GanttView(plan, framing, focus, marking)
    if framing.axis:
        span: Span = framing.axis.whole
    elif view.by == "job" and not view.lit:
        span = span_ahead(plan, view.axis, np.flatnonzero(view.row_of >= 0))
    else:
        span = opening_span(plan, view.axis, view.lit or ())
    return themed_figure(
        [layer for layer in _layers(view) if layer["x"]],
        LIGHT,
        barmode="overlay",
        showlegend=True,
        legend=_LEGEND | {"font": {"size": 11}, "itemdoubleclick": False, "uirevision": "kept"},
        xaxis=view.axis.layout(span),
        **_frame(view, framing.room),
        **gantt_marks.now_line(view),
    )


def _layers(view: GanttView) -> list[Trace]:
    """From the bottom up."""
    return [
        gantt_bars.setup_bars(view),
        gantt_bars.setter_bars(view),
        gantt_bars.held_boxes(view),
        gantt_bars.run_bars(view),
        gantt_bars.overdue_hatching(view),
        gantt_time_off.time_off_shading(view),
        gantt_time_off.fold_strips(view),
        gantt_time_off.downtime_outlines(view),
        gantt_bars.late_outlines(view),
        gantt_bars.chain_outlines(view),
        *gantt_marks.date_marks(view),
        gantt_marks.pin_marks(view),
        gantt_marks.instant_marks(view),
        gantt_marks.moved_marks(view),
        gantt_marks.risk_marks(view),
        *gantt_bars.colour_key(view),
    ]


def _frame(view: GanttView, room: int) -> dict[str, Any]:
    """The layout around the bars, and what the scripts need to know."""
    names = [_row_name(view, *row) for row in zip(view.rows.owners, view.rows.names, strict=True)]
    count = max(len(names), 2)
    height = count * min(_TALLEST_ROW, max(_LOWEST_ROW, room // count))
    ticks = _TICK_LINE * (2 if view.shop.start else 1) + 2
    dates_below = bool(view.shop.start) and height > FULL_ROOM  # the top scrolls out of sight
    margin = {"l": _room_for(names), "r": 12, "t": _BUTTONS + ticks, "b": _LEGEND_LINE + ticks * dates_below}
    jobs = np.unique(view.job_of[(view.rows.of_run >= 0) | (view.rows.of_setup >= 0)]).tolist()
    meta = {
        "clock": view.axis.for_scripts(),
        "by": view.by,
        "datesBelow": dates_below,
        "links": [[link.first, link.second] for link in links(view.shop)],
        "orders": {str(job): key_entry(view, job) for job in jobs},
        "selected": view.focus.selected,
        "palette": {f"{name}_color": getattr(LIGHT, name) for name in ("ink", "muted", "grid", "alert")},
    }
    size = {"height": height + margin["t"] + margin["b"], "margin": margin}
    return size | {"yaxis": _row_axis(view, names), "meta": meta}


def _row_axis(view: GanttView, names: list[str]) -> dict[str, Any]:
    """Rows are numbered and only labelled with names, so that a machine called 007 stays text."""
    count = len(names)
    return {
        "type": "linear",
        "range": [count - 0.4, -0.6],
        "tickvals": list(range(count)),
        "ticktext": names,
        "ticklabelstandoff": 6,
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
        "automargin": True,
        "minor": {"tickvals": [row + 0.5 for row in range(count)], "gridcolor": LIGHT.grid},
    }


def _room_for(names: list[str]) -> int:
    """Pixels, roughly. Plotly makes more room if it must, but then draws every bar twice."""
    shown = (unescape(name.removeprefix("<b>").removesuffix("</b>")) for name in names)
    return 24 + 6 * max(map(len, shown), default=0)


def _row_name(view: GanttView, owner: int, name: str) -> str:
    if len(name) > _LONGEST_ROW_NAME:  # order numbers differ at the end, so the middle goes
        name = f"{name[: _LONGEST_ROW_NAME // 2]}…{name[1 - _LONGEST_ROW_NAME // 2 :]}"
    late = view.by == "job" and view.tardiness[owner]
    return f"<b>{chart_text(name)} (late)</b>" if late else chart_text(name)
