"""A CSV file or a worksheet as rows of text, before anything is known of its meaning."""

import re
import unicodedata
from dataclasses import dataclass, field

from solver.model.problems import Problem
from solver.tables.questions import Question

_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\u200e\u200f\u202a-\u202e\ufeff\ud800-\udfff]"
)
# What a spreadsheet would run.
# A name that already starts with apostrophes gets one more, so that undoing the escape is exact.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
_HARMLESS = re.compile(r"-+|[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?( (h|min|s))?")
_DIGITS_AS_FORMULA = re.compile(r'="(\d[\w.\-]*)"')


class Stored(str):
    """A cell that a workbook holds as a number, so its point is a decimal point in any country."""

    __slots__ = ()


class Labelled(Stored):
    """A workbook's number with the text that its format adds, as in WO-0001 or 90 min."""

    number: str
    before: str
    after: str

    def __new__(cls, text: str, number: str = "", before: str = "", after: str = "") -> "Labelled":
        cell = super().__new__(cls, text)
        cell.number, cell.before, cell.after = number or text, before.strip(), after.strip()
        return cell

    def bare(self) -> "Labelled":
        """The number alone, which still knows its label."""
        return Labelled(self.number, self.number, self.before, self.after)


def without_shared_label(cells: list[str]) -> list[str]:
    """The bare numbers, if one format labels them all: Op 10 and Op 20 are as good as 10 and 20."""
    labelled = [cell for cell in cells if isinstance(cell, Labelled)]
    if len({(cell.before, cell.after) for cell in labelled}) != 1:
        return cells
    return [cell.number if isinstance(cell, Labelled) else cell for cell in cells]


class Midnight(str):
    """A workbook's date at 00:00 in a format with a clock. Many exporters write every date so."""

    __slots__ = ()


class Unreadable(str):
    """A workbook cell that shows an error, or a formula that was never calculated."""

    __slots__ = ()


@dataclass(eq=False)
class Sheet:
    """A CSV file or a worksheet, as rows of text.

    `rows` leaves out the empty ones; `numbers` has each row's number as the planner sees it.

    `faults` count only if the sheet turns out to be one of the shop's tables. A CSV file has a
    `separator`, a worksheet a `workbook`. `is_grid` marks the dashboard's own tables, which need no tidying.
    """

    name: str
    source: str
    rows: list[list[str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    separator: str = ""
    workbook: str = ""
    notes: list[str] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)
    question: Question | None = None
    is_hidden: bool = False
    is_grid: bool = False
    lacks_last_line_end: bool = False

    def fail(self, message: str, fix: str, row: int | None = None, text: str = "") -> "Sheet":
        self.faults.append(Problem(message, fix, rows=(row,) if row else (), text=text, source=self.source))
        return self


def clean(text: str) -> str:
    """Trim, drop invisible characters, and store accents one way, so that what looks equal is equal."""
    if text.isascii() and text.isprintable():
        return text.strip()
    text = _INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    return unicodedata.normalize("NFC", text).strip()


def plain(text: str) -> str:
    """Lower case with ordinary digits, spaces and signs, for text that is a value and not a name."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return " ".join(text.lower().split())


def is_blank(text: str) -> bool:
    """Empty, or the dash that people type for "nothing here"."""
    return not text.strip("-—–−―‒‐－/ ")


def escape_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run. Signed numbers are left alone."""
    return "'" + text if FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text


def unescape_cell(text: str) -> str:
    """Undo `escape_cell`, and the `="007"` with which other exporters keep leading zeros."""
    if text.startswith("'") and FORMULA.match(text):
        return text[1:]
    wrapped = _DIGITS_AS_FORMULA.fullmatch(text)
    return wrapped[1] if wrapped else text
