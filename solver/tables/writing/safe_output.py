"""CSV files and workbooks in which a name such as `=1+1` stays text."""

import csv
import io
import math
import re
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

import pandas as pd
import xlsxwriter

from solver.tables.files.escaping import FORMULA, escape_cell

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
    """One sheet a frame. Text is stored as text, and numbers and dates as themselves."""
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
            _fill(book.add_worksheet(_sheet_name(name, taken)), frame, styles)
    return buffer.getvalue()


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """Excel allows 31 characters, forbids some, and ignores case when it compares names."""
    name = base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", wanted)[:31].strip("'") or "Sheet"
    copy = 1
    while name.lower() in taken:
        copy += 1
        name = f"{base[:24]} ({copy})"
    taken.add(name.lower())
    return name


def _fill(sheet: Any, frame: pd.DataFrame, styles: dict[str, Any]) -> None:
    if len(frame) >= sheet.xls_rowmax:
        raise ValueError(f"The sheet {sheet.name} has more rows than Excel allows. Export it as CSV.")
    sheet.freeze_panes(1, 0)
    for column, title in enumerate(frame.columns):
        cells = frame.iloc[:, column].tolist()
        width = max(len(str(cell)) for cell in [title, "12345678", *cells[:200]]) + 2
        # In a text column Excel also keeps a 007 that is typed in later.
        is_text = bool(cells) and all(isinstance(cell, str) and cell for cell in cells)
        sheet.set_column(column, column, min(width, _WIDEST_COLUMN), styles["text"] if is_text else None)
        _write_text(sheet, 0, column, str(title), styles["header"])
        for row, cell in enumerate(cells, start=1):
            _write_cell(sheet, row, column, cell, styles)


def _write_cell(sheet: Any, row: int, column: int, cell: Any, styles: dict[str, Any]) -> None:
    if isinstance(cell, str):
        if cell:
            _write_text(sheet, row, column, cell, styles["text"] if FORMULA.match(cell) else None)
    elif pd.isna(cell):
        return
    elif isinstance(cell, bool):
        sheet.write_boolean(row, column, cell)
    elif isinstance(cell, date):
        sheet.write_datetime(row, column, cell, styles["moment" if isinstance(cell, datetime) else "day"])
    elif pd.api.types.is_number(cell) and cell not in (math.inf, -math.inf):
        sheet.write_number(row, column, cell)
    else:
        _write_text(sheet, row, column, str(cell), None)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own rich-text markup and copy it into the XML.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *([style] if style else []))
    else:
        sheet.write_string(row, column, text, style)
