"""The operations or routings table, wide or long, to the steps of each job or part."""

import re
from collections import Counter
from dataclasses import replace

from solver.model.shop import Operation
from solver.tables import limits
from solver.tables.questions import STATIONS
from solver.tables.schema.description import Kind
from solver.tables.sheet import is_blank, without_shared_label
from solver.tables.shop.equal_numbers import settle_equal_numbers
from solver.tables.shop.machines import MachineList
from solver.tables.shop.operation_rows import (
    drop_float_zeros,
    drop_totals,
    fill_down,
    take_rate_row,
    unfold_routes,
)
from solver.tables.shop.options import OptionsReader
from solver.tables.shop.statuses import step_state
from solver.tables.shop.steps import OptionRow, Step, StepList
from solver.tables.shop.wide import WideColumns
from solver.tables.table import Table
from solver.tables.values.cells import Cells, rate
from solver.tables.values.names import Names, label_key, loose, natural_order, step_number
from solver.tables.values.parsers import other_columns, read_value


class OperationsReader:
    """The reader of either table. `routings` is by the job's or part's name, in the order of the table."""

    def __init__(self, table: Table, cells: Cells, machines: MachineList, listed_jobs: set[str]) -> None:
        self.table, self.cells, self.report, self.machines = table, cells, cells.report, machines
        self.listed_jobs = listed_jobs
        self.jobs = Names(table.owner, self.report)
        self._noun = table.owner.capitalize()
        self.routings: dict[str, StepList] = {}
        self._spellings: dict[str, str] = {}
        is_wide = "machine" not in table.columns
        rates = take_rate_row(table) if is_wide else None
        drop_totals(table)
        drop_float_zeros(table)
        self._continued = fill_down(table)
        if not is_wide:
            unfold_routes(table)
        self._require_size()
        # Of several spellings of a job, the listed or else the commonest one is its name.
        counts = Counter(table.filled("job"))
        ranked = sorted(counts, key=lambda text: (text not in listed_jobs, -counts[text]))
        self._preferred = {loose(text): str(text) for text in reversed(ranked)}
        self._wide = self._wide_columns(rates) if is_wide else None
        self._step_columns = other_columns(table, "operation", "name", record=Operation)
        self._options = OptionsReader(table, machines, self._wide or {})
        if not is_wide and not machines.is_closed:
            machines.learn(table)
        if not is_wide:
            settle_equal_numbers(table, self._continued, machines)
        self._has_stations = self._columns_are_steps()
        for row in range(len(table.rows)):
            self._read_row(row)
        self._check_routings()

    @property
    def _is_settled(self) -> bool:
        """Whether rows with equal numbers are being asked about, or are known to be alternatives."""
        return (
            "same_number" in self.report.questions or self.report.answers.get("same_number") == "alternatives"
        )

    def _require_size(self) -> None:
        places = [self.table.columns[key] for key in ("job", "operation") if key in self.table.columns]
        if len(self.table.rows) > limits.MAX_OPERATIONS:
            steps = {hash((row[places[0]], row[places[-1]])) for row in self.table.rows}
            count = len(steps) if len(places) == 2 else len(self.table.rows)
            limits.require_within(count, limits.MAX_OPERATIONS, "operations", self.table.label)

    def _wide_columns(self, rates: Table | None) -> dict[int, tuple[str, ...]]:
        table = self.table
        rated = {column for column in table.others if rates and re.search(r"\d", rates.text(0, column))}
        limits.require_within(len(table.others), limits.MAX_MACHINES + 100, "machines", table.label)
        columns = WideColumns(table, self.machines, rated).machines
        if rates is None:
            return columns
        for column in columns:
            value = self.cells.read(rates, 0, column, rate)
            for name in columns[column] if value is not None else ():
                listed = self.machines.machines[name]
                if listed.rate not in (0, value):
                    message = f"The machines table gives {name} another rate, {listed.rate:g}."
                    rates.fail(0, column, message, "Keep one of the two.")
                self.machines.machines[name] = replace(listed, rate=value or 0.0)
        return columns

    def _columns_are_steps(self) -> bool:
        """With one row for each job and no step numbers, the row may be a whole routing."""
        table, columns = self.table, self._wide
        if columns is None or "operation" in table.columns or len(set(table.filled("job"))) < len(table.rows):
            return False
        answer = self.report.answers.get(STATIONS.option)
        if not answer and any(sum(not is_blank(row[at]) for at in columns) > 1 for row in table.rows):
            message = "A job's times could be its steps, or alternatives for one step."
            fix = "Give each step a row of its own, with an operation column."
            self.report.add(table.problem((), "", message, fix), STATIONS)
        if answer == "steps":
            self.report.note(
                f"{table.label}: each job visits the machines from left to right, but for a blank or a 0."
            )
        return answer == "steps"

    def _job(self, row: int) -> str:
        text = self.cells.name(self.table, row, "job")
        if text and (suffix := self.table.text(row, "job_suffix")):
            text = f"{text}-{suffix}"
        if text and text not in self._spellings:
            name = text if text in self.listed_jobs else self._preferred.get(loose(text), text)
            if name != text:
                message = f'This was taken as the {self.table.owner} "{name}": only case or spacing differs.'
                self.table.warn(row, "job", message, "If it is another job, give it another name.")
            self._spellings[text] = self.jobs.add(name)
            self.routings.setdefault(name, StepList())
        return self._spellings.get(text, "")

    def _read_row(self, row: int) -> None:
        table = self.table
        job = self._job(row)
        state = self.cells.read(table, row, "status", step_state) if "status" in table.columns else None
        options: dict[str, OptionRow] | None = {}
        if state != "cancelled" and self._wide is None:
            options = self._options.in_row(row, row in self._continued)
        elif state != "cancelled":
            options = self._options.in_columns(row, self._wide or ())
        if not job:
            self.table.fail(row, "job", f"The row has no {table.owner}.", "Fill it in, or delete the row.")
            return
        routing = self.routings[job]
        routing.rows.append(row)
        if self._has_stations and options:
            self._add_stations(job, routing, row, state)
            return
        has_labels = "operation" in table.columns
        label = self.cells.name(table, row, "operation") if has_labels else str(len(routing.steps) + 1)
        if not label:
            if options is not None or len(routing.rows) > 1:
                self.table.fail(
                    row, "operation", "The row has no operation.", "Number it, such as 10, 20, 30."
                )
            return
        step = self._step(routing, label, row)
        if state:
            step.states[row] = state
        if options is None:
            what = f"{self._noun} {job}, operation {label} has no machine."
            if self._wide is None:
                self.table.fail(row, "machine", what, "Name the machine that does it.")
            else:
                self.table.fail(row, "operation", what, "Give it a time under at least one machine.")
        elif self._wide is not None and step.row != row and self._options.disagrees(step, row, options):
            message = f"{self._noun} {job}, operation {label} has two rows, which disagree."
            self.table.fail((step.row, row), "operation", message, "Keep one, or give each its own number.")
        else:
            self._options.add(job, step, options)

    def _add_stations(self, job: str, routing: StepList, row: int, state: str | None) -> None:
        for column in self._wide or ():
            options = self._options.in_columns(row, [column])
            if options and any(option.time for option in options.values()):
                step = self._step(routing, str(len(routing.steps) + 1), row)
                step.states |= {row: state} if state else {}
                self._options.add(job, step, options)

    def _step(self, routing: StepList, label: str, row: int) -> Step:
        key, name = label_key(label), self.cells.name(self.table, row, "name")
        step = routing.steps.get(key)
        if step is None:
            step = routing.steps[key] = Step(label, name, self.table, row)
        elif key != routing.last_key and not re.search(r"\d", label) and not self.table.sheet.is_grid:
            message = (
                f'"{label}" comes twice in this job. It could be a second visit or another '
                "machine for the first."
            )
            self.table.fail(
                (step.row, row), "operation", message, "Number the operations, such as 10, 20, 30."
            )
        elif name and step.name and name.casefold() != step.name.casefold() and not self._is_settled:
            message = f'Operation {label} is both "{step.name}" and "{name}"; its rows count as alternatives.'
            fix = "If these are two steps, give each its own number."
            is_ours = self.table.heading("operation").lower() == "operation" and not self.table.is_mapped
            (self.table.warn if is_ours else self.table.fail)((step.row, row), "name", message, fix)
        step.name, routing.last_key = step.name or name, key
        for column in self._step_columns:
            value = read_value(self.table, row, column, self.cells)
            if column.kind is Kind.PIECES and not value:
                continue  # an ERP writes 0 for none
            if value is not None and step.fields.setdefault(column.attribute, value) != value:
                message = f"The rows of operation {label} disagree about its {column.key}."
                self.table.fail((step.row, row), column.key, message, "Give it once, or make them agree.")
        return step

    def _check_routings(self) -> None:
        for job, routing in self.routings.items():
            steps = list(routing.steps.values())
            labels = [self.table.text(step.row, "operation") or step.label for step in steps]
            numbers = dict(zip(routing.steps, map(step_number, without_shared_label(labels)), strict=True))
            if not steps:
                row, *more = routing.rows
                if not more and all(error.rows != (self.table.numbers[row],) for error in self.report.errors):
                    self.table.fail(
                        row, "job", f"{self._noun} {job} has no operations.", "Add some, or delete the row."
                    )
            elif None not in numbers.values():
                routing.steps = {
                    key: routing.steps[key] for key in sorted(numbers, key=lambda key: numbers[key] or 0)
                }
            elif _is_shuffled([step.label for step in steps]) and self.report.is_new("row order"):
                message = (
                    f"Not all operations of {self.table.owner} {job} are plain numbers, so they run in the "
                    "order of the rows."
                )
                self.table.warn(steps[0].row, "operation", message, "Check that order, or use numbers.")


def _is_shuffled(labels: list[str]) -> bool:
    """Such as O2 before O1."""
    return all(re.search(r"\d", label) for label in labels) and labels != sorted(labels, key=natural_order)
