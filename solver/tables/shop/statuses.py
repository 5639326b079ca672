"""An export's words for a status and for a priority. A word that is not known is asked about."""

from collections.abc import Mapping

from solver.model.problems import listing
from solver.tables.questions import STATES, Question, weight_in
from solver.tables.report import BadCell, Report
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.statuses import PRIORITY_WEIGHTS, state_named
from solver.tables.shop.places import Place
from solver.tables.values.cells import Cell

_LABELS = ("Still to be done", "Running now", "Finished", "Cancelled")
_OPEN_ORDERS = ("active", "aktiv", "confirmed", "fixed", "locked")
_MOST_QUESTIONS = 8
_CHOICES = {"0.5": "Low: 0.5", "1": "Normal: 1", "3": "High: 3", "5": "Urgent: 5"}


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


def priority_weights(words: Mapping[str, Place], report: Report) -> dict[str, float]:
    """The weight of each word, or nothing while priorities are not to count."""
    given = {word: answer for word in words if (answer := report.answer_about("priority", word))}
    answer = report.answers.get("priorities", "weights" if given else "")
    suggested = _suggestions(list(words), is_lowest_first=answer == "lowest-first")
    if not answer and any(suggested.get(word) != 1 and word != "0" for word in words):
        table, _, column = next(iter(words.values()))
        message = "This column was not used, so urgent jobs count no more than others. "
        message += f"It holds {listing([word[:30] for word in words], 5)}."
        fix = 'Say what they weigh, or add a column "weight".'
        report.add(table.problem((), column, message, fix, "warning"), _question(list(words), suggested))
    if answer in ("", "ignore"):
        return {}
    weights = {}
    for word, place in words.items():
        weight = weight_in(given[word]) if word in given else suggested.get(word)
        if weight is None:
            _ask_about(word, place, report)
        weights[word] = 1.0 if weight is None else weight
    report.note(f"Priorities are weights: {_told(weights)}.")
    return weights


def _suggestions(words: list[str], is_lowest_first: bool) -> dict[str, float]:
    if not all(word.isdecimal() and len(word) < 9 for word in words):
        return {
            word: float(PRIORITY_WEIGHTS[squeeze(word)])
            for word in words
            if squeeze(word) in PRIORITY_WEIGHTS
        }
    ranked = sorted({int(word) for word in words}, reverse=is_lowest_first)
    return {word: ranked.index(int(word)) + 1.0 for word in words}


def _told(weights: Mapping[str, float]) -> str:
    ranked = sorted(weights, key=lambda word: -weights[word])
    return listing([f"{word[:30]} = {weights[word]:g}" for word in ranked], 6)


def _question(words: list[str], suggested: dict[str, float]) -> Question:
    labels = {"weights": f"Yes: {_told(suggested)}" if suggested else "Yes, I will give their weights"}
    if all(map(str.isdecimal, words)):
        labels["lowest-first"] = f"Yes: {_told(_suggestions(words, is_lowest_first=True))}"
    labels["ignore"] = "No, all orders count the same"
    wording = "Should lateness count more for orders with a higher priority?"
    return Question("priorities", wording, tuple(labels), tuple(labels.values()))


def _ask_about(word: str, place: Place, report: Report) -> None:
    wording = f'What does the priority "{word[:80]}" weigh?'
    question = Question(f"priority:{word}", wording, tuple(_CHOICES), tuple(_CHOICES.values()))
    problem = place.problem("This priority has no weight yet, so it counts as 1.", "Give it one.", "warning")
    report.add(problem, question if len(report.offers) < _MOST_QUESTIONS else None)
