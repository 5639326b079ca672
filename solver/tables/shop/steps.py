"""A job's or a part's operations as their rows describe them, and the `Operation` that each becomes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from solver.model.shop import Operation, Option
from solver.tables.questions import FIXED_CHOICES, Question
from solver.tables.table import Table
from solver.tables.values import cells as parsers
from solver.tables.values.cells import Cells
from solver.tables.values.numbers import significant

_ZEROS = Question(
    "zeros",
    "What does a time of 0 mean?",
    FIXED_CHOICES["zeros"],
    ("The machine cannot do the operation", "The machine does it in no time"),
)


class OptionKey(NamedTuple):
    """What tells an operation's options apart."""

    machine: str
    operator: tuple[str, ...] = ()


class OptionRow(NamedTuple):
    """An option as one row gives it, and the cell of its time. A blank setup or wait is None.

    `others` has the further fields of `Option`, such as its setter, whose cells are filled.
    """

    time: float
    setup: int | None
    wait: int | None
    row: int
    column: str | int
    is_by_group: bool
    others: Mapping[str, Any] = {}


@dataclass(slots=True)
class Step:
    """An operation as its rows so far describe it. `row` is the first of them.

    `states` has what the status column says, by row.
    """

    label: str
    name: str
    table: Table
    row: int
    options: dict[OptionKey, OptionRow] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)
    states: dict[int, str] = field(default_factory=dict)

    @property
    def rows(self) -> list[int]:
        return sorted({self.row, *self.states, *(option.row for option in self.options.values())})

    @property
    def state(self) -> str:
        """The furthest that any row says. A cancelled row beside others is only a lost alternative."""
        said = self.states.values()
        if "cancelled" in said and not self.options:
            return "cancelled"
        return next((state for state in ("done", "running", "held", "open") if state in said), "")


@dataclass(slots=True)
class StepList:
    """The steps of a job or part, and all its rows, which may hold the job's own columns."""

    steps: dict[str, Step] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    last_key: str = ""


def operation_of(step: Step, quantity: float, cells: Cells) -> Operation:
    """With each run time for one piece."""
    # A wait belongs to the process, not the machine, so one given once serves every row.
    waits = {option.wait for option in step.options.values()} - {None}
    shared_wait = (waits.pop() if len(waits) == 1 else 0) or 0
    table, options = step.table, []
    for key, given in step.options.items():
        is_converted = table.is_mapped or "time_unit" in table.columns
        time = _per_piece(table, given, quantity, cells) if is_converted else given.time
        if given.wait is None and shared_wait:
            cells.report.note("A wait given on one of an operation's rows applies to all of them.")
        wait = shared_wait if given.wait is None else given.wait
        options.append(Option(key.machine, time, given.setup or 0, wait, key.operator, **given.others))
    fields = step.fields
    own = cells.read(table, step.row, "quantity", parsers.quantity) if table.is_mapped else None
    if own and "quantity_done" in fields:  # the step may count other pieces than its job does
        fields = fields | {"quantity_done": significant(fields["quantity_done"] * quantity / own)}
    return Operation(step.label, tuple(options), step.name, **fields)


def is_per_lot(table: Table, row: int, cells: Cells) -> bool:
    basis = cells.basis(table, row) or table.bases.get(table.columns.get("time", -1))
    return basis.per == "lot" if basis else table.is_per_lot


def _per_piece(table: Table, option: OptionRow, quantity: float, cells: Cells) -> float:
    row, time = option.row, option.time
    own = cells.read(table, row, "quantity", parsers.quantity)
    per_lot = is_per_lot(table, row, cells)
    if not per_lot and not table.is_mapped:
        return time
    lot_time = time if per_lot else time * (quantity if own is None else own)
    if lot_time and not quantity:
        message = "The row has a run time, but its job's quantity is 0."
        table.fail(row, "quantity", message, "Enter the quantity.")
    return significant(lot_time / quantity) if quantity and (per_lot or own is not None) else time


def settle_zeros(steps: Iterable[Step], table: Table) -> None:
    """Warn of times of 0 beside others or, once they are known to mean "cannot", take those machines out."""
    answer = table.report.answers.get(_ZEROS.option)
    zeros = [
        (step, key)
        for step in steps
        for key, option in step.options.items()
        if not option.time and any(other.time for other in step.options.values())
    ]
    if zeros and answer == "cannot":
        for step, key in zeros:
            del step.options[key]
        table.report.note(
            f"{table.label}: a time of 0 beside another means that the machine cannot do the work."
        )
    elif zeros and not answer and not table.report.errors:
        option = next(step.options[key] for step, key in zeros)
        count = "Many times are" if len(zeros) > 1 else "This time is"
        message = f"{count} 0, which means that the machine does the work in no time."
        fix = "Where a machine cannot do an operation, leave the cell blank."
        table.report.add(table.problem(option.row, option.column, message, fix, "warning"), _ZEROS)
