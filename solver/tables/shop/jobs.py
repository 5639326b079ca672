"""Jobs, from their routings and their own columns, which either table may hold."""

from collections.abc import Iterable
from typing import Any

from solver.model.shop import Job, Operation, Option
from solver.tables.headers.layout import is_total
from solver.tables.report import listing
from solver.tables.schema.description import Column, Kind
from solver.tables.schema.headings import stem_of
from solver.tables.schema.shop_tables import JOB_DETAILS
from solver.tables.schema.synonyms import PER_PIECE
from solver.tables.schema.time_basis import parse_basis
from solver.tables.shop.operations import OperationsReader, Routing, Step
from solver.tables.table import Origin, Table
from solver.tables.values import cells as parsers
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.names import Names
from solver.tables.values.numbers import significant
from solver.tables.values.parsers import other_columns, read_fields, read_value


class JobsReader:
    """The reader of jobs. `origins` has, for each job and column, the cell that gave its value."""

    def __init__(self, operations: OperationsReader, table: Table | None, cells: Cells) -> None:
        self.operations, self.cells, self.report = operations, cells, cells.report
        self.families = Names("family", self.report)
        self.values: dict[str, dict[str, Any]] = {name: {} for name in operations.routings}
        self.origins: dict[tuple[str, str], Origin] = {}
        self._on_machine = other_columns(operations.table, "machine", "time", "setup", "wait")
        if table:
            self._read_jobs_table(table)
        if columns := [column for column in JOB_DETAILS if column.key in operations.table.columns]:
            for name, routing in operations.routings.items():
                for row in routing.rows:
                    self._take(name, operations.table, row, columns)

    def _value(self, table: Table, row: int, column: Column) -> Any:
        if column.kind is Kind.FAMILY:
            return self.cells.read(table, row, column.key, self._family)
        return read_value(table, row, column, self.cells)

    def _family(self, cell: Cell) -> str:
        return self.families.find(cell.text) or self.families.add(str(cell.text))

    def _read_jobs_table(self, table: Table) -> None:
        listed = set()
        for row in range(len(table.rows)):
            text = self.cells.name(table, row, "job")
            name = self.operations.jobs.find(text)
            if (
                name is None
                and not table.sheet.is_grid
                and is_total(text or next(filter(None, table.rows[row])))
            ):
                self.report.note(f"{table.label}: skipped the totals in row {table.numbers[row]}.")
                continue
            if not text:
                self.report.add(
                    table.problem(row, "job", "The row has no job.", "Fill it in, or delete the row.")
                )
            elif name is None:
                fix = self.operations.jobs.advice(text, "add its operations, or delete the row")
                self.report.add(table.problem(row, "job", f"Job {text[:80]} has no operations.", fix))
            listed.add(name)
            self._take(name, table, row, JOB_DETAILS)
        if table.rows and (absent := [name for name in self.values if name not in listed]):
            self.report.note(f"{table.label} has no row for {listing(absent)}, so defaults apply.")

    def _take(self, name: str | None, table: Table, row: int, columns: Iterable[Column]) -> None:
        for column in columns:
            key, value = column.key, self._value(table, row, column)
            if value is None or name is None:
                continue
            first_table, first_row = self.origins.setdefault((name, key), (table, row))
            if self.values[name].setdefault(column.attribute, value) == value:
                continue
            if key == "quantity" and table.is_mapped and first_table is table:
                self.report.note(
                    f"{table.label}: where a job's quantity varies, each step's own sets its run time."
                )
                continue
            place = f"row {first_table.numbers[first_row]}" + f" of {first_table.label}" * (
                first_table is not table
            )
            message = f'Job {name} already has the {key} "{first_table.text(first_row, key)}", in {place}.'
            rows = (first_row, row) if first_table is table else row
            self.report.add(table.problem(rows, key, message, "Give it once, or make the two agree."))

    def jobs(self) -> tuple[Job, ...]:
        jobs = []
        for name, routing in self.operations.routings.items():
            values = self.values[name]
            self._check_release(name, routing)
            steps = (self._operation(step, values.get("quantity", 1.0)) for step in routing.steps.values())
            jobs.append(Job(name, tuple(steps), **values))
        self._say_what_a_time_is(jobs)
        return tuple(jobs)

    def _check_release(self, name: str, routing: Routing) -> None:
        """A release beside a later step was probably meant for that step alone."""
        table, row = self.origins.get((name, "release"), (None, 0))
        if table is not self.operations.table or not self.values[name]["release"] or row == routing.rows[0]:
            return
        steps = list(routing.steps.values())
        if len(steps) > 1 and not any(table.text(way.row, "release") for way in steps[0].choices.values()):
            message = f"This release stands beside a later step, but holds back the whole of job {name}."
            fix = "If that is meant, move it to the job's first row."
            self.report.add(table.problem(row, "release", message, fix, "warning"))

    def _operation(self, step: Step, quantity: float) -> Operation:
        # A wait belongs to the process, not the machine, so one given once serves every row.
        waits = {choice.wait for choice in step.choices.values()} - {None}
        shared_wait = (waits.pop() if len(waits) == 1 else 0) or 0
        table, options = self.operations.table, []
        for machine, (time, setup, wait, row, _, _) in step.choices.items():
            if table.is_mapped or "time_unit" in table.columns:
                time = self._per_piece(time, row, quantity)
            if wait is None and shared_wait:
                self.report.note("A wait given on one of an operation's rows applies to all of them.")
            more = read_fields(table, row, self._on_machine, self.cells) if self._on_machine else {}
            options.append(Option(machine, time, setup or 0, shared_wait if wait is None else wait, **more))
        return Operation(step.label, tuple(options), step.name, **step.fields)

    def _per_piece(self, time: float, row: int, quantity: float) -> float:
        table = self.operations.table
        own = self.cells.read(table, row, "quantity", parsers.quantity)
        basis = self.cells.basis(table, row) or table.bases.get(table.columns.get("time", -1))
        is_per_lot = basis.per == "lot" if basis else table.is_per_lot
        if not is_per_lot and not table.is_mapped:
            return time
        lot_time = time if is_per_lot else time * (quantity if own is None else own)
        if lot_time and not quantity:
            message = "The row has a run time, but its job's quantity is 0."
            self.report.add(table.problem(row, "quantity", message, "Enter the quantity."))
        return significant(lot_time / quantity) if quantity else time

    def _say_what_a_time_is(self, jobs: list[Job]) -> None:
        table = self.operations.table
        has_basis = bool(table.bases or (table.rows and self.cells.basis(table, 0)))
        if has_basis and not any(key == "quantity" for _, key in self.origins):
            message = "These times depend on the quantity, but none is given, so each job is one piece."
            self.report.add(table.problem((), "time", message, "Add a quantity column.", "warning"))
        if table.is_mapped or all(job.quantity == 1 for job in jobs):
            return
        header = table.heading("time")
        basis = parse_basis(header)
        if has_basis or stem_of(header) in PER_PIECE or (basis and basis.per == "piece"):
            self.report.note("Times are per piece, and are multiplied by the job's quantity.")
        else:
            message = "This was read as the time per piece, and is multiplied by the job's quantity."
            fix = "If it is for the whole lot, map the columns and say so."
            self.report.add(table.problem((), "time", message, fix, "warning"))
