"""An OpenDocument spreadsheet (.ods) to Sheets."""

import re
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from solver.tables import limits
from solver.tables.files.workbooks.number_formats import EPOCH_1900
from solver.tables.files.workbooks.ods_styles import OFFICE, TABLE, TEXT, Styles
from solver.tables.files.workbooks.parts import Parts
from solver.tables.files.workbooks.worksheets import UNCALCULATED, Span, Worksheets
from solver.tables.sheet import Sheet, Unreadable, clean

_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]?|Err:\d+")
_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_FAR_DATE = re.compile(r"-\d|\d{5,}-|0000-")
_SPACES = {f"{TEXT}s": " ", f"{TEXT}tab": "\t", f"{TEXT}line-break": "\n"}


def read_ods(name: str, parts: Parts) -> list[Sheet]:
    styles, book = Styles(), Worksheets(name)
    if "styles.xml" in parts:
        styles.add(parts.root("styles.xml"))
    table = None
    for event, element in parts.events("content.xml", "start", "end"):
        if event == "start":
            if element.tag == f"{TABLE}table" and table is None:
                is_hidden = element.get(f"{TABLE}style-name") in styles.hidden_tables
                book.begin(element.get(f"{TABLE}name", ""), is_hidden=is_hidden)
                table = _TableReader(element, book, styles)
        elif element.tag == f"{OFFICE}automatic-styles":
            styles.add(element)
        elif table and table.take(element):
            table = None
    return book.sheets


def _count(element: Element, what: str) -> int:
    count = int(element.get(f"{TABLE}number-{what}", 1))
    if count < 1:
        raise ValueError("A count is not positive.")
    return count


class _TableReader:
    """The reader of one sheet. Like rows and cells are stored once, with a count."""

    def __init__(self, element: Element, book: Worksheets, styles: Styles) -> None:
        self.element, self.book, self.styles = element, book, styles
        self.column_styles: list[str] = []
        self.spans: list[Span] = []
        self.number = 1

    def take(self, element: Element) -> bool:
        """Take in an element that has closed. True at the sheet's end."""
        if element.tag == f"{TABLE}table-row":
            row, count = self._row(element), _count(element, "rows-repeated")
            for number in range(self.number, self.number + (count if row else 1)):
                self.book.add_row(row.copy(), number)
            self.number += count
            element.clear()
        elif element.tag == f"{TABLE}table-column":
            count = min(_count(element, "columns-repeated"), limits.MAX_COLUMNS - len(self.column_styles))
            self.column_styles += [element.get(f"{TABLE}default-cell-style-name", "")] * count
        elif element is self.element:
            self.book.merge(self.spans)
        return element is self.element

    def _row(self, element: Element) -> list[str]:
        row: list[str] = []
        column, row_style = 0, element.get(f"{TABLE}default-cell-style-name")
        for cell in element:
            count = _count(cell, "columns-repeated")
            if cell.tag == f"{TABLE}table-cell" and _is_filled(cell):
                self.book.require_width(column + count)
                row += [""] * (column - len(row))
                for at in range(column, column + count):
                    style = (
                        cell.get(f"{TABLE}style-name")
                        or row_style
                        or "".join(self.column_styles[at : at + 1])
                    )
                    row.append(self._value(cell, style))
                across, down = _count(cell, "columns-spanned"), _count(cell, "rows-spanned")
                if across * down > 1:
                    self.spans.append(Span(column + 1, self.number, column + across, self.number + down - 1))
            column += count
        while row and not row[-1]:
            row.pop()
        return row

    def _value(self, cell: Element, style: str) -> str:
        kind, has_formula = cell.get(f"{OFFICE}value-type"), f"{TABLE}formula" in cell.attrib
        paragraphs = cell.findall(f"{TEXT}p")
        shown = clean("\n".join(map(_text, paragraphs)) or cell.get(f"{OFFICE}string-value", ""))
        if "error" in (kind, cell.get(_CALC_TYPE)) or (has_formula and _ERROR.fullmatch(shown)):
            return Unreadable("#" + shown.removeprefix("#"))
        if has_formula and not paragraphs and (not kind or (kind != "string" and not _stored(cell))):
            return UNCALCULATED
        if kind in ("float", "percentage", "currency"):
            return self.styles.number_shower(style)(cell.attrib[f"{OFFICE}value"])
        if kind == "date":
            if _FAR_DATE.match(stored := cell.attrib[f"{OFFICE}date-value"]):
                return Unreadable("#####")  # as Excel shows it
            when = datetime.fromisoformat(stored).replace(tzinfo=None)
            return self.styles.moment_shower(style)(repr((when - EPOCH_1900) / timedelta(days=1)))
        if kind == "time":
            return self.styles.clock_shower()(repr(_days(cell.attrib[f"{OFFICE}time-value"])))
        return cell.get(f"{OFFICE}boolean-value", "").upper() if kind == "boolean" else shown


def _is_filled(cell: Element) -> bool:
    return len(cell) > 0 or f"{OFFICE}value-type" in cell.attrib or f"{TABLE}formula" in cell.attrib


def _stored(cell: Element) -> bool:
    """Whether a formula has a value, other than the 0 of a program that cannot calculate."""
    values = (cell.get(f"{OFFICE}{kind}value") for kind in ("", "date-", "time-", "boolean-"))
    return any(value not in (None, "", "0", "0.0") for value in values)


def _text(element: Element, depth: int = 0) -> str:
    if depth > 20:
        raise ValueError("The text is nested too deeply.")
    if element.tag in _SPACES:
        return _SPACES[element.tag] * min(int(element.get(f"{TEXT}c", 1)), 100)
    return (element.text or "") + "".join(_text(child, depth + 1) + (child.tail or "") for child in element)


def _days(duration: str) -> float:
    if not (found := _DURATION.fullmatch(duration)):
        raise ValueError("This is not a duration.")
    days, hours, minutes, seconds = map(float, found.groups("0")[1:])
    return (-1 if found[1] else 1) * (days + (hours * 3600 + minutes * 60 + seconds) / 86400)
