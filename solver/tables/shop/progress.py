"""The progress table."""

from collections.abc import Iterator, Mapping
from typing import get_args

from solver.model.problems import listing
from solver.model.shop import Job, Operation, Origin, Origins, Progress, Status
from solver.tables.report import BadCell
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import STATUSES
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.names import Names, label_key, loose
from solver.tables.values.parsers import other_columns, read_fields

_STATUSES: dict[str, Status] = {"done": "done", "running": "running", "pinned": "pinned"}


def _status(cell: Cell) -> str:
    if status := STATUSES.get(squeeze(cell.text)):
        return status
    raise BadCell("This is not a status.", "Use done, running or pinned.")


def parse_origins(text: str) -> Origins | None:
    """Of a cell such as "exported; assumed: start, end". None if it says something else."""
    usual, *others = "".join(text.casefold().split()).split(";")
    found = dict.fromkeys(Origins._fields, usual or "typed")
    for origin, _, facts in (other.partition(":") for other in others):
        found |= dict.fromkeys(facts.split(","), origin)
    is_known = len(found) == len(Origins._fields) and set(found.values()) <= set(get_args(Origin))
    return Origins._make(found.values()) if is_known else None


def _origins(cell: Cell) -> Origins:
    if (origins := parse_origins(cell.text)) is None:
        cell.warn_once(
            "This is not an origin, so the row counts as typed.", "Use typed, exported or assumed."
        )
    return origins or Origins()


def read_progress(
    table: Table, cells: Cells, machines: MachineList, jobs: Mapping[str, Job], names: Names
) -> Iterator[tuple[Progress, int]]:
    """A row that names a machine with a count keeps that name, for `settle_like_machines`."""
    kept: dict[tuple[str, str], tuple[Progress, int]] = {}
    for row in range(len(table.rows)):
        status = cells.require(table, row, "status", _status)
        if status == "open":
            cells.report.note(f"{table.label}: operations that have not started are planned freely.")
            continue
        columns = other_columns(table, "job", "operation", "status", "machine", "origin")
        fields = read_fields(table, row, columns, cells)
        fields["origin"] = cells.read(table, row, "origin", _origins) or Origins()
        job, step = _named_step(table, row, cells, jobs, names)
        machine = _machine(table, row, machines, step)
        if step and machine and status:
            record = Progress(job, step.label, _STATUSES[status], machine, **fields)
            other, other_row = kept.setdefault((job, step.label), (record, row))
            if other != record:
                message = f"Job {job}, operation {step.label} has two rows, which disagree."
                cells.report.add(table.problem((other_row, row), "operation", message, "Keep one of them."))
    yield from kept.values()


def step_named(job: Job, text: str) -> Operation | None:
    """By its number, or else by a name that only it has."""
    named = [step for step in job.operations if label_key(step.label) == label_key(text)]
    named = named or [step for step in job.operations if text and loose(step.name) == loose(text)]
    return named[0] if len(named) == 1 else None


def _named_step(
    table: Table, row: int, cells: Cells, jobs: Mapping[str, Job], names: Names
) -> tuple[str, Operation | None]:
    text, label = cells.name(table, row, "job"), cells.name(table, row, "operation")
    if (job := names.find(text)) is None:
        message = f'There is no job "{text[:80]}".' if text else "The row has no job."
        cells.report.add(table.problem(row, "job", message, names.advice(text, "delete the row")))
        return text, None
    if (step := step_named(jobs[job], label)) or not jobs[job].operations:
        return job, step
    fix = f"Use one of {listing([step.label for step in jobs[job].operations])}."
    cells.report.add(table.problem(row, "operation", f'Job {job} has no operation "{label[:80]}".', fix))
    return job, None


def _machine(table: Table, row: int, machines: MachineList, step: Operation | None) -> str | None:
    """An operation that has only one machine needs none named."""
    if table.text(row, "machine"):
        names = [name for entry in machines.in_cell(table, row) for name in entry]
    else:
        names = list(dict.fromkeys(option.machine for option in step.options)) if step else []
    if counted := next((name for name, like in machines.like.items() if like == names), None):
        return counted
    if len(names) > 1:
        message = "It is not clear on which machine this is."
        machines.report.add(table.problem(row, "machine", message, f"Name one of {listing(names)}."))
    return names[0] if len(names) == 1 else None
