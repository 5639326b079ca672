"""Tells a workbook's format by its contents, and says what is wrong with one that cannot be read."""

import struct
from xml.etree.ElementTree import ParseError
from zipfile import ZipFile

from solver.model.problems import ShopError
from solver.tables.files import archives
from solver.tables.files.workbooks.ods import read_ods
from solver.tables.files.workbooks.parts import Parts
from solver.tables.files.workbooks.xls import read_xls
from solver.tables.files.workbooks.xlsb import read_xlsb
from solver.tables.files.workbooks.xlsx import read_xlsx
from solver.tables.report import BadCell
from solver.tables.sheet import Sheet

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
# Older exporters write the records of Excel 2 to 97 with no container around them.
_BARE_RECORDS = (
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08\x08\x00",
    b"\x09\x08\x10\x00",
)
# What a well-formed container with ill-formed contents raises.
_MALFORMED = (ParseError, LookupError, ValueError, TypeError, OverflowError, StopIteration, struct.error)


def is_workbook(data: bytes) -> bool:
    """Whether it is in one of the containers that workbooks use."""
    return archives.is_archive(data) or data.startswith((_COMPOUND_FILE, *_BARE_RECORDS))


def is_document(archive: ZipFile) -> bool:
    """Whether a zip is an office document, and not a bundle of files."""
    parts = Parts(archive)
    return any(path in parts for path in ("[Content_Types].xml", "mimetype", "META-INF/manifest.xml"))


def read_workbook(name: str, data: bytes, encoding: str | None, hint: str | None) -> list[Sheet]:
    """`encoding` and `hint` are as for a text file, and serve an old .xls that names no code page."""
    is_zipped = archives.is_archive(data)
    if not is_zipped and "EncryptedPackage".encode("utf-16-le") in data:
        raise _protected()
    try:
        if sheets := _read_zipped(name, data) if is_zipped else read_xls(name, data, encoding, hint):
            return sheets
    except ShopError:
        raise
    except (*archives.DAMAGE, *_MALFORMED):
        pass
    raise BadCell(
        "The file is damaged or was cut short (truncated).",
        "Copy or download it again, or open it and save it as .xlsx, without a password.",
    )


def _read_zipped(name: str, data: bytes) -> list[Sheet]:
    archive = archives.open_archive(name, data)
    parts = Parts(archive)
    if archives.is_encrypted(archive):
        raise _protected()
    if "META-INF/manifest.xml" in parts and b"encryption-data" in parts.read("META-INF/manifest.xml"):
        raise _protected()
    is_other_open_document = "mimetype" in parts and b"spreadsheet" not in parts.read("mimetype")
    if is_other_open_document or parts.has_folder("word") or parts.has_folder("ppt"):
        raise BadCell(
            "This is a document or a presentation, not a workbook.", "Save the table as .xlsx or CSV."
        )
    if "content.xml" in parts:
        return read_ods(name, parts)
    return (read_xlsb if parts.main_part().lower().endswith(".bin") else read_xlsx)(name, parts)


def _protected() -> BadCell:
    return BadCell("The workbook is password-protected.", "Save a copy without the password.")
