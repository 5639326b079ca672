"""Colours, layout and Plotly settings that every chart shares."""

from colorsys import hls_to_rgb
from typing import Any, NamedTuple

import plotly.graph_objects as go

Trace = dict[str, Any]

PLOTLY_CONFIG: dict[str, Any] = {
    "showSendToCloud": False,  # on by default, and it uploads the chart
    "displaylogo": False,
    "showTips": False,
}
FONT = "Source Sans, Source Sans Pro, Segoe UI, Helvetica, Arial, sans-serif"
TRANSPARENT = "rgba(0,0,0,0)"


class Palette(NamedTuple):
    """The colours that differ by theme. All are distinct, so that the browser can swap one for its twin."""

    ink: str
    muted: str
    grid: str
    paper: str
    time_off: str
    alert: str
    accent: str
    closed: str


LIGHT = Palette(
    "#1f2937",
    "#8a94a3",
    "#e5e8ed",
    "#ffffff",
    "rgba(228,232,238,0.84)",
    "#c62828",
    "#e8590c",
    "rgba(190,197,208,0.8)",
)
DARK = Palette(
    "#f1f3f6",
    "#7d8796",
    "#2f3642",
    "#11171b",
    "rgba(40,48,57,0.86)",
    "#ff7b72",
    "#ff9f43",
    "rgba(74,85,99,0.85)",
)

_FIRST_JOB_COLOURS = (
    *("#7db7e8", "#f6b26b", "#8fd19e", "#f29b9b", "#c3a6e8", "#f3dc6f"),
    *("#6fd3d0", "#f5b5dc", "#c9a987", "#c2dc6e", "#a9b4f7", "#c4e3f5"),
)
_GOLDEN_TURN = 0.381966  # keeps each new hue far from the ones before it
# Lightness and saturation. Hues come close again after 8, 13, 21 and 34 turns, and 5 divides none of these.
_SHADES = ((0.68, 0.62), (0.86, 0.8), (0.7, 0.34), (0.77, 0.85), (0.81, 0.42))


class Heading(NamedTuple):
    """What a chart that leaves the page is called: the scenario, and the plan's name. Not escaped."""

    title: str = "Schedule"
    plan: str = ""


def palette(dark: bool) -> Palette:
    """The colours for a light or a dark page."""
    return DARK if dark else LIGHT


def job_colour(position: int) -> str:
    """One of an endless row of colours, in which neighbours differ clearly."""
    if position < len(_FIRST_JOB_COLOURS):
        return _FIRST_JOB_COLOURS[position]
    lightness, saturation = _SHADES[position % len(_SHADES)]
    channels = hls_to_rgb(position * _GOLDEN_TURN % 1, lightness, saturation)
    return "#" + "".join(f"{round(channel * 255):02x}" for channel in channels)


def themed_figure(traces: list[Trace], colours: Palette, **layout: Any) -> go.Figure:
    """A figure that takes the page's background."""
    shared = {
        "template": "none",
        "paper_bgcolor": TRANSPARENT,
        "plot_bgcolor": TRANSPARENT,
        "font": {"family": FONT, "size": 13, "color": colours.ink},
        "hovermode": "closest",
        "hoverlabel": {
            "align": "left",
            "bgcolor": colours.paper,
            "bordercolor": colours.muted,
            "font": {"family": FONT, "color": colours.ink},
        },
        "modebar": {"bgcolor": TRANSPARENT, "color": colours.muted, "activecolor": colours.ink},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 12}},
    }
    return go.Figure(traces, shared | layout)
