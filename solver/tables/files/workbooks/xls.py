"""An .xls workbook, the format of Excel 2003 and before, to Sheets."""

import io

import xlrd

from solver.tables.files.workbooks.number_formats import CellFormats
from solver.tables.files.workbooks.worksheets import UNCALCULATED, Span, Worksheets, error_cell, put
from solver.tables.report import BadCell
from solver.tables.sheet import Sheet, clean

# The author record of xlwt, a program that stores an empty text for each formula.
_XLWT_AUTHOR = b"\x5c\x00\x70\x00None "


def read_xls(name: str, data: bytes) -> list[Sheet]:
    source = _open(data)
    # xlrd lists the built-in formats too, but has no code for the East Asian ones.
    own = {key: each.format_str for key, each in source.format_map.items() if each.format_str}
    formats = CellFormats([style.format_key for style in source.xf_list], own, source.datemode == 1)
    is_uncalculated = _XLWT_AUTHOR in data
    book = Worksheets(name)
    for sheet in source.sheets():
        book.begin(sheet.name, is_hidden=sheet.visibility != 0)
        for number in range(sheet.nrows):
            row: list[str] = []
            for column, cell in enumerate(sheet.row(number)):
                if text := _value(cell, formats, is_uncalculated):
                    put(row, column, text)
            book.add_row(row, number + 1)
        book.merge(Span(left + 1, top + 1, right, bottom) for top, bottom, left, right in sheet.merged_cells)
    return book.sheets


def _open(data: bytes) -> xlrd.Book:
    try:
        return xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # on a damaged file xlrd raises nearly anything, AssertionError included
        if "encrypted" in str(error):
            raise BadCell(
                "The workbook is password-protected.", "Save a copy without the password."
            ) from error
        if "find workbook" in str(error):
            raise BadCell(
                "This is an Office file, but not a workbook.", "Save the table as .xlsx or CSV."
            ) from error
        raise ValueError("xlrd cannot read it.") from error


def _value(cell: xlrd.sheet.Cell, formats: CellFormats, is_uncalculated: bool) -> str:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return formats.number(cell.xf_index, cell.value)
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return (
            UNCALCULATED
            if is_uncalculated and not cell.value
            else formats.text(cell.xf_index, clean(cell.value))
        )
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    return error_cell(cell.value) if cell.ctype == xlrd.XL_CELL_ERROR else ""
