"""The tables about the floor: shifts, downtime, changeovers and progress.

Each reader yields its items along with their rows, so that later checks can point at the file.
"""

import re
from collections.abc import Iterator

from solver.model.shop import DAY, Changeover, Downtime, Progress, Shift, Status
from solver.tables.cells import Cell, Cells, duration, whole
from solver.tables.dates import parse_days, parse_time_of_day
from solver.tables.headers import squeeze
from solver.tables.machines import MachineList
from solver.tables.names import Names, label_key, loose
from solver.tables.operations import OperationsReader, Step
from solver.tables.points import moment, open_end, point
from solver.tables.report import BadCell, listing
from solver.tables.sheet import is_blank
from solver.tables.table import Table
from solver.tables.vocabulary import STATUSES

_STATUSES: dict[str, Status] = {"done": "done", "running": "running", "pinned": "pinned"}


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
        for machine in machines.affected(table, row):
            yield Downtime(start or 0, end or 0, machine, cells.name(table, row, "reason")), row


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
        names = machines.affected(table, row)
        for machine in names if first and second and time is not None else ():
            change, is_shared = Changeover(first or "", second or "", time or 0, machine), len(names) > 1
            key = (machine, change.from_family, change.to_family)
            other, other_row, was_shared = kept.setdefault(key, (change, row, is_shared))
            if was_shared and not is_shared:
                kept[key] = (change, row, is_shared)
            elif other != change and was_shared == is_shared:
                message = f"The changeover from {first} to {second} is listed twice, with different times."
                cells.report.add(table.problem((other_row, row), "time", message, "Keep one of the rows."))
    if len(unused) > 1:
        cells.report.note(f"{table.label}: no job has the families {listing(list(unused))}.")
    yield from ((change, row) for change, row, _ in kept.values())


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
        start, end = (cells.read(table, row, key, point) for key in ("start", "end"))
        job, step = _named_step(table, row, cells, operations)
        machine = _machine(table, row, operations.machines, step)
        if step and machine and status:
            record = Progress(job, step.label, _STATUSES[status], machine, start, end)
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
