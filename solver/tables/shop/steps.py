"""A job's or a part's operations, as the rows of their table describe them."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from solver.tables.shop.choices import Choice
from solver.tables.table import Table


class Way(NamedTuple):
    """What tells an operation's alternatives apart."""

    machine: str
    operator: tuple[str, ...] = ()


@dataclass(slots=True)
class Step:
    """An operation as its rows so far describe it. `row` is the first of them.

    `states` has what the status column says, by row. `needs` has a way's setters and tools.
    """

    label: str
    name: str
    table: Table
    row: int
    choices: dict[Way, Choice] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)
    states: dict[int, str] = field(default_factory=dict)
    needs: dict[Way, dict[str, tuple[str, ...]]] = field(default_factory=dict)

    @property
    def rows(self) -> list[int]:
        return sorted({self.row, *self.states, *(choice.row for choice in self.choices.values())})

    @property
    def state(self) -> str:
        """The furthest that any row says. A cancelled row beside others is only a lost alternative."""
        said = self.states.values()
        if "cancelled" in said and not self.choices:
            return "cancelled"
        return next((state for state in ("done", "running", "held", "open") if state in said), "")


@dataclass(slots=True)
class StepList:
    """The steps of a job or part, and all its rows, which may hold the job's own columns."""

    steps: dict[str, Step] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    last_key: str = ""
