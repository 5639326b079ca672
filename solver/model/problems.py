"""What is wrong with an input, where, and how to mend it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]
_MOST_ROWS = 6


def listing(names: Sequence[object], most: int = 12, between: str = ", ") -> str:
    """Such as "M1, M2 and 30 more", so that no message grows with the shop."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return between.join(map(str, names[:most])) + more


@dataclass(frozen=True)
class Problem:
    """An error or warning about an input.

    `source` is the file or sheet, `text` the offending cell, and `fix` what to do about it."""

    message: str
    fix: str = ""
    table: str = ""
    rows: tuple[int, ...] = ()
    column: str = ""
    text: str = ""
    source: str = ""
    severity: Severity = "error"

    @property
    def place(self) -> str:
        """Such as "jobs.csv, row 4, column due"."""
        parts = [self.source or self.table]
        if self.rows:
            rows = listing(self.rows, _MOST_ROWS, ", " if len(self.rows) > _MOST_ROWS else " and ")
            parts.append(("rows " if len(self.rows) > 1 else "row ") + rows)
        if self.column:
            parts.append(f"column {self.column}")
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        found = f' (found "{self.text}")' if self.text and self.text not in self.message else ""
        return ": ".join(part for part in (self.place + found, f"{self.message} {self.fix}".strip()) if part)


class ShopError(ValueError):
    """The input cannot be used. `problems` holds every cause that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
