"""Reads one cell as a name, an amount or a duration, and reports what is wrong with it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, TypeVar

from solver.model.checks.value_checks import MOST_EFFICIENCY
from solver.model.shop import DAY, HOUR, LARGEST_TIME, MOST_VARIATION, WEEK
from solver.tables import limits
from solver.tables.report import BadCell, Report
from solver.tables.schema.description import Kind
from solver.tables.schema.shop_tables import STEP_TABLES
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import Labelled, Stored, Unreadable, is_blank, plain
from solver.tables.table import Table, TimeBasis
from solver.tables.values import numbers
from solver.tables.values.notation import Notation
from solver.tables.values.run_times import labelled_unit, row_basis, seconds_a_piece, split_basis

Value = TypeVar("Value")
Column = str | int

_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|NV|WERT!|BEZUG!|###+)")
_SHORT_CLOCK = re.compile(r"\d+:\d\d")
_TYPED_CLOCK = re.compile(r"0?[1-9]\d*:\d\d:00")
_UNIT_NAMES = {1: "s", 60: "min", HOUR: "h", DAY: "d", WEEK: "wk"}
TOO_LONG = f"100 years ({LARGEST_TIME // HOUR:,} h)"


@dataclass
class Cell:
    """One cell, with what is needed to understand it."""

    table: Table
    row: int
    column: int
    text: str
    cells: "Cells"

    def mark(self, digits: str) -> str:
        if isinstance(self.text, Stored):
            return "point"
        return self.cells.notation.decimal(self.table, self.column, digits)

    def order(self, text: str) -> str:
        return self.cells.notation.date_order(self.table, text)

    @property
    def unit(self) -> int:
        text = self.text
        own = isinstance(text, Labelled) and text == text.number and labelled_unit(text, self.cells.report)
        return own or self.table.units.get(self.column, self.cells.unit)

    def warn_once(self, message: str, fix: str) -> None:
        if self.cells.report.is_new(self.table, self.column, fix):
            self.cells.report.add(self.table.problem(self.row, self.column, message, fix, "warning"))

    def note_once(self, topic: str, text: str) -> None:
        if self.cells.report.is_new(self.table, topic):
            self.cells.report.note(f"{self.table.label}: {text}")


@dataclass
class Cells:
    """The reader of single cells. `unit` is the shop's time unit in seconds, and `start` its time 0.

    `name_parsers` come from the tables that list those names.
    """

    report: Report
    notation: Notation
    unit: int = HOUR
    start: datetime | None = None
    is_unit_set: bool = False
    is_start_broken: bool = False
    name_parsers: dict[Kind, Callable[[Cell], Any]] = field(default_factory=dict)
    _known: dict[tuple[object, ...], Any] = field(default_factory=dict)

    def read(
        self,
        table: Table,
        row: int,
        column: Column,
        parse: Callable[[Cell], Value | None],
        text: str | None = None,
    ) -> Value | None:
        """None for a blank cell, and for a bad one after reporting it. `text` replaces the cell's own."""
        position = table.position(column)
        if position is None:
            return None
        text = table.rows[row][position] if text is None else text
        if not text:
            return None
        key = (table, position, parse, text, type(text))
        if key not in self._known:
            try:
                _refuse_errors(text)
                self._known[key] = (
                    None if is_blank(text) else _parsed(parse, Cell(table, row, position, text, self))
                )
            except BadCell as fault:
                # One question, or one missing start, stands for every cell that raises it.
                if fault.question is None or self.report.is_new(table, fault.question.option, fault.fix):
                    self.report.add(table.problem(row, position, fault.message, fault.fix), fault.question)
                return None
        value: Value | None = self._known[key]
        return value

    def require(
        self, table: Table, row: int, column: str, parse: Callable[[Cell], Value | None]
    ) -> Value | None:
        """Like `read`, but a blank cell is a fault."""
        if is_blank(table.text(row, column)):
            self.report.add(
                table.problem(row, column, "This cell is empty.", "Fill it in, or delete the row.")
            )
        return self.read(table, row, column, parse)

    def seconds(self, table: Table, row: int, column: Column, text: str | None = None) -> float | None:
        """A duration. A bare number is in the unit, or on the basis, that its row names, if it names one."""
        if "time_unit" in table.columns or "setup_unit" in table.columns:
            text = table.text(row, column) if text is None else text
            is_bare = numbers.is_number(text) or _SHORT_CLOCK.fullmatch(plain(text))
            if is_bare and (unit := self._row_unit(table, row, column)):
                text = type(text)(f"{text} {unit}")
        return self.read(table, row, column, duration, text)

    def basis(self, table: Table, row: int) -> TimeBasis | None:
        """What the row's method column says of its run time."""
        method = table.text(row, "time_unit")
        return row_basis(method, table.heading("time_unit")) if method else None

    def _row_unit(self, table: Table, row: int, column: Column) -> str | None:
        if column == "setup" and "setup_unit" in table.columns:
            return self.read(table, row, "setup_unit", _unit_name)
        is_run, basis = column not in ("setup", "wait"), self.basis(table, row)
        if basis and is_run:
            position = table.position(column) or 0
            unit = _UNIT_NAMES[basis.unit or table.units.get(position, self.unit)]
            return f"pcs/{unit}" if basis.is_rate else f"{unit}/{basis.pieces}" if basis.pieces > 1 else unit
        if basis or (not is_run and table.position(column) in table.units):
            return None
        return self.read(table, row, "time_unit", _unit_name)

    def name(self, table: Table, row: int, column: str) -> str:
        """The text as typed."""
        text = table.text(row, column)
        if type(text) is str and not text.startswith("#"):
            return text
        if isinstance(text, Unreadable):
            self.read(table, row, column, amount)
        elif _SPREADSHEET_ERROR.fullmatch(text):
            message = "This looks like a spreadsheet's error, but was taken as a name."
            self.report.add(table.problem(row, column, message, "Check the formula behind it.", "warning"))
        return str(text)


def _parsed(parse: Callable[[Cell], Value | None], cell: Cell) -> Value | None:
    """A format's label counts where it makes sense, as in 90 min, and is otherwise left out."""
    try:
        return parse(cell)
    except BadCell as fault:
        if fault.question or not isinstance(cell.text, Labelled):
            raise
        return parse(replace(cell, text=cell.text.bare()))


def _unit_name(cell: Cell) -> str:
    if squeeze(cell.text) not in UNIT_SECONDS:
        raise BadCell(
            "This is not a unit of time.", "Use H, MIN or S, or a method such as Min/Part or Parts/Hr."
        )
    return squeeze(cell.text)


def _refuse_errors(text: str) -> None:
    if isinstance(text, Unreadable) and not text.startswith("#"):
        raise BadCell("The formula was never calculated.", "Open the workbook in Excel and save it again.")
    if isinstance(text, Unreadable):
        raise BadCell("The cell shows a spreadsheet error.", "Mend the formula, or type the value.")


def _bounded(value: float) -> float:
    if value > limits.MAX_AMOUNT:
        raise BadCell(f"This is too large: the limit is {limits.MAX_AMOUNT:,.0f}.", "Correct the number.")
    return value


def amount(cell: Cell) -> float:
    return _bounded(numbers.parse_number(cell.text, cell.mark))


def quantity(cell: Cell) -> float:
    pieces = _bounded(numbers.parse_quantity(cell.text, cell.mark))
    if pieces == 0:
        cell.warn_once(
            "With a quantity of 0 the job has no run time.", "Enter the quantity, or remove the job."
        )
    return pieces


def pieces(cell: Cell) -> float:
    return _bounded(numbers.parse_quantity(cell.text, cell.mark))


def count(cell: Cell) -> int:
    number = pieces(cell)
    if number < 1 or number % 1:
        raise BadCell("A count is a whole number from 1.", "Correct it. For an absence, add downtime.")
    return int(number)


def share(cell: Cell) -> float:
    """80%, 0.8 or, since nothing is 80 times as fast, 80."""
    text = plain(cell.text)
    number = numbers.parse_number(text.removesuffix("%").strip() if "%" in text else cell.text, cell.mark)
    if "%" not in text and number > MOST_EFFICIENCY:
        cell.note_once("percent", f"{cell.text} is read as {cell.text}%.")
    return numbers.significant(number / 100) if "%" in text or number > MOST_EFFICIENCY else number


def variation(cell: Cell) -> float:
    """20% or 0.2. A bare 20 is refused, unless its column's header or its setting's key has the % sign."""
    text, table = plain(cell.text), cell.table
    label = table.text(cell.row, "key") if table.kind == "settings" else table.header[cell.column]
    number = numbers.parse_number(text.strip("% ") if "%" in text else cell.text, cell.mark)
    is_percent = "%" in text or ("%" in plain(label) and number > 1)
    if not 0 <= number <= 100 * MOST_VARIATION:
        raise BadCell("The variation is out of range.", f"Use 0% to {MOST_VARIATION:,.0%}.")
    if is_percent:
        return numbers.significant(number / 100)
    if number > 1:
        fix = f"If you mean {number:g} percent, write {number:g}% or {number / 100:g}."
        raise BadCell("A variation above 1 needs its % sign.", fix)
    if number == 1 or (number and "%" in plain(label)):
        cell.warn_once(f"This variation is read as {number:.0%}.", f"If you mean {number:g}%, add the sign.")
    return number


def money(cell: Cell) -> float:
    _compare_currency(cell)
    return _bounded(numbers.parse_money(cell.text, cell.mark))


def rate(cell: Cell) -> float:
    _compare_currency(cell)
    return _bounded(numbers.parse_rate(cell.text, cell.mark, cell.table.units.get(cell.column, HOUR)))


def _compare_currency(cell: Cell) -> None:
    sign, report = numbers.currency_of(cell.text), cell.cells.report
    if sign and report.is_new("currency", sign) and not report.is_new("any currency"):
        cell.warn_once("Amounts carry different currency signs, and none was converted.", "Use one currency.")


def duration(cell: Cell) -> float:
    """Seconds, perhaps with a fraction."""
    seconds = _on_basis(cell)
    if seconds is None:
        basis = cell.table.bases.get(cell.column)
        seconds = _length(cell) / (basis.pieces if basis else 1)
    if seconds > LARGEST_TIME:
        raise BadCell(f"This time is too large: the limit is {TOO_LONG}.", "Check the number and its unit.")
    return numbers.significant(seconds)


def _on_basis(cell: Cell) -> float | None:
    """The time for one piece, if the cell or its header gives a rate or a time for several."""
    table = cell.table
    digits, basis = cell.text, table.bases.get(cell.column)
    if not digits.isdecimal() and (own := split_basis(digits)):
        digits, basis = own
    elif basis is None or not numbers.is_number(digits):
        return None
    if table.kind not in STEP_TABLES or cell.column not in (table.position("time"), *table.machine_columns):
        raise BadCell("Only a run time can be given as a rate, or for several pieces.", "Enter a time.")
    meaning = "rates, in pieces for a unit of time" if basis.is_rate else f"times for {basis.pieces} pieces"
    cell.note_once(meaning, f"{meaning}, were turned into times for one piece.")
    return seconds_a_piece(numbers.parse_number(digits, cell.mark), basis, cell.unit)


def _length(cell: Cell) -> float:
    if _SHORT_CLOCK.fullmatch(plain(cell.text)):
        return _short_clock(cell)
    seconds = numbers.parse_duration(cell.text, cell.mark, cell.unit)
    if (
        _is_in_minutes(cell)
        and cell.column == cell.table.position("time")
        and _TYPED_CLOCK.fullmatch(cell.text)
    ):
        fix = "Excel turns a typed 1:30 into 1:30:00. For minutes and seconds, type 0:01:30."
        cell.warn_once(f"{cell.text} is read as hours, minutes and seconds.", fix)
    elif cell.unit >= DAY or re.search(r"\d ?(d\b|day|天|tag|w)", plain(cell.text)):
        cell.note_once("days", "a day counts as 24 hours.")
    elif "," in cell.text and numbers.decimal_evidence(cell.text) == "comma":
        cell.note_once("comma", f"the comma in {cell.text} is a decimal comma.")
    return seconds


def _is_in_minutes(cell: Cell) -> bool:
    """Whether the column itself, and not just the shop, is said to be in minutes or seconds."""
    header = cell.table.header[cell.column]
    return cell.table.units.get(cell.column, HOUR) < HOUR and not re.search(r"(?i)\bhh?:m", header)


def _short_clock(cell: Cell) -> float:
    """1:30 is an hour and a half, unless its column is in minutes."""
    is_spelt_out = re.search(r"(?i)(?<!:)\bm(m|in)?:s", cell.table.header[cell.column])
    if is_spelt_out or _is_in_minutes(cell):
        reading = f"{cell.text} is read as minutes and seconds"
        if not is_spelt_out and cell.column in map(cell.table.position, ("setup", "wait")):
            cell.warn_once(reading + ".", "For hours and minutes, write 1:30 h.")
        cell.note_once("minutes", reading + ".")
        return numbers.parse_duration(cell.text + " min", cell.mark, cell.unit)
    reading = f"{cell.text} is read as hours and minutes"
    if cell.unit < HOUR:
        cell.warn_once(reading + ".", "For minutes and seconds, write 0:01:30 or 1:30 min.")
    cell.note_once("clock", reading + ".")
    return numbers.parse_duration(cell.text, cell.mark, cell.unit)


def whole(seconds: float | None) -> int | None:
    return None if seconds is None else int(seconds + 0.5)
