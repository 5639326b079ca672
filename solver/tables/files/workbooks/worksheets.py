"""What all workbook formats share: rows within the limits, and merged cells."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from solver.tables import limits
from solver.tables.schema.header_row import append_row
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import Sheet, Stored, Unreadable, clean, plain

UNCALCULATED = Unreadable("a formula with no stored value")
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_LONGEST_VALUE = 40


class Span(NamedTuple):
    """Merged cells. Rows and columns count from 1, and both ends belong to it."""

    left: int
    top: int
    right: int
    bottom: int


def error_cell(code: int) -> Unreadable:
    """The error that the binary formats store as this number."""
    return Unreadable(_ERRORS.get(code, "#ERROR!"))


def put(row: list[str], column: int, text: str) -> None:
    row.extend([""] * (column + 1 - len(row)))
    row[column] = text


class Worksheets:
    """The sheets of one workbook, as they are being filled. Rows go to the newest."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.sheets: list[Sheet] = []
        self._cell_count = self._row_count = 0

    def begin(self, title: str, *, is_hidden: bool) -> None:
        title = clean(title)
        self.sheets.append(
            Sheet(title, f"{self.name}, sheet {title}", workbook=self.name, is_hidden=is_hidden)
        )
        self._row_count = 0

    def add_row(self, row: list[str], number: int) -> None:
        sheet = self.sheets[-1]
        self._row_count += 1
        limits.require_within(self._row_count, limits.MAX_ROWS, "rows", sheet.source)
        if row:
            self.require_width(len(row))
            self._count(len(row))
            append_row(sheet, row, number)

    def require_width(self, columns: int) -> None:
        limits.require_within(columns, limits.MAX_COLUMNS, "columns", self.sheets[-1].source)

    def merge(self, spans: Iterable[Span]) -> None:
        """Repeat each merged value downwards, and a number or time sideways too; other text is a heading."""
        sheet, used = self.sheets[-1], None
        for left, top, right, bottom in spans:
            first, last = bisect_left(sheet.numbers, top), bisect_right(sheet.numbers, bottom)
            if first >= last or sheet.numbers[first] != top or left > len(sheet.rows[first]):
                continue
            value, columns = sheet.rows[first][left - 1], [left - 1]
            if right > left and _spreads_sideways(value, any(sheet.rows[first][: left - 1])):
                # Reports merge cells over spacer columns, which must stay empty.
                used = used or sorted({at for row in sheet.rows for at, text in enumerate(row) if text})
                columns = used[bisect_left(used, left - 1) : bisect_left(used, right)]
            self._count((last - first) * right)
            for row in sheet.rows[first:last]:
                for column in columns:
                    put(row, column, value)

    def _count(self, cells: int) -> None:
        self._cell_count += cells
        limits.require_within(self._cell_count, limits.MAX_CELLS, "cells", self.sheets[-1].source)


def _spreads_sideways(value: str, has_cells_before: bool) -> bool:
    """Text that begins a row is a title, even if it is a date."""
    if isinstance(value, Stored):
        return True
    return has_cells_before and (isinstance(value, Unreadable) or _is_a_time(plain(value)))


def _is_a_time(text: str) -> bool:
    """Such as "1,5", "1:30", "1h 30m", "40 pcs/h" or a date, but not "2nd shift"."""
    if len(text) > _LONGEST_VALUE or not re.match(r"(pt|[.,])?\d", text):
        return False
    is_unit = [word in UNIT_SECONDS for word in re.findall(r"[^\W\d]+", text.removeprefix("pt"))]
    return all(is_unit) or (any(is_unit) and bool(re.search("/| per ", text)))
