"""An .xlsx or .xlsm workbook to Sheets."""

from functools import cache
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from solver.tables.files.workbooks.number_formats import CellFormats
from solver.tables.files.workbooks.parts import Parts
from solver.tables.files.workbooks.worksheets import UNCALCULATED, Span, Worksheets, put
from solver.tables.sheet import Sheet, Unreadable, clean

_TRUE = ("1", "true")
_XLSXWRITER = "124519"  # its calcId


def read_xlsx(name: str, parts: Parts) -> list[Sheet]:
    """Formulas give their stored values, and merged cells repeat theirs."""
    path = parts.main_part()
    links, root = parts.links(path), parts.root(path)
    paths = dict(links.values())
    is_1904 = any(item.get("date1904") in _TRUE for item in root.iterfind("{*}workbookPr"))
    cells = _CellReader(
        _shared_strings(parts, paths.get("sharedStrings", "")),
        _formats(parts, paths.get("styles", ""), is_1904),
        root.tag.removesuffix("workbook"),
        any(map(_awaits_calculation, root.iterfind("{*}calcPr"))),
    )
    book = Worksheets(name)
    for entry in root.iterfind("{*}sheets/{*}sheet"):
        kind, path = links[next(value for key, value in entry.items() if key.endswith("}id"))]
        if kind == "worksheet":
            book.begin(entry.get("name", ""), is_hidden=entry.get("state", "visible") != "visible")
            cells.fill(book, parts, path)
    return book.sheets


def _awaits_calculation(settings: Element) -> bool:
    """A program that cannot calculate stores 0 for each formula, and asks Excel to work them out."""
    is_manual = settings.get("calcOnSave") in ("0", "false") and settings.get("calcId") == _XLSXWRITER
    return is_manual or settings.get("fullCalcOnLoad") in _TRUE


def _shared_strings(parts: Parts, path: str) -> list[str]:
    strings = []
    for element in parts.elements(path) if path in parts else ():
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


def _formats(parts: Parts, path: str, is_1904: bool) -> CellFormats:
    root = parts.root(path) if path in parts else Element("none")
    own = {int(item.attrib["numFmtId"]): item.attrib["formatCode"] for item in root.iterfind("{*}numFmts/*")}
    styles = [int(item.get("numFmtId", 0)) for item in root.iterfind("{*}cellXfs/*")]
    return CellFormats(styles, own, is_1904)


@cache
def _column(letters: str) -> int:
    return column_index_from_string(letters) - 1


class _CellReader:
    """The reader of a worksheet's cells from its XML."""

    def __init__(
        self, strings: list[str], formats: CellFormats, namespace: str, is_uncalculated: bool
    ) -> None:
        self.strings, self.formats, self.is_uncalculated = strings, formats, is_uncalculated
        self.row_tag, self.merge_tag = namespace + "row", namespace + "mergeCell"
        self.value_tag, self.formula_tag, self.inline_tag = namespace + "v", namespace + "f", namespace + "is"

    def fill(self, book: Worksheets, parts: Parts, path: str) -> None:
        number, spans = 0, []
        for element in parts.elements(path):
            if element.tag == self.row_tag:
                number = int(element.get("r", number + 1))
                book.add_row(self._row(element), number)
                element.clear()
            elif element.tag == self.merge_tag:
                spans.append(Span(*(edge or 1 for edge in range_boundaries(element.attrib["ref"]))))
        book.merge(spans)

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
                    put(row, column, text)
        return row

    def _value(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext(self.value_tag)
        if kind == "s" and value:
            return self._shown(cell, self.strings[int(value)])
        if kind == "inlineStr" and (inline := cell.find(self.inline_tag)) is not None:
            return self._shown(cell, _rich_text(inline))
        if not value:
            is_calculated = kind == "str" and value is not None
            return "" if is_calculated or cell.find(self.formula_tag) is None else UNCALCULATED
        if self.is_uncalculated and value in ("0", "0.0") and cell.findtext(self.formula_tag, "0") != "0":
            return UNCALCULATED
        if kind == "n":
            return self.formats.number(int(cell.get("s") or 0), value)
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        return Unreadable(value) if kind == "e" else self._shown(cell, _text(value))

    def _shown(self, cell: Element, text: str) -> str:
        return self.formats.text(int(cell.get("s") or 0), text) if self.formats.adds_to_text else text
