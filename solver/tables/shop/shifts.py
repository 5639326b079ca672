"""The shifts table."""

from collections.abc import Iterator

from solver.model.shop import Shift
from solver.tables.schema.description import Kind
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cells
from solver.tables.values.parsers import PARSERS, other_columns, read_fields


def read_shifts(table: Table, cells: Cells, machines: MachineList) -> Iterator[tuple[Shift, int]]:
    for row in range(len(table.rows)):
        days = cells.require(table, row, "days", PARSERS[Kind.DAYS])
        read = cells.read if days == () else cells.require
        start, end = (read(table, row, key, PARSERS[Kind.TIME_OF_DAY]) or 0 for key in ("start", "end"))
        fields = read_fields(table, row, other_columns(table, "machine", "days", "start", "end"), cells)
        for machine in machines.affected(table, row):
            yield Shift(days or (), start, end, machine, **fields), row
