"""The shifts table."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from solver.model.shop import Shift
from solver.tables.schema.description import Kind
from solver.tables.shop.breaks import Breaks, without_break
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells, money
from solver.tables.values.dates import parse_dates
from solver.tables.values.parsers import PARSERS, time_of_day


def read_shifts(table: Table, cells: Cells, machines: MachineList) -> Iterator[tuple[Shift, int]]:
    breaks = Breaks(table, cells)
    for row in range(len(table.rows)):
        parts = _shifts_in(table, row, cells)
        for span in breaks.in_row(row) if parts and (parts[0].days or parts[0].dates) else ():
            parts = [piece for part in parts for piece in without_break(part, *span)]
        if breaks.is_break(row):
            message = "This row is called a break, but every row is working time."
            fix = 'Delete it, and give its shift the columns "break start" and "break end".'
            cells.report.add(table.problem(row, "start", message, fix, "warning"))
        cost = _cost(table, row, cells, parts)
        for machine in machines.owners(table, row):
            for part in parts or [Shift((), 0, 0)]:
                yield replace(part, machine=machine, cost=cost), row
                cost = 0.0  # the row's cost counts once, however many shifts it makes


def _days(cell: Cell) -> list[tuple[date, date]] | tuple[int, ...]:
    return parse_dates(cell.text, cell.order) or PARSERS[Kind.DAYS](cell)


def _shifts_in(table: Table, row: int, cells: Cells) -> list[Shift]:
    days = cells.require(table, row, "days", _days)
    read = cells.read if days == () else cells.require
    start, end = (read(table, row, key, time_of_day) or 0 for key in ("start", "end"))
    if isinstance(days, list):
        return [Shift((), start, end, dates=dates) for dates in days]
    return [Shift(days or (), start, end)]


def _cost(table: Table, row: int, cells: Cells, parts: list[Shift]) -> float:
    if any(part.dates for part in parts):
        return cells.read(table, row, "cost", money) or 0.0
    if table.text(row, "cost").strip("0.,- ") and cells.report.is_new(table, "weekly cost"):
        message = "Only overtime on a date has a cost, so this one was not used."
        cells.report.add(table.problem(row, "cost", message, "Use the machines' rates.", "warning"))
    return 0.0
