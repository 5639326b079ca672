"""What differs between the inputs of two shops, in a planner's words."""

import calendar
from collections.abc import Iterator
from typing import NamedTuple

from solver.model.shop import Job, Progress, Shift, Shop
from solver.replanning.names import describe_due

Key = tuple[str, str]
Facts = dict[Key, dict[str, str]]


class InputChange(NamedTuple):
    """`what` is the field that changed, or "added" or "removed" for a whole row."""

    table: str
    item: str
    what: str
    before: str
    after: str


def input_changes(before: Shop, after: Shop) -> list[InputChange]:
    """Every difference. Rows are matched by name, so their order does not count."""
    old, new = _facts(before, before), _facts(after, before)
    one_sided = before.job_index.keys() ^ after.job_index.keys()
    for shop, facts in ((before, old), (after, new)):
        for job in shop.jobs:
            if job.name not in one_sided:
                facts.update(_routing(job, before))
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


def _number(value: float) -> str:
    return f"{value:.12g}"


def _duration(seconds: float, units: Shop) -> str:
    return f"{seconds / units.unit_seconds:.8g} {units.time_unit}"


def _moment(point: int | None, shop: Shop, units: Shop) -> str:
    if point is None:
        return ""
    return shop.describe_time(point) if shop.start else _duration(point, units)


def _facts(shop: Shop, units: Shop) -> Facts:
    """Every row but the routings, as text. Both shops are told in one unit, so equal times read alike."""
    facts: Facts = {}
    facts["settings", "shop"] = {
        "time unit": shop.time_unit,
        "start": shop.describe_time(0) if shop.start else "",
        "now": _moment(shop.now, shop, units),
        "currency": shop.currency,
    }
    for job in shop.jobs:
        facts["jobs", job.name] = _job_facts(job, shop, units)
    for machine in shop.machines:
        facts["machines", machine.name] = {"rate": _number(machine.rate), "group": machine.group}
    for shift in shop.shifts:
        facts["shifts", f"{shift.machine or 'all machines'}, {_hours(shift)}"] = {}
    for stop in shop.downtime:
        span = f"{_moment(stop.start, shop, units)} to {_moment(stop.end, shop, units)}"
        facts["downtime", f"{stop.machine or 'all machines'}, {span}"] = {"reason": stop.reason}
    for change in shop.changeovers:
        item = f"{change.machine or 'all machines'}, {change.from_family} to {change.to_family}"
        facts["changeovers", item] = {"time": _duration(change.time, units)}
    for row in shop.progress:
        facts["progress", f"{row.job} operation {row.operation}"] = _progress_facts(row, shop, units)
    return facts


def _job_facts(job: Job, shop: Shop, units: Shop) -> dict[str, str]:
    return {
        "quantity": _number(job.quantity),
        "release": _moment(job.release, shop, units),
        "due": describe_due(shop, job.due)
        if shop.start and job.due is not None
        else _moment(job.due, shop, units),
        "material cost": _number(job.material_cost),
        "weight": _number(job.weight),
        "family": job.family,
        "operations": ", ".join(step.label for step in job.operations),
    }


def _routing(job: Job, units: Shop) -> Iterator[tuple[Key, dict[str, str]]]:
    for step in job.operations:
        fields = {"name": step.name}
        for option in step.options:
            fields[f"time on {option.machine}"] = _duration(option.time, units)
            if option.setup:
                fields[f"setup on {option.machine}"] = _duration(option.setup, units)
            if option.wait:
                fields[f"wait after {option.machine}"] = _duration(option.wait, units)
        yield ("operations", f"{job.name} operation {step.label}"), fields


def _progress_facts(row: Progress, shop: Shop, units: Shop) -> dict[str, str]:
    start, end = _moment(row.start, shop, units), _moment(row.end, shop, units)
    return {"status": row.status, "machine": row.machine, "start": start, "end": end}


def _hours(shift: Shift) -> str:
    if not shift.days:
        return "never works"
    opens, closes = (f"{second // 3600:02}:{second // 60 % 60:02}" for second in (shift.start, shift.end))
    return f"{' '.join(calendar.day_abbr[day] for day in sorted(shift.days))} {opens}–{closes}"
