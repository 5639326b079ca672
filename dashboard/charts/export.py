"""A Gantt chart as one HTML file that opens with no network."""

from html import escape
from importlib.resources import files

from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_view import Grouping
from dashboard.charts.theme import FONT, LIGHT, PLOTLY_CONFIG
from dashboard.wording.risk import assumption, risk_headline
from dashboard.wording.text import MEASURE_LABELS, format_measure
from solver.decision.risk import Risk
from solver.model.plan import Plan

LABEL_SCRIPT = files("dashboard.charts").joinpath("gantt_labels.js").read_text(encoding="utf-8")

_START = """
const plot = document.getElementById("gantt");
keepLabelled(plot);
document.getElementById("png").onclick = () =>
  savePng(Plotly, figureWithLabels(plot), plot._fullLayout, "gantt");
"""
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Schedule</title>
<link rel="icon" href="data:,">
<style>
body {{ font-family: {font}; color: {ink}; background: white; margin: 1.5rem; }}
dl {{ display: flex; flex-wrap: wrap; gap: 0.5rem 2.5rem; }}
dd {{ margin: 0; font-size: 1.3rem; }}
</style>
</head>
<body>
<h1>Schedule</h1>
<dl>{values}</dl>
<p>Drag across the chart to zoom, and double-click to see it whole. Point at a bar for its details.
<button id="png">Download PNG</button></p>
{chart}
{risk}
</body>
</html>
"""


def gantt_html(
    plan: Plan, by: Grouping = "machine", colour_by: str | None = None, risk: Risk | None = None
) -> str:
    """The plan's six values and its chart. The same plan always gives the same bytes."""
    figure = gantt_figure(plan, by=by, colour_by=colour_by, risk=risk).update_layout(
        paper_bgcolor=LIGHT.paper
    )
    chart = figure.to_html(
        config=PLOTLY_CONFIG | {"displayModeBar": False, "doubleClick": "reset"},
        include_plotlyjs=True,
        full_html=False,
        div_id="gantt",
        post_script=LABEL_SCRIPT + _START,
    )
    values = "".join(
        f"<div><dt>{escape(MEASURE_LABELS[name])}</dt>"
        f"<dd>{escape(format_measure(name, value, plan.shop))}</dd></div>"
        for name, value in plan.objectives._asdict().items()
    )
    note = f"<p>{escape(risk_headline(risk))} {escape(assumption(risk.variation))}</p>" if risk else ""
    return _PAGE.format(font=FONT, ink=LIGHT.ink, values=values, chart=chart, risk=note)
