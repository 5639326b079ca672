"""The Python side of the chart component."""

from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import plotly.graph_objects as go
import streamlit as st
from plotly.offline import get_plotlyjs

from dashboard.charts.scripts import GANTT_SCRIPT, GANTT_STYLE
from dashboard.charts.theme import DARK, LIGHT, PLOTLY_CONFIG, Heading
from dashboard.wording.text import safe_file_name

Limits = dict[str, tuple[float, float]]

_SCRIPTS = ("library.js", "theme.js", "gantt_drag.js", "brush.js", "png.js", "chart.js")
_LIBRARY_SENT = "chart_library_sent"


class Drag(NamedTuple):
    """A bar dropped on a row of the chart, `shift` seconds later than it was.

    `pixel` is the seconds in one pixel: the drop is no more exact than that.
    """

    operation: int
    row: int
    shift: float
    pixel: float


class GanttControls(NamedTuple):
    """The `heading` of a Gantt chart's PNG, and what a drag does.

    When `scroll_token` changes, the page scrolls to the container whose key is `scroll_to`.
    """

    heading: Heading
    on_drag: Callable[[Drag], None]
    scroll_to: str
    scroll_token: str


def show_chart(
    figure: go.Figure,
    key: str,
    *,
    description: str = "Chart",
    without_webgl: go.Figure | None = None,
    gantt: GanttControls | None = None,
    on_pick: Callable[[int], None] | None = None,
    on_brush: Callable[[Limits], None] | None = None,
) -> None:
    """Draw a figure in the page's theme. The callbacks run before the page is drawn again.

    `on_pick` gets a clicked bar's operation, or a clicked point's `customdata`. `on_brush` gets the
    limits on all axes. `without_webgl` stands in for the figure where the browser has no WebGL.
    """
    listeners: dict[str, Callable[[Any], None]] = {"library": _send_library_again}
    if on_pick:
        listeners["pick"] = lambda value: on_pick(int(value))
    if on_brush:
        listeners["brush"] = lambda axes: on_brush({name: (low, high) for name, low, high in axes["limits"]})
    if gantt:
        listeners["drag"] = lambda value: gantt.on_drag(Drag(**value))
    data = {
        "key": key,
        "description": description,
        "figure": figure.to_json(),
        "withoutWebgl": without_webgl.to_json() if without_webgl else None,
        "config": PLOTLY_CONFIG,
        "palettes": {"light": LIGHT._asdict(), "dark": DARK._asdict()},
        "pngName": gantt and f"{safe_file_name(gantt.heading.title)}-gantt",
        "heading": gantt and gantt.heading._asdict(),
        "reveal": gantt and {"key": gantt.scroll_to, "token": gantt.scroll_token},
        "height": figure.layout.height or 450,
        "events": list(listeners),
        # Nearly 5 MB, so it goes once a visit rather than with each chart.
        "library": None if st.session_state.get(_LIBRARY_SENT) else get_plotlyjs(),
    }
    callbacks = {f"on_{event}_change": _relay(key, event, listener) for event, listener in listeners.items()}
    _component()(key=key, data=data, **callbacks)
    st.session_state[_LIBRARY_SENT] = True


def png_button(chart_key: str, label: str = "Chart (PNG)") -> None:
    """A button that saves a Gantt chart as a PNG. png.js knows it by its key, and does the work."""
    st.button(label, key=f"{chart_key}-png", icon=":material/image:")


def _relay(key: str, event: str, listener: Callable[[Any], None]) -> Callable[[], None]:
    def callback() -> None:
        value = st.session_state[key].get(event)
        if value is not None:
            listener(value)

    return callback


def _send_library_again(_: object) -> None:
    st.session_state[_LIBRARY_SENT] = False


@cache
def _component() -> Callable[..., object]:
    folder = files("dashboard.charts.component")
    scripts = [GANTT_SCRIPT, *(folder.joinpath(name).read_text(encoding="utf-8") for name in _SCRIPTS)]
    return st.components.v2.component(
        "shopfront_chart",
        js="\n".join(scripts),
        css=GANTT_STYLE + folder.joinpath("chart.css").read_text(encoding="utf-8"),
        isolate_styles=False,  # Plotly puts its styles in the document's head
    )
