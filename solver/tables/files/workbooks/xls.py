"""An .xls workbook, the format of Excel 2003 and before, to Sheets."""

import io
from contextlib import suppress
from functools import partial

import xlrd

from solver.tables.files.text.decoding import code_page_name, codec_of
from solver.tables.files.workbooks.number_formats import CellFormats
from solver.tables.files.workbooks.worksheets import UNCALCULATED, Span, Worksheets, error_cell, put
from solver.tables.report import BadCell
from solver.tables.sheet import Sheet, clean

# The author record of xlwt, a program that stores an empty text for each formula.
_XLWT_AUTHOR = b"\x5c\x00\x70\x00None "
_CODE_PAGE_RECORD = b"\x42\x00\x02\x00"


def read_xls(name: str, data: bytes, encoding: str | None, hint: str | None) -> list[Sheet]:
    notes: list[str] = []
    source = _open(data, notes)
    if not (undeclared := _undeclared_text(source)).isascii():
        codec = codec_of(undeclared, encoding, hint)
        notes.append(f"it names no code page, and was read as {code_page_name(codec)}")
        source = _open(data, [], codec)
    # xlrd lists the built-in formats too, but has no code for the East Asian ones.
    own = {key: each.format_str for key, each in source.format_map.items() if each.format_str}
    formats = CellFormats([style.format_key for style in source.xf_list], own, source.datemode == 1)
    is_uncalculated = _XLWT_AUTHOR in data
    book = Worksheets(name)
    for sheet in source.sheets():
        book.begin(sheet.name, is_hidden=sheet.visibility != 0)
        book.sheets[-1].notes += notes
        for number in range(sheet.nrows):
            row: list[str] = []
            for column, cell in enumerate(sheet.row(number)):
                if text := _value(cell, formats, is_uncalculated):
                    put(row, column, text)
            book.add_row(row, number + 1)
        book.merge(Span(left + 1, top + 1, right, bottom) for top, bottom, left, right in sheet.merged_cells)
    return book.sheets


def undeclared_text(data: bytes) -> bytes:
    """The text of an .xls that names no code page. Nothing for any other file."""
    with suppress(BadCell, ValueError):
        if _CODE_PAGE_RECORD not in data[:4096]:  # spares opening nearly every workbook
            return _undeclared_text(_open(data, []))
    return b""


def _undeclared_text(book: xlrd.Book) -> bytes:
    """Before Excel 97 text was not Unicode. With no code page, xlrd takes each byte for a Latin-1 letter."""
    if book.codepage is not None or book.biff_version >= 80:
        return b""
    cells = (cell for sheet in book.sheets() for row in range(sheet.nrows) for cell in sheet.row_values(row))
    texts = [*book.sheet_names(), *(cell for cell in cells if isinstance(cell, str))]
    return "\n".join(dict.fromkeys(texts)).encode("latin-1")


def _open(data: bytes, notes: list[str], codec: str | None = None) -> xlrd.Book:
    options = {"formatting_info": True, "ragged_rows": True, "encoding_override": codec}
    read = partial(xlrd.open_workbook, file_contents=data, logfile=io.StringIO(), **options)
    try:
        with suppress(xlrd.compdoc.CompDocError):
            return read()
        # Some exporters list a sector twice, which Excel overlooks. A file that was cut short still fails.
        notes.append("the file's own index has a fault, which was overlooked")
        return read(ignore_workbook_corruption=True)
    except UnicodeError as error:
        if codec is None:
            raise
        fix = "Name another encoding, or save the workbook as .xlsx."
        raise BadCell(f"The workbook's text is not {code_page_name(codec)}.", fix) from error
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
