"""A time of 0 beside another machine's time, which many people type for "cannot run here"."""

from collections.abc import Iterable

from solver.tables.questions import FIXED_CHOICES, Question
from solver.tables.report import Report
from solver.tables.shop.steps import Step
from solver.tables.table import Table

_QUESTION = Question(
    "zeros",
    "What does a time of 0 mean?",
    FIXED_CHOICES["zeros"],
    ("The machine cannot do the operation", "The machine does it in no time"),
)


def settle_zeros(steps: Iterable[Step], table: Table, report: Report) -> None:
    """Warn of them or, once they are known to mean "cannot", take those machines out."""
    answer = report.answers.get(_QUESTION.option)
    zeros = [
        (step, way)
        for step in steps
        for way, choice in step.choices.items()
        if not choice.time and any(other.time for other in step.choices.values())
    ]
    if zeros and answer == "cannot":
        for step, way in zeros:
            del step.choices[way]
        report.note(f"{table.label}: a time of 0 beside another means that the machine cannot do the work.")
    elif zeros and not answer and not report.errors:
        choice = zeros[0][0].choices[zeros[0][1]]
        count = "Many times are" if len(zeros) > 1 else "This time is"
        message = f"{count} 0, which means that the machine does the work in no time."
        fix = "Where a machine cannot do an operation, leave the cell blank."
        report.add(table.problem(choice.row, choice.column, message, fix, "warning"), _QUESTION)
