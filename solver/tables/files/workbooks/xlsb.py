"""An .xlsb workbook to Sheets. The records and their names are those of Microsoft's [MS-XLSB]."""

import struct
from collections.abc import Iterator

from solver.tables.files.workbooks.number_formats import CellFormats
from solver.tables.files.workbooks.parts import Parts
from solver.tables.files.workbooks.worksheets import Span, Worksheets, error_cell, put
from solver.tables.sheet import Sheet, clean

ROW_HEADER = 0
BLANK, RK, ERROR, BOOL, REAL, STRING, SHARED_STRING = range(1, 8)
FORMULA_STRING, FORMULA_REAL, FORMULA_BOOL, FORMULA_ERROR = range(8, 12)
# Records 12 to 18 are 1 to 7 without a column, for the cell after the last.
SHORT_CELLS = range(12, 19)
SHARED_STRING_ITEM, FORMAT, STYLE, RICH_STRING = 19, 44, 47, 62
END_SHEET_DATA, WORKBOOK_PROPERTIES, BUNDLE_SHEET, MERGE_CELL = 146, 153, 156, 176
BEGIN_CELL_STYLES, END_CELL_STYLES = 617, 618
_NO_STRING = 0xFFFFFFFF


def read_xlsb(name: str, parts: Parts) -> list[Sheet]:
    path = parts.main_part()
    links, records = parts.links(path), list(_records(parts, path))
    paths = dict(links.values())
    is_1904 = any(body[0] & 1 for kind, body in records if kind == WORKBOOK_PROPERTIES)
    formats = _formats(parts, paths.get("styles", ""), is_1904)
    strings = [
        clean(_string(body, 1)[0])
        for kind, body in _records(parts, paths.get("sharedStrings", ""))
        if kind == SHARED_STRING_ITEM
    ]
    book = Worksheets(name)
    for body in (body for kind, body in records if kind == BUNDLE_SHEET):
        link, end = _string(body, 8)
        kind, path = links.get(link, ("", ""))
        if kind == "worksheet":
            book.begin(_string(body, end)[0], is_hidden=_integer(body, 0) != 0)
            _fill(book, _records(parts, path), strings, formats)
    return book.sheets


def _records(parts: Parts, path: str) -> Iterator[tuple[int, bytes]]:
    data, at = parts.read(path) if path in parts else b"", 0
    while at < len(data):
        kind, at = _seven_bits_a_byte(data, at)
        size, at = _seven_bits_a_byte(data, at)
        if at + size > len(data):
            raise ValueError("A record is cut short.")
        yield kind, data[at : at + size]
        at += size


def _seven_bits_a_byte(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for count in range(4):
        value |= (data[at + count] & 0x7F) << (7 * count)
        if data[at + count] < 0x80:
            break
    return value, at + count + 1


def _integer(body: bytes, at: int, size: int = 4) -> int:
    return int.from_bytes(body[at : at + size], "little")


def _string(body: bytes, at: int) -> tuple[str, int]:
    """The text, and where it ends."""
    length = _integer(body, at)
    end = at + 4 + (0 if length == _NO_STRING else 2 * length)
    if end > len(body):
        raise ValueError("A text is cut short.")
    return body[at + 4 : end].decode("utf-16-le", "replace"), end


def _formats(parts: Parts, path: str, is_1904: bool) -> CellFormats:
    styles, own, is_for_cells = [], {}, False
    for kind, body in _records(parts, path):
        if kind == FORMAT:
            own[_integer(body, 0, 2)] = _string(body, 2)[0]
        elif kind in (BEGIN_CELL_STYLES, END_CELL_STYLES):
            is_for_cells = kind == BEGIN_CELL_STYLES
        elif kind == STYLE and is_for_cells:
            styles.append(_integer(body, 2, 2))
    return CellFormats(styles, own, is_1904)


def _fill(
    book: Worksheets, records: Iterator[tuple[int, bytes]], strings: list[str], formats: CellFormats
) -> None:
    row: list[str] = []
    number, column = 0, -1
    for kind, body in records:
        if kind in (ROW_HEADER, END_SHEET_DATA):
            book.add_row(row, number)
            if kind == END_SHEET_DATA:
                break
            row, number, column = [], _integer(body, 0) + 1, -1
        elif kind < SHORT_CELLS.stop or kind == RICH_STRING:
            if kind in SHORT_CELLS:
                kind, column = kind - SHORT_CELLS.start + BLANK, column + 1
            else:
                column, body = _integer(body, 0), body[4:]
            if text := _value(kind, body, strings, formats):
                book.require_width(column + 1)
                put(row, column, text)
    else:
        raise ValueError("The sheet has no end.")
    edges = (struct.unpack("<4I", body) for kind, body in records if kind == MERGE_CELL)
    book.merge(Span(left + 1, top + 1, right + 1, bottom + 1) for top, bottom, left, right in edges)


def _value(kind: int, body: bytes, strings: list[str], formats: CellFormats) -> str:
    style = _integer(body, 0, 3)
    if kind == RK:
        return formats.number(style, _packed_number(body[4:8]))
    if kind in (REAL, FORMULA_REAL):
        return formats.number(style, struct.unpack_from("<d", body, 4)[0])
    if kind == SHARED_STRING:
        return formats.text(style, strings[_integer(body, 4)])
    if kind in (STRING, FORMULA_STRING, RICH_STRING):
        return formats.text(style, clean(_string(body, 5 if kind == RICH_STRING else 4)[0]))
    if kind in (BOOL, FORMULA_BOOL):
        return "TRUE" if body[4] else "FALSE"
    return error_cell(body[4]) if kind in (ERROR, FORMULA_ERROR) else ""


def _packed_number(data: bytes) -> float:
    """Thirty bits of an integer or of a double, and two flags: which it is, and whether in hundredths."""
    (bits,) = struct.unpack("<i", data)
    value: float = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return value / 100 if bits & 1 else value
