"""What the reader asks when a file can be read in more than one way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from solver.model.problems import Problem, ShopError

FIXED_CHOICES = {
    "stations": ("steps", "alternatives"),
    "same_number": ("steps", "alternatives"),
    "zeros": ("cannot", "instant"),
    "matrix": ("machines", "positions"),
    "own_shifts": ("add", "replace"),
    "priorities": ("weights", "lowest-first", "ignore"),
}
# These answers hold for every export of one kind, so its mapping remembers them.
REMEMBERED = ("stations", "same_number", "zeros", "priorities")
STATES = ("open", "running", "done", "cancelled")


def is_about_words(option: str) -> bool:
    """Such as "status:R" and "priority:High". The answer holds whatever the export's columns are."""
    return option == "priorities" or option.startswith(("status:", "priority:"))


def weight_in(answer: str) -> float | None:
    """The weight that an answer about a priority gives, if it is one."""
    return float(answer.replace(",", ".")) if re.fullmatch(r"[0-9]{1,9}([.,][0-9]+)?", answer) else None


@dataclass(frozen=True)
class Question:
    """A doubt that only the planner can settle.

    Answer by reading again with `answers={option: choice}`. `labels` word the `choices` for a planner.
    """

    option: str
    wording: str
    choices: tuple[str, ...]
    labels: tuple[str, ...]


STATIONS = Question(
    "stations",
    "What are the machines in a job's row?",
    FIXED_CHOICES["stations"],
    ("Steps: the job visits each, from left to right", "Alternatives: the job needs only one of them"),
)


class AmbiguousInput(ShopError):
    """Reading needs answers. `problems` says the same in words, along with any other faults."""

    def __init__(self, problems: Iterable[Problem], questions: Iterable[Question] = ()) -> None:
        super().__init__(problems)
        self.questions = tuple(questions)
