"""Jobs, from their operations or their part's, and their own columns, which either table may hold."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from solver.model.problems import listing
from solver.model.shop import Job
from solver.tables import limits
from solver.tables.headers.layout import is_total
from solver.tables.schema.description import Column, Kind
from solver.tables.schema.headings import stem_of
from solver.tables.schema.shop_tables import JOBS
from solver.tables.schema.synonyms import PER_PIECE
from solver.tables.schema.time_basis import parse_basis
from solver.tables.sheet import is_blank
from solver.tables.shop.operations import OperationsReader
from solver.tables.shop.parts import Parts
from solver.tables.shop.places import Place
from solver.tables.shop.statuses import job_state, priority_weights
from solver.tables.shop.steps import Step, StepList, operation_of
from solver.tables.shop.unused_columns import Details, details_in, keep_order_columns, keep_other_columns
from solver.tables.table import Table
from solver.tables.values.cells import Cell
from solver.tables.values.names import Names
from solver.tables.values.parsers import read_value
from solver.tables.values.points import point

_COLUMNS = [column for column in JOBS.columns if column.kind not in (Kind.JOB, Kind.JOBS)]  # links come later
_OVER = ("done", "cancelled")


class JobsReader:
    """The reader of jobs.

    `origins` has, for each job and column, the cell that gave its value. `steps` has the rows of each
    job's operations, by label. `over` has the state of each job that is done or cancelled. In a list
    of orders alone, a `known` job needs no routing; with no column for it, it keeps its quantity.
    """

    def __init__(
        self, operations: OperationsReader, parts: Parts, table: Table | None, known: Iterable[Job]
    ) -> None:
        self._known = {} if operations.table.rows else {job.name: job for job in known}
        has_quantity = any(each and "quantity" in each.columns for each in (table, operations.table))
        self._quantities = {} if has_quantity else {job.name: job.quantity for job in known}
        self.operations = operations
        self.parts = parts
        self.cells = parts.cells
        self.report = operations.report
        self.names, self.families = operations.jobs, Names("family", self.report)
        self.values: dict[str, dict[str, Any]] = {name: {} for name in operations.routings}
        self.origins: dict[tuple[str, str], Place] = {}
        self.steps: dict[str, dict[str, Step]] = {}
        self.over: dict[str, str] = {}
        self.listed: dict[str, list[int]] = {}
        self._details: dict[str, Details] = {}
        if table:
            self._read_jobs_table(table)
        keep_order_columns(operations.table, operations.routings)
        for name, routing in operations.routings.items():
            self._read_beside_steps(name, routing)
        self.priorities = self._weigh_priorities()

    def _value(self, table: Table, row: int, column: Column) -> Any:
        if column.kind is Kind.FAMILY:
            return self.cells.read(table, row, column.key, self._family)
        return read_value(table, row, column, self.cells)

    def _family(self, cell: Cell) -> str:
        return self.families.find(cell.text) or self.families.add(str(cell.text))

    def _read_jobs_table(self, table: Table) -> None:
        keep_other_columns(table)
        for row in range(len(table.rows)):
            text = self.cells.name(table, row, "job")
            name = self.names.find(text)
            is_sum = name is None and not table.sheet.is_grid and not table.text(row, "part")
            if is_sum and is_total(text or next(filter(None, table.rows[row]))):
                self.report.note(f"{table.label}: skipped the totals in row {table.numbers[row]}.")
                continue
            if not text:
                table.fail(row, "job", "The row has no job.", "Fill it in, or delete the row.")
            elif name := name or self._without_operations(table, row, text):
                self.listed.setdefault(name, []).append(row)
                self._take_words(name, table, [row], "status")
            self._take(name, table, row, _COLUMNS)
        if table.rows and (absent := [name for name in self.values if name not in self.listed]):
            self.report.note(f"{table.label} has no row for {listing(absent)}, so defaults apply.")

    def _without_operations(self, table: Table, row: int, name: str) -> str | None:
        """Such a job takes its part's routing. One that is over needs none."""
        part = table.text(row, "part")
        is_known = name in self._known and (not part or self._known[name].part in (part, ""))
        if (
            is_known
            or self.parts.names.find(part)
            or self.cells.read(table, row, "status", job_state) in _OVER
        ):
            self.values[self.names.add(name)] = {}
            return name
        if part and self.parts.names.exact:
            message = f'Job {name[:80]} has no operations, and there is no routing for "{part[:80]}".'
            table.fail(row, "part", message, self.parts.names.advice(part, "add its routing"))
        else:
            fix = self.names.advice(name, "add its operations, or delete the row")
            table.fail(row, "job", f"Job {name[:80]} has no operations.", fix)
        return None

    def _read_beside_steps(self, name: str, routing: StepList) -> None:
        table = self.operations.table
        self._take_words(name, table, routing.rows, "job_status")
        columns = [column for column in _COLUMNS if column.key in table.columns]
        steps = list(routing.steps.values())[1:] if "release" in table.columns else []
        later = {row: step for step in steps for row in step.rows if row != routing.rows[0]}
        for row in routing.rows if columns else ():
            self._take(name, table, row, [c for c in columns if c.key != "release" or row not in later])
        for row, step in later.items():
            self._hold_step(name, step, row)

    def _hold_step(self, name: str, step: Step, row: int) -> None:
        """A release beside a later step is that step's earliest time, unless it only repeats the job's."""
        release = self.cells.read(step.table, row, "release", point)
        if release is not None and release > self.values[name].get("release", 0):
            step.fields["earliest"] = max(release, step.fields.get("earliest", release))
            self.report.note(f"{step.table.label}: a release beside a later step holds back only that step.")

    def _take_words(self, name: str, table: Table, rows: list[int], status: str) -> None:
        """The job's place, status, priority and other texts."""
        self.origins.setdefault((name, "job"), Place(table, rows[0], "job"))
        if table.kept:
            self._details[name] = self._details.get(name, {}) | details_in(table, rows)
        for row in rows if status in table.columns or "priority" in table.columns else ():
            if (state := self.cells.read(table, row, status, job_state)) in _OVER:
                self.over[name] = state or ""
            if not is_blank(table.text(row, "priority")):
                self.origins.setdefault((name, "priority"), Place(table, row, "priority"))

    def _weigh_priorities(self) -> dict[str, float]:
        """Where the planner gives weights, a priority is only a label."""
        if any(key == "weight" for _, key in self.origins):
            return {}
        places = {name: place for (name, key), place in self.origins.items() if key == "priority"}
        words = {name: str(table.text(row, column)) for name, (table, row, column) in places.items()}
        first: dict[str, Place] = {}
        for name, word in words.items():
            first.setdefault(word, places[name])
        weights = priority_weights(first, self.report) if first else {}
        for name, word in words.items() if weights else ():
            self.values[name]["weight"] = weights[word]
        return weights

    def _take(self, name: str | None, table: Table, row: int, columns: Iterable[Column]) -> None:
        for column in columns:
            key, value = column.key, self._value(table, row, column)
            if value is None or name is None:
                continue
            first_table, first_row, _ = self.origins.setdefault((name, key), Place(table, row, key))
            if self.values[name].setdefault(column.attribute, value) == value:
                continue
            if column.kind is Kind.TEXT:
                self.report.note(
                    f"{table.label}: where a job's rows differ in their {key}, the first counts."
                )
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
            table.fail(rows, key, message, "Give it once, or make the two agree.")

    def jobs(self) -> dict[str, Job]:
        """In the order of the operations or, where some take a routing, of the jobs table."""
        own = self.operations.routings
        takes_routing = any(name not in own and name not in self.over for name in self.values)
        parts = Counter(
            self.parts.names.find(values.get("part", "")) or ""
            for name, values in self.values.items()
            if name not in own
        )
        self._require_size(parts)
        self.parts.warn_of_slips(parts)
        jobs = {
            name: self._job(name) for name in (self.listed | self.values if takes_routing else self.values)
        }
        routed = {step.table for steps in self.steps.values() for step in steps.values()}
        for table in sorted(routed, key=lambda table: table.kind):
            self._say_what_a_time_is(table, jobs.values())
        return jobs

    def _require_size(self, parts: Counter[str]) -> None:
        """Before any routing is copied: two small tables can multiply to millions of operations."""
        own = [step for job in self.operations.routings.values() for step in job.steps.values()]
        operations, options = len(own), sum(len(step.options) for step in own)
        for part, jobs in parts.items():
            counts = self.parts.option_counts(part)
            operations, options = operations + jobs * len(counts), options + jobs * sum(counts)
        source = "the jobs and their routings" if parts else self.operations.table.label
        limits.require_within(operations, limits.MAX_OPERATIONS, "operations", source)
        limits.require_within(options, limits.MAX_OPTIONS, "machine times", source)

    def _job(self, name: str) -> Job:
        values = self.values[name]
        quantity = values.setdefault("quantity", self._quantities.get(name, 1.0))
        part = self.parts.names.find(values.get("part", ""))
        if name in self.operations.routings:
            steps = list(self.operations.routings[name].steps.values())
            operations = tuple(operation_of(step, quantity, self.cells) for step in steps)
        elif name in self._known and not part:
            steps, operations = [], self._known[name].operations
        else:
            steps = self.parts.steps.get(part or "", [])
            operations = self.parts.operations(part, quantity) if part else ()
            values["part"] = part or ""
        self.steps[name] = {step.label: step for step in steps}
        return Job(name, operations, details=tuple(self._details.get(name, {}).items()), **values)

    def _say_what_a_time_is(self, table: Table, jobs: Iterable[Job]) -> None:
        has_basis = bool(table.bases or (table.rows and self.cells.basis(table, 0)))
        if has_basis and not any(key == "quantity" for _, key in self.origins):
            message = "These times depend on the quantity, but none is given, so each job is one piece."
            table.warn((), "time", message, "Add a quantity column.")
        if table.is_mapped or all(job.quantity == 1 or job.name in self._quantities for job in jobs):
            return
        header = table.heading("time")
        basis = parse_basis(header)
        if (
            has_basis
            or table.kind == "routings"
            or stem_of(header) in PER_PIECE
            or (basis and basis.per == "piece")
        ):
            self.report.note("Times are per piece, and are multiplied by the job's quantity.")
        else:
            message = "This was read as the time per piece, and is multiplied by the job's quantity."
            fix = "If it is for the whole lot, map the columns and say so."
            table.warn((), "time", message, fix)
