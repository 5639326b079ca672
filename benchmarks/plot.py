"""Curves of quality against time, drawn to a PNG file by Chromium."""

import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from playwright.sync_api import sync_playwright
from plotly.subplots import make_subplots

from tests.browser.conftest import FLAGS

Curves = dict[str, list[float]]

WIDTH, HEIGHT = 1000, 340
STYLES = {
    "Shopfront": ("#0072b2", "circle"),
    "CP-SAT": ("#d55e00", "square"),
    "paper's NSGA-II": ("#009e73", "diamond"),
    "pymoo NSGA-II": ("#cc79a7", "triangle-up"),
}


def save_curves(path: Path, seconds: Sequence[float], panels: Mapping[str, Curves]) -> None:
    """One panel for each measure. A run that found no schedule leaves a gap."""
    figure, named = make_subplots(1, len(panels), subplot_titles=list(panels)), set[str]()
    for column, curves in enumerate(panels.values(), 1):
        for name, values in curves.items():
            colour, symbol = STYLES[name]
            style = {
                "line_color": colour,
                "marker": {"symbol": symbol, "size": 8},
                "showlegend": name not in named,
            }
            figure.add_scatter(x=seconds, y=values, name=name, row=1, col=column, **style)
            named.add(name)
    figure.update_xaxes(type="log", tickvals=seconds, title="Time limit, s")
    figure.update_yaxes(rangemode="tozero")
    figure.update_traces(cliponaxis=False)
    figure.update_layout(
        template="plotly_white",
        width=WIDTH,
        height=HEIGHT,
        margin={"l": 40, "r": 20, "t": 40, "b": 40},
        legend={"orientation": "h", "x": 0.5, "xanchor": "center", "y": -0.25},
    )
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS).new_page()
        page.set_content(figure.to_html(config={"staticPlot": True}))
        page.locator(".main-svg").first.wait_for()
        page.locator(".plotly-graph-div").screenshot(path=path)
