"""An .xlsx workbook to Sheets.

The XML is streamed here because neither library will do: openpyxl is several times too slow for
50,000 operations, and calamine turns `#N/A` into an empty cell, which would mean "cannot run here".
"""

import posixpath
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, ParseError, iterparse
from zipfile import ZipFile

from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from solver.tables import limits
from solver.tables.files.excel_formats import EPOCH_1900, EPOCH_1904, FORMATS, Shower, shower
from solver.tables.files.rows import append_row
from solver.tables.sheet import Sheet, Stored, Unreadable, clean

# What a well-formed archive with ill-formed contents raises.
MALFORMED = (ParseError, LookupError, ValueError, TypeError, OverflowError)
_UNCALCULATED = Unreadable("a formula with no stored value")


def read_workbook(name: str, archive: ZipFile) -> list[Sheet]:
    """Formulas give their stored values, and merged cells repeat theirs."""
    book = next(path for kind, path in _links(archive, "").values() if kind == "officeDocument")
    links = _links(archive, book)
    parts = dict(links.values())
    root = _root(archive, book)
    is_1904 = any(item.get("date1904") in ("1", "true") for item in root.iterfind("{*}workbookPr"))
    cells = _CellReader(
        _shared_strings(archive, parts.get("sharedStrings", "")),
        _showers(archive, parts.get("styles", ""), is_1904),
        root.tag.removesuffix("workbook"),
    )
    sheets = []
    for entry in root.iterfind("{*}sheets/{*}sheet"):
        kind, path = links[next(value for key, value in entry.items() if key.endswith("}id"))]
        if kind == "worksheet":
            title = clean(entry.get("name", ""))
            sheet = Sheet(
                title,
                f"{name}, sheet {title}",
                workbook=name,
                is_hidden=entry.get("state", "visible") != "visible",
            )
            cells.fill(sheet, _elements(archive, path))
            sheets.append(sheet)
    return sheets


def _elements(archive: ZipFile, path: str) -> Iterator[Element]:
    """Each element as it closes. A workbook has no use for a DTD, which could define huge entities."""
    with archive.open(path) as part:
        if re.search(rb"<\x00?!\x00?D", part.read(65536)):
            raise ParseError("The part has a document type.")
        part.seek(0)
        for _, element in iterparse(part):
            yield element


def _root(archive: ZipFile, path: str) -> Element:
    limits.require_within(archive.getinfo(path).file_size, 50 * limits.MEGABYTE, "of formatting", path)
    *_, root = _elements(archive, path)
    return root


def _links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to, by its id."""
    folder, name = posixpath.split(part)
    return {
        link.attrib["Id"]: (
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in _root(archive, posixpath.join(folder, "_rels", name + ".rels"))
    }


def _shared_strings(archive: ZipFile, path: str) -> list[str]:
    strings = []
    for element in _elements(archive, path) if path in archive.namelist() else ():
        if element.tag.endswith("}si"):
            strings.append(_rich_text(element))
            element.clear()
    return strings


def _rich_text(item: Element) -> str:
    """Runs are joined; the pronunciation guides of Japanese Excel are left out."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return _text(item[0].text or "")
    return _text("".join(run.text or "" for run in [*item.findall("{*}t"), *item.findall("{*}r/{*}t")]))


def _text(text: str) -> str:
    return clean(unescape(text) if "_x" in text else text)


def _showers(archive: ZipFile, path: str, is_1904: bool) -> dict[str | None, Shower]:
    epoch = EPOCH_1904 if is_1904 else EPOCH_1900
    showers: dict[str | None, Shower] = {None: shower("General", epoch)}
    if path in archive.namelist():
        root = _root(archive, path)
        own = {
            int(item.attrib["numFmtId"]): item.attrib["formatCode"] for item in root.iterfind("{*}numFmts/*")
        }
        for style, item in enumerate(root.iterfind("{*}cellXfs/*")):
            number = int(item.get("numFmtId", 0))
            showers[str(style)] = shower(own.get(number, FORMATS.get(number, "General")), epoch)
    return showers


@cache
def _column(letters: str) -> int:
    return column_index_from_string(letters) - 1


class _CellReader:
    """The reader of a worksheet's cells from its XML."""

    def __init__(self, strings: list[str], showers: dict[str | None, Shower], namespace: str) -> None:
        self.strings, self.showers = strings, showers
        self.row_tag, self.merge_tag = namespace + "row", namespace + "mergeCell"
        self.value_tag, self.formula_tag, self.inline_tag = namespace + "v", namespace + "f", namespace + "is"
        self.numbers: dict[tuple[str | None, str], str] = {}
        self.cell_count = 0

    def fill(self, sheet: Sheet, elements: Iterator[Element]) -> None:
        number = row_count = 0
        for element in elements:
            if element.tag == self.row_tag:
                row_count += 1
                number = int(element.get("r", number + 1))
                if row := self._row(element):
                    append_row(sheet, row, number)
                element.clear()
                self._count(len(row), sheet)
                limits.require_within(row_count, limits.MAX_ROWS, "rows", sheet.source)
            elif element.tag == self.merge_tag:
                self._spread(sheet, element.attrib["ref"])

    def _count(self, cells: int, sheet: Sheet) -> None:
        self.cell_count += cells
        limits.require_within(self.cell_count, limits.MAX_CELLS, "cells", sheet.source)

    def _row(self, element: Element) -> list[str]:
        row: list[str] = []
        column = -1
        for cell in element:
            place = cell.get("r")
            column = _column(place.rstrip("0123456789")) if place else column + 1
            if len(cell) and (text := self._value(cell)):
                if column == len(row):
                    row.append(text)
                else:
                    _put(row, column, text)
        return row

    def _value(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext(self.value_tag)
        if kind == "s" and value:
            return self.strings[int(value)]
        if kind == "inlineStr" and (inline := cell.find(self.inline_tag)) is not None:
            return _rich_text(inline)
        if not value:
            is_calculated = kind == "str" and value is not None
            return "" if is_calculated or cell.find(self.formula_tag) is None else _UNCALCULATED
        if kind == "n":
            style = cell.get("s")
            if (style, value) not in self.numbers:
                self.numbers[style, value] = self.showers.get(style, self.showers[None])(value)
            return self.numbers[style, value]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        return Unreadable(value) if kind == "e" else _text(value)

    def _spread(self, sheet: Sheet, span: str) -> None:
        """Repeat a merged value downwards, and a number sideways too; sideways text is a heading."""
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(span))
        first, last = bisect_left(sheet.numbers, top), bisect_right(sheet.numbers, bottom)
        if first < last and sheet.numbers[first] == top and left <= len(sheet.rows[first]):
            value = sheet.rows[first][left - 1]
            columns = range(left - 1, right if isinstance(value, Stored) else left)
            self._count((last - first) * columns.stop, sheet)
            for row in sheet.rows[first:last]:
                for column in columns:
                    _put(row, column, value)


def _put(row: list[str], column: int, text: str) -> None:
    row.extend([""] * (column + 1 - len(row)))
    row[column] = text
