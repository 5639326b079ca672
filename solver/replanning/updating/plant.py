"""The tables that do not belong to an order: machines, resources, routings, calendars and links."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from solver.model.shop import Routing, Shop
from solver.replanning.updating.merge import UNKNOWN, Cell, Merge
from solver.replanning.updating.orders import merged_operations


def with_plant(merge: Merge, shop: Shop) -> Shop:
    """The shop, which has its new orders already, with the export's other tables."""
    theirs = merge.export.shop
    owners = {None, *theirs.machine_index, *theirs.resource_index, *(one.group for one in theirs.resources)}
    calendars: dict[str, Any] = {
        table: _rows(merge, table, lambda row: row.machine not in owners)
        for table in ("shifts", "downtime", "changeovers")
    }
    # One pair of families has one time, and the export's rows come last.
    pairs = {(row.machine, row.from_family, row.to_family): row for row in calendars["changeovers"]}
    calendars["changeovers"] = tuple(pairs.values())
    shop = replace(
        shop,
        routings=_routings(merge),
        resources=_named(merge, "resources"),
        precedence=_rows(
            merge, "precedence", lambda row: not {row.job, row.after_job} <= theirs.job_index.keys()
        ),
        currency=theirs.currency or shop.currency,
        variation=_variation(merge),
        **calendars,
    )
    return _without_loose_links(replace(shop, machines=_machines(merge, shop)))


def _variation(merge: Merge) -> float:
    ours, theirs = merge.shop.variation, merge.export.shop.variation
    if not theirs and ("settings", "variation") not in merge.export.columns:
        return ours
    before = merge.previous.variation if merge.previous else UNKNOWN
    return float(merge.value(Cell("settings", "shop", "variation"), ours, theirs, before))


def _named(merge: Merge, table: str) -> tuple[Any, ...]:
    """Rows that the export lacks stay."""
    rows = {row.name: row for row in getattr(merge.shop, table)}
    before = {row.name: row for row in getattr(merge.previous, table, ())}
    for row in getattr(merge.export.shop, table):
        ours = rows.get(row.name)
        rows[row.name] = merge.record(row.name, ours, row, before.get(row.name)) if ours else row
    return tuple(rows.values())


def _machines(merge: Merge, shop: Shop) -> tuple[Any, ...]:
    """One that the planner deleted comes back only if something needs it."""
    deleted = (
        merge.previous.machine_index.keys() - merge.shop.machine_index.keys() if merge.previous else set()
    )
    steps = (step for owner in (*shop.jobs, *shop.routings) for step in owner.operations)  # type: ignore[attr-defined]
    rows: list[Any] = [way for step in steps for way in step.options]
    rows += [*shop.progress, *shop.shifts, *shop.downtime, *shop.changeovers]
    needless = deleted - {row.machine for row in rows}
    return tuple(machine for machine in _named(merge, "machines") if machine.name not in needless)


def _routings(merge: Merge) -> tuple[Routing, ...]:
    routings = {one.part: one.operations for one in merge.shop.routings}
    before = {one.part: one.operations for one in merge.previous.routings} if merge.previous else {}
    for theirs in merge.export.shop.routings:
        part, steps = theirs.part, theirs.operations
        if part in routings:
            steps, _ = merged_operations(merge, f"Part {part}", routings[part], steps, before.get(part), None)
        routings[part] = steps
    return tuple(Routing(*pair) for pair in routings.items())


def _rows(merge: Merge, table: str, is_lacked: Callable[[Any], bool]) -> tuple[Any, ...]:
    """A table whose rows have no names. An empty one counts as none."""
    ours: tuple[Any, ...] = getattr(merge.shop, table)
    if not (theirs := getattr(merge.export.shop, table)):
        return ours
    listed, before = set(theirs), set(getattr(merge.previous, table, ours))
    kept = [row for row in ours if row in listed or is_lacked(row) or row not in before]
    return (*kept, *(row for row in dict.fromkeys(theirs) if row not in before and row not in kept))


def _without_loose_links(shop: Shop) -> Shop:
    def is_there(job: str, operation: str = "") -> bool:
        return (job, operation) in shop.operation_index if operation else job in shop.job_index

    return replace(
        shop,
        jobs=tuple(replace(job, after=tuple(filter(is_there, job.after))) for job in shop.jobs),
        precedence=tuple(
            rule
            for rule in shop.precedence
            if is_there(rule.job, rule.operation) and is_there(rule.after_job, rule.after_operation)
        ),
    )
