"""The downtime table."""

from collections.abc import Iterator

from solver.model.shop import DAY, Downtime
from solver.tables.sheet import is_blank
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cells
from solver.tables.values.parsers import other_columns, read_fields
from solver.tables.values.points import moment, open_end, point


def read_downtime(table: Table, cells: Cells, machines: MachineList) -> Iterator[tuple[Downtime, int]]:
    for row in range(len(table.rows)):
        start = cells.require(table, row, "start", point)
        day = cells.read(table, row, "start", moment) if start is not None else None
        if start is not None and day and day.is_bare and is_blank(table.text(row, "end")):
            cells.report.note(f"{table.label}: a date with no end is that whole day.")
            end: int | None = start + DAY
        else:
            end = cells.require(table, row, "end", open_end)
        if start is not None and end is not None and end < start:
            cells.report.add(
                table.problem(row, "end", "The downtime ends before it starts.", "Correct either.")
            )
        fields = read_fields(table, row, other_columns(table, "machine", "start", "end"), cells)
        for machine in machines.affected(table, row):
            yield Downtime(start or 0, end or 0, machine, **fields), row
