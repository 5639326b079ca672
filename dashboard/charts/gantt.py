"""A plan as a Gantt chart."""

from collections.abc import Collection, Iterable, Sequence
from html import unescape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.charts import gantt_bars, gantt_marks, gantt_time_off
from dashboard.charts.gantt_opening import opening_span, span_ahead
from dashboard.charts.gantt_risk import risk_marks, with_chances
from dashboard.charts.gantt_rows import Grouping, all_owners, job_of, lay_out
from dashboard.charts.gantt_text import key_entry
from dashboard.charts.gantt_view import GanttView
from dashboard.charts.theme import Trace, palette, themed_figure
from dashboard.charts.time_axis import TimeAxis, time_axes
from dashboard.wording.text import chart_text
from solver.decision.risk import Risk
from solver.model.calendar import Span
from solver.model.plan import Plan
from solver.model.precedence import links
from solver.model.shop import Progress, Shop

_LEGEND = {"orientation": "h", "xref": "container", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"}
FULL_ROOM = 384  # pixels of rows that fit on a laptop screen under the page's heading
_LOWEST_ROW, _TALLEST_ROW = 22, 48  # the lowest still holds a short number on its side
_BUTTONS, _TICK_LINE, _LEGEND_LINE = 30, 17, 34  # pixels
_LONGEST_ROW_NAME = 28


def gantt_figure(
    plan: Plan,
    *,
    by: Grouping = "machine",
    highlight: Iterable[int] = (),
    moved: Iterable[int] = (),
    time_range: Span | None = None,
    dark: bool = False,
    rows: Sequence[int] | None = None,
    progress: Sequence[Progress] | None = None,
    found: Collection[int] | None = None,
    colour_by: str | None = None,
    risk: Risk | None = None,
    selected: int | None = None,
    axis: TimeAxis | None = None,
    room: int = FULL_ROOM,
) -> go.Figure:
    """`highlight` and `moved` are positions in `shop.operations`, and `time_range` is in seconds.

    `rows` picks machines, jobs or resources by position. `progress` replaces the shop's own for the marks,
    so that a pin shows before the next solve. `colour_by` is one of the `order_columns`. All fades but the
    `highlight` and the route of the `selected` job or, with neither, the `found` jobs.
    The rows share `room` pixels, if they can. Charts that are compared take an `axis` from `time_axes`.
    Labels, dates and routes are drawn in the browser, by the files in scripts/.
    """
    shop, chain = plan.shop, set(highlight)
    view = GanttView(
        plan,
        by,
        lay_out(plan, by, all_owners(shop, by) if rows is None else rows),
        axis or time_axes([plan])[0],
        palette(dark),
        shop.progress if progress is None else progress,
        colour_by,
    )
    lit = lit_operations(shop, chain, selected, found)
    if by == "job" and not lit:
        time_range = time_range or span_ahead(plan, view.axis, np.flatnonzero(view.row_of >= 0))
    span = time_range or opening_span(plan, view.axis, lit or ())
    # -1 is no operation, so a search that finds nothing fades everything.
    layers = _layers(view, set() if lit is None else {-1, *lit}, chain, set(moved), selected, risk)
    return themed_figure(
        [layer for layer in layers if layer["x"]],
        view.colours,
        barmode="overlay",
        showlegend=True,
        legend=_LEGEND | {"font": {"size": 11}, "itemdoubleclick": False, "uirevision": "kept"},
        xaxis=view.axis.layout(span, view.colours),
        **_frame(view, room, selected),
        **gantt_marks.now_line(view),
    )


def lit_operations(
    shop: Shop, chain: Collection[int], selected: int | None, found: Collection[int] | None
) -> set[int] | None:
    """Those that stand out, or None if nothing fades. A route takes in the jobs that are linked to it."""
    job = job_of(shop)
    if selected is not None:
        pairs = (job[[link.first, link.second]].tolist() for link in links(shop))
        found = {selected, *(each for pair in pairs if selected in pair for each in pair)}
    elif chain or found is None:
        return set(chain) or None
    return {*chain, *np.flatnonzero(np.isin(job, list(found))).tolist()}


def _layers(
    view: GanttView, lit: set[int], chain: set[int], moved: set[int], selected: int | None, risk: Risk | None
) -> list[Trace]:
    """From the bottom up."""
    return [
        gantt_bars.setup_bars(view, lit),
        gantt_bars.setter_bars(view, lit),
        gantt_bars.held_boxes(view, lit),
        with_chances(gantt_bars.run_bars(view, lit), view, risk),
        gantt_bars.overdue_hatching(view, lit),
        gantt_time_off.time_off_shading(view),
        gantt_time_off.fold_strips(view),
        gantt_time_off.downtime_outlines(view),
        gantt_bars.late_outlines(view, lit),
        gantt_bars.chain_outlines(view, chain),
        *gantt_marks.date_marks(view, [] if selected is None else [selected]),
        gantt_marks.pin_marks(view),
        gantt_marks.instant_marks(view),
        gantt_marks.moved_marks(view, moved),
        risk_marks(view, risk),
        *gantt_bars.colour_key(view),
    ]


def _frame(view: GanttView, room: int, selected: int | None) -> dict[str, Any]:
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
        "selected": selected,
        "palette": {
            f"{name}_color": getattr(view.colours, name) for name in ("ink", "muted", "grid", "alert")
        },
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
        "minor": {"tickvals": [row + 0.5 for row in range(count)], "gridcolor": view.colours.grid},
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
