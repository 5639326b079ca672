"""What the text around a time makes of it: a rate, a time for several pieces, or a cell format's unit."""

import re

from solver.model.shop import HOUR, SECONDS_PER_UNIT
from solver.tables.questions import Question
from solver.tables.report import BadCell, Report
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.time_basis import parse_basis
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import Labelled, plain
from solver.tables.table import TimeBasis

# Epicor's StdFormat.
_CODES = {
    "hp": TimeBasis(HOUR),
    "mp": TimeBasis(60),
    "ph": TimeBasis(HOUR, is_rate=True),
    "pm": TimeBasis(60, is_rate=True),
    "hr": TimeBasis(HOUR, "lot"),
}
_NUMBER_AND_BASIS = re.compile(r"\+?([\d.,' ]*\d(?:e[+-]?\d+)?) ?(\D.*)")
_MARKS = {"'": 60, "′": 60, "’": 60, "''": 1, "″": 1, '"': 1}


def row_basis(text: str, header: str) -> TimeBasis | None:
    """The meaning of a cell in a method column. A unit alone has none."""
    code = squeeze(text)
    if code in _CODES and (code not in UNIT_SECONDS or "format" in squeeze(header)):
        return _CODES[code]
    return parse_basis(text) or (parse_basis(f"per {text}") if text.isalpha() else None)


def split_basis(text: str) -> tuple[str, TimeBasis] | None:
    """The number and the basis in "40 pcs/h", "40/h" or "2 h/100"."""
    if found := _NUMBER_AND_BASIS.fullmatch(plain(text[:80])):
        basis = parse_basis(found[2]) or (parse_basis("pcs" + found[2]) if found[2][0] == "/" else None)
        if basis and basis.unit and (basis.is_rate or basis.pieces > 1):
            return found[1], basis
    return None


def seconds_a_piece(number: float, basis: TimeBasis, unit: int) -> float:
    """`unit` serves where the basis names none."""
    if not basis.is_rate:
        return number * (basis.unit or unit) / basis.pieces
    if not number:
        raise BadCell("At a rate of 0 the work never ends.", "Enter the rate, or leave this machine out.")
    return (basis.unit or unit) / number


def labelled_unit(cell: Labelled, report: Report) -> int | None:
    """Seconds, or None if the label is no unit, as in "about 2". A strange word after the number is asked."""
    after, before = squeeze(cell.after), squeeze(cell.before)
    if unit := _MARKS.get(cell.after) or UNIT_SECONDS.get(after):
        return unit
    if not any(map(str.isalpha, after)):
        return UNIT_SECONDS.get(before) if len(before) > 1 or not before.isascii() else None
    message = f'The cell\'s format shows "{cell.after}" after the number, which is not a known unit of time.'
    fix = 'Give the cell a format such as 0 "min", or none.'
    if "/" in cell.after:
        raise BadCell(message, fix)
    option = f"unit:{after}"
    for name, seconds in SECONDS_PER_UNIT.items():
        if report.answers.get(option) == name:
            return seconds
    wording = f'What unit are the times marked "{cell.after}" in?'
    raise BadCell(message, fix, Question(option, wording, ("h", "min", "s"), ("Hours", "Minutes", "Seconds")))
