"""A Gantt chart as one HTML file that opens with no network."""

from html import escape

from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_rows import Grouping
from dashboard.charts.gantt_view import Framing, Marking
from dashboard.charts.scripts import GANTT_SCRIPT, GANTT_STYLE
from dashboard.charts.theme import FONT, LIGHT, PLOTLY_CONFIG, Heading
from dashboard.wording.risk import assumption, risk_headline
from dashboard.wording.text import MEASURE_LABELS, format_measure, late_orders
from solver.model.plan import Plan

_START = """
const plot = document.getElementById("gantt");
const chart = { plot, root: plot.parentElement, homeRange: [...plot.layout.xaxis.range] };
chart.root.style.position = "relative";
addZoomButtons(chart, "Point at a bar for its details and its route. Drag across the chart to zoom.");
keepOverlaid(plot);
const [title, plan] = ["h1", "p"].map((tag) => document.querySelector(tag).textContent);
document.getElementById("png").onclick = () =>
  saveSheet(JSON.parse(JSON.stringify({ data: plot.data, layout: plot.layout })), { title, plan }, "gantt");
"""
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
body {{ font-family: {font}; color: {ink}; background: white; margin: 1.5rem; }}
dl {{ display: flex; flex-wrap: wrap; gap: 0.5rem 2.5rem; }}
dd {{ margin: 0; font-size: 1.3rem; }}
:root {{ --st-primary-color: {accent}; --st-border-color: {muted}; --st-background-color: white; }}
{style}
</style>
</head>
<body>
<h1>{title}</h1>
<p>{plan}</p>
<dl>{values}</dl>
<p><button id="png">Download PNG</button></p>
{chart}
{risk}
</body>
</html>
"""


def gantt_html(
    plan: Plan, by: Grouping = "machine", marking: Marking = Marking(), heading: Heading = Heading()
) -> str:
    """The plan's six values and its chart, under a title and the plan's name.

    The same plan always gives the same bytes."""
    figure, risk = gantt_figure(plan, Framing(by), marking=marking), marking.risk
    chart = figure.to_html(
        config=PLOTLY_CONFIG | {"displayModeBar": False, "doubleClick": False},
        include_plotlyjs=True,
        full_html=False,
        div_id="gantt",
        post_script=GANTT_SCRIPT + _START,
    )
    values = "".join(
        f"<div><dt>{escape(MEASURE_LABELS[name])}</dt>"
        f"<dd>{escape(format_measure(name, value, plan.shop))}</dd></div>"
        for name, value in plan.objectives._asdict().items()
    )
    if risk:
        values += f"<div><dt>Expected late orders</dt><dd>{late_orders(risk.expected_late)}</dd></div>"
    note = f"<p>{escape(risk_headline(risk))} {escape(assumption(risk))}</p>" if risk else ""
    title, name = map(escape, heading)
    return _PAGE.format(
        font=FONT,
        style=GANTT_STYLE,
        **LIGHT._asdict(),
        title=title,
        plan=name,
        values=values,
        chart=chart,
        risk=note,
    )
