"""Finds overtime that adds no hours."""

from collections.abc import Iterator
from dataclasses import replace

from solver.model.calendar import Calendar
from solver.model.problems import Problem
from solver.model.shop import Shift, Shop
from solver.model.working_hours import machine_calendars, resource_calendars
from solver.tables.shop.places import Place

_MOST_ROWS = 50


def idle_overtime(shop: Shop, places: list[Place]) -> Iterator[Problem]:
    """A warning for each row whose hours the weekly shifts cover already."""
    rows: dict[Place, list[Shift]] = {}
    for shift, place in zip(shop.shifts, places, strict=True):
        if shift.dates:
            rows.setdefault(place._replace(column="days"), []).append(shift)
    weekly = tuple(shift for shift in shop.shifts if not shift.dates)
    for place, shifts in list(rows.items())[:_MOST_ROWS]:
        alone = replace(shop, jobs=(), downtime=(), shifts=(*weekly, *shifts))
        calendars = {
            each for each in (*machine_calendars(alone), *resource_calendars(alone)) if each.overtime
        }
        if not any(
            Calendar(each.weekly, (), ()).work_between(*span) < span[1] - span[0]
            for each in calendars
            for span in each.overtime[:7]
        ):
            who = shifts[0].machine or "every machine that it serves"
            message = f"This overtime adds nothing: {who} works at that time anyway."
            yield place.problem(
                message, "Without weekly shifts, work never stops. Add them, or delete the row.", "warning"
            )
