"""CSV files and workbooks in which a name such as `=1+1` stays text."""

import csv
import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping
from datetime import date, datetime
from typing import Any

import pandas as pd
import xlsxwriter

from solver.model.problems import listing
from solver.tables.sheet import FORMULA, escape_cell

EXCEL_ROWS = 1_048_575  # below the header
EXCEL_COLUMNS = 16_384
EXCEL_CHARACTERS = 32_767
NOTICES = "Too large for Excel"
_CUT = " … [cut: too long for Excel]"
_WIDEST_COLUMN = 40


def csv_bytes(frame: pd.DataFrame, *, for_excel: bool) -> bytes:
    """UTF-8 CSV. `for_excel` adds the byte-order mark without which Excel garbles Chinese."""
    safe = frame.copy()
    for position, dtype in enumerate(frame.dtypes):
        if not pd.api.types.is_numeric_dtype(dtype):
            cells = [escape_cell(cell) if isinstance(cell, str) else cell for cell in frame.iloc[:, position]]
            safe.isetitem(position, pd.array(cells, dtype=object))
    text = safe.to_csv(
        index=False,
        header=[escape_cell(str(column)) for column in frame.columns],
        lineterminator="\r\n" if for_excel else "\n",
        quoting=csv.QUOTE_MINIMAL,
    )
    return text.encode("utf-8-sig" if for_excel else "utf-8")


def workbook_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """One sheet a frame, after one of `excel_notices` if there are any.

    Text is stored as text, and numbers and dates as themselves.
    """
    if notices := excel_notices(sheets):
        sheets = {NOTICES: pd.DataFrame({"CSV files have none of these limits": notices}), **sheets}
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        # A fixed date makes equal tables give equal files.
        book.set_properties({"created": datetime(2000, 1, 1)})
        styles = {
            "header": book.add_format({"bold": True, "bottom": 1}),
            "moment": book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
            "day": book.add_format({"num_format": "yyyy-mm-dd"}),
            "text": book.add_format({"num_format": "@"}),
        }
        taken: set[str] = set()
        for name, frame in sheets.items():
            for first in range(0, len(frame) or 1, EXCEL_ROWS):
                sheet = _SheetWriter(book.add_worksheet(_sheet_name(name, taken)), styles)
                sheet.fill(frame.iloc[first : first + EXCEL_ROWS, :EXCEL_COLUMNS])
    return buffer.getvalue()


def excel_notices(sheets: Mapping[str, pd.DataFrame]) -> list[str]:
    """What a workbook of these tables does with all that passes Excel's limits."""
    return [f"{name}: {notice}" for name, frame in sheets.items() for notice in _notices(frame)]


def has_notices(workbook: bytes) -> bool:
    return f'name="{NOTICES}"'.encode() in zipfile.ZipFile(io.BytesIO(workbook)).read("xl/workbook.xml")


def _notices(frame: pd.DataFrame) -> Iterator[str]:
    if len(frame) > EXCEL_ROWS:
        yield f"its {len(frame):,} rows do not fit on one sheet, so they go on in the sheets after it."
    if len(frame.columns) > EXCEL_COLUMNS:
        yield f"a sheet holds only the first {EXCEL_COLUMNS:,} of its {len(frame.columns):,} columns."
    long = [
        f"row {row}, column {str(title)[:40]}"
        for title, cells in frame.items()
        for row, cell in enumerate([title, *cells.tolist()], start=1)
        if isinstance(cell, str) and _is_too_long(cell)
    ]
    if long:
        yield f"a cell holds {EXCEL_CHARACTERS:,} characters, so the text is cut in {listing(long, 3, '; ')}."


def _is_too_long(text: str) -> bool:
    """Excel counts in UTF-16, where some characters take two places."""
    return len(text) > EXCEL_CHARACTERS // 2 and len(text.encode("utf-16-le")) > 2 * EXCEL_CHARACTERS


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """Excel allows 31 characters, forbids some, and ignores case when it compares names."""
    name = base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", wanted)[:31].strip("'") or "Sheet"
    copy = 1
    while name.lower() in taken:
        copy += 1
        name = f"{base[:24]} ({copy})"
    taken.add(name.lower())
    return name


class _SheetWriter:
    """A worksheet, with its workbook's styles."""

    def __init__(self, sheet: Any, styles: dict[str, Any]) -> None:
        self.sheet, self.styles = sheet, styles

    def fill(self, frame: pd.DataFrame) -> None:
        self.sheet.freeze_panes(1, 0)
        for column, title in enumerate(frame.columns):
            cells = frame.iloc[:, column].tolist()
            width = max(len(str(cell)) for cell in [title, "12345678", *cells[:200]]) + 2
            # In a text column Excel also keeps a 007 that is typed in later.
            is_text = bool(cells) and all(isinstance(cell, str) and cell for cell in cells)
            style = self.styles["text"] if is_text else None
            self.sheet.set_column(column, column, min(width, _WIDEST_COLUMN), style)
            self._text(0, column, str(title), self.styles["header"])
            for row, cell in enumerate(cells, start=1):
                self._cell(row, column, cell)

    def _cell(self, row: int, column: int, cell: Any) -> None:
        if isinstance(cell, str):
            if cell:
                self._text(row, column, cell, self.styles["text"] if FORMULA.match(cell) else None)
        elif pd.isna(cell):
            return
        elif isinstance(cell, bool):
            self.sheet.write_boolean(row, column, cell)
        elif isinstance(cell, date):
            style = self.styles["moment" if isinstance(cell, datetime) else "day"]
            self.sheet.write_datetime(row, column, cell, style)
        elif pd.api.types.is_number(cell) and cell not in (math.inf, -math.inf):
            self.sheet.write_number(row, column, cell)
        else:
            self._text(row, column, str(cell), None)

    def _text(self, row: int, column: int, text: str, style: Any) -> None:
        if _is_too_long(text):
            kept = text.encode("utf-16-le")[: 2 * (EXCEL_CHARACTERS - len(_CUT))]
            text = kept.decode("utf-16-le", "ignore") + _CUT
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own rich-text markup and copy it into the XML.
            self.sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *filter(None, [style]))
        else:
            self.sheet.write_string(row, column, text, style)
