"""Finds the machines table's work centres by their values, whatever the column is called."""

from solver.tables.schema.headings import machine_heading
from solver.tables.table import Table
from solver.tables.values.lists import split_list
from solver.tables.values.names import loose


def find_group_column(machines: Table, operations: Table) -> None:
    """Operations that name "Turn" can mean the machines whose type is "Turn"."""
    if "group" in machines.columns or not machines.others:
        return
    if "machine" in operations.columns:
        texts = {part for cell in set(operations.filled("machine")) for part in split_list(cell)}
    else:
        texts = {machine_heading(operations.header[column])[0] for column in operations.others}
    unlisted = set(map(loose, texts)) - set(map(loose, machines.filled("machine")))

    def explained(column: int) -> int:
        return len(unlisted & {loose(part) for cell in machines.filled(column) for part in split_list(cell)})

    if explained(best := max(machines.others, key=explained)):
        machines.columns["group"] = best
        machines.others.remove(best)
