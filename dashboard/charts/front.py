"""The plans of one run, side by side: parallel coordinates and a scatter plot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray
from plotly.colors import sample_colorscale

from dashboard.charts.theme import LIGHT, Trace, themed_figure
from dashboard.wording.text import chart_text, format_measure, measure_label, measure_name, short_label
from solver.decision.ranking import Ranking
from solver.model.objectives import COUNTS, EXPECTED, MEASURES, ON_PAPER
from solver.model.shop import Shop

# No end is near white or black, so the scale serves both themes, and orange is left for the chosen plan.
_SCORE_COLOURS = ["rgb(201,217,107)", "rgb(79,191,154)", "rgb(43,140,190)", "rgb(91,63,196)"]
_PARALLEL_LAYOUT = {"height": 310, "margin": {"l": 70, "r": 130, "t": 48, "b": 22}}
_SHADES = 16


@dataclass(frozen=True)
class Front:
    """The plans to draw. `values` has a row for each, and a column for each of `names`.

    `plans` are their positions in the run, `chosen` is a row, and `visible` rows are within `limits`.
    """

    shop: Shop
    values: NDArray[np.float64]
    scores: NDArray[np.float64]
    visible: NDArray[np.bool_]
    limits: Mapping[str, tuple[float, float]]
    chosen: int | None
    names: Sequence[str]
    plans: NDArray[np.intp]

    @staticmethod
    def of(
        shop: Shop,
        ranking: Ranking,
        names: Sequence[str],
        limits: Mapping[str, tuple[float, float]],
        chosen: int,
        drawn: NDArray[np.bool_],
    ) -> "Front":
        """Only the `drawn` plans, and the chosen one, so that the axes close in on them."""
        plans = np.union1d(np.flatnonzero(drawn), [chosen])
        values = ranking.values[plans][:, [MEASURES.index(name) for name in names]]
        row = int(np.searchsorted(plans, chosen))
        return Front(shop, values, ranking.scores[plans], ranking.within[plans], limits, row, names, plans)

    @property
    def ranges(self) -> NDArray[np.float64]:
        """Each axis's bottom and top, with a margin so that a brush can take in the best plan."""
        low, high = self.values.min(axis=0), self.values.max(axis=0)
        margin = np.where(high > low, (high - low) * 0.04, 1)
        return np.column_stack([low - margin, high + margin])

    @property
    def heights(self) -> NDArray[np.float64]:
        """Where each plan crosses each axis, from 0 at the bottom to 1 at the top."""
        bottom, top = self.ranges.T
        return np.asarray((self.values - bottom) / (top - bottom))

    def colour_scale(self) -> dict[str, Any]:
        """Fixed by all the plans, so that brushing changes no plan's colour.

        Scores bunch near the top, so the colours lean towards sharing the plans out equally.
        """
        high = float(self.scores.max())
        low = float(self.scores.min()) if np.ptp(self.scores) > 1e-9 else high - 1
        even = np.linspace(0, 1, len(_SCORE_COLOURS))
        inner = 0.8 * (np.quantile(self.scores, even[1:-1]) - low) / (high - low) + 0.2 * even[1:-1]
        return {
            "colorscale": [list(stop) for stop in zip([0, *inner.tolist(), 1], _SCORE_COLOURS, strict=True)],
            "cmin": low,
            "cmax": high,
            "colorbar": {
                "title": {"text": "Score", "font": {"size": 13}},
                "thickness": 10,
                "outlinewidth": 0,
                "xref": "container",
            },
        }

    def title(self, name: str) -> str:
        """An objective's name and unit, safe for a chart."""
        return chart_text(measure_label(name, self.shop))

    def axis_title(self, name: str) -> str:
        """Shorter where whole titles would run into each other."""
        is_tight = len(self.names) >= ON_PAPER or name in EXPECTED
        return chart_text(short_label(name, self.shop)) if is_tight else self.title(name)


def parallel_figure(front: Front) -> go.Figure:
    """A line for each plan, across an axis for each objective."""
    order = np.argsort(front.scores, kind="stable")  # the best are drawn last, on top
    axes = [
        {
            "name": name,
            "label": front.axis_title(name),
            "values": front.values[order, column].tolist(),
            "range": front.ranges[column].tolist(),
            "constraintrange": _brush(front, column),
            "multiselect": False,
            "tickformat": ",.8~r",
            "tickvals": _ticks(name, front.values[:, column]),
        }
        for column, name in enumerate(front.names)
    ]
    lines = {
        "type": "parcoords",
        "dimensions": axes,
        "line": {"color": front.scores[order].tolist(), "showscale": True} | front.colour_scale(),
        "unselected": {"line": {"color": "#999999", "opacity": 0.08}},
        "labelfont": {"size": 13},
        "tickfont": {"size": 11},
        "rangefont": {"size": 1, "color": "rgba(0,0,0,0)"},  # the margins are not values of any plan
    }
    return themed_figure(
        [lines], LIGHT, shapes=_chosen_line(front), meta=_for_browser(front), **_PARALLEL_LAYOUT
    )


def parallel_lines_figure(front: Front) -> go.Figure:
    """The same picture in plain lines, for browsers with no WebGL."""
    scale = front.colour_scale()
    share = (front.scores - scale["cmin"]) / (scale["cmax"] - scale["cmin"])
    shade = np.rint(share * (_SHADES - 1))
    traces = [_lines(front, ~front.visible, "rgba(153,153,153,0.15)")]
    for step, colour in enumerate(sample_colorscale(scale["colorscale"], _SHADES)):
        traces.append(_lines(front, front.visible & (shade == step), colour))
    key = {"color": [scale["cmax"]], "opacity": 0, "showscale": True} | scale
    traces.append({"type": "scatter", "mode": "markers", "x": [0], "y": [0], "marker": key})
    return themed_figure(
        [trace | {"hoverinfo": "skip"} for trace in traces],
        LIGHT,
        showlegend=False,
        dragmode="select",
        xaxis={"range": [-0.3, len(front.names) - 0.7], "visible": False},
        yaxis={"range": [0, 1], "visible": False},
        shapes=[*_plain_axes(front), *_chosen_line(front, xref="x")],
        annotations=_axis_texts(front),
        meta=_for_browser(front),
        **_PARALLEL_LAYOUT | {"margin": {"l": 20, "r": 80, "t": 48, "b": 22}},
    )


def scatter_figure(front: Front, across: str, up: str) -> go.Figure:
    """Two objectives against each other. Each point's `customdata` is its plan's position."""

    def points(name: str, plans: NDArray[np.intp], marker: dict[str, Any]) -> Trace:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": front.values[plans, front.names.index(across)].tolist(),
            "y": front.values[plans, front.names.index(up)].tolist(),
            "customdata": front.plans[plans].tolist(),
            "hovertext": [_details(front, plan) for plan in plans.tolist()],
            "hoverinfo": "text",
            "marker": marker,
        }

    order = np.argsort(front.scores, kind="stable")
    inside, outside = order[front.visible[order]], order[~front.visible[order]]
    scored = {"size": 8, "color": front.scores[inside].tolist(), "showscale": False} | front.colour_scale()
    ring = {"size": 16, "symbol": "circle-open", "color": LIGHT.accent, "line": {"width": 3}}
    traces = [
        points("Outside the limits", outside, {"size": 6, "color": LIGHT.muted, "opacity": 0.3}),
        points("Plans", inside, scored) | {"showlegend": False},
        points("Chosen plan", np.array([] if front.chosen is None else [front.chosen], dtype=np.intp), ring),
    ]
    grid = {"gridcolor": LIGHT.grid, "zeroline": False, "automargin": True, "tickformat": ",.8~r"}
    return themed_figure(
        traces,
        LIGHT,
        height=360,
        margin={"l": 60, "r": 12, "t": 30, "b": 44},
        showlegend=True,
        xaxis=grid | {"title": {"text": front.title(across), "font": {"size": 13}}},
        yaxis=grid | {"title": {"text": front.title(up), "standoff": 8, "font": {"size": 13}}},
    )


def _ticks(name: str, values: NDArray[np.float64]) -> list[float] | None:
    """Whole numbers for a count, and the one value where all plans agree. None leaves them to Plotly."""
    if name not in COUNTS:
        return None if np.ptp(values) else [float(values[0])]
    low, high = int(values.min()), int(values.max())
    return list(range(low, high + 1, (high - low) // 8 + 1))


def _brush(front: Front, column: int) -> list[float] | None:
    limits = front.limits.get(front.names[column])
    return None if limits is None else np.clip(limits, *front.ranges[column]).tolist()


def _for_browser(front: Front) -> dict[str, Any]:
    """What brush.js needs to turn a drag into limits and a click into a plan."""
    heights = front.heights.round(4).tolist()
    return {
        "axes": [[name, *ends] for name, ends in zip(front.names, front.ranges.tolist(), strict=True)],
        "limits": [[name, *ends] for name, ends in front.limits.items()],
        "lines": [
            [int(front.plans[plan]), *heights[plan]] for plan in np.flatnonzero(front.visible).tolist()
        ],
    }


def _chosen_line(front: Front, xref: str = "paper") -> list[dict[str, Any]]:
    """A shape, because Plotly's own lines are one pixel wide and would hide it."""
    if front.chosen is None:
        return []
    width = len(front.names) - 1 if xref == "paper" else 1
    corners = (f"{axis / width},{height:.5f}" for axis, height in enumerate(front.heights[front.chosen]))
    line = {"type": "path", "path": "M" + "L".join(corners), "xref": xref, "yref": "paper"}
    return [
        line | {"line": {"color": LIGHT.paper, "width": 6}},
        line | {"line": {"color": LIGHT.accent, "width": 3.5}, "name": "Chosen plan"},
    ]


def _lines(front: Front, plans: NDArray[np.bool_], colour: str) -> Trace:
    heights = front.heights[plans].round(4).tolist()
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [*range(len(front.names)), None] * len(heights),
        "y": [height for row in heights for height in (*row, None)],
        "line": {"color": colour, "width": 1},
    }


def _plain_axes(front: Front) -> list[dict[str, Any]]:
    shapes = []
    for column, (bottom, top) in enumerate(front.ranges.tolist()):
        axis = {"type": "line", "x0": column, "x1": column}
        shapes.append(axis | {"y0": 0, "y1": 1, "line": {"color": LIGHT.ink, "width": 1}})
        if limits := _brush(front, column):
            low, high = ((limit - bottom) / (top - bottom) for limit in limits)
            shapes.append(axis | {"y0": low, "y1": high, "line": {"color": "magenta", "width": 6}})
    return shapes


def _axis_texts(front: Front) -> list[dict[str, Any]]:
    texts = []
    for column, name in enumerate(front.names):
        values = front.values[:, column]
        least, most = (chart_text(format_measure(name, v, front.shop)) for v in (values.min(), values.max()))
        place = {"x": column, "yref": "paper", "showarrow": False}
        texts.append(place | {"y": 1, "yanchor": "bottom", "text": f"{front.axis_title(name)}<br>{most}"})
        texts.append(place | {"y": 0, "yanchor": "top", "text": least})
    return texts


def _details(front: Front, plan: int) -> str:
    values = (
        chart_text(f"{measure_name(name, front.shop)}: {format_measure(name, value, front.shop)}")
        for name, value in zip(front.names, front.values[plan].tolist(), strict=True)
    )
    return "<br>".join([f"<b>Plan {front.plans[plan] + 1}</b>, score {front.scores[plan]:.3f}", *values])
