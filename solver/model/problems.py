"""What is wrong with an input, where, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning"]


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
            parts.append(("rows " if len(self.rows) > 1 else "row ") + " and ".join(map(str, self.rows)))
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
