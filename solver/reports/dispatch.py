"""The dispatch list as a page to print: one sheet of paper for each machine, and for each person."""

from collections.abc import Collection, Iterator
from datetime import date, datetime
from html import escape
from itertools import groupby
from typing import Any

import pandas as pd

from solver.model.caching import per_shop
from solver.model.plan import Plan
from solver.model.shop import ROLES, Shop
from solver.reports.frames import dispatch_frame
from solver.reports.resources import duties_frame

_STYLE = """
body { font: 14px/1.4 system-ui, sans-serif; color: #111; background: #fff; margin: 2em }
section + section { break-before: page; margin-top: 3em }
h1 { font-size: 22px; margin: 0 }
strong { float: right; font-size: 16px }
h2 { font-size: 16px; margin: 1.2em 0 .3em; break-after: avoid }
p { color: #555; margin: 0 }
table { border-collapse: collapse; width: 100%; table-layout: fixed }
th, td { border: 1px solid #999; padding: 4px 6px; text-align: left; overflow-wrap: anywhere }
th { background: #eee }
th:last-child { width: 3em }
tr { break-inside: avoid }
@page { size: landscape; margin: 12mm }
@media print { body { margin: 0; font-size: 12px } section + section { margin-top: 0 } }
"""
_ALWAYS = ("Order", "Operation", "Quantity", "Set up from", "Start", "End", "Due", "Goes to", "Note", "Done")
DRAFT = "DRAFT, not issued to the floor"


def issue_label(number: int, issued_at: datetime) -> str:
    """What the lists of an issued plan carry in place of `DRAFT`."""
    return f"Issue {number} of the plan, {issued_at:%a %d %b %Y %H:%M}"


def dispatch_html(
    plan: Plan,
    machines: Collection[str] | None = None,
    days: Collection[date | int] | None = None,
    label: str = DRAFT,
    details: Collection[str] | None = None,
    people: Collection[str] | None = (),
) -> str:
    """A page that needs no other file. `days` holds values of `dispatch_frame`'s `day` column.

    Every sheet carries the `label`. `details` chooses among the headers of `Job.details`. None means all:
    of those, of the machines and days, and of the `people`, whose sheets come last.
    """
    shop = plan.shop
    sections = [
        _section(machine, [(row["day"], _cells(row, shop, details)) for row in rows], shop, label)
        for machine, rows in _sheets(dispatch_frame(plan), "machine", machines, days)
    ]
    sections += [
        _section(person, [(row["day"], _duty_cells(row, shop)) for row in rows], shop, label)
        for person, rows in _sheets(duties_frame(plan), "person", people, days)
    ]
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>Dispatch list</title>'
        f"<style>{_STYLE}</style></head><body>\n"
        + ("\n".join(sections) or "<p>No work is planned for these machines and days.</p>")
        + "\n</body></html>\n"
    )


def _sheets(
    frame: pd.DataFrame, owner: str, names: Collection[str] | None, days: Collection[date | int] | None
) -> Iterator[tuple[str, list[dict[Any, Any]]]]:
    """Each machine's or person's rows, by day."""
    if names is not None:
        frame = frame[frame[owner].isin(list(names))]
    if days is not None:
        frame = frame[frame["day"].isin(list(days))]
    for name, rows in groupby(frame.to_dict("records"), key=lambda row: row[owner]):
        yield name, sorted(rows, key=lambda row: row["day"])


def _section(owner: str, lines: list[tuple[date | int, dict[str, str]]], shop: Shop, label: str) -> str:
    headings = [name for name in lines[0][1] if name in _ALWAYS or any(cells[name] for _, cells in lines)]
    parts = [
        f"<section><strong>{escape(label)}</strong><h1>{escape(owner)}</h1>",
        f"<p>Dispatch list as of {shop.describe_time(shop.now)}</p>",
    ]
    for day, work in groupby(lines, key=lambda line: line[0]):
        title = f"{day:%A %d %B %Y}" if isinstance(day, date) else f"Day {day}"
        parts.append(f"<h2>{title}</h2><table><thead>{_table_row('th', headings)}</thead><tbody>")
        parts.extend(_table_row("td", [cells[name] for name in headings]) for _, cells in work)
        parts.append("</tbody></table>")
    return "\n".join([*parts, "</section>"])


def _cells(row: dict[Any, Any], shop: Shop, details: Collection[str] | None) -> dict[str, str]:
    job, left = shop.jobs[shop.job_index[row["job"]]], row.get("remaining", row["quantity"])
    has_setup = row["setup_start"] < row["start"] and (job.name, row["operation"]) not in _running(shop)
    shown = [(name, text) for name, text in job.details if text and (details is None or name in details)]
    return {
        "Order": job.name,
        "Part": job.part,
        "Customer": job.customer,
        "Operation": f"{row['operation']} {row['name']}".strip(),
        "Quantity": (f"{left:.10g} left of " if left < job.quantity else "") + f"{job.quantity:.10g}",
        "Set up from": _when(row["setup_start"], row["day"], shop) if has_setup else "",
        "Start": _when(row["start"], row["day"], shop),
        "End": _when(row["end"], row["day"], shop),
        **{role.capitalize(): row.get(role, "") for role in ROLES},
        "Due": _due(row["due"], shop),
        "Goes to": row["next_machine"],
        "Details": "; ".join(f"{name}: {text}" for name, text in shown),
        "Note": row["note"],
        "Done": "☐",
    }


@per_shop
def _running(shop: Shop) -> set[tuple[str, str]]:
    return {(row.job, row.operation) for row in shop.progress if row.status == "running"}


def _duty_cells(row: dict[Any, Any], shop: Shop) -> dict[str, str]:
    return {
        "Start": _when(row["start"], row["day"], shop),
        "End": _when(row["end"], row["day"], shop),
        "Duty": row["duty"].capitalize(),
        "Machine": row["machine"],
        "Order": row["job"],
        "Part": shop.jobs[shop.job_index[row["job"]]].part,
        "Operation": f"{row['operation']} {row['name']}".strip(),
        "Quantity": f"{row['quantity']:.10g}",
        "Tool": row["tool"],
        "Note": row["note"],
        "Done": "☐",
    }


def _when(point: datetime | float, day: date | int | None, shop: Shop) -> str:
    if not isinstance(point, datetime):
        return f"{round(point, 2):.12g} {shop.time_unit}"
    return f"{point:%H:%M}" if point.date() == day else f"{point:%a %d %b %H:%M}"


def _due(point: date | float | None, shop: Shop) -> str:
    if point is None or point != point:
        return ""
    return _when(point, None, shop) if isinstance(point, datetime | float) else f"{point:%a %d %b}"


def _table_row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
