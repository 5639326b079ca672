"""The bars of a Gantt chart: runs, setups, and the outlines that single some of them out."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboard.charts import gantt_text
from dashboard.charts.gantt_view import BAR_HEIGHT, GanttView
from dashboard.charts.theme import LIGHT, TRANSPARENT, Trace
from dashboard.charts.unknown_times import unknown_times
from dashboard.wording.text import chart_text
from solver.model.shop_arrays import job_columns
from solver.model.timing.working_hours import machine_calendars

_FADED, _DONE = 0.16, 0.4  # opacities; labels.js leaves the fainter kind without a label
_LONGEST_KEY = 12
_HATCHING = "#b3261e"  # shows on every job's colour, and in the legend of either theme


def run_bars(view: GanttView) -> Trace:
    """A bar for each operation, in its job's colour. `meta` is for the scripts that label and drag them."""
    plan = view.plan
    shown = view.shown(np.arange(len(plan.start)))
    operations = shown.tolist()
    return view.bars(
        "Run",
        view.row_of[shown],
        plan.start[shown],
        plan.end[shown],
        marker=_in_job_colours(view, shown) | {"line": {"color": LIGHT.paper, "width": 0.5}},
        showlegend=False,
        hovertext=gantt_text.run_details(view, operations),
        meta=_labelled(view, shown) | {"role": "runs", "targets": _target_rows(view, operations)},
    )


def setup_bars(view: GanttView) -> Trace:
    """Thin grey bars, so that a setup is never taken for a run."""
    shown = _setups(view, by_setter=False)
    marker = {"color": LIGHT.muted, "opacity": _opacity(view, shown)}
    return _setup_trace(view, "Setup", shown, width=BAR_HEIGHT / 2.5, marker=marker)


def setter_bars(view: GanttView) -> Trace:
    """On a setter's own row the setups are the work, so they are coloured and labelled as runs are."""
    shown = _setups(view, by_setter=True)
    marker = _in_job_colours(view, shown) | {"line": {"color": LIGHT.muted, "width": 1.5}}
    meta = _labelled(view, shown) | {"role": "setups"}
    return _setup_trace(view, "Setter's setup", shown, width=BAR_HEIGHT * 0.85, marker=marker, meta=meta)


def held_boxes(view: GanttView) -> Trace:
    """An empty box from an early setup to its run: the machine can do nothing else in between."""
    plan, hours = view.plan, machine_calendars(view.shop)
    early = view.shown(np.flatnonzero(plan.setup_end < plan.start) if view.by != "person" else [])
    shown = early[[hours[plan.machine[i]].work_between(plan.setup_end[i], plan.start[i]) > 0 for i in early]]
    return view.bars(
        "Set up and held",
        view.row_of[shown],
        plan.setup_end[shown],
        plan.start[shown],
        width=BAR_HEIGHT / 2.5,
        marker={
            "color": TRANSPARENT,
            "line": {"color": LIGHT.muted, "width": 1},
            "opacity": _opacity(view, shown),
        },
        hovertext=[gantt_text.held_details(view, index) for index in shown.tolist()],
    )


def late_outlines(view: GanttView) -> Trace:
    """A heavy outline on the work that is left of a late job."""
    late = view.shown(np.flatnonzero((view.tardiness[view.job_of] > 0) & ~view.is_done))
    faded = {} if view.lit is None else {"opacity": _FADED}
    return _outlines(view, "Late order", late, LIGHT.ink) | faded


def overdue_hatching(view: GanttView) -> Trace:
    """Hatching over the work that is done after its job's due date."""
    plan = view.plan
    due = job_columns(view.shop).due[view.job_of]
    shown = view.shown(np.flatnonzero((plan.end > due) & ~view.is_done))
    start = np.maximum(plan.start[shown], due[shown])
    pattern = {"shape": "/", "fgcolor": _HATCHING, "fgopacity": 0.45, "size": 7, "solidity": 0.2}
    marker = {"color": TRANSPARENT, "pattern": pattern, "opacity": _opacity(view, shown)}
    return view.bars("Past due", view.row_of[shown], start, plan.end[shown], marker=marker)


def chain_outlines(view: GanttView) -> Trace:
    """An outline on the operations that decide an order's finish."""
    return _outlines(view, "Chain", view.shown(sorted(set(view.focus.chain))), LIGHT.accent)


def colour_key(view: GanttView) -> list[Trace]:
    """Legend entries for the colours of a column, while they are few enough to tell apart."""
    entries = view.colour_key.items() if len(view.colour_key) <= _LONGEST_KEY else ()
    blank = {"type": "scatter", "mode": "markers", "x": [None], "y": [None]}
    return [
        blank | {"name": chart_text(text[:24]), "marker": {"symbol": "square", "size": 12, "color": colour}}
        for text, colour in entries
    ]


def _setups(view: GanttView, *, by_setter: bool) -> NDArray[np.int64]:
    plan = view.plan
    on_setters_row = (plan.setter >= 0) & (view.by == "person")
    drawn = (plan.setup_start < plan.setup_end) & (view.rows.of_setup >= 0) & ~unknown_times(view.shop).setup
    return np.flatnonzero(drawn & (on_setters_row == by_setter))


def _setup_trace(view: GanttView, name: str, operations: NDArray[np.int64], **style: Any) -> Trace:
    start, end = view.plan.setup_start[operations], view.plan.setup_end[operations]
    hover = [gantt_text.setup_details(view, index) for index in operations.tolist()]
    return view.bars(name, view.rows.of_setup[operations], start, end, hovertext=hover, **style)


def _in_job_colours(view: GanttView, operations: NDArray[np.int64]) -> Trace:
    colours = np.array(view.job_colours, dtype=object)[view.job_of[operations]]
    return {"color": colours, "opacity": _opacity(view, operations)}


def _labelled(view: GanttView, operations: NDArray[np.int64]) -> dict[str, Any]:
    return {
        "operations": operations.tolist(),
        "jobs": view.job_of[operations].tolist(),
        "labels": [gantt_text.labels(view, index) for index in operations.tolist()],
    }


def _opacity(view: GanttView, operations: NDArray[np.int64]) -> Any:
    done = view.is_done[operations]
    if view.lit is not None:
        return np.where(np.isin(operations, list(view.lit)), np.where(done, _DONE, 1), _FADED).tolist()
    return np.where(done, _DONE, 1).tolist() if done.any() else 1


def _outlines(view: GanttView, name: str, operations: NDArray[np.int64], colour: str) -> Trace:
    plan = view.plan
    marker = {"color": TRANSPARENT, "line": {"color": colour, "width": 1.5}}
    rows = view.row_of[operations]
    return view.bars(name, rows, plan.start[operations], plan.end[operations], marker=marker)


def _target_rows(view: GanttView, operations: list[int]) -> list[list[int]]:
    """The rows that each bar may be dragged to."""
    if view.by != "machine":
        return [[row] for row in view.row_of[operations].tolist()]
    row = {name: place for place, name in enumerate(view.rows.names)}
    options = (view.shop.operations[index][1].options for index in operations)
    return [[row[way.machine] for way in ways if way.machine in row] for ways in options]
