"""A file's decimal mark and date order: from its own values, the planner's answer, or a question."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from solver.model.objectives import OBJECTIVES
from solver.tables.questions import Question
from solver.tables.report import BadCell, Report
from solver.tables.schema.description import AMOUNTS, LENGTHS, POINTS, Kind
from solver.tables.schema.shop_tables import keys_of
from solver.tables.sheet import Stored
from solver.tables.table import Table
from solver.tables.values.dates import DATE_MARK, order_evidence
from solver.tables.values.numbers import decimal_evidence, number_readings, number_text

CHOICES = {
    "date_order": ("day-first", "month-first"),
    "decimal": ("point", "comma"),
    "date_numbers": ("excel", "time"),
}
_DATE_COLUMNS = (*keys_of(POINTS), "value", "days")
_NUMBER_COLUMNS = (*keys_of({*LENGTHS, *AMOUNTS, Kind.RELEASE, Kind.DEADLINE}), *OBJECTIVES)
_SELDOM_THREE_DECIMALS = (*keys_of({Kind.MONEY, Kind.RATE, Kind.QUANTITY, Kind.PIECES}), "cost")

Evidence = dict[str, str]  # each notation that some cell proves, and that cell


@dataclass
class Notation:
    """The decimal mark and date order of each table, sought only when an ambiguous value turns up."""

    tables: list[Table]
    report: Report
    _evidence: dict[tuple[str, Table], Evidence] = field(default_factory=dict)

    def date_order(self, table: Table, text: str) -> str:
        """The order in which to read a date such as 03/04/2026."""
        own = self._proofs("date_order", [table])
        if chosen := self.report.answers.get("date_order"):
            if order_evidence(text) not in (None, chosen):
                raise BadCell(
                    f"This date is not {chosen}, as was set.", "Correct the date or the date order."
                )
            self.report.note(f"Dates are read {chosen}, as set.")
            return chosen
        if len(own) > 1:
            if (proved := order_evidence(text)) and not self.report.is_new("mixed dates", table):
                return proved
            message = f"The file mixes date orders: {own['day-first']} and {own['month-first']}."
            raise BadCell(message, "Write all dates one way, best as 2026-03-14.")
        found = own or self._proofs("date_order", self.tables)
        if len(found) == 1:
            [(order, proof)] = found.items()
            self.report.note(f"{table.label}: dates are read {order}, as {proof} shows.")
            return order
        wording = f"In the date {text}, does the day or the month come first?"
        raise BadCell(
            "This date could be day first or month first, and no other date settles it.",
            "Give --date-order day-first or month-first, or set date_order in the settings table.",
            Question("date_order", wording, CHOICES["date_order"], ("Day first", "Month first")),
        )

    def known_decimal(self, table: Table) -> str | None:
        """The mark that was set, or that the table's numbers prove, or else those of tables saved alike."""
        if chosen := self.report.answers.get("decimal"):
            return chosen
        alike = [other for other in self.tables if other.sheet.separator == table.sheet.separator]
        found = self._proofs("decimal", [table]) or self._proofs("decimal", alike)
        return next(iter(found)) if len(found) == 1 else None

    def decimal(self, table: Table, column: int, digits: str) -> str:
        """The mark with which to read a number such as 1,250."""
        if table.sheet.is_grid:
            mark = "point" if "." in digits else None
        else:
            mark = self.known_decimal(table)
            is_amount = column in map(table.columns.get, _SELDOM_THREE_DECIMALS)
            if mark is None and "," in digits:
                mark = "point" if is_amount and table.sheet.separator in ("", ",") else None
            elif mark is None and table.sheet.separator != ";":
                # Our own notation, unless a price such as 1.250 comes from a file that may be continental.
                mark = None if is_amount and table.sheet.separator == "\t" else "point"
        readings = {name: number_text(value) for name, value in number_readings(digits).items()}
        if mark is None:
            message = f"This could be {readings['point']} or {readings['comma']}."
            if table.sheet.is_grid:
                raise BadCell(message, "Type the one that you mean.")
            fix = (
                "Write it without a thousands separator, or name the decimal mark: --decimal point or comma."
            )
            labels = (f"{readings['point']} (decimal point)", f"{readings['comma']} (decimal comma)")
            raise BadCell(message, fix, Question("decimal", f"What is {digits}?", CHOICES["decimal"], labels))
        if (mark, "." in digits) != ("point", True) and self.report.is_new("decimal", table):
            self.report.note(f"{table.label}: {digits} is read as {readings[mark]} (decimal {mark}).")
        return mark

    def _proofs(self, topic: str, tables: list[Table]) -> Evidence:
        found: Evidence = {}
        for table in tables:
            if (topic, table) not in self._evidence:
                self._evidence[topic, table] = (
                    _gather(table, _date_cells(table), order_evidence)
                    if topic == "date_order"
                    else _gather(table, _number_cells(table), decimal_evidence)
                )
            found |= self._evidence[topic, table]
        return found


def _gather(table: Table, cells: Iterator[str], judge: Callable[[str], str | None]) -> Evidence:
    found: Evidence = {}
    for cell in dict.fromkeys(cells):
        if not cell.isdecimal() and (proved := judge(cell)):
            found.setdefault(proved, f"{cell} in {table.label}")
    return found


def _date_cells(table: Table) -> Iterator[str]:
    for key in _DATE_COLUMNS:
        yield table.heading(key)
        for cell in table.filled(key):
            yield from re.split(DATE_MARK, cell) if key == "days" else [cell]


def _number_cells(table: Table) -> Iterator[str]:
    """Leaves out rows with several machines, where "2,5" may be a list."""
    columns = [table.columns[key] for key in _NUMBER_COLUMNS if key in table.columns] + table.machine_columns
    machine = table.columns.get("machine")
    for row in table.rows:
        is_list = machine is not None and any(mark in row[machine] for mark in ",;|/、，")
        for column in columns:
            cell = row[column]
            if cell and not isinstance(cell, Stored) and not (is_list and "," in cell):
                yield cell
