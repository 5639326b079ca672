"""What differs between the inputs of two shops, in a planner's words."""

import calendar
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from solver.model.shop import Operation, Shift, Shop, due_text
from solver.tables.schema.description import AMOUNTS, LENGTHS, LISTS, POINTS, SHARES, Column, Kind
from solver.tables.schema.shop_tables import JOBS, OPERATIONS, ROUTINGS, SETTINGS, TABLES
from solver.tables.values.dates import dates_text, time_of_day_text
from solver.tables.values.numbers import percent_text

Key = tuple[str, str]
Facts = dict[Key, dict[str, str]]


class InputChange(NamedTuple):
    """One difference. `what` is the field that changed, or "added" or "removed" for a whole row."""

    table: str
    item: str
    what: str
    before: str
    after: str


def input_changes(before: Shop, after: Shop) -> list[InputChange]:
    """Every difference. Rows are matched by name, so their order does not count."""
    old, new = _facts(before, _Wording(before, before)), _facts(after, _Wording(after, before))
    one_sided = before.job_index.keys() ^ after.job_index.keys()
    in_both = {each.part for each in before.routings} & {each.part for each in after.routings}
    for shop, facts in ((before, old), (after, new)):
        wording = _Wording(shop, before)
        for job in shop.jobs:
            if job.name not in one_sided:
                facts.update(_steps("operations", job.name, job.operations, wording))
        for routing in shop.routings:
            facts["routings", routing.part] = {
                "operations": ", ".join(step.label for step in routing.operations)
            }
            if routing.part in in_both:
                facts.update(_steps("routings", routing.part, routing.operations, wording))
    return [change for key in old | new for change in _row_changes(key, old.get(key), new.get(key))]


def _row_changes(key: Key, old: dict[str, str] | None, new: dict[str, str] | None) -> Iterator[InputChange]:
    if old is None:
        yield InputChange(*key, "added", "", _summary(new or {}))
    elif new is None:
        yield InputChange(*key, "removed", _summary(old), "")
    else:
        for field in old | new:
            if old.get(field) != new.get(field):
                yield InputChange(*key, field, old.get(field) or "none", new.get(field) or "none")


def _summary(fields: dict[str, str]) -> str:
    return "; ".join(f"{field}: {value}" for field, value in fields.items() if value)


class _Wording:
    """A shop's values as text. Both shops are told in the time unit of `units`, so equal times read alike."""

    def __init__(self, shop: Shop, units: Shop) -> None:
        self.shop, self.units = shop, units
        self._by_kind: dict[Kind, Callable[[Any], str]] = {
            **dict.fromkeys(AMOUNTS, "{:.12g}".format),
            **dict.fromkeys(LENGTHS, self.duration),
            **dict.fromkeys(POINTS, self.moment),
            **dict.fromkeys(LISTS, "; ".join),
            **dict.fromkeys(SHARES, percent_text),
            Kind.DEADLINE: lambda due: due_text(shop, due) if shop.start else self.moment(due),
            Kind.TIME_OF_DAY: time_of_day_text,
            Kind.DAYS: lambda days: " ".join(calendar.day_abbr[day] for day in sorted(days)),
        }

    def duration(self, seconds: float) -> str:
        return f"{seconds / self.units.unit_seconds:.8g} {self.units.time_unit}"

    def moment(self, point: int) -> str:
        return self.shop.describe_time(point) if self.shop.start else self.duration(point)

    def of(self, record: object, column: Column) -> str:
        if column.kind is Kind.DAYS and isinstance(record, Shift) and record.dates:
            return dates_text(record.dates)
        value = getattr(record, column.attribute)
        if value is None:
            return "all machines" if column.kind is Kind.MACHINE else ""
        return self._by_kind.get(column.kind, str)(value)


def _facts(shop: Shop, wording: _Wording) -> Facts:
    """Every row but the routings, as text."""
    facts: Facts = {}
    facts["settings", "shop"] = {
        "time unit": shop.time_unit,
        "start": shop.describe_time(0) if shop.start else "",
        "now": wording.moment(shop.now),
        "currency": shop.currency,
        "variation": percent_text(shop.variation),
    }
    for name, table in TABLES.items():
        details = [column for column in table.columns if f"{{{column.key}}}" not in table.identity]
        for record in () if table in (OPERATIONS, ROUTINGS, SETTINGS) else getattr(shop, name):
            texts = {column.key: wording.of(record, column) for column in table.columns}
            facts[name, _item(record, table.identity, texts)] = {
                _spoken(column): texts[column.key] for column in details if _is_told(record, column)
            }
    for job in shop.jobs:
        facts["jobs", job.name]["operations"] = ", ".join(step.label for step in job.operations)
        facts["jobs", job.name] |= {header: text for header, text in job.details if header not in JOBS.keys}
    return facts


def _item(record: object, identity: str, texts: dict[str, str]) -> str:
    never_works = isinstance(record, Shift) and not (record.days or record.dates)
    return " ".join(("{machine}, never works" if never_works else identity).format_map(texts).split())


def _steps(
    table: str, owner: str, steps: tuple[Operation, ...], wording: _Wording
) -> Iterator[tuple[Key, dict[str, str]]]:
    of_step = [
        column for column in OPERATIONS.columns if column.record is Operation and not column.is_required
    ]
    on_machine = [column for column in OPERATIONS.columns if not column.record and column.key != "machine"]
    for step in steps:
        fields = {_spoken(column): wording.of(step, column) for column in of_step if _is_told(step, column)}
        machines = [option.machine for option in step.options]
        for option in step.options:
            way = option.machine
            if machines.count(way) > 1 and option.operator:
                way += f" with {' or '.join(option.operator)}"
            for column in on_machine:
                if not column.is_default(option):
                    link = "after" if column.key == "wait" else "on"
                    fields[f"{_spoken(column)} {link} {way}"] = wording.of(option, column)
        yield (table, OPERATIONS.identity.format(job=owner, operation=step.label)), fields


def _spoken(column: Column) -> str:
    return column.key.replace("_", " ")


def _is_told(record: object, column: Column) -> bool:
    return not (column.is_rare and column.is_default(record))
