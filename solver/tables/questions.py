"""What the reader asks when a file can be read in more than one way."""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.model.problems import Problem, ShopError

# The answers about a table's shape. They hold for every export of its kind, so a mapping remembers them.
SHAPE_CHOICES = {
    "stations": ("steps", "alternatives"),
    "same_number": ("steps", "alternatives"),
    "zeros": ("cannot", "instant"),
    "matrix": ("machines", "positions"),
    "own_shifts": ("add", "replace"),
}


@dataclass(frozen=True)
class Question:
    """A doubt that only the planner can settle.

    Answer by reading again with `answers={option: choice}`. `labels` word the `choices` for a planner.
    """

    option: str
    wording: str
    choices: tuple[str, ...]
    labels: tuple[str, ...]


class AmbiguousInput(ShopError):
    """Reading needs answers. `problems` says the same in words, along with any other faults."""

    def __init__(self, problems: Iterable[Problem], questions: Iterable[Question] = ()) -> None:
        super().__init__(problems)
        self.questions = tuple(questions)
