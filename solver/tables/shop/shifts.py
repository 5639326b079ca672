"""The shifts table."""

from collections.abc import Iterator
from dataclasses import replace

from solver.model.shop import Shift
from solver.tables.schema.description import Kind
from solver.tables.shop.breaks import Breaks, without_break
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cells
from solver.tables.values.parsers import PARSERS, other_columns, read_fields, time_of_day


def read_shifts(table: Table, cells: Cells, machines: MachineList) -> Iterator[tuple[Shift, int]]:
    breaks = Breaks(table, cells)
    for row in range(len(table.rows)):
        days = cells.require(table, row, "days", PARSERS[Kind.DAYS])
        read = cells.read if days == () else cells.require
        start, end = (read(table, row, key, time_of_day) or 0 for key in ("start", "end"))
        fields = read_fields(table, row, other_columns(table, "machine", "days", "start", "end"), cells)
        parts = [Shift(days or (), start, end, **fields)]
        for span in breaks.in_row(row) if days else ():
            parts = [piece for part in parts for piece in without_break(part, *span)]
        if breaks.is_break(row):
            message = "This row is called a break, but every row is working time."
            fix = 'Delete it, and give its shift the columns "break start" and "break end".'
            cells.report.add(table.problem(row, "start", message, fix, "warning"))
        for machine in machines.affected(table, row):
            yield from ((replace(part, machine=machine), row) for part in parts or [Shift((), 0, 0)])
