"""The shifts table, and its breaks: columns such as "break start", or "lunch" holding 12:00-12:30."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from solver.model.shop import DAY, Shift
from solver.tables.report import BadCell
from solver.tables.schema import synonyms
from solver.tables.schema.description import Kind
from solver.tables.schema.headings import mentions
from solver.tables.schema.spelling import words, words_of
from solver.tables.sheet import is_blank
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells, duration, money, whole
from solver.tables.values.dates import parse_dates, parse_time_of_day
from solver.tables.values.lists import split_list
from solver.tables.values.parsers import PARSERS, other_columns, read_fields, time_of_day

Span = tuple[int, int]

_BREAK = frozenset(
    words("break breaks lunch dinner meal tea rest pause pausen mittagspause pausa descanso comida almuerzo")
    + words("almoço intervalo pranzo déjeuner mola 休息 午休")
)
_BREAK_KINDS = frozenset(words("morning afternoon evening night coffee 1 2 3"))
_STARTS, _ENDS = frozenset(synonyms.START), frozenset(synonyms.END)
_RANGE = re.compile(r"(?i)(.+?) ?(?:[-–—~至]|\bto\b|\bbis\b) ?(.+)")


def read_shifts(table: Table, cells: Cells, machines: MachineList) -> Iterator[tuple[Shift, int]]:
    breaks = Breaks(table, cells)
    for row in range(len(table.rows)):
        parts = _shifts_in(table, row, cells)
        for span in breaks.in_row(row) if parts and (parts[0].days or parts[0].dates) else ():
            parts = [piece for part in parts for piece in without_break(part, *span)]
        if breaks.is_break(row):
            message = "This row is called a break, but every row is working time."
            fix = 'Delete it, and give its shift the columns "break start" and "break end".'
            table.warn(row, "start", message, fix)
        cost = _cost(table, row, cells, parts)
        fields = read_fields(
            table, row, other_columns(table, "machine", "days", "start", "end", "cost"), cells
        )
        for machine in machines.owners(table, row):
            for part in parts or [Shift((), 0, 0)]:
                yield replace(part, machine=machine, cost=cost, **fields), row
                cost = 0.0  # the row's cost counts once, however many shifts it makes


def _days(cell: Cell) -> list[tuple[date, date]] | tuple[int, ...]:
    return parse_dates(cell.text, cell.order) or PARSERS[Kind.DAYS](cell)


def _shifts_in(table: Table, row: int, cells: Cells) -> list[Shift]:
    days = cells.require(table, row, "days", _days)
    read = cells.read if days == () else cells.require
    start, end = (read(table, row, key, time_of_day) or 0 for key in ("start", "end"))
    if isinstance(days, list):
        return [Shift((), start, end, dates=dates) for dates in days]
    return [Shift(days or (), start, end)]


def _cost(table: Table, row: int, cells: Cells, parts: list[Shift]) -> float:
    if any(part.dates for part in parts):
        return cells.read(table, row, "cost", money) or 0.0
    if table.text(row, "cost").strip("0.,- ") and cells.report.is_new(table, "weekly cost"):
        message = "Only overtime on a date has a cost, so this one was not used."
        table.warn(row, "cost", message, "Use the machines' rates.")
    return 0.0


class Breaks:
    """A shifts table's columns of breaks. Each start pairs with the end, or the length, that follows it."""

    def __init__(self, table: Table, cells: Cells) -> None:
        self.table, self.cells = table, cells
        headers = {column: _spaced(table.header[column]) for column in table.others}
        columns = [column for column, text in headers.items() if mentions(text, _BREAK)]
        self._ends = [column for column in columns if mentions(headers[column], _ENDS)]
        self._ranges = [column for column in columns if any(map(_RANGE.fullmatch, table.filled(column)))]
        starts = [
            column for column in columns if mentions(headers[column], _STARTS) and column not in self._ranges
        ]
        closers = [column for column in columns if column not in (*starts, *self._ranges)]
        closers = [column for column in closers if column in self._ends or len(self._ends) < len(starts)]
        self._pairs = list(zip(starts, closers, strict=False))
        taken = {*self._ranges, *(column for pair in self._pairs for column in pair)}
        table.others = [column for column in table.others if column not in taken]
        if taken:
            cells.report.note(f"{table.label}: the breaks were taken out of the shifts.")

    def is_break(self, row: int) -> bool:
        """Whether the row is itself called a break, as in a column "Type"."""
        labels = [words_of(self.table.text(row, column)) for column in self.table.others]
        return any(
            label
            and all(word in _BREAK or word in _BREAK_KINDS for word in label)
            and not _BREAK.isdisjoint(label)
            for label in labels
        )

    def in_row(self, row: int) -> list[Span]:
        table, cells = self.table, self.cells
        spans = [span for column in self._ranges for span in cells.read(table, row, column, _ranges) or ()]
        for first, second in self._pairs:
            if is_blank(table.text(row, first)) != is_blank(table.text(row, second)):
                table.fail(row, second, "A break needs a start and an end.", "Give both.")
            start = cells.read(table, row, first, time_of_day)
            end = cells.read(table, row, second, time_of_day if second in self._ends else _length)
            if start is not None and end is not None:
                spans.append((start, end if second in self._ends else (start + end) % DAY))
        return spans


def _spaced(header: str) -> str:
    return re.sub(r"(?i)(pausen|break|lunch)(?=[a-z]{2})", r"\1 ", header)


def _length(cell: Cell) -> int | None:
    """No break lasts 30 hours, so a bare number of 5 or more is minutes."""
    if cell.text.isdecimal() and int(cell.text) >= 5:
        return int(cell.text) * 60
    return whole(duration(cell))


def _ranges(cell: Cell) -> list[Span]:
    found = [_RANGE.fullmatch(part) for part in split_list(cell.text)]
    if not all(found):
        raise BadCell("This is not a break.", "Write it as 12:00-12:30.")
    return [(parse_time_of_day(span[1]), parse_time_of_day(span[2])) for span in found if span]


def without_break(shift: Shift, start: int, end: int) -> list[Shift]:
    """What is left of the shift. A part that begins after midnight belongs to the next days."""
    length = (shift.end - shift.start) % DAY or DAY
    offset = (start - shift.start) % DAY
    parts = [(0, length)]
    for opens in (offset - DAY, offset) if (end - start) % DAY else ():
        closes = opens + (end - start) % DAY
        parts = [
            part for a, b in parts for part in ((a, min(b, opens)), (max(a, closes), b)) if part[0] < part[1]
        ]
    if parts == [(0, length)]:
        return [shift]
    return [
        replace(
            shift,
            days=tuple(sorted((day + (shift.start + a) // DAY) % 7 for day in shift.days)),
            dates=shift.dates and _later(shift.dates, (shift.start + a) // DAY),
            start=(shift.start + a) % DAY,
            end=(shift.start + b) % DAY,
        )
        for a, b in parts
    ]


def _later(dates: tuple[date, date], days: int) -> tuple[date, date]:
    first, last = (min(day, date.max - timedelta(days)) + timedelta(days) for day in dates)
    return first, last
