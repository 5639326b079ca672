"""A step's rows to an Operation, with each run time for one piece."""

from solver.model.shop import Operation, Option
from solver.tables.shop.steps import Step
from solver.tables.table import Table
from solver.tables.values import cells as parsers
from solver.tables.values.cells import Cells
from solver.tables.values.numbers import significant


def operation_of(step: Step, quantity: float, cells: Cells) -> Operation:
    # A wait belongs to the process, not the machine, so one given once serves every row.
    waits = {choice.wait for choice in step.choices.values()} - {None}
    shared_wait = (waits.pop() if len(waits) == 1 else 0) or 0
    table, options = step.table, []
    for way, (time, setup, wait, row, _, _) in step.choices.items():
        if table.is_mapped or "time_unit" in table.columns:
            time = _per_piece(table, row, time, quantity, cells)
        if wait is None and shared_wait:
            cells.report.note("A wait given on one of an operation's rows applies to all of them.")
        wait = shared_wait if wait is None else wait
        options.append(Option(way.machine, time, setup or 0, wait, way.operator, **step.needs.get(way, {})))
    fields = step.fields
    own = cells.read(table, step.row, "quantity", parsers.quantity) if table.is_mapped else None
    if own and "quantity_done" in fields:  # the step may count other pieces than its job does
        fields = fields | {"quantity_done": significant(fields["quantity_done"] * quantity / own)}
    return Operation(step.label, tuple(options), step.name, **fields)


def is_per_lot(table: Table, row: int, cells: Cells) -> bool:
    basis = cells.basis(table, row) or table.bases.get(table.columns.get("time", -1))
    return basis.per == "lot" if basis else table.is_per_lot


def _per_piece(table: Table, row: int, time: float, quantity: float, cells: Cells) -> float:
    own = cells.read(table, row, "quantity", parsers.quantity)
    per_lot = is_per_lot(table, row, cells)
    if not per_lot and not table.is_mapped:
        return time
    lot_time = time if per_lot else time * (quantity if own is None else own)
    if lot_time and not quantity:
        message = "The row has a run time, but its job's quantity is 0."
        cells.report.add(table.problem(row, "quantity", message, "Enter the quantity."))
    if not per_lot and own is None:
        return time
    return significant(lot_time / quantity) if quantity else time
