"""Names that must exist or be unique, and numbers that must be in range."""

import math
from collections.abc import Hashable, Iterable, Iterator
from numbers import Integral

from solver.model.problems import Problem
from solver.model.shop import DAY, LARGEST_TIME, MOST_VARIATION, SECONDS_PER_UNIT, Job, Operation, Shop
from solver.model.tasks.crews import alternatives, resources_by_name

LARGEST_AMOUNT = 1e15
LEAST_EFFICIENCY, MOST_EFFICIENCY = 0.01, 10
MOST_BATCHES = 100_000
MOST_OVERTIME_DAYS = 3660
MOST_CHANGEOVER_CELLS = 50_000_000


def value_problems(shop: Shop) -> Iterator[Problem]:
    """Faults that can be seen one row at a time, in every table but `progress`."""
    if shop.time_unit not in SECONDS_PER_UNIT:
        yield Problem("The time unit is not known.", "Use h, min or s.", "settings", text=str(shop.time_unit))
    if not shop.jobs:
        yield Problem("The shop has no operations.", "Add at least one job with one operation.", "operations")
    yield from out_of_range("settings", 0, points={"now": shop.now})
    yield from repeats("jobs", "job", (job.name for job in shop.jobs))
    yield from repeats("machines", "machine", (machine.name for machine in shop.machines))
    yield from repeats("operations", "operation", ((job.name, step.label) for job, step in shop.operations))
    for row, job in enumerate(shop.jobs, 1):
        yield from _job_problems(shop, job, row)
    for row, (job, operation) in enumerate(shop.operations, 1):
        yield from _operation_problems(shop, job, operation, row)
    for row, machine in enumerate(shop.machines, 1):
        yield from out_of_range("machines", row, amounts={"rate": machine.rate})
        if not LEAST_EFFICIENCY <= machine.efficiency <= MOST_EFFICIENCY:
            fix = f"Use {LEAST_EFFICIENCY:.0%} to {MOST_EFFICIENCY:.0%}, written as 80% or 0.8."
            yield Problem("The efficiency is out of range.", fix, "machines", (row,), "efficiency")
    variations = [("machines", (row,), each.variation or 0) for row, each in enumerate(shop.machines, 1)]
    for table, rows, variation in (("settings", (), shop.variation), *variations):
        if not 0 <= variation <= MOST_VARIATION:
            fix = f"Use 0% to {MOST_VARIATION:,.0%}, written as 20% or 0.2."
            yield Problem("The variation is out of range.", fix, table, rows, "variation")
    yield from _calendar_problems(shop)
    yield from _changeover_problems(shop)


def repeats(table: str, column: str, keys: Iterable[Hashable]) -> Iterator[Problem]:
    """A problem for each key that an earlier row has too."""
    first_row: dict[Hashable, int] = {}
    for row, key in enumerate(keys, 1):
        if first_row.setdefault(key, row) != row:
            name = " / ".join(str(part) for part in key if part) if isinstance(key, tuple) else key
            yield Problem(
                f"{name} is listed twice.", "Keep one of the rows.", table, (first_row[key], row), column
            )


def unknown_machine(shop: Shop, table: str, row: int, name: str | None) -> Iterator[Problem]:
    """A problem if a machine is named that the shop does not have."""
    if name is not None and name not in shop.machine_index:
        fix = "Correct the name, or add it to the machines table."
        yield Problem(f"There is no machine {name}.", fix, table, (row,), "machine", name)


def out_of_range(
    table: str,
    row: int,
    *,
    points: dict[str, int | None] | None = None,
    durations: dict[str, int] | None = None,
    amounts: dict[str, float] | None = None,
) -> Iterator[Problem]:
    """A problem for each value, given by column, that its kind does not allow."""
    faults = []
    for column, point in (points or {}).items():
        if point is not None and not _is_seconds(point, -LARGEST_TIME):
            faults.append((column, "Use a whole second within 100 years of time 0."))
    for column, duration in (durations or {}).items():
        if not _is_seconds(duration, 0):
            faults.append((column, "Use whole seconds, from 0 to 100 years."))
    for column, amount in (amounts or {}).items():
        if not 0 <= amount <= LARGEST_AMOUNT:
            faults.append((column, f"Use a number from 0 to {LARGEST_AMOUNT:.0e}."))
    for column, fix in faults:
        yield Problem("The value is out of range.", fix, table, (row,) if row else (), column)


def _is_seconds(value: object, least: int) -> bool:
    whole = isinstance(value, int | Integral) or (isinstance(value, float) and value.is_integer())
    return whole and least <= value <= LARGEST_TIME  # type: ignore[operator]


def _job_problems(shop: Shop, job: Job, row: int) -> Iterator[Problem]:
    if not job.operations:
        yield Problem(
            f"Job {job.name} has no operations.", "Add some, or remove the job.", "jobs", (row,), "job"
        )
    faults = list(
        out_of_range(
            "jobs",
            row,
            points={"release": job.release, "due": job.due},
            amounts={"material_cost": job.material_cost, "quantity": job.quantity, "weight": job.weight},
        )
    )
    yield from faults
    if not faults and job.due is not None and job.due < job.release and shop.time_unit in SECONDS_PER_UNIT:
        yield Problem(
            f"Job {job.name} is due ({shop.describe_time(job.due)}) before its release "
            f"({shop.describe_time(job.release)}), so it is late in every plan.",
            "Check both dates.",
            "jobs",
            (row,),
            "due",
            severity="warning",
        )


def _operation_problems(shop: Shop, job: Job, operation: Operation, row: int) -> Iterator[Problem]:
    def fault(what: str, fix: str, column: str = "") -> Problem:
        return Problem(
            f"Job {job.name}, operation {operation.label} {what}.", fix, "operations", (row,), column
        )

    if not operation.options:
        yield fault("has no machine", "Give it a time on at least one.")
    known = [option for option in operation.options if option.machine in shop.machine_index]
    ways = [(option.machine, who) for option in known for who in alternatives(shop, option)[0]]
    if len(set(ways)) < len(ways):
        each = "machine and operator" if any(who >= 0 for _, who in ways) else "machine"
        yield fault(f"lists a {each} twice", f"Keep one time for each {each}.", "machine")
    quantity = job.quantity if math.isfinite(job.quantity) else 1
    if operation.earliest is not None or operation.quantity_done:
        points, amounts = {"earliest": operation.earliest}, {"quantity_done": operation.quantity_done}
        yield from out_of_range("operations", row, points=points, amounts=amounts)
    if operation.transfer is not None and not (
        0 < operation.transfer <= LARGEST_AMOUNT and quantity <= operation.transfer * MOST_BATCHES
    ):
        fix = f"Use a number of pieces above 0 that makes at most {MOST_BATCHES:,} batches."
        yield fault("has a transfer batch that is out of range", fix, "transfer")
    for option in operation.options:
        if option.machine not in shop.machine_index:
            yield from unknown_machine(shop, "operations", row, str(option.machine))
        if not (option.time >= 0 and option.time * quantity <= LARGEST_TIME):
            fix = "Time × quantity must be from 0 to 100 years."
            yield fault(f"has a run time on {option.machine} that is out of range", fix, "time")
        if option.setup or option.wait:
            yield from out_of_range("operations", row, durations={"setup": option.setup, "wait": option.wait})


def _unknown_owner(shop: Shop, table: str, row: int, name: str | None) -> Iterator[Problem]:
    if name not in resources_by_name(shop):
        yield from unknown_machine(shop, table, row, name)


def _calendar_problems(shop: Shop) -> Iterator[Problem]:
    if shop.shifts and shop.start is None:
        fix = "Set start in the settings table to the date and time of time 0."
        yield Problem("Shifts need to know which day it is, but there is no start.", fix, "shifts", (1,))
    for row, shift in enumerate(shop.shifts, 1):
        yield from _unknown_owner(shop, "shifts", row, shift.machine)
        yield from out_of_range("shifts", row, amounts={"cost": shift.cost})
        if shift.dates and not 0 <= (shift.dates[1] - shift.dates[0]).days < MOST_OVERTIME_DAYS:
            fix = "Give the earlier date first, and at most ten years between them."
            yield Problem("This range of dates cannot be used.", fix, "shifts", (row,), "days")
        if shift.cost and not shift.dates:
            fix = "Put a date under days, or leave the cost blank."
            yield Problem("Only overtime on a date can have a cost.", fix, "shifts", (row,), "cost")
        if not (set(shift.days) <= set(range(7)) and 0 <= shift.start <= DAY and 0 <= shift.end <= DAY):
            yield Problem("This is not a weekly shift.", "Use weekdays and times of day.", "shifts", (row,))
    for row, stop in enumerate(shop.downtime, 1):
        yield from _unknown_owner(shop, "downtime", row, stop.machine)
        yield from out_of_range("downtime", row, points={"start": stop.start, "end": stop.end})
        if stop.end < stop.start:
            yield Problem("The downtime ends before it starts.", "Correct either.", "downtime", (row,), "end")


def _changeover_problems(shop: Shop) -> Iterator[Problem]:
    pairs = [(change.machine, change.from_family, change.to_family) for change in shop.changeovers]
    yield from repeats("changeovers", "to", pairs)
    for row, change in enumerate(shop.changeovers, 1):
        yield from unknown_machine(shop, "changeovers", row, change.machine)
        yield from out_of_range("changeovers", row, durations={"time": change.time})
    families = {family for _, *pair in pairs for family in pair} & {job.family for job in shop.jobs}
    if len(families) ** 2 * len({machine for machine, _, _ in pairs}) > MOST_CHANGEOVER_CELLS:
        yield Problem(
            f"Families × families × machines with their own changeovers is over {MOST_CHANGEOVER_CELLS:,}.",
            "Merge families that change over alike, or leave the machine blank where all agree.",
            "changeovers",
        )
