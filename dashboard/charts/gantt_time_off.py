"""Shading for the hours in which no work is done."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from dashboard.charts.closed_time import gaps, longest, stints, working_time
from dashboard.charts.gantt_view import GanttView
from dashboard.charts.theme import LIGHT, TRANSPARENT, Trace
from dashboard.wording.text import chart_text
from solver.model.timing.calendar import Calendar, Span, merge_spans, without
from solver.model.timing.working_hours import machine_calendars, resource_calendars

_MOST_SHADES = 4000  # a plan may run for years; past this the shortest breaks are left out


class _Shade(NamedTuple):
    middle_row: float
    rows: int
    start: int
    end: int


def time_off_shading(view: GanttView) -> Trace:
    """Drawn over the runs, so that a bar fades where its work pauses.

    A row is shaded outside its own hours, and where its work waits for a machine or a person to be back.
    """
    around = view.axis.whole.with_room_to_pan()
    hours = _row_hours(view)
    bands = [(calendars, len(list(rows))) for calendars, rows in groupby(hours)]
    off = {own: _off_outside_folds(view, own, around) for own in set(hours)}
    shades: list[_Shade] = []
    top = 0
    for own, height in bands:
        spans = longest(off[own], _MOST_SHADES // len(bands))
        shades += [_Shade(top + (height - 1) / 2, height, *span) for span in spans]
        top += height
    shades += islice(_pauses(view, hours, off), _MOST_SHADES)
    middle, heights, start, end = np.array(shades).reshape(-1, 4).T
    style = {"marker": {"color": LIGHT.time_off}, "meta": {"role": "time off"}}
    return view.bars("Time off", middle, start, end, width=heights.tolist(), **style)


def fold_strips(view: GanttView) -> Trace:
    """A strip down the chart for each fold, and a band along its top where the time is only narrowed."""
    axis, count, describe = view.axis, len(view.rows.names), view.shop.describe_time
    strips = [((count - 1) / 2, float(count), "Closed", *span) for span in axis.folds]
    strips += [(-0.52, 0.16, "Outside the shifts", *span) for span in axis.narrowed]
    middle, height, _, start, end = zip(*strips, strict=True) if strips else [()] * 5
    hover = [f"<b>{name}</b><br>{describe(low)} to {describe(high)}" for *_, name, low, high in strips]
    style = {"width": height, "marker": {"color": LIGHT.closed}, "hovertext": hover}
    return view.bars("Closed, not to scale", middle, start, end, **style)


def downtime_outlines(view: GanttView) -> Trace:
    """Breakdowns, maintenance and absences on their own rows, with their reasons."""
    shop = view.shop
    stops = [
        (row, stop)
        for row, owner in enumerate(view.rows.owners)
        for stop in shop.downtime
        if stop.machine and stop.machine in _known_as(view, owner)
    ]
    name = "Away" if view.by == "person" else "Down"
    hover = [
        f"<b>{chart_text(stop.reason or name)}</b><br>"
        f"{shop.describe_time(stop.start)} to {shop.describe_time(stop.end)}"
        for _, stop in stops
    ]
    pattern = {"shape": "x", "fgcolor": LIGHT.alert, "fgopacity": 0.5, "size": 8, "solidity": 0.12}
    return view.bars(
        name,
        [place for place, _ in stops],
        [stop.start for _, stop in stops],
        [stop.end for _, stop in stops],
        width=0.94,
        marker={"color": TRANSPARENT, "pattern": pattern, "line": {"color": LIGHT.alert, "width": 1}},
        hovertext=hover,
    )


def _known_as(view: GanttView, owner: int) -> tuple[str, ...]:
    if view.by in ("person", "tool"):
        return view.shop.resources[owner].name, view.shop.resources[owner].group
    return (view.shop.machines[owner].name,) if view.by == "machine" else ()


def _row_hours(view: GanttView) -> list[frozenset[Calendar]]:
    """A row is open while any of its calendars is. One with no hours of its own takes the machines'."""
    machines, owners = machine_calendars(view.shop), view.rows.owners
    if view.by == "machine":
        return [frozenset([machines[owner]]) for owner in owners]
    in_use = frozenset(machines[machine] for machine in np.unique(view.plan.machine))
    if view.by == "job":
        return [in_use] * len(owners)
    own = resource_calendars(view.shop)
    return [in_use if own[owner].is_continuous else frozenset([own[owner]]) for owner in owners]


def _off_outside_folds(view: GanttView, hours: frozenset[Calendar], span: Span) -> list[Span]:
    return gaps(merge_spans([*working_time(hours, span), *view.axis.folds]), span)


def _pauses(
    view: GanttView, hours: list[frozenset[Calendar]], off: dict[frozenset[Calendar], list[Span]]
) -> Iterator[_Shade]:
    """Where work stops though its row is open."""
    plan = view.plan
    paused = plan.end - plan.setup_start > view.measures.setup + view.measures.run
    shaded = {
        own: np.array(merge_spans([*spans, *view.axis.folds])).reshape(-1, 2) for own, spans in off.items()
    }
    for index, start, end, calendar in stints(plan):
        row = (view.row_of if start >= plan.start[index] else view.rows.of_setup)[index]
        if row < 0 or not paused[index] or hours[row] == {calendar}:
            continue
        if view.by == "job" and index and view.job_of[index - 1] == view.job_of[index]:
            start = max(start, int(plan.end[index - 1]))  # the job may run elsewhere meanwhile
        near = shaded[hours[row]]
        near = near[(near[:, 0] < end) & (near[:, 1] > start)]
        for pause in without(calendar.time_off(start, end), near.tolist()):
            yield _Shade(row, 1, *pause)
