"""Reads a cell as the state of an order or an operation, and asks about a word that is not known."""

from solver.tables.questions import STATES, Question
from solver.tables.report import BadCell
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.statuses import state_named
from solver.tables.values.cells import Cell

_LABELS = ("Still to be done", "Running now", "Finished", "Cancelled")
_OPEN_ORDERS = ("active", "aktiv", "confirmed", "fixed", "locked")


def step_state(cell: Cell) -> str:
    word = " ".join(cell.text.split())[:80]
    answer = cell.cells.report.answer_about("status", word)
    if state := answer if answer in STATES else state_named(word):
        if answer in STATES:
            cell.cells.report.note(f'The status "{word}" is read as {answer}, as answered.')
        if state == "held":
            cell.warn_once(
                "Work that is on hold is planned like the rest.", "To keep it back, give it a release."
            )
        return state
    question = Question(f"status:{word}", f'What does the status "{word}" mean?', STATES, _LABELS)
    raise BadCell(
        f'The status "{word}" is not known.', f"Use {', '.join(STATES)}, or say which it is.", question
    )


def job_state(cell: Cell) -> str:
    """Of an order, it matters only whether it is over."""
    is_open = squeeze(cell.text) in _OPEN_ORDERS and not cell.cells.report.answer_about("status", cell.text)
    return "open" if is_open else step_state(cell)
