"""A plan as a Gantt chart."""

from collections.abc import Collection, Iterable, Sequence
from html import unescape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.charts import gantt_bars, gantt_marks
from dashboard.charts.gantt_risk import risk_marks, with_chances
from dashboard.charts.gantt_time_off import downtime_outlines, time_off_shading
from dashboard.charts.gantt_view import GanttView, Grouping
from dashboard.charts.theme import palette, themed_figure
from dashboard.wording.text import chart_text
from solver.decision.risk import Risk
from solver.model.calendar import Span
from solver.model.plan import Plan
from solver.model.shop import Progress

_MARGINS = {"bottom": {"r": 12, "t": 30, "b": 76}, "top": {"r": 12, "t": 74, "b": 32}}
_LEGEND = {"orientation": "h", "xref": "container", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"}
_ROWS_PIXELS = 350  # what fits on a laptop screen under the page's heading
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
) -> go.Figure:
    """`highlight` and `moved` are positions in `shop.operations`, and `time_range` is in seconds.

    `rows` picks machines or jobs by position. `progress` replaces the shop's own for the marks, so that
    a pin shows before the next solve. The bars are labelled in the browser, by gantt_labels.js.
    With no `highlight`, all but the `found` jobs are faded. `colour_by` is one of the `order_columns`.
    """
    shop = plan.shop
    if rows is None:
        rows = range(len(shop.machines if by == "machine" else shop.jobs))
    view = GanttView(
        plan, by, rows, palette(dark), shop.progress if progress is None else progress, colour_by
    )
    whole, chain = plan_span(plan), set(highlight)
    span = time_range or whole
    # -1 is no operation, so a search that finds nothing fades everything.
    lit = (
        chain if chain or found is None else {-1, *np.flatnonzero(np.isin(view.job_of, list(found))).tolist()}
    )
    layers = [
        gantt_bars.setup_bars(view, lit),
        with_chances(gantt_bars.run_bars(view, lit), view, risk),
        gantt_bars.overdue_hatching(view, lit),
        time_off_shading(view, (min(span[0], whole[0]), max(span[1], whole[1]))),
        downtime_outlines(view),
        gantt_bars.late_outlines(view, lit),
        gantt_bars.chain_outlines(view, chain),
        *gantt_marks.date_marks(view),
        *gantt_marks.status_marks(view),
        gantt_marks.instant_marks(view),
        gantt_marks.moved_marks(view, set(moved)),
        risk_marks(view, risk),
        *gantt_bars.colour_key(view),
    ]
    names = [_row_name(view, row) for row in rows]
    height = max(len(rows), 2) * min(48, max(18, _ROWS_PIXELS // max(len(rows), 1)))
    side = "top" if height > _ROWS_PIXELS else "bottom"  # a tall chart's foot is off the screen
    margin = _MARGINS[side] | {"l": _room_for(names)}
    return themed_figure(
        [layer for layer in layers if layer["x"]],
        view.colours,
        barmode="overlay",
        showlegend=True,
        legend=_LEGEND | {"font": {"size": 11}},
        meta={"axisSeconds": view.axis.step_seconds},
        height=height + margin["t"] + margin["b"],
        margin=margin,
        xaxis=view.axis.layout(span, view.colours) | {"side": side},
        yaxis=_row_axis(view, names),
        **gantt_marks.now_line(view),
    )


def plan_span(plan: Plan) -> Span:
    """The seconds that a chart of the whole plan shows. Dates far outside the work do not stretch it."""
    shop = plan.shop
    first, last = int(plan.setup_start.min()), int(plan.end.max())
    reach = max(last - first, shop.unit_seconds) // 4
    dates = [shop.now, *(date for job in shop.jobs for date in (job.release, job.due) if date is not None)]
    near = [first, last, *(date for date in dates if first - reach <= date <= last + reach)]
    padding = max(reach // 25, 1)
    return min(near) - padding, max(near) + padding


def _row_axis(view: GanttView, names: list[str]) -> dict[str, Any]:
    """Rows are numbered and only labelled with names, so that a machine called 007 stays text."""
    count = len(view.rows)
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


def _row_name(view: GanttView, row: int) -> str:
    name = view.shop.machines[row].name if view.by == "machine" else view.shop.jobs[row].name
    if len(name) > _LONGEST_ROW_NAME:  # order numbers differ at the end, so the middle goes
        name = f"{name[: _LONGEST_ROW_NAME // 2]}…{name[1 - _LONGEST_ROW_NAME // 2 :]}"
    late = view.by == "job" and view.tardiness[row]
    return f"<b>{chart_text(name)} (late)</b>" if late else chart_text(name)
