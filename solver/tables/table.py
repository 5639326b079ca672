"""A Sheet whose header has been found and understood."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from openpyxl.utils.cell import get_column_letter

from solver.model.problems import Problem, Severity
from solver.tables.report import Report
from solver.tables.sheet import Midnight, Sheet

_LONGEST_QUOTE = 80


class TimeBasis(NamedTuple):
    """How a number gives a run time.

    It is a time in `unit` seconds for so many `pieces` or for the lot or, if `is_rate`, the pieces made in
    `unit` seconds. With no `unit` the column's own applies.
    """

    unit: int | None
    per: Literal["piece", "lot"] = "piece"
    pieces: int = 1
    is_rate: bool = False


@dataclass(eq=False)
class Table:
    """The data rows of a sheet, under a header that is understood.

    Rows are as wide as the header. `columns` has the position of each of our columns that is present.

    `units` holds seconds per unit for the columns that name one, and `bases` the meaning of run times
    that are not for one piece. `others` are the columns we do not know, and `kept` those of them that
    the jobs keep as text. `report` is that of the reading which the table belongs to.
    """

    kind: str
    sheet: Sheet
    header: list[str]
    header_number: int
    rows: list[list[str]]
    numbers: list[int]
    report: Report
    title: str = ""
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[int, int] = field(default_factory=dict)
    bases: dict[int, TimeBasis] = field(default_factory=dict)
    others: list[int] = field(default_factory=list)
    machine_columns: list[int] = field(default_factory=list)
    kept: list[int] = field(default_factory=list)
    is_mapped: bool = False
    is_per_lot: bool = False

    @property
    def label(self) -> str:
        return self.sheet.source or self.kind

    @property
    def owner(self) -> str:
        """What has the steps. In routings, the part's column also goes by the key "job"."""
        return "part" if self.kind == "routings" else "job"

    @cached_property
    def has_due_times(self) -> bool:
        """Whether any due date has a time of day, other than a workbook's 00:00."""
        return any(":" in text and not isinstance(text, Midnight) for text in self.filled("due"))

    def text(self, row: int, column: str | int) -> str:
        """The cell, or nothing if the table lacks that column."""
        position = self.columns.get(column) if isinstance(column, str) else column
        return "" if position is None else self.rows[row][position]

    def position(self, column: str | int) -> int | None:
        return self.columns.get(column) if isinstance(column, str) else column

    def filled(self, column: str | int) -> list[str]:
        """The column's cells that are not empty."""
        position = self.position(column)
        return [] if position is None else [row[position] for row in self.rows if row[position]]

    def heading(self, column: str | int) -> str:
        """The column as the planner knows it: its header, or else its letter."""
        position = self.position(column)
        return str(column) if position is None else self.header[position] or get_column_letter(position + 1)

    def take_unit(self, column: int, unit: int | None, basis: TimeBasis | None = None) -> None:
        """Keep what a label says of the column's numbers."""
        if unit := unit or (basis.unit if basis else None):
            self.units[column] = unit
        if basis and (basis.is_rate or basis.pieces > 1):
            self.bases[column] = basis

    def holds_rates(self, column: int) -> bool:
        return column in self.bases and self.bases[column].is_rate

    def keep_rows(self, rows: list[int]) -> None:
        self.rows, self.numbers = [self.rows[row] for row in rows], [self.numbers[row] for row in rows]

    def fail(self, rows: int | tuple[int, ...], column: str | int, message: str, fix: str) -> None:
        self.report.add(self.problem(rows, column, message, fix))

    def warn(self, rows: int | tuple[int, ...], column: str | int, message: str, fix: str) -> None:
        self.report.add(self.problem(rows, column, message, fix, "warning"))

    def problem(
        self,
        rows: int | tuple[int, ...],
        column: str | int,
        message: str,
        fix: str,
        severity: Severity = "error",
    ) -> Problem:
        """A problem in the given rows, quoting the last one's cell. With no rows it is about the header."""
        rows = (rows,) if isinstance(rows, int) else rows
        text = self.text(rows[-1], column) if rows else ""
        numbers = tuple(dict.fromkeys(self.numbers[row] for row in rows))
        return Problem(
            message,
            fix,
            table=self.kind,
            rows=numbers or ((self.header_number,) if self.header_number else ()),
            column=self.heading(column),
            text=text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…",
            source=self.sheet.source,
            severity=severity,
        )
