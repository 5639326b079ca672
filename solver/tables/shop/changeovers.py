"""The changeovers table."""

from collections.abc import Iterator

from solver.model.problems import listing
from solver.model.shop import Changeover
from solver.tables.report import BadCell
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells, duration, whole
from solver.tables.values.names import Names
from solver.tables.values.parsers import other_columns, read_fields


def read_changeovers(
    table: Table, cells: Cells, machines: MachineList, families: Names
) -> Iterator[tuple[Changeover, int]]:
    """A machine's own row beats the row of its work centre."""
    kept: dict[tuple[str | None, str, str], tuple[Changeover, int, bool]] = {}
    unused: dict[str, None] = {}

    def family(cell: Cell) -> str:
        if cell.text == "*" and "*" not in families.exact:
            raise BadCell("A changeover is between two named families.", "Give a row for each pair.")
        if (found := families.find(cell.text)) is None:
            message = "No job has this family, so its changeovers do not apply."
            if not unused:
                cell.warn_once(message, families.advice(cell.text, "set the jobs' family"))
            unused[cell.text] = None
        return found or str(cell.text)

    for row in range(len(table.rows)):
        first, second = (cells.require(table, row, key, family) for key in ("from", "to"))
        time = whole(cells.require(table, row, "time", duration))
        fields = read_fields(table, row, other_columns(table, "machine", "from", "to", "time"), cells)
        names = machines.affected(table, row)
        for machine in names if first and second and time is not None else ():
            change = Changeover(first or "", second or "", time or 0, machine, **fields)
            is_shared = len(names) > 1
            key = (machine, change.from_family, change.to_family)
            other, other_row, was_shared = kept.setdefault(key, (change, row, is_shared))
            if was_shared and not is_shared:
                kept[key] = (change, row, is_shared)
            elif other != change and was_shared == is_shared:
                message = f"The changeover from {first} to {second} is listed twice, with different times."
                table.fail((other_row, row), "time", message, "Keep one of the rows.")
    if len(unused) > 1:
        cells.report.note(f"{table.label}: no job has the families {listing(list(unused))}.")
    yield from ((change, row) for change, row, _ in kept.values())
