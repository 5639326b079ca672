"""Changes to many rows at once, and their effect on a plan that stays as it is."""

import math
from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime, time

from solver.model.checks.verify import require_valid
from solver.model.plan import Plan
from solver.model.plans.measure import in_shop
from solver.model.shop import DAY, LARGEST_TIME, Resource, Shift, Shop
from solver.model.timing.working_hours import machine_calendars, resource_calendars
from solver.replanning.names import ReplanError, find_job, find_machines_or_resources
from solver.replanning.progress import errors_in
from solver.replanning.validity import is_outdated


def move_due_dates(shop: Shop, jobs: Collection[str], seconds: int) -> Shop:
    """Make the jobs due that much later, or earlier if negative. A job with no due date keeps none."""
    chosen = [find_job(shop, name) for name in jobs]
    dues = {job.name: job.due + int(seconds) for job in chosen if job.due is not None}
    if not dues:
        raise ReplanError("Choose at least one job that has a due date.")
    return _with_dues(shop, dues)


def set_due_dates(shop: Shop, jobs: Collection[str], due: int) -> Shop:
    """Make all of the jobs due at one time."""
    if not jobs:
        raise ReplanError("Choose at least one job.")
    return _with_dues(shop, {find_job(shop, name).name: int(due) for name in jobs})


def _with_dues(shop: Shop, dues: dict[str, int]) -> Shop:
    if any(abs(due) > LARGEST_TIME for due in dues.values()):
        raise ReplanError("That due date is more than 100 years away. Give a nearer one.")
    jobs = tuple(replace(job, due=dues[job.name]) if job.name in dues else job for job in shop.jobs)
    return replace(shop, jobs=jobs)


def change_rates(shop: Shop, names: Collection[str], percent: float) -> Shop:
    """Raise machines' and resources' hourly rates by a percentage, or lower them if it is negative."""
    rates = {
        each.name: _scaled(each.rate, percent)
        for each in find_machines_or_resources(shop, names)
        if each.rate
    }
    if not rates:
        raise ReplanError("Choose a machine that has a rate. Rates are set on the Shop page.")
    return replace(
        shop,
        machines=tuple(replace(each, rate=rates.get(each.name, each.rate)) for each in shop.machines),
        resources=tuple(replace(each, rate=rates.get(each.name, each.rate)) for each in shop.resources),
    )


def add_resources(shop: Shop, name: str, more: int) -> Shop:
    """That many more of a person or tool, with the same skills, hours and rate; fewer if it is negative."""
    if name not in shop.resource_index:
        raise ReplanError(f'The shop has no person or tool named "{name}". Choose one of its resources.')
    count = shop.resources[shop.resource_index[name]].count + more
    if count < 1:
        raise ReplanError(f"That would leave no {name}. For an absence, use the Schedule page.")
    resources = tuple(replace(each, count=count) if each.name == name else each for each in shop.resources)
    changed = replace(shop, resources=resources)
    if errors := errors_in(changed):
        raise ReplanError(f"{errors[0].message} {errors[0].fix}".strip())
    return changed


def change_material_costs(shop: Shop, jobs: Collection[str], percent: float) -> Shop:
    """Raise the jobs' material costs by a percentage, or lower them if it is negative."""
    chosen = {name for name in jobs if find_job(shop, name).material_cost}
    if not chosen:
        raise ReplanError("Choose a job that has a material cost. Costs are set on the Shop page.")
    changed = (
        replace(job, material_cost=_scaled(job.material_cost, percent)) if job.name in chosen else job
        for job in shop.jobs
    )
    return replace(shop, jobs=tuple(changed))


def _scaled(amount: float, percent: float) -> float:
    if not (math.isfinite(percent) and percent >= -100):
        raise ReplanError("A cost cannot fall by more than 100%.")
    return round(amount * (100 + percent) / 100, 6)


def add_shift(shop: Shop, names: Collection[str], days: Collection[int], start: int, end: int) -> Shop:
    """Give machines and resources these weekly hours on top of those that they have."""
    if not names or not days:
        raise ReplanError("Choose at least one machine and one day.")
    weekly = [shift for shift in shop.shifts if shift.dates is None]
    extra = Shift(tuple(sorted(days)), start, end)
    have_own = {shift.machine for shift in weekly}
    for_all = None in have_own and shop.machine_index.keys() <= set(names)
    added = [extra] if for_all else []
    for each in find_machines_or_resources(shop, names):
        parent = each.group if isinstance(each, Resource) else None
        common = [shift for shift in weekly if shift.machine == parent]
        if each.name in have_own:
            added.append(replace(extra, machine=each.name))
        elif common and not (for_all and parent is None):
            # With a row of its own it no longer follows the common rows, so it needs copies.
            added += [replace(shift, machine=each.name) for shift in (*common, extra)]
    changed = replace(shop, shifts=(*shop.shifts, *added))
    if _weekly_hours(changed) == _weekly_hours(shop):
        raise ReplanError("Those machines already work all of those hours, so the shift would add nothing.")
    if errors := errors_in(changed):
        raise ReplanError(f"That shift cannot be added. {errors[0].message} {errors[0].fix}".strip())
    return changed


def _weekly_hours(shop: Shop) -> list[int]:
    return [calendar.week_work for calendar in (*machine_calendars(shop), *resource_calendars(shop))]


def add_overtime(
    shop: Shop, names: Collection[str], day: date, start: int, end: int, cost: float = 0.0
) -> Shop:
    """Let these machines and resources work extra hours on one day. `cost` is for all of them together."""
    if shop.start is None:
        raise ReplanError("Overtime on a date needs a shop with a start date. Set one on the Shop page.")
    if not (math.isfinite(cost) and cost >= 0):
        raise ReplanError("The cost of overtime must be 0 or more.")
    find_machines_or_resources(shop, names)
    opens = round((datetime.combine(day, time()) - shop.start).total_seconds()) + start
    closes = opens + ((end - start) % DAY or DAY)
    if closes <= shop.now:
        raise ReplanError(f"Those hours are past. Pick a time after {shop.describe_time(shop.now)}.")
    rows = [Shift((), start, end, name, (day, day)) for name in dict.fromkeys(names)]
    before, after = (
        _hours_between(each, max(opens, shop.now), closes)
        for each in (shop, replace(shop, shifts=(*shop.shifts, *rows)))
    )
    rows = [row for row in rows if after[str(row.machine)] > before[str(row.machine)]]
    if not rows:
        raise ReplanError("That adds no hours: they work then already, or it is downtime or a holiday.")
    changed = replace(shop, shifts=(*shop.shifts, replace(rows[0], cost=float(cost)), *rows[1:]))
    if errors := errors_in(changed):
        raise ReplanError(f"That overtime cannot be added. {errors[0].message} {errors[0].fix}".strip())
    return changed


def _hours_between(shop: Shop, start: int, end: int) -> dict[str, int]:
    names = (*shop.machine_index, *shop.resource_index)
    calendars = (*machine_calendars(shop), *resource_calendars(shop))
    return {name: hours.work_between(start, end) for name, hours in zip(names, calendars, strict=True)}


def reprice(plan: Plan, shop: Shop) -> Plan | None:
    """The same schedule, valued with `shop`'s costs and due dates; None if more than those differ."""
    if _unpriced(plan.shop) != _unpriced(shop) or is_outdated(plan):
        return None
    return require_valid(in_shop(plan, shop))


def _unpriced(shop: Shop) -> Shop:
    return replace(
        shop,
        jobs=tuple(replace(job, due=None, material_cost=0.0, weight=1.0) for job in shop.jobs),
        machines=tuple(replace(machine, rate=0.0, variation=None) for machine in shop.machines),
        resources=tuple(replace(resource, rate=0.0) for resource in shop.resources),
        currency="",
        variation=0.0,
    )
