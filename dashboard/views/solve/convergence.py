"""The convergence chart: the best value of each objective as the search goes on."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from dashboard.charts.theme import Trace, palette, themed_figure
from dashboard.wording.text import chart_text, format_number, measure_label
from dashboard.wording.trade_offs import room_to_gain
from dashboard.workspace.packing import Milestone
from solver.model.objectives import OBJECTIVES, Objectives
from solver.model.shop import Shop

_LINE = "#14a095"


def convergence_figure(
    milestones: Sequence[Milestone], bounds: Objectives, shop: Shop, *, dark: bool = False
) -> go.Figure:
    """A small panel an objective, headed by the best value found and its lower bound."""
    colours = palette(dark)
    seconds = [milestone.seconds for milestone in milestones]
    traces: list[Trace] = []
    has_key = False
    layout: dict[str, Any] = {"annotations": []}
    for index, (name, bound) in enumerate(zip(OBJECTIVES, bounds, strict=True)):
        values = [milestone.best[index] for milestone in milestones]
        suffix = str(index + 1) if index else ""
        shared = {"type": "scatter", "xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "showlegend": not index}
        traces.append(shared | _best_line(seconds, values))
        is_close = room_to_gain(values[-1], bound) is not None
        if is_close:
            traces.append(
                shared | _bound_line(seconds[-1], bound, colours.muted) | {"showlegend": not has_key}
            )
        has_key |= is_close
        axis = {"gridcolor": colours.grid, "zeroline": False, "fixedrange": True, "nticks": 5}
        time_axis = {"ticksuffix": " s", "range": [0, seconds[-1] * 1.02], "showgrid": False}
        layout[f"xaxis{suffix}"] = axis | time_axis
        layout[f"yaxis{suffix}"] = axis | _value_axis(bound if is_close else values[-1], max(values))
        layout["annotations"].append(_heading(measure_label(name, shop), values[-1], bound, suffix))
    return themed_figure(
        traces,
        colours,
        height=390,
        margin={"l": 50, "r": 10, "t": 45, "b": 50},
        grid={"rows": 2, "columns": 3, "pattern": "independent", "xgap": 0.2, "ygap": 0.55},
        legend={"orientation": "h", "x": 0, "y": -0.09, "yanchor": "top"},
        **layout,
    )


def _value_axis(bound: float, worst: float) -> dict[str, Any]:
    room = 0.12 * (worst - bound)
    ticks = {"tickvals": [bound]} if room < 1e-6 else {}
    room = 1 if ticks else room
    return {"range": [bound - room, worst + room], "tickformat": ",.2~f", "automargin": True, **ticks}


def _best_line(seconds: list[float], values: list[float]) -> Trace:
    return {
        "name": "Best found",
        "x": seconds,
        "y": values,
        "mode": "lines" if len(values) > 1 else "markers",
        "line": {"shape": "hv", "color": _LINE, "width": 2},
        "hovertemplate": "%{y:,.2~f} after %{x:.2f} s<extra></extra>",
    }


def _bound_line(seconds: float, bound: float, colour: str) -> Trace:
    return {
        "name": "Lower bound: no plan can be below this, and it may be out of reach",
        "x": [0, seconds],
        "y": [bound, bound],
        "mode": "lines",
        "line": {"dash": "dash", "color": colour, "width": 1.5},
        "hoverinfo": "skip",
    }


def _about_bound(best: float, bound: float) -> str:
    share = room_to_gain(best, bound)
    if share is None:
        return "no close bound is known"
    return f"bound {format_number(bound)} · " + (
        f"up to {math.ceil(100 * share)}% to gain" if share else "cannot be bettered"
    )


def _heading(label: str, best: float, bound: float, suffix: str) -> dict[str, Any]:
    return {
        "text": f"<b>{chart_text(label)}: {format_number(best)}</b><br>{_about_bound(best, bound)}",
        "xref": f"x{suffix} domain",
        "yref": f"y{suffix} domain",
        "x": 0,
        "y": 1.03,
        "xanchor": "left",
        "yanchor": "bottom",
        "align": "left",
        "showarrow": False,
    }
