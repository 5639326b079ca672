"""A Gantt chart's layer for risk: a line in each bar's hover text, and a mark on the orders at risk."""

from dashboard.charts.gantt_view import BAR_HEIGHT, GanttView
from dashboard.charts.theme import Trace
from dashboard.wording.risk import describe_job_risk
from dashboard.wording.text import chart_text
from solver.decision.risk import Risk


def with_chances(runs: Trace, view: GanttView, risk: Risk | None) -> Trace:
    """The trace of `run_bars`, with each order's chance and 90% date in its hover text."""
    if risk is None:
        return runs
    lines = [_lines(risk, job, view) for job in range(len(risk.jobs))]
    jobs = view.job_of[runs["meta"]["operations"]].tolist()
    return runs | {
        "hovertext": [text + lines[job] for text, job in zip(runs["hovertext"], jobs, strict=True)]
    }


def risk_marks(view: GanttView, risk: Risk | None) -> Trace:
    """At the end of each order that is on time on paper, but at risk. A late one has its own outline."""
    if risk is None:
        return {"x": []}
    edges = view.shop.first_operation
    jobs = [number for number, job in enumerate(risk.jobs) if job.is_at_risk and not view.tardiness[number]]
    last = view.shown([edges[job + 1] - 1 for job in jobs])
    outline = {"color": view.colours.paper, "width": 1}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "At risk",
        "x": view.axis.points(view.plan.end[last]),
        "y": (view.row_of[last] - BAR_HEIGHT / 2).tolist(),  # on the corner, clear of the label
        "marker": {"symbol": "hourglass", "size": 8, "color": view.colours.alert, "line": outline},
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{chart_text(risk.jobs[job].job)}</b>{_lines(risk, job, view)}" for job in view.job_of[last]
        ],
    }


def _lines(risk: Risk, job: int, view: GanttView) -> str:
    return "".join(f"<br>{chart_text(line)}" for line in describe_job_risk(risk.jobs[job], view.shop))
