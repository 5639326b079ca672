"""The shifts table."""

import re
from collections.abc import Iterator

from solver.model.shop import Shift
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.dates import parse_days, parse_time_of_day


def _days(cell: Cell) -> tuple[int, ...]:
    if re.search(r"\d", cell.text):
        cell.note_once("weekdays", "days are numbered from 1, Monday, to 7, Sunday.")
    return parse_days(cell.text)


def _time_of_day(cell: Cell) -> int:
    return parse_time_of_day(cell.text)


def read_shifts(table: Table, cells: Cells, machines: MachineList) -> Iterator[tuple[Shift, int]]:
    for row in range(len(table.rows)):
        days = cells.require(table, row, "days", _days)
        read = cells.read if days == () else cells.require
        start, end = (read(table, row, key, _time_of_day) or 0 for key in ("start", "end"))
        for machine in machines.affected(table, row):
            yield Shift(days or (), start, end, machine), row
