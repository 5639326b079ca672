"""The unit of a time whose cell format has a label that is more than a unit's plain name."""

from solver.model.shop import SECONDS_PER_UNIT
from solver.tables.questions import Question
from solver.tables.report import BadCell, Report
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import Labelled

_MARKS = {"'": 60, "′": 60, "’": 60, "''": 1, "″": 1, '"': 1}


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
