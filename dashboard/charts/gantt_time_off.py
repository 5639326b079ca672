"""Shading for the hours in which machines do not work."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from dashboard.charts.gantt_view import GanttView
from dashboard.charts.theme import TRANSPARENT, Trace
from dashboard.wording.text import chart_text
from solver.model.calendar import Calendar, Span, merge_spans
from solver.model.shop import WEEK
from solver.model.working_hours import machine_calendars

_MOST_SHADES = 4000  # a plan may run for years; past this the shortest breaks are left out


class _Band(NamedTuple):
    """Neighbouring rows with the same hours, shaded as one."""

    top: int
    height: int
    calendars: set[Calendar]


def time_off_shading(view: GanttView, span: Span) -> Trace:
    """Drawn over the runs, so that a bar fades where its work pauses.

    A job's row has no calendar, so it is shaded where its own work pauses or the whole shop is closed.
    """
    bands = _bands(view)
    around = (span[0] - WEEK, span[1] + WEEK)  # room to pan
    shades = [
        (band.top + (band.height - 1) / 2, band.height, start, end)
        for band in bands
        for start, end in _longest(_all_off(band.calendars, around), _MOST_SHADES // len(bands))
    ]
    if view.by == "job":
        shades += islice(_pauses(view), _MOST_SHADES)
    shades.sort(key=lambda shade: shade[2])  # the labelling script walks them in order of time
    middle, height, start, end = np.array(shades).reshape(-1, 4).T
    style = {"marker": {"color": view.colours.time_off}, "meta": {"role": "time off"}}
    return view.bars("Time off", middle, start, end, width=height.tolist(), **style)


def downtime_outlines(view: GanttView) -> Trace:
    """Breakdowns and maintenance on the machines' own rows, with their reasons."""
    shop = view.shop
    row = {shop.machines[m].name: place for place, m in enumerate(view.rows)} if view.by == "machine" else {}
    stops = [(row[stop.machine], stop) for stop in shop.downtime if stop.machine and stop.machine in row]
    hover = [
        f"<b>{chart_text(stop.reason or 'Machine down')}</b><br>"
        f"{shop.describe_time(stop.start)} to {shop.describe_time(stop.end)}"
        for _, stop in stops
    ]
    colour = view.colours.alert
    pattern = {"shape": "x", "fgcolor": colour, "fgopacity": 0.5, "size": 8, "solidity": 0.12}
    return view.bars(
        "Down",
        [place for place, _ in stops],
        [stop.start for _, stop in stops],
        [stop.end for _, stop in stops],
        width=0.94,
        marker={"color": TRANSPARENT, "pattern": pattern, "line": {"color": colour, "width": 1}},
        hovertext=hover,
    )


def _bands(view: GanttView) -> list[_Band]:
    calendars = machine_calendars(view.shop)
    if view.by == "job":
        return [_Band(0, len(view.rows), {calendars[machine] for machine in np.unique(view.plan.machine)})]
    bands, top = [], 0
    for calendar, rows in groupby(calendars[machine] for machine in view.rows):
        bands.append(_Band(top, len(list(rows)), {calendar}))
        top += bands[-1].height
    return bands


def _pauses(view: GanttView) -> Iterator[tuple[float, int, int, int]]:
    plan, calendars = view.plan, machine_calendars(view.shop)
    paused = plan.end - plan.setup_start > view.measures.setup + view.measures.run
    for index in view.shown(np.flatnonzero(paused)).tolist():
        since = int(plan.setup_start[index])
        if index and view.job_of[index - 1] == view.job_of[index]:
            since = max(since, int(plan.end[index - 1]))  # the job may run elsewhere during this setup
        for start, end in calendars[plan.machine[index]].time_off(since, int(plan.end[index])):
            yield view.row_of[index], 1, start, end


def _all_off(calendars: set[Calendar], span: Span) -> list[Span]:
    working = merge_spans(gap for one in calendars for gap in _gaps(one.time_off(*span), span))
    return _gaps(list(working), span)


def _gaps(spans: list[Span], within: Span) -> list[Span]:
    edges = [within[0], *(edge for span in spans for edge in span), within[1]]
    return [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if low < high]


def _longest(spans: list[Span], count: int) -> list[Span]:
    return sorted(sorted(spans, key=lambda span: span[0] - span[1])[:count])
