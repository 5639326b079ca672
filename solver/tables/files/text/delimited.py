"""CSV text to a Sheet, whatever its separator and line ends."""

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from solver.tables import limits
from solver.tables.schema.header_row import append_row
from solver.tables.schema.headings import is_known
from solver.tables.sheet import Sheet, clean, unescape_cell

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", "，": "full-width commas"}
_SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_SNIFFED_ROWS = 60


def read_delimited(sheet: Sheet, text: str, encoding: str) -> Sheet:
    """Fill the sheet. Rows are numbered as Excel shows them: a quoted line break starts no new row."""
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    limits.require_within(max(text.count("\n"), text.count("\r")), limits.MAX_ROWS, "rows", sheet.source)
    if declared := _SEPARATOR_LINE.match(text):
        text = text[declared.end() :]
    sheet.separator = declared[1] if declared else _find_separator(text[:500_000])
    limits.require_within(text.count(sheet.separator), limits.MAX_CELLS, "cells", sheet.source)
    sheet.lacks_last_line_end = not text.endswith(("\n", "\r"))
    sheet.notes.append(f"{encoding}, separated by {_SEPARATORS.get(sheet.separator, sheet.separator)}")

    number = 0
    try:
        for number, row in enumerate(_records(text, sheet), start=1):
            cells = _tidy(row)
            if any(cells) and not cells[0].startswith("```"):
                append_row(sheet, list(map(sys.intern, cells)), number)  # most cells are repeats
    except csv.Error:
        fix = "Close the quotation mark, or export the file again if it was cut short."
        sheet.fail(
            "A quotation mark opens here and never closes, or a cell is far too long.", fix, number + 1
        )
    return _unwrapped(sheet)


def _unwrapped(sheet: Sheet) -> Sheet:
    """Excel, expecting another separator, puts each line in one cell and saves it in quotation marks."""
    if sheet.rows and not any(any(row[1:]) for row in sheet.rows):
        lines = [row[0].replace("\n", " ") for row in sheet.rows]
        separator = _find_separator("\n".join(lines[:_SNIFFED_ROWS]))
        if sum(map(is_known, lines[0].split(separator)[:100])) > 1:
            sheet.separator = separator
            sheet.rows = [_tidy(next(csv.reader([line], delimiter=separator))) for line in lines]
    return sheet


def _records(text: str, sheet: Sheet) -> Iterator[list[str]]:
    """Like csv.reader, which forgives `"a" ,b`, but an open quote may not swallow the rows after it."""
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        for line in (found[0] for found in _LINE.finditer(text)):
            if len(line) > limits.MAX_COLUMNS:
                limits.require_within(
                    line.count(sheet.separator), limits.MAX_COLUMNS, "columns", sheet.source
                )
            yield line
        ended = True

    reader = csv.reader(lines(), delimiter=sheet.separator, skipinitialspace=True)
    last_line = 0
    for row in reader:
        if ended or (reader.line_num > last_line + 1 and _swallowed_rows(row, sheet)):
            raise csv.Error
        last_line = reader.line_num
        yield row


def _swallowed_rows(row: list[str], sheet: Sheet) -> bool:
    """Two stray quotes make one cell of all the rows between them."""
    separators = len(sheet.rows[-1]) - 1 if sheet.rows else 0
    return separators >= 2 and any(
        len(lines := cell.splitlines()) > 1
        and cell.count(sheet.separator) == separators * (len(lines) - 1)
        and not all(part.startswith(" ") for part in cell.split(sheet.separator)[1:])
        for cell in row
    )


def _tidy(row: list[str]) -> list[str]:
    joined = "".join(row)
    if not (joined.isascii() and joined.isprintable()) or "'" in joined or '="' in joined:
        return [clean(unescape_cell(cell.strip())) if cell else cell for cell in row]
    return list(map(str.strip, row)) if " " in joined else row


def _find_separator(text: str) -> str:
    """The one that reveals the most known headers, or else cuts the most rows into equal parts."""

    def merit(separator: str) -> tuple[int, int, int]:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        rows: list[list[str]] = []
        try:
            rows.extend(row for row in islice(reader, _SNIFFED_ROWS) if len(row) > 1)
        except csv.Error:
            rows = rows[:1]
        known = max((sum(map(is_known, row[:100])) for row in rows), default=0)
        width, count = max(Counter(map(len, rows)).items(), key=lambda pair: pair[::-1], default=(0, 0))
        return known if known > 1 else 0, count, width

    return max(_SEPARATORS, key=merit)
