"""The dispatch lists as a page to print: each machine and each person starts a new sheet of paper."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime, timedelta
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from solver.model.plan import Plan
from solver.model.shop import DAY, ROLES, Downtime, Shop, per_shop
from solver.model.timing.calendar import ALL_WEEK, Calendar
from solver.model.timing.working_hours import machine_calendars
from solver.reports.frames import dispatch_frame
from solver.reports.resources import duties_frame
from solver.reports.times import day_column, days_worked

Day = date | int  # a value of `dispatch_frame`'s `day` column
_Row = dict[Any, Any]

# A browser repeats a table's head on every page, so the name, the day and the issue stand there.
_STYLE = """
body { font: 14px/1.35 system-ui, sans-serif; color: #111; background: #fff; margin: 2em }
section + section { break-before: page; margin-top: 3em }
table { border-collapse: collapse; width: 100%; margin-bottom: 1.5em }
thead, tr { break-inside: avoid }
th, td { border: 1px solid #999; padding: 4px 5px; text-align: left }
td { max-width: 14em; overflow-wrap: break-word }
td:first-child { min-width: 6.5em }
th { background: #eee }
thead td { border: 0; padding: 0 0 4px }
td[colspan] { max-width: 0 }
header { display: flex; align-items: baseline; gap: 1.2em }
h1 { font-size: 22px; margin: 0 }
h2 { font-size: 16px; margin: 0; flex: 1 }
header p { margin: 0; text-align: right; flex: none }
.late, .stop { font-weight: bold }
.stop td { border: 2px solid #111 }
@page { size: landscape; margin: 12mm;
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 12px system-ui, sans-serif } }
@media print { body { margin: 0 1px; font-size: 11px } section + section { margin-top: 0 } }
"""
_ALWAYS = ("Order", "Operation", "Quantity", "Set up from", "Start", "End", "Due", "Goes to", "Note", "Done")
DRAFT = "DRAFT, not issued to the floor"


class _Line(NamedTuple):
    """A row of a list: the cells of some work, or else the text of a stop."""

    day: Day
    start: datetime | float
    cells: dict[str, str]
    is_late: bool = False
    stop: str = ""
    is_first: bool = False  # a stop that is already on when the day begins


def issue_label(number: int, issued_at: datetime) -> str:
    """What the lists of an issued plan carry in place of `DRAFT`."""
    return f"Issue {number} of the plan, {issued_at:%a %d %b %Y %H:%M}"


def listed_days(shop: Shop, work: pd.DataFrame) -> list[Day]:
    """The days of `dispatch_frame`, and those up to its last on which one machine or person stops."""
    days = set(work["day"])
    begun = (own[0] for stop, own in _stop_days(shop).items() if stop.machine)
    last = max(days, default=None)
    return sorted(days | {day for day in begun if last and day <= last})


def next_two_days(shop: Shop, work: pd.DataFrame) -> list[Day]:
    """The `listed_days` up to the second working day. A shop with no dates has no today, and gets them all.

    Where most work keeps to shifts, a furnace that runs on does not make Saturday a working day.
    """
    calendars = zip(shop.machine_index, machine_calendars(shop), strict=True)
    on_shifts = work[work["machine"].isin([name for name, hours in calendars if hours.weekly != ALL_WEEK])]
    working = sorted(set((on_shifts if 2 * len(on_shifts) >= len(work) else work)["day"]))
    return [day for day in listed_days(shop, work) if not shop.start or len(working) < 2 or day <= working[1]]


def stop_notices(shop: Shop, names: Collection[str], days: Collection[Day]) -> list[str]:
    """In words, the stops of these machines or people on these days."""
    return [
        _stop_text(stop, None, shop)
        for stop, own in _stop_days(shop).items()
        if any(day in own for day in days) and any(_is_stopped(name, stop, shop) for name in names)
    ]


def dispatch_html(
    plan: Plan,
    machines: Collection[str] | None = None,
    days: Collection[Day] | None = None,
    label: str = DRAFT,
    people: Collection[str] | None = (),
) -> str:
    """A page that needs no other file. Every printed page carries the `label`.

    None means all: of the machines, of the days, and of the `people`, whose sheets come last.
    """
    shop, work, duties = plan.shop, dispatch_frame(plan), duties_frame(plan)
    period = "in this plan" if days is None else "; ".join(map(_day_title, sorted(days)))
    days = listed_days(shop, work) if days is None else days
    sections, idle = [], []
    for frame, owner, names in (
        (work, "machine", shop.machine_index if machines is None else machines),
        (duties, "person", duties["person"].unique() if people is None else people),
    ):
        rows = dict(list(frame[frame["day"].isin(list(days))].groupby(owner)))
        for name in names:
            lines = list(_lines(name, rows[name].to_dict("records") if name in rows else [], days, shop))
            if lines:
                sections.append(_sheet(name, lines, shop, label))
            else:
                idle.append(name)
    if idle:  # or a missing sheet would look like a lost one, and an older list would stay in use
        head = _heading("No work", period, shop, label)
        sections.append(_table(head, [], [f"<tr><td>{escape(name)}</td></tr>" for name in idle]))
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>Dispatch list</title>'
        f"<style>{_STYLE}</style></head><body>\n"
        + "".join(f"<section>{section}</section>\n" for section in sections)
        + "</body></html>\n"
    )


def _lines(owner: str, rows: list[_Row], days: Collection[Day], shop: Shop) -> Iterator[_Line]:
    """The work, the owner's own stops, and those of others that pause this work."""
    for row in rows:
        cells = _duty_cells(row, shop) if "duty" in row else _cells(row, shop)
        yield _Line(row["day"], row["start"], cells, row["late"])
    for stop, stopped in _stop_days(shop).items():
        start, end = _point(stop.start, shop), _point(stop.end, shop)
        if stop.machine and _is_stopped(owner, stop, shop):
            hit = {day for day in days if day in stopped}
        else:
            hit = {
                row["day"]
                for row in rows
                if row["day"] in stopped
                and (not stop.machine or (row["start"] < end and start < row["end"]))
                and any(_is_stopped(row.get(role, ""), stop, shop) for role in ("machine", *ROLES))
            }
        for day in hit:
            yield _Line(day, start, {}, stop=_stop_text(stop, day, shop), is_first=day != stopped[0])


@per_shop
def _stop_days(shop: Shop) -> dict[Downtime, list[Day]]:
    """The days of each stop that is not over, earliest first. No list is read more than a year into one."""
    stops = sorted((stop for stop in shop.downtime if stop.end > shop.now), key=lambda stop: stop.start)
    starts, ends = np.array([(max(stop.start, shop.now), stop.end) for stop in stops], int).reshape(-1, 2).T
    always = [Calendar(ALL_WEEK, ())] * len(stops)
    row, day = days_worked(shop, always, starts, np.minimum(ends, starts + 366 * DAY))
    return {stop: day_column(shop, day[row == number]).tolist() for number, stop in enumerate(stops)}


def _is_stopped(name: str, stop: Downtime, shop: Shop) -> bool:
    if not stop.machine:
        return name in shop.machine_index
    group = shop.resources[shop.resource_index[name]].group if name in shop.resource_index else ""
    return stop.machine in (name, group)


def _stop_text(stop: Downtime, day: Day | None, shop: Shop) -> str:
    start, end = (_when(_point(edge, shop), day, shop) for edge in (stop.start, stop.end))
    reason = f": {stop.reason}" if stop.reason else ""
    return f"{stop.machine or 'Every machine'} is out from {start} until {end}{reason}"


def _sheet(owner: str, lines: list[_Line], shop: Shop, label: str) -> str:
    work = [line.cells for line in lines if line.cells]
    columns = [name for name in next(iter(work), ()) if name in _ALWAYS or any(cells[name] for cells in work)]
    by_day: dict[Day, list[str]] = {}
    for line in sorted(lines, key=lambda line: (line.day, not line.is_first, line.start)):
        if line.stop:
            row = f'<tr class="stop"><td colspan="{len(columns) or 1}">STOP. {escape(line.stop)}</td></tr>'
        else:
            cells = "".join(f"<td>{escape(line.cells[name])}</td>" for name in columns)
            row = f'<tr class="late">{cells}</tr>' if line.is_late else f"<tr>{cells}</tr>"
        by_day.setdefault(line.day, []).append(row)
    return "\n".join(
        _table(_heading(owner, _day_title(day), shop, label), columns, rows) for day, rows in by_day.items()
    )


def _heading(title: str, period: str, shop: Shop, label: str) -> str:
    return (
        f"<header><h1>{escape(title)}</h1><h2>{period}</h2><p><strong>{escape(label)}</strong><br>"
        f"As of {_when(_point(shop.now, shop), None, shop)}</p></header>"
    )


def _table(heading: str, columns: Sequence[str], rows: Sequence[str]) -> str:
    titles = "".join(f"<th>{name}</th>" for name in columns)
    head = f'<tr><td colspan="{len(columns) or 1}">{heading}</td></tr><tr>{titles}</tr>'
    return "\n".join([f"<table><thead>{head}</thead><tbody>", *rows, "</tbody></table>"])


def _cells(row: _Row, shop: Shop) -> dict[str, str]:
    job = shop.jobs[shop.job_index[row["job"]]]
    is_running = (job.name, row["operation"]) in _running(shop)
    has_setup = row["setup_start"] < row["start"] and not is_running
    return {
        "Order": job.name,
        "Part": job.part,
        "Customer": job.customer,
        "Operation": f"{row['operation']} {row['name']}".strip(),
        "Quantity": _quantity(row),
        "Set up from": _when(row["setup_start"], row["day"], shop) if has_setup else "",
        **_run_cells(row, shop),
        **{role.capitalize(): row.get(role, "") for role in ROLES},
        "Due": " ".join(filter(None, [_due(row["due"], shop), "LATE" * row["late"]])),
        "Goes to": row["next_machine"],
        "Details": "; ".join(f"{name}: {text}" for name, text in job.details if text),
        "Note": row["note"],
        "Done": "☐",
    }


@per_shop
def _running(shop: Shop) -> set[tuple[str, str]]:
    return {(row.job, row.operation) for row in shop.progress if row.status == "running"}


def _duty_cells(row: _Row, shop: Shop) -> dict[str, str]:
    return {
        **_run_cells(row, shop),
        "Duty": row["duty"].capitalize(),
        "Machine": row["machine"],
        "Order": row["job"],
        "Part": shop.jobs[shop.job_index[row["job"]]].part,
        "Operation": f"{row['operation']} {row['name']}".strip(),
        "Quantity": _quantity(row),
        "Tool": row["tool"],
        "Note": ", ".join(filter(None, ["LATE" * row["late"], row["note"]])),
        "Done": "☐",
    }


def _quantity(row: _Row) -> str:
    left, lot = row.get("remaining", row["quantity"]), row["quantity"]
    return f"{left:.10g} left of {lot:.10g}" if left < lot else f"{lot:.10g}"


def _run_cells(row: _Row, shop: Shop) -> dict[str, str]:
    """The pieces that are left take from now to the end, so an earlier start must not read as theirs."""
    start, end = (_when(row[edge], row["day"], shop) for edge in ("start", "end"))
    return {"Start": f"began {start}" if row["start"] < _point(shop.now, shop) else start, "End": end}


def _point(seconds: int, shop: Shop) -> datetime | float:
    return shop.start + timedelta(seconds=seconds) if shop.start else round(seconds / shop.unit_seconds, 9)


def _when(point: datetime | float, day: Day | None, shop: Shop) -> str:
    if not isinstance(point, datetime):
        return f"{round(point, 2):.12g} {shop.time_unit}"
    return f"{point:%H:%M}" if point.date() == day else f"{point:%a %d %b %H:%M}"


def _due(point: date | float | None, shop: Shop) -> str:
    if point is None or point != point:
        return ""
    return _when(point, None, shop) if isinstance(point, datetime | float) else f"{point:%a %d %b}"


def _day_title(day: Day) -> str:
    return f"{day:%A %d %B %Y}" if isinstance(day, date) else f"Day {day}"
