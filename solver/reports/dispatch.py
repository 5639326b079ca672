"""The dispatch list as a page to print: one sheet of paper for each machine."""

from collections.abc import Collection
from datetime import date, datetime, timedelta
from html import escape
from itertools import groupby
from typing import Any

import pandas as pd

from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.reports.frames import dispatch_frame

_STYLE = """
body { font: 14px/1.4 system-ui, sans-serif; color: #111; background: #fff; margin: 2em }
section + section { break-before: page; margin-top: 3em }
h1 { font-size: 22px; margin: 0 }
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
_HEADINGS = ("Job", "Operation", "Quantity", "Set up from", "Start", "End", "Due", "Goes to", "Note", "Done")


def dispatch_html(
    plan: Plan, machines: Collection[str] | None = None, days: Collection[date | int] | None = None
) -> str:
    """A page that needs no other file. `days` holds values of `dispatch_frame`'s `day` column."""
    frame = dispatch_frame(plan)
    if machines is not None:
        frame = frame[frame["machine"].isin(list(machines))]
    if days is not None:
        frame = frame[frame["day"].isin(list(days))]
    sections = [
        _machine_section(machine, list(rows), plan.shop)
        for machine, rows in groupby(frame.to_dict("records"), key=lambda row: row["machine"])
    ]
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>Dispatch list</title>'
        f"<style>{_STYLE}</style></head><body>\n"
        + ("\n".join(sections) or "<p>No work is planned for these machines and days.</p>")
        + "\n</body></html>\n"
    )


def _machine_section(machine: str, rows: list[dict[Any, Any]], shop: Shop) -> str:
    parts = [f"<section><h1>{escape(machine)}</h1><p>Dispatch list as of {shop.describe_time(shop.now)}</p>"]
    for day, work in groupby(sorted(rows, key=lambda row: row["day"]), key=lambda row: row["day"]):
        title = f"{day:%A %d %B %Y}" if isinstance(day, date) else f"Day {day}"
        parts.append(f"<h2>{title}</h2><table><thead>{_table_row('th', _HEADINGS)}</thead><tbody>")
        parts.extend(_table_row("td", _cells(row, shop)) for row in work)
        parts.append("</tbody></table>")
    return "\n".join([*parts, "</section>"])


def _cells(row: dict[Any, Any], shop: Shop) -> tuple[str, ...]:
    return (
        row["job"],
        f"{row['operation']} {row['name']}".strip(),
        f"{row['quantity']:.10g}",
        _when(row["setup_start"], row["day"], shop) if row["setup_start"] < row["start"] else "",
        _when(row["start"], row["day"], shop),
        _when(row["end"], row["day"], shop),
        _due(row["due"], shop),
        row["next_machine"],
        row["note"],
        "☐",
    )


def _when(point: datetime | float, day: date | int | None, shop: Shop) -> str:
    if not isinstance(point, datetime):
        return f"{round(point, 2):.12g} {shop.time_unit}"
    return f"{point:%H:%M}" if point.date() == day else f"{point:%a %d %b %H:%M}"


def _due(point: datetime | float, shop: Shop) -> str:
    if pd.isna(point):
        return ""
    if isinstance(point, datetime) and point.time() == datetime.min.time():
        # Due at midnight is how a bare date is stored: show the day that the planner typed.
        return f"{point - timedelta(days=1):%a %d %b}"
    return _when(point, None, shop)


def _table_row(tag: str, cells: tuple[str, ...]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
