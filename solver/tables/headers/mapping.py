"""Column mappings, for exports whose columns are not ours."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Literal

import pandas as pd

from solver.model.problems import Problem, ShopError
from solver.model.shop import SECONDS_PER_UNIT, TimeUnit
from solver.tables.questions import FIXED_CHOICES, REMEMBERED, STATES, is_about_words, weight_in
from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import OPERATIONS, ROUTINGS, TABLES, is_rare
from solver.tables.schema.spelling import squeeze

FIELDS = {
    **{key: column.label for key, column in OPERATIONS.accepted.items()},
    "job_suffix": "Second part of the job's name",
    "base_quantity": "Pieces that the run time is for",
    "time_unit": "Unit of each run time",
    "setup_unit": "Unit of each setup time",
}
ROUTING_FIELDS = (*ROUTINGS.keys, "base_quantity", "time_unit", "setup_unit")
TABLE_FIELDS = {
    name: {key: column.label or key.replace("_", " ").capitalize() for key, column in table.accepted.items()}
    for name, table in TABLES.items()
    if table not in (OPERATIONS, ROUTINGS)
}
_VERSION = 1


@dataclass(frozen=True)
class ColumnMapping:
    """How to read another system's export.

    `columns` gives the export's header for each of `FIELDS` that it has.

    With no machine and no time, the remaining columns are machines. With no operation, each row is the
    job's next step. `setup_unit` defaults to `time_unit`. `header` is the export's whole header, by
    which the mapping is recognised next time. `answers` are the planner's, to questions about its shape
    and its words.

    With a part and no job, the rows are routings. `tables` gives the headers of the upload's other tables,
    such as `{"jobs": {"job": "Order", "part": "Item"}}`. With no `columns`, the steps need no mapping.
    """

    columns: dict[str, str]
    time_unit: TimeUnit = "h"
    per: Literal["piece", "lot"] = "piece"
    setup_unit: TimeUnit | None = None
    name: str = ""
    header: tuple[str, ...] = ()
    answers: dict[str, str] = field(default_factory=dict)
    tables: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def kind(self) -> str:
        """The table that `columns` describes."""
        return "routings" if self.columns.get("part") and not self.columns.get("job") else "operations"

    def remembering(self, answers: Mapping[str, str]) -> "ColumnMapping":
        """A copy with those of the answers that will hold for the next export too."""
        kept = {option: choice for option, choice in answers.items() if _is_remembered(option, choice)}
        return replace(self, answers=self.answers | kept)

    def fits(self, headers: Iterable[str]) -> bool:
        """Whether this is the export that the mapping was made for, in any order of columns.

        Columns such as a status may come and go.
        """
        headers = list(headers)
        present = {squeeze(text) for text in headers} - {""}
        if self.header:
            return _lasting(headers) == _lasting(self.header)
        return present >= {squeeze(text) for text in self.columns.values() if text}

    def problems(self) -> list[Problem]:
        """Why the mapping cannot be used, if it cannot."""
        chosen = {key: text for key, text in self.columns.items() if text}
        faults = [f'There is no field "{key}".' for key in chosen if key not in FIELDS]
        if self.kind == "routings":
            faults += [
                f'"{FIELDS[key]}" belongs to the orders, not to a routing.'
                for key in chosen
                if key in FIELDS and key not in ROUTING_FIELDS
            ]
        elif "job" not in chosen and (chosen or not (self.tables or self.answers)):
            faults.append(f'No column is chosen for "{FIELDS["job"]}".')
        faults += self._table_faults()
        if ("machine" in chosen) != ("time" in chosen):
            faults.append("A machine column and a run time column must be chosen together.")
        if self.time_unit not in SECONDS_PER_UNIT or self.setup_unit not in (None, *SECONDS_PER_UNIT):
            faults.append("A time unit must be h, min or s.")
        if self.per not in ("piece", "lot"):
            faults.append('A time is per "piece" or per "lot".')
        faults += [
            f'"{choice}" is no answer to "{option}".'
            for option, choice in self.answers.items()
            if not _is_remembered(option, choice)
        ]
        return [Problem(fault, "Correct the mapping.", source="the column mapping") for fault in faults]

    def _table_faults(self) -> Iterator[str]:
        for name, columns in self.tables.items():
            if (labels := TABLE_FIELDS.get(name)) is None:
                yield f'There is no table "{name}" to map.'
                continue
            yield from (f'The {name} have no field "{key}".' for key in columns if key not in labels)
            needed = [*TABLES[name].required, *["part"] * (name == "jobs" and self.kind == "routings")]
            yield from (
                f'No column of the {name} is chosen for "{labels[key]}".'
                for key in needed
                if not columns.get(key)
            )

    def to_json(self) -> str:
        entries = {
            key: value for key, value in asdict(self).items() if key not in ("answers", "tables") or value
        }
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
            texts += [text for columns in mapping.tables.values() for text in columns.values()]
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


def _is_remembered(option: str, choice: str) -> bool:
    if option in REMEMBERED:
        return choice in FIXED_CHOICES[option]
    return is_about_words(option) and (
        choice in STATES if option.startswith("status:") else weight_in(choice) is not None
    )


def _lasting(headers: Iterable[str]) -> set[str]:
    found = {squeeze(text): meaning("operations", text) for text in headers}
    return {text for text, each in found.items() if text and not (each and is_rare("operations", each.key))}


class NeedsMapping(ShopError):
    """A request to map columns. `preview` has the first rows, and `suggestion` awaits confirmation.

    `others` has the first rows of the upload's other files and sheets.
    """

    def __init__(
        self,
        problems: Iterable[Problem],
        source: str,
        preview: pd.DataFrame,
        suggestion: ColumnMapping,
        cause: str = "",
    ) -> None:
        super().__init__(problems)
        self.source, self.preview, self.suggestion = source, preview, suggestion
        self.cause, self.others = cause, dict[str, pd.DataFrame]()
