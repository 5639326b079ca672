"""Column mappings, for exports whose columns are not ours."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Literal

import pandas as pd

from solver.model.problems import Problem, ShopError
from solver.model.shop import SECONDS_PER_UNIT, TimeUnit
from solver.tables.questions import FIXED_CHOICES, REMEMBERED
from solver.tables.schema.shop_tables import OPERATIONS
from solver.tables.schema.spelling import squeeze

FIELDS = {
    **{key: column.label for key, column in OPERATIONS.accepted.items()},
    "job_suffix": "Second part of the job's name",
    "base_quantity": "Pieces that the run time is for",
    "time_unit": "Unit of each run time",
    "setup_unit": "Unit of each setup time",
}
REQUIRED_FIELDS = ("job",)
_VERSION = 1


@dataclass(frozen=True)
class ColumnMapping:
    """How to read another system's export.

    `columns` gives the export's header for each of `FIELDS` that it has.

    With no machine and no time, the remaining columns are machines. With no operation, each row is the
    job's next step. `setup_unit` defaults to `time_unit`. `header` is the export's whole header, by
    which the mapping is recognised next time. `answers` are the planner's, to questions about its shape.
    """

    columns: dict[str, str]
    time_unit: TimeUnit = "h"
    per: Literal["piece", "lot"] = "piece"
    setup_unit: TimeUnit | None = None
    name: str = ""
    header: tuple[str, ...] = ()
    answers: dict[str, str] = field(default_factory=dict)

    def remembering(self, answers: Mapping[str, str]) -> "ColumnMapping":
        """A copy with those of the answers that will hold for the next export too."""
        kept = {option: answers[option] for option in REMEMBERED if answers.get(option)}
        return replace(self, answers=self.answers | kept)

    def fits(self, headers: Iterable[str]) -> bool:
        """Whether this is the export that the mapping was made for, in any order of columns."""
        present = {squeeze(text) for text in headers} - {""}
        if self.header:
            return present == {squeeze(text) for text in self.header} - {""}
        return present >= {squeeze(text) for text in self.columns.values() if text}

    def problems(self) -> list[Problem]:
        """Why the mapping cannot be used, if it cannot."""
        chosen = {key: text for key, text in self.columns.items() if text}
        faults = [f'There is no field "{key}".' for key in chosen if key not in FIELDS]
        faults += [
            f'No column is chosen for "{FIELDS[key]}".' for key in REQUIRED_FIELDS if key not in chosen
        ]
        if ("machine" in chosen) != ("time" in chosen):
            faults.append("A machine column and a run time column must be chosen together.")
        if self.time_unit not in SECONDS_PER_UNIT or self.setup_unit not in (None, *SECONDS_PER_UNIT):
            faults.append("A time unit must be h, min or s.")
        if self.per not in ("piece", "lot"):
            faults.append('A time is per "piece" or per "lot".')
        faults += [
            f'"{choice}" is no answer to "{option}".'
            for option, choice in self.answers.items()
            if option not in REMEMBERED or choice not in FIXED_CHOICES[option]
        ]
        return [Problem(fault, "Correct the mapping.", source="the column mapping") for fault in faults]

    def to_json(self) -> str:
        entries = {key: value for key, value in asdict(self).items() if key != "answers" or value}
        return json.dumps({"version": _VERSION, **entries}, ensure_ascii=False, indent=2)

    @classmethod
    def from_json(cls, text: str | bytes) -> "ColumnMapping":
        """Raises ShopError for anything but a usable mapping."""
        try:
            fields = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
            if fields.pop("version", _VERSION) != _VERSION:
                raise ValueError("it was saved by another version")
            mapping = cls(**{**fields, "header": tuple(fields.get("header", ()))})
            texts = [*mapping.columns.values(), *mapping.header, mapping.name, mapping.time_unit]
            texts += mapping.answers.values()
            if not all(isinstance(item, str) for item in texts):
                raise ValueError("headers and names must be text")
        except (ValueError, TypeError, AttributeError, RecursionError) as error:
            cause = str(error) if isinstance(error, ValueError) else "it lacks columns or has unknown entries"
            fix = "Save the mapping again from the Shop page."
            raise ShopError(
                [Problem(f"This is not a column mapping: {cause}.", fix, source="the column mapping")]
            ) from None
        if problems := mapping.problems():
            raise ShopError(problems)
        return mapping


class NeedsMapping(ShopError):
    """A request to map columns. `preview` has the first rows, and `suggestion` awaits confirmation."""

    def __init__(
        self, problems: Iterable[Problem], source: str, preview: pd.DataFrame, suggestion: ColumnMapping
    ) -> None:
        super().__init__(problems)
        self.source, self.preview, self.suggestion = source, preview, suggestion
