"""Progress that cannot hold. Pins must be possible; history only has to make sense."""

from collections.abc import Iterator
from itertools import pairwise

from solver.model.fixed import Fixed, fixed_by_machine, fixed_operations
from solver.model.lots import overlapping, sent_lot, transfer_start
from solver.model.problems import Problem, Severity
from solver.model.shop import Operation, Progress, Shop
from solver.model.value_checks import out_of_range, repeats, unknown_machine


def progress_row_problems(shop: Shop) -> Iterator[Problem]:
    """Faults within single rows."""
    yield from repeats("progress", "operation", ((row.job, row.operation) for row in shop.progress))
    for number, row in enumerate(shop.progress, 1):
        yield from unknown_machine(shop, "progress", number, str(row.machine))
        points = {name: getattr(row, name) for name in ("start", "end", "setup_start", "setup_end")}
        yield from out_of_range(
            "progress", number, points=points, amounts={"quantity_done": row.quantity_done or 0}
        )
        index = shop.operation_index.get((row.job, row.operation))
        if row.job not in shop.job_index:
            yield _problem(
                f"There is no job {row.job}.", "Correct the name, or remove the row.", "job", number
            )
        elif index is None:
            fix = "Use the operation as the operations table has it."
            yield _problem(f"Job {row.job} has no operation {row.operation}.", fix, "operation", number)
        elif row.machine in shop.machine_index:
            yield from _status_problems(row, shop.operations[index][1], number)


def fixed_time_problems(shop: Shop) -> Iterator[Problem]:
    """Fixed operations that break their job's order or collide on a machine."""
    fixed = fixed_operations(shop)
    for index in fixed:
        yield from _job_order_problems(shop, fixed, index)
    for queue in fixed_by_machine(shop).values():
        for before, after in pairwise(queue):
            yield from _collision(shop, fixed, before, after)
        # A long record can reach back over a pin that is not its neighbour.
        last_pin = None
        for before, after in pairwise(queue):
            if not fixed[before].is_history:
                last_pin = before
            elif last_pin is not None and fixed[after].start < fixed[last_pin].end:
                yield from _collision(shop, fixed, last_pin, after)


def _problem(message: str, fix: str, column: str, *rows: int, severity: Severity = "error") -> Problem:
    return Problem(message, fix, "progress", tuple(sorted(rows)), column, severity=severity)


def _name(shop: Shop, index: int) -> str:
    job, operation = shop.operations[index]
    return f"job {job.name}, operation {operation.label}"


def _status_problems(row: Progress, operation: Operation, number: int) -> Iterator[Problem]:
    name = f"Job {row.job}, operation {row.operation}"
    if row.status not in ("done", "running", "pinned"):
        yield _problem(
            f"The status {row.status} is not known.", "Use done, running or pinned.", "status", number
        )
    if row.start is not None and row.end is not None and row.end < row.start:
        yield _problem(f"{name} ends before it starts.", "Correct either time.", "end", number)
    if row.start is not None and row.setup_end is not None and row.setup_end > row.start:
        yield _problem(f"{name} starts before its setup ends.", "Correct either time.", "setup_end", number)
    if row.status == "running" and row.start is None and row.quantity_done is None:
        yield _problem(
            f"{name} is running but has no start.",
            "Enter when it started, or its quantity_done.",
            "start",
            number,
        )
    if row.status == "done" and (row.start is None) != (row.end is None):
        message = (
            f"{name} is done but lacks a start or an end, so the chart shows it taking its planned time."
        )
        yield _problem(message, "Enter both if they are known.", "end", number, severity="warning")
    if row.status == "pinned" and row.end is not None:
        message = f"{name} is pinned, so its end follows from its start and the one given is not used."
        yield _problem(message, "Leave the end blank.", "end", number, severity="warning")
    if operation.option_on(row.machine) is None:
        message = f"{name} has no time on {row.machine} in the operations table."
        if row.status == "done" or (row.status == "running" and row.end is not None):
            yield _problem(
                message, "Its recorded time counts instead.", "machine", number, severity="warning"
            )
        else:
            yield _problem(
                message, "Choose one of its machines, or add a time for this one.", "machine", number
            )


def _job_order_problems(shop: Shop, fixed: dict[int, Fixed], index: int) -> Iterator[Problem]:
    job, operation = shop.operations[index]
    this, name = fixed[index], f"Job {job.name}, operation {operation.label}"
    starts = f"{name} starts at {shop.describe_time(this.start)}"
    if not this.is_history and operation.earliest is not None and this.start < operation.earliest:
        message = f"{starts}, before its earliest time, {shop.describe_time(operation.earliest)}."
        yield _problem(message, "Pin it later, or change its earliest time.", "start", this.row)
    if operation.label == job.operations[0].label:
        if not this.is_history and this.start < job.release:
            message = f"{starts}, before the job's release at {shop.describe_time(job.release)}."
            yield _problem(message, "Pin it later, or release the job earlier.", "start", this.row)
        return
    before, earlier = fixed.get(index - 1), shop.operations[index - 1][1].label
    if before is None:
        message = f"{name} is fixed in time, but operation {earlier} before it is not."
        yield _problem(message, f"Record or pin operation {earlier} with a start too.", "operation", this.row)
    elif not (this.is_history and before.is_history) and this.start < (
        ready := _ready(shop, index, before, this)
    ):
        over = shop.describe_time(ready)
        message = f"{starts}, but operation {earlier} is not over until {over}."
        yield _problem(message, "Move or remove the pin.", "start", before.row, this.row)


def _ready(shop: Shop, index: int, before: Fixed, this: Fixed) -> int:
    sending, receiving = (work.crew.run_calendar(shop, work.machine) for work in (before, this))
    if index not in overlapping(shop) or not receiving.week_work:
        return before.end + before.wait
    lot = sent_lot(shop, index - 1, sending, before.start, before.end, before.wait)
    return min(transfer_start(shop, index, lot, receiving, this.run), before.end + before.wait)


def _collision(shop: Shop, fixed: dict[int, Fixed], first: int, second: int) -> Iterator[Problem]:
    before, after = fixed[first], fixed[second]
    machine = shop.machines[after.machine].name
    pair = f"On {machine}, {_name(shop, first)} and {_name(shop, second)}"
    rows = before.row, after.row
    if after.start < before.end:
        if "done" not in (before.status, after.status) or "pinned" in (before.status, after.status):
            yield _problem(f"{pair} overlap.", "Move or remove one, or mark one as done.", "start", *rows)
        elif before.start < before.end:
            message = f"{pair} are recorded at the same time."
            yield _problem(message, "Both stay as recorded.", "start", *rows, severity="warning")
    elif not after.is_history:
        families = shop.operations[first][0].family, shop.operations[second][0].family
        setup = after.setup + shop.changeover_time(machine, *families)
        if after.crew.setup_calendar(shop, after.machine).work_between(before.end, after.setup_end) < setup:
            needed = f"{setup / shop.unit_seconds:.6g} {shop.time_unit}"
            message = f"{pair} leave no room for the {needed} of setup between them."
            yield _problem(message, "Pin the second one later, or remove a pin.", "start", *rows)
