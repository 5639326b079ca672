"""A path or some uploads to Sheets. A file's type is told by its contents, not by its name."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from solver.model.problems import Problem, ShopError, listing
from solver.tables import limits
from solver.tables.files import archives
from solver.tables.files.text.decoding import decode, is_utf8, shared_code_page
from solver.tables.files.text.delimited import read_delimited
from solver.tables.files.workbooks.opening import is_document, is_workbook, read_workbook
from solver.tables.files.workbooks.xls import undeclared_text
from solver.tables.report import BadCell, Report
from solver.tables.sheet import Sheet

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".fjs", ".jsp", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
ABOUT_THE_SHOP = re.compile(r"(?i)read.?me|licen[cs]e|mapping|thumbs\.db|desktop\.ini")
_SAVE_AS = "Open it in Excel and save it as an Excel Workbook (.xlsx) or as CSV."
_EXPORT = "Give a CSV file, a workbook (.xlsx, .xls, .xlsb or .ods), a zip of CSV files or an .fjs file."
_OTHER_TYPES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a gzip archive",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"SQLite format": "a database",
    b"{\\rtf": "a word-processor document",
}


@dataclass(frozen=True)
class Upload:
    """A file's name and contents."""

    name: str
    data: bytes = field(repr=False)


Source = str | os.PathLike[str] | Sequence[Upload]


def load_files(source: Source, report: Report) -> list[Upload]:
    """The files that may hold tables, with folders listed and zips unpacked."""
    given = _from_disk(Path(source), report) if isinstance(source, str | os.PathLike) else source
    files: list[Upload] = []
    for file in given:
        limits.require_within(len(file.data), limits.MAX_FILE_BYTES, "a file", file.name)
        files.extend(_unpack(file, report))
    if not files:
        name = (
            os.fspath(source) if isinstance(source, str | os.PathLike) else listing([f.name for f in given])
        )
        raise ShopError([Problem("There is no table here.", _EXPORT, source=name)])
    return files


def _from_disk(path: Path, report: Report) -> list[Upload]:
    try:
        paths = [path]
        if path.is_dir():
            names = sorted(entry.name for entry in path.iterdir() if entry.is_file())
            paths = [path / name for name in _tables_among(names, str(path), report)]
        size = sum(file.stat().st_size for file in paths)
        limits.require_within(size, limits.MAX_FILE_BYTES, "of files", str(path))
        return [Upload(_printable(file.name), _contents(file)) for file in paths]
    except ShopError:
        raise
    except FileNotFoundError:
        problem = Problem("There is no such file or folder.", "Check the path.", source=str(path))
    except (OSError, ValueError) as error:
        fix = "Check the path and its permissions, and close it in other programs."
        problem = Problem(f"It cannot be opened: {getattr(error, 'strerror', error)}.", fix, source=str(path))
    raise ShopError([problem])


def _printable(name: str) -> str:
    return name.encode(errors="surrogateescape").decode(errors="replace")


def _contents(path: Path) -> bytes:
    """A pipe has no size, so the limit is applied while reading too."""
    with path.open("rb") as file:
        return file.read() if path.is_file() else file.read(limits.MAX_FILE_BYTES + 1)


def _tables_among(names: list[str], source: str, report: Report) -> list[str]:
    """Hidden files, Excel's lock files and macOS's resource folders are passed over in silence."""
    names = [
        name
        for name in names
        if "__MACOSX" not in name and not PurePosixPath(name).name.startswith((".", "~$"))
    ]
    tables = [name for name in names if name.lower().endswith(_TABLE_SUFFIXES)]
    limits.require_within(len(tables), limits.MAX_FILES, "files", source)
    if others := [_printable(name) for name in names if not name.lower().endswith(_TABLE_SUFFIXES)]:
        report.note(f"Not read, as they are not tables: {listing(others)}.")
    if others := [name for name in others if not ABOUT_THE_SHOP.search(name)]:
        message = f"Not used, as they are not tables: {listing(others)}."
        report.add(
            Problem(message, "If one should count, save it as CSV.", source=source, severity="warning")
        )
    return tables


def _unpack(file: Upload, report: Report) -> Iterator[Upload]:
    if not archives.is_archive(file.data):
        yield file
        return
    try:
        archive = archives.open_archive(file.name, file.data)
        if is_document(archive):
            yield file
            return
        if archives.is_encrypted(archive):
            fix = "Unpack it with its password, and give the files themselves."
            raise ShopError([Problem("The zip file is password-protected.", fix, source=file.name)])
        members = archives.named_members(archive, report.answers.get("encoding"))
        names = _tables_among(sorted(members), file.name, report)
        size = sum(members[name].file_size for name in names)
        limits.require_within(size, limits.MAX_FILE_BYTES, "unpacked", file.name)
        for name in names:
            yield Upload(name, archive.read(members[name]))
    except ShopError:
        raise
    except (*archives.DAMAGE, ValueError):
        yield file  # reported when it is opened as a workbook, if it is needed at all


def read_sheets(files: list[Upload], encoding: str | None) -> list[Sheet]:
    """One Sheet for each text file and worksheet. A file that cannot be read gives a Sheet with a fault."""
    hint = None if encoding else shared_code_page([file.data for file in files if _may_be_text(file)])
    return [sheet for file in files for sheet in _sheets_of(file, encoding, hint)]


def uses_code_page(uploads: Sequence[Upload]) -> bool:
    """Whether naming an encoding could change how the uploads read."""
    try:
        files = load_files(uploads, Report())
        return not all(
            is_utf8(file.data if _may_be_text(file) else undeclared_text(file.data)) for file in files
        )
    except ShopError:
        return False


def _may_be_text(file: Upload) -> bool:
    return b"\0" not in file.data[:4096] and not file.data.startswith(tuple(_OTHER_TYPES))


def _sheets_of(file: Upload, encoding: str | None, hint: str | None) -> list[Sheet]:
    sheet = Sheet(PurePosixPath(file.name).stem, file.name)
    try:
        if is_workbook(file.data):
            return read_workbook(file.name, file.data, encoding, hint)
        return [read_delimited(sheet, *text_of(file, encoding, hint))]
    except BadCell as fault:
        sheet.question = fault.question
        return [sheet.fail(fault.message, fault.fix)]


def text_of(file: Upload, encoding: str | None, hint: str | None = None) -> tuple[str, str]:
    """The text and its encoding. Raises BadCell for a file that is empty or of another type."""
    if is_workbook(file.data):
        raise BadCell("This is a workbook, not a text file.", "Save the table as CSV.")
    for signature, kind in _OTHER_TYPES.items():
        if file.data.startswith(signature):
            raise BadCell(f"This is {kind}, not a table.", _EXPORT)
    text, name = decode(file.data, encoding, hint)
    head = text[:2000].lstrip().lower()
    if not text.strip():
        raise BadCell("The file is empty.", "Export or save it again.")
    if head.startswith(("<?xml", "<!doctype", "<html", "<table", "mime-version")):
        raise BadCell("This is a web page or XML, not a table.", _SAVE_AS)
    if head.startswith(("{", "[{")) and '":' in head:
        raise BadCell("This is JSON, not a table.", _EXPORT)
    return text, name
