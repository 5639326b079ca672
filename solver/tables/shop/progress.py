"""The progress table."""

from collections.abc import Iterator

from solver.model.shop import Progress, Status
from solver.tables.report import BadCell, listing
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import STATUSES
from solver.tables.shop.machines import MachineList
from solver.tables.shop.operations import OperationsReader, Step
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.names import label_key, loose
from solver.tables.values.parsers import other_columns, read_fields

_STATUSES: dict[str, Status] = {"done": "done", "running": "running", "pinned": "pinned"}


def _status(cell: Cell) -> str:
    if status := STATUSES.get(squeeze(cell.text)):
        return status
    raise BadCell("This is not a status.", "Use done, running or pinned.")


def read_progress(table: Table, cells: Cells, operations: OperationsReader) -> Iterator[tuple[Progress, int]]:
    kept: dict[tuple[str, str], tuple[Progress, int]] = {}
    for row in range(len(table.rows)):
        status = cells.require(table, row, "status", _status)
        if status == "open":
            cells.report.note(f"{table.label}: operations that have not started are planned freely.")
            continue
        fields = read_fields(table, row, other_columns(table, "job", "operation", "status", "machine"), cells)
        job, step = _named_step(table, row, cells, operations)
        machine = _machine(table, row, operations.machines, step)
        if step and machine and status:
            record = Progress(job, step.label, _STATUSES[status], machine, **fields)
            other, other_row = kept.setdefault((job, step.label), (record, row))
            if other != record:
                message = f"Job {job}, operation {step.label} has two rows, which disagree."
                cells.report.add(table.problem((other_row, row), "operation", message, "Keep one of them."))
    yield from kept.values()


def _named_step(
    table: Table, row: int, cells: Cells, operations: OperationsReader
) -> tuple[str, Step | None]:
    text, label = cells.name(table, row, "job"), cells.name(table, row, "operation")
    if (job := operations.jobs.find(text)) is None:
        message = f'There is no job "{text[:80]}".' if text else "The row has no job."
        cells.report.add(table.problem(row, "job", message, operations.jobs.advice(text, "delete the row")))
        return text, None
    steps = operations.routings[job].steps
    if step := steps.get(label_key(label)):
        return job, step
    named = [step for step in steps.values() if label and loose(step.name) == loose(label)]
    if len(named) == 1:
        return job, named[0]
    fix = f"Use one of {listing([step.label for step in steps.values()])}."
    cells.report.add(table.problem(row, "operation", f'Job {job} has no operation "{label[:80]}".', fix))
    return job, None


def _machine(table: Table, row: int, machines: MachineList, step: Step | None) -> str | None:
    """An operation that has only one machine needs none named."""
    if table.text(row, "machine"):
        names = [name for entry in machines.in_cell(table, row) for name in entry]
    else:
        names = list(step.choices) if step else []
    if len(names) > 1:
        message = "It is not clear on which machine this is."
        machines.report.add(table.problem(row, "machine", message, f"Name one of {listing(names)}."))
    return names[0] if len(names) == 1 else None
