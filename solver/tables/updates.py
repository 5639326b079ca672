"""Reading an export for a shop that exists: what the file leaves open, the shop settles."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

from solver.model.problems import Problem, ShopError
from solver.model.shop import Shop
from solver.tables.files.sources import Source
from solver.tables.headers.mapping import ColumnMapping
from solver.tables.reading import DateOrder, DecimalMark, Reading, as_answers, read_for
from solver.tables.report import Report
from solver.tables.sheet import Sheet
from solver.tables.table import Table
from solver.tables.values.cells import Cells
from solver.tables.values.notation import Notation
from solver.tables.values.points import point

Key = tuple[str, str]


@dataclass(frozen=True)
class Export:
    """An export's open work as a `shop`, which need not be one to solve, and what else it said.

    `columns` has the table and key of each column that was there. The `finished` jobs are done or,
    if named there too, `cancelled`. The `unrouted` ones came without operations. Of operations, those
    `left_out` are not to be planned, and those `assumed` have progress on a machine that the export did not
    name.
    """

    shop: Shop
    reading: Reading
    columns: frozenset[Key] = frozenset()
    finished: tuple[str, ...] = ()
    unrouted: frozenset[str] = frozenset()
    left_out: frozenset[Key] = frozenset()
    assumed: frozenset[Key] = frozenset()
    cancelled: frozenset[str] = frozenset()

    @property
    def has_progress(self) -> bool:
        """Whether it says of each operation how far it has come."""
        return not self.columns.isdisjoint({("operations", "status"), ("operations", "quantity_done")})

    @staticmethod
    def of(shop: Shop, columns: Iterable[Key] = ()) -> "Export":
        return Export(shop, Reading(shop), frozenset({("operations", "operation"), *columns}))


def read_export(
    source: Source,
    shop: Shop,
    *,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    start: str | datetime | None = None,
    mapping: ColumnMapping | None = None,
    saved_mappings: Sequence[ColumnMapping] = (),
    answers: Mapping[str, str] | None = None,
) -> Export:
    """As `read`. An export with no settings has the shop's start and, unless it belies that, time unit."""
    given = {"start": shop.describe_time(0)} if shop.start else {}
    given |= {name: str(value) for name, value in (answers or {}).items() if value}
    given |= as_answers(date_order, encoding, decimal, start)

    def read_with(**more: str) -> Reading:
        return read_for(shop, source, mapping=mapping, saved_mappings=saved_mappings, answers=given | more)

    reading = read_with()
    if "time_unit" not in given and reading.shop.time_unit != shop.time_unit:
        with suppress(ShopError):
            other = read_with(time_unit=shop.time_unit)
            reading = max(other, reading, key=lambda each: _likeness(each.shop, shop))
    return _export(reading, shop)


def _likeness(export: Shop, shop: Shop) -> int:
    """How many times are as they were."""

    def times(of: Shop) -> set[tuple[object, ...]]:
        dues = {(job.name, job.due) for job in of.jobs if job.due}
        ways = ((job.name, step.label, way) for job, step in of.operations for way in step.options)
        return dues | {(name, label, way.time) for name, label, way in ways}

    return len(times(export) & times(shop))


def _export(reading: Reading, known: Shop) -> Export:
    facts, shop = reading.export, reading.shop
    columns = {(table, key) for table, keys in facts.columns.items() for key in keys}
    # An order's columns may stand beside its operations, and a routing's are those of operations.
    columns |= {("jobs", key) for key in facts.columns.get("operations", ())}
    columns |= {("operations", key) for key in facts.columns.get("routings", ())}
    columns |= {("jobs", "weight")} if facts.priorities else set()
    columns |= {("settings", "variation")} if facts.has_variation else set()
    borrowed = set(map(id, (*known.machines, *known.resources)))  # they came along with the shop's routings
    shop = replace(
        shop,
        machines=tuple(each for each in shop.machines if id(each) not in borrowed),
        resources=tuple(each for each in shop.resources if id(each) not in borrowed),
    )
    return Export(
        shop,
        reading,
        frozenset(columns),
        (*facts.finished, *facts.cancelled),
        facts.unrouted,
        frozenset(facts.left_out),
        facts.assumed_machines,
        frozenset(facts.cancelled),
    )


def read_moment(text: str, shop: Shop, export: Export, date_order: str | None = None) -> int:
    """A date, or a number in the shop's unit, as seconds after the updated shop's time 0."""
    report, start = Report({"date_order": date_order} if date_order else {}), shop.start or export.shop.start
    table = Table(
        "settings", Sheet("now", ""), ["value"], 0, [[text.strip()]], [0], report, columns={"value": 0}
    )
    seconds = Cells(report, Notation([table], report), shop.unit_seconds, start).require(
        table, 0, "value", point
    )
    if seconds is None:
        fault = next(iter(report.errors), Problem("This is not a time."))
        raise ShopError([Problem(fault.message, fault.fix, text=text, source="the time given as now")])
    return seconds
