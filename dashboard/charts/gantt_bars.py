"""The bars of a Gantt chart: runs, setups, and the outlines that single some of them out."""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboard.charts.gantt_view import BAR_HEIGHT, GanttView
from dashboard.charts.theme import TRANSPARENT, Trace
from dashboard.wording.text import chart_text, column_title, format_duration
from solver.model.due_dates import describe_due
from solver.model.lots import pieces_done
from solver.model.measure import job_columns

_FADED = 0.22
_MOST_COLUMNS, _LONGEST_LINE = 8, 80  # of an order's own, in hover text
_LONGEST_KEY = 12
_HATCHING = "#b3261e"  # shows on every job's colour, and in the legend of either theme


def run_bars(view: GanttView, highlight: Collection[int]) -> Trace:
    """A bar for each operation, in its job's colour. `meta` is for the scripts that label and drag them."""
    plan = view.plan
    shown = view.shown(np.arange(len(plan.start)))
    marker: dict[str, Any] = {
        "color": np.array(view.job_colours, dtype=object)[view.job_of[shown]],
        "line": {"color": view.colours.paper, "width": 0.5},
        "opacity": _opacity(shown, highlight),
    }
    operations = shown.tolist()
    return view.bars(
        "Run",
        view.row_of[shown],
        plan.start[shown],
        plan.end[shown],
        marker=marker,
        showlegend=False,
        hovertext=[_details(view, index) for index in operations],
        meta={
            "role": "runs",
            "operations": operations,
            "labels": [_labels(view, index) for index in operations],
            "targets": _target_rows(view, operations),
        },
    )


def setup_bars(view: GanttView, highlight: Collection[int]) -> Trace:
    """Thin grey bars, so that a setup is never taken for a run."""
    plan, shop = view.plan, view.shop
    shown = view.shown(np.flatnonzero(plan.setup_start < plan.start))
    hover = [
        f"<b>Setup</b> for {_title(view, index)}<br>From {shop.describe_time(plan.setup_start[index])}, "
        f"{format_duration(view.measures.setup[index], shop)}"
        for index in shown.tolist()
    ]
    return view.bars(
        "Setup",
        view.row_of[shown],
        plan.setup_start[shown],
        plan.start[shown],
        width=BAR_HEIGHT / 2,
        marker={"color": view.colours.muted, "opacity": _opacity(shown, highlight)},
        hovertext=hover,
    )


def late_outlines(view: GanttView, highlight: Collection[int]) -> Trace:
    """A heavy outline on every bar of a late job."""
    late = view.shown(np.flatnonzero(view.tardiness[view.job_of]))
    faded = {"opacity": _FADED} if highlight else {}
    return _outlines(view, "Late job", late, view.colours.ink) | faded


def overdue_hatching(view: GanttView, highlight: Collection[int]) -> Trace:
    """Hatching over the work that is done after its job's due date."""
    plan = view.plan
    due = job_columns(view.shop).due[view.job_of]
    shown = view.shown(np.flatnonzero(plan.end > due))
    start = np.maximum(plan.start[shown], due[shown])
    pattern = {"shape": "/", "fgcolor": _HATCHING, "fgopacity": 0.7, "size": 7, "solidity": 0.2}
    marker = {"color": TRANSPARENT, "pattern": pattern, "opacity": _opacity(shown, highlight)}
    return view.bars("Past due", view.row_of[shown], start, plan.end[shown], marker=marker)


def chain_outlines(view: GanttView, highlight: Collection[int]) -> Trace:
    """An outline on the highlighted operations."""
    return _outlines(view, "Chain", view.shown(sorted(highlight)), view.colours.accent)


def colour_key(view: GanttView) -> list[Trace]:
    """Legend entries for the colours of a column, while they are few enough to tell apart."""
    entries = view.colour_key.items() if len(view.colour_key) <= _LONGEST_KEY else ()
    blank = {"type": "scatter", "mode": "markers", "x": [None], "y": [None]}
    return [
        blank | {"name": chart_text(text[:24]), "marker": {"symbol": "square", "size": 12, "color": colour}}
        for text, colour in entries
    ]


def _opacity(operations: NDArray[np.int64], highlight: Collection[int]) -> Any:
    return np.where(np.isin(operations, list(highlight)), 1, _FADED).tolist() if highlight else 1


def _outlines(view: GanttView, name: str, operations: NDArray[np.int64], colour: str) -> Trace:
    plan = view.plan
    marker = {"color": TRANSPARENT, "line": {"color": colour, "width": 2 if len(plan.start) < 1000 else 1}}
    rows = view.row_of[operations]
    return view.bars(name, rows, plan.start[operations], plan.end[operations], marker=marker)


def _title(view: GanttView, index: int) -> str:
    job, operation = view.shop.operations[index]
    return chart_text(f"{job.name} · {operation.label} {operation.name}".strip())


def _details(view: GanttView, index: int) -> str:
    plan, shop = view.plan, view.shop
    job, _ = shop.operations[index]
    work = f"Runs {format_duration(view.measures.run[index], shop)}"
    if setup := view.measures.setup[index]:
        work += f" after a setup of {format_duration(setup, shop)}"
    if wait := view.measures.wait[index]:
        work += f", then waits {format_duration(wait, shop)}"
    lines = [
        f"<b>{_title(view, index)}</b>",
        f"On {chart_text(shop.machines[plan.machine[index]].name)}",
        f"{shop.describe_time(plan.start[index])} to {shop.describe_time(plan.end[index])}",
        work,
    ]
    if job.quantity != 1:
        made = pieces_done(shop)[index] if view.status.get(index) != "done" else 0
        lines.append(f"Quantity {job.quantity:.10g}" + (f", {made:.10g} done" if made else ""))
    own = [(name, texts[view.job_of[index]]) for name, texts in view.order_texts.items()]
    filled = [f"{column_title(name)}: {text}"[:_LONGEST_LINE] for name, text in own if text]
    lines += map(chart_text, filled[:_MOST_COLUMNS])
    if job.due is not None:
        late = view.tardiness[view.job_of[index]]
        verdict = f"<b>late by {format_duration(late, shop)}</b>" if late else "on time"
        lines.append(f"Job due {describe_due(shop, job.due)}: {verdict}")
    if index in view.status:
        lines.append(view.status[index].capitalize())
    return "<br>".join(lines)


def _labels(view: GanttView, index: int) -> list[str]:
    """Unescaped candidates for a bar's label, the fullest first."""
    job, operation = view.shop.operations[index]
    if view.by == "job":
        machine = view.shop.machines[view.plan.machine[index]].name
        return [f"{operation.label} · {machine}", machine]
    flag = "! " if view.tardiness[view.job_of[index]] else ""
    names = (f"{job.name} · {operation.label}", job.name, view.short_names[view.job_of[index]])
    return [flag + name for name in dict.fromkeys(names)]


def _target_rows(view: GanttView, operations: list[int]) -> list[list[int]]:
    """The rows that each bar may be dragged to."""
    if view.by == "job":
        return [[row] for row in view.row_of[operations].tolist()]
    row = {view.shop.machines[machine].name: place for place, machine in enumerate(view.rows)}
    options = (view.shop.operations[index][1].options for index in operations)
    return [[row[way.machine] for way in ways if way.machine in row] for ways in options]
