"""Whose value a cell takes: the export's, or the one that the planner typed since the export before."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from typing import Any, NamedTuple

from solver.model.shop import Job, Machine, Operation, Option, Resource, Shop
from solver.tables.updates import Export

UNKNOWN: Any = object()  # what the previous export said, where there is none
STAGES = ("open", "running", "done")
_TABLES = {
    Job: "jobs",
    Operation: "operations",
    Option: "operations",
    Machine: "machines",
    Resource: "resources",
}


class Cell(NamedTuple):
    """A place in the tables. `item` names the row, as "A100 operation 20"."""

    table: str
    item: str
    column: str


class Edit(NamedTuple):
    """A cell in which the planner and the export differ. It is a conflict if both have changed it."""

    cell: Cell
    planner: Any
    export: Any
    is_conflict: bool
    is_kept: bool

    @property
    def hides_work(self) -> bool:
        """Whether, if it is kept, work that the export calls open is not planned."""
        if self.cell.table != "progress":
            return self.cell.column == "listed" and not self.planner
        if self.cell.column == "status":
            return STAGES.index(self.planner) > STAGES.index(self.export)
        return bool(self.planner > self.export)


@dataclass
class Merge:
    """A three-way merge of the shop, the export and the `previous` export, all in the shop's terms.

    With no previous export, the new one always wins. Otherwise a planner's edit stays until the export's
    value changes, unless `keep` says otherwise for its cell. `answers` reply to the update's questions.
    """

    shop: Shop
    export: Export
    previous: Shop | None = None
    keep: Mapping[Cell, bool] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    edits: list[Edit] = field(default_factory=list)

    def __post_init__(self) -> None:
        theirs = self.export.shop
        steps = [
            step for job in theirs.jobs if job.name not in self.export.unrouted for step in job.operations
        ]
        steps += [step for routing in theirs.routings for step in routing.operations]
        options = [option for step in steps for option in step.options]
        records: list[Iterable[Any]] = [theirs.jobs, steps, options, theirs.machines, theirs.resources]
        self._given = {
            kind: self._given_fields(kind, found) for kind, found in zip(_TABLES, records, strict=True)
        }

    def _given_fields(self, kind: type, records: Iterable[Any]) -> list[str]:
        """Those for which the export has a column, or a value in some other way."""
        return [
            one.name
            for one in fields(kind)
            if one.default is not MISSING
            and (
                (_TABLES[kind], one.name) in self.export.columns
                or any(getattr(record, one.name) != one.default for record in records)
            )
        ]

    def gives(self, kind: type, name: str) -> bool:
        return name in self._given[kind]

    def value(self, cell: Cell, planner: Any, export: Any, before: Any) -> Any:
        if before is UNKNOWN or planner in (export, before):
            return export
        is_conflict = export != before
        is_kept = self.keep.get(cell, not is_conflict)
        self.edits.append(Edit(cell, planner, export, is_conflict, is_kept))
        return planner if is_kept else export

    def record(
        self, item: str, ours: Any, theirs: Any, before: Any, skip: Iterable[str] = (), of: str = ""
    ) -> Any:
        """Our record with the export's columns. `before` is None if the previous export lacked it."""
        values = {
            name: self.value(
                Cell(_TABLES[type(ours)], item, name + of),
                getattr(ours, name),
                getattr(theirs, name),
                getattr(before, name, UNKNOWN),
            )
            for name in self._given[type(ours)]
            if name not in skip
        }
        return replace(ours, **values)

    def is_listed(self, cell: Cell, *, ours: bool, theirs: bool, before: bool | None) -> bool:
        """Whether a row is there afterwards. One that the planner added or deleted stays so."""
        return bool(self.value(cell, ours, theirs, UNKNOWN if before is None else before))
