"""Several runs' plans in one scatter plot."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from dashboard.charts.theme import LIGHT, Trace, themed_figure
from dashboard.wording.text import chart_text, measure_label
from solver.model.objectives import MEASURES
from solver.model.shop import Shop

# Shapes as well as colours tell the sides apart.
_STYLES = (
    *(("#2b8cbe", "circle"), ("#e69f00", "diamond"), ("#009e73", "square")),
    *(("#cc79a7", "triangle-up"), ("#8e6fd8", "cross"), ("#a6761d", "x")),
)
_COLUMNS = (*MEASURES, "score")


class Cloud(NamedTuple):
    """A run's plans with their scores, and the one plan of it that is compared."""

    name: str
    values: NDArray[np.float64]
    scores: NDArray[np.float64]
    marked: NDArray[np.float64]
    marked_score: float


def fronts_figure(clouds: Sequence[Cloud], shop: Shop, across: str, up: str, *, one_run: bool) -> go.Figure:
    """`across` and `up` are objectives or "score". With `one_run` the clouds are the same, and drawn once."""

    def points(name: str, values: NDArray[np.float64], scores: Any, texts: list[str], **marker: Any) -> Trace:
        table = np.column_stack([values, scores])
        return {
            "type": "scatter",
            "mode": "markers",
            "name": chart_text(name),
            "legendgroup": chart_text(name),
            "x": table[:, _COLUMNS.index(across)].tolist(),
            "y": table[:, _COLUMNS.index(up)].tolist(),
            "hovertext": [
                f"{chart_text(text)}<br>Score {score:.3f}" for text, score in zip(texts, scores, strict=True)
            ],
            "hoverinfo": "x+y+text",
            "marker": marker,
        }

    small: list[Trace] = []
    large: list[Trace] = []
    for cloud, (colour, symbol) in zip(clouds, cycle(_STYLES), strict=False):
        if not (one_run and small):
            name = "All plans" if one_run else cloud.name
            texts = [f"{name}: plan {number + 1}" for number in range(len(cloud.values))]
            style = {"color": LIGHT.muted if one_run else colour, "symbol": symbol, "size": 6, "opacity": 0.5}
            small.append(points(name, cloud.values, cloud.scores, texts, **style) | {"showlegend": one_run})
        style = {"color": colour, "symbol": symbol, "size": 16, "line": {"color": LIGHT.ink, "width": 2}}
        large.append(
            points(cloud.name, cloud.marked[np.newaxis], [cloud.marked_score], [cloud.name], **style)
        )
    return themed_figure(
        small + large,
        LIGHT,
        height=360,
        margin={"l": 60, "r": 12, "t": 30, "b": 44},
        showlegend=True,
        xaxis=_axis(across, shop),
        yaxis=_axis(up, shop),
    )


def _axis(name: str, shop: Shop) -> dict[str, Any]:
    title = "Score, higher is better" if name == "score" else f"{measure_label(name, shop)}, lower is better"
    return {
        "title": {"text": chart_text(title), "standoff": 8},
        "gridcolor": LIGHT.grid,
        "zeroline": False,
        "automargin": True,
        "tickformat": ",.8~r",
    }
