"""Reads one cell as a name, an amount, a duration or a point in time, and reports what is wrong with it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any, TypeVar

from solver.model.shop import DAY, HOUR, LARGEST_TIME
from solver.tables import limits, numbers
from solver.tables.dates import Moment, parse_moment
from solver.tables.excel_formats import EPOCH_1900
from solver.tables.notation import Notation
from solver.tables.questions import Question
from solver.tables.report import BadCell, Report
from solver.tables.sheet import Stored, Unreadable, is_blank, plain
from solver.tables.table import Table

Value = TypeVar("Value")
Column = str | int

_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|NV|WERT!|BEZUG!|###+)")
_NO_DATE = re.compile(r"00[./-]?00[./-]?0000|0000-00-00")
_TOO_LONG = f"100 years ({LARGEST_TIME // HOUR:,} h)"
_RECENT_SERIALS = range(36526, 54789)  # Excel's numbers for the years 2000 to 2049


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
        return self.table.units.get(self.column, self.cells.unit)

    def warn_once(self, message: str, fix: str) -> None:
        if self.cells.report.is_new(self.table, self.column, fix):
            self.cells.report.add(self.table.problem(self.row, self.column, message, fix, "warning"))

    def note_once(self, topic: str, text: str) -> None:
        if self.cells.report.is_new(self.table, topic):
            self.cells.report.note(f"{self.table.label}: {text}")


@dataclass
class Cells:
    """`unit` is the shop's time unit in seconds, and `start` its time 0."""

    report: Report
    notation: Notation
    unit: int = HOUR
    start: datetime | None = None
    is_start_broken: bool = False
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
                self._known[key] = None if is_blank(text) else parse(Cell(table, row, position, text, self))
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

    def name(self, table: Table, row: int, column: str) -> str:
        """The text as typed."""
        text = table.text(row, column)
        if isinstance(text, Unreadable):
            self.read(table, row, column, amount)
        elif text.startswith("#") and _SPREADSHEET_ERROR.fullmatch(text):
            message = "This looks like a spreadsheet's error, but was taken as a name."
            self.report.add(table.problem(row, column, message, "Check the formula behind it.", "warning"))
        return str(text)


def _refuse_errors(text: str) -> None:
    if isinstance(text, Unreadable) and not text.startswith("#"):
        raise BadCell("The formula was never calculated.", "Open the workbook in Excel and save it again.")
    if isinstance(text, Unreadable) or _SPREADSHEET_ERROR.fullmatch(text):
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
    seconds = numbers.parse_duration(cell.text, cell.mark, cell.unit)
    if seconds > LARGEST_TIME:
        raise BadCell(f"This time is too large: the limit is {_TOO_LONG}.", "Check the number and its unit.")
    if re.fullmatch(r"\d+:\d\d", cell.text):
        reading = f"{cell.text} is read as hours and minutes"
        if cell.unit < HOUR:
            cell.warn_once(reading + ".", "For minutes and seconds, write 0:01:30 or 1:30 min.")
        cell.note_once("clock", reading + ".")
    elif cell.unit >= DAY or re.search(r"\d ?(d\b|day|天|tag|w)", plain(cell.text)):
        cell.note_once("days", "a day counts as 24 hours.")
    elif "," in cell.text and numbers.decimal_evidence(cell.text) == "comma":
        cell.note_once("comma", f"the comma in {cell.text} is a decimal comma.")
    return numbers.significant(seconds)


def whole_duration(cell: Cell) -> int:
    return int(duration(cell) + 0.5)


def moment(cell: Cell) -> Moment | None:
    """None if the cell is not a date. In seconds, 20260314 is a likely number, so there it is no date."""
    if cell.text.isdecimal() and (cell.unit == 1 or not cell.text.startswith(("19", "20", "9999"))):
        return None
    try:
        found = parse_moment(cell.text, cell.order)
    except BadCell:
        if cell.text.isdecimal():
            return None
        raise
    if found and found.has_zone:
        cell.warn_once(
            "The time zone was left out: the time is taken as written.", "Give the shop's local time."
        )
    return found


def point(cell: Cell) -> int | None:
    """Seconds after time 0. A bare date is the start of that day."""
    return _within_reach(_seconds(cell, bare_adds=0))


def deadline(cell: Cell) -> int | None:
    """A bare date is the end of that day."""
    if "9999" in cell.text and (found := moment(cell)) and found.when.year == 9999:
        cell.note_once("no due", f"{cell.text} is read as no due date.")
        return None
    if re.search(r"[ T]0?0:00(:00)?$", cell.text):
        cell.note_once("midnight", f"{cell.text} is the start of that day; a bare date would mean its end.")
    return _within_reach(_seconds(cell, bare_adds=DAY))


def open_end(cell: Cell) -> int | None:
    """The end of a downtime, which may be for ever."""
    seconds = _seconds(cell, bare_adds=DAY)
    if seconds is not None and seconds > LARGEST_TIME:
        cell.note_once("for ever", f"an end of {cell.text} is read as for ever.")
        return LARGEST_TIME
    return _within_reach(seconds)


def _within_reach(seconds: float | None) -> int | None:
    if seconds is not None and abs(seconds) > LARGEST_TIME:
        raise BadCell(f"This is too far from time 0: the limit is {_TOO_LONG}.", "Check the date or number.")
    return None if seconds is None else int((seconds + 0.5) // 1)


def _seconds(cell: Cell, bare_adds: int) -> float | None:
    if _NO_DATE.fullmatch(cell.text):
        return None
    start = cell.cells.start
    if found := moment(cell):
        if start is None and not cell.cells.is_start_broken:
            raise _needs_start(found.when)
        return None if start is None else (found.when - start).total_seconds() + bare_adds * found.is_bare
    text = plain(cell.text)
    if start and ":" in text:
        raise BadCell(
            "This is not a full date.", "Write it as 2026-03-14 08:00, or as a number after time 0."
        )
    if not numbers.looks_like_time(text):
        fix = "Write it as 2026-03-14 or 2026-03-14 08:00, or as a number of time units after time 0."
        raise BadCell("This is neither a date nor a number.", fix)
    _check_serial(cell)
    seconds = numbers.parse_duration(text.removeprefix("-"), cell.mark, cell.unit)
    return -seconds if text.startswith("-") else seconds


def _check_serial(cell: Cell) -> None:
    """A date that lost its format in Excel shows as a number such as 46095."""
    serial = re.fullmatch(r"(\d{5})([.,]\d+)?", cell.text)
    if not serial or int(serial[1]) not in _RECENT_SERIALS:
        return
    day, start = EPOCH_1900 + timedelta(days=int(serial[1])), cell.cells.start
    message = f"This may be Excel's number for the date {day:%Y-%m-%d}"
    fix = "If so, format the cells as dates. If not, add the unit, as in 46000 h."
    is_near = start is not None and abs(day - start) < timedelta(days=730)
    if is_near and cell.unit >= HOUR:
        raise BadCell(message + ".", fix)
    if is_near or (start is None and cell.unit >= HOUR):
        cell.warn_once(message + ", but was read as a time after time 0.", fix)


def _needs_start(first: datetime) -> BadCell:
    today = date.today()
    days = {today: "Today", today + timedelta(days=1): "Tomorrow"}
    if first.date() < today:
        days[first.date()] = "The first date in the file"
    labels = tuple(f"{words}, {day} 00:00" for day, words in days.items())
    return BadCell(
        "This is a date, but the shop has no start, so there is no time 0 to count from.",
        "Set start in the settings table, or give --start, to the date and time at which the plan begins.",
        Question("start", "The file has dates. When does the plan begin?", tuple(map(str, days)), labels),
    )
