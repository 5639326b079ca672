"""Progress that cannot hold. Pins must be possible; history only has to make sense."""

from collections.abc import Iterator
from itertools import pairwise

from solver.model.checks.value_checks import out_of_range, repeats, unknown_machine
from solver.model.problems import Problem, Severity
from solver.model.shop import Operation, Progress, Shop
from solver.model.tasks.crews import NOBODY
from solver.model.tasks.model import Fixed
from solver.model.tasks.translation import fixed_operations, translate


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
        yield from _unworkable_times(shop, fixed[index])
    for queue in translate(shop).fixed_by_machine().values():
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
        elif row.status == "running":
            fix = "It is planned with its time on its first listed machine. Add a time if that is wrong."
            yield _problem(message, fix, "machine", number, severity="warning")
        else:
            yield _problem(
                message, "Choose one of its machines, or add a time for this one.", "machine", number
            )


def _unworkable_times(shop: Shop, work: Fixed) -> Iterator[Problem]:
    """Times in the row that the floor cannot keep, though a plan can be made round them."""
    row, hours = shop.progress[work.row - 1], work.mode.run_hours
    name = f"Job {row.job}, operation {row.operation}"
    if row.status == "running" and row.end is not None and work.end > row.end:
        message = (
            f"{name} cannot end at {shop.describe_time(row.end)}, since its last pieces have not reached it "
            f"by then. It is planned to end at {shop.describe_time(work.end)}."
        )
        yield _problem(
            message, "Correct its end, or that of the work before it.", "end", work.row, severity="warning"
        )
    is_ahead = row.status == "pinned" and work.start >= shop.now and work.run and hours.week_work
    if is_ahead and (begins := hours.next_working(work.start)) > work.start:
        who = row.machine if work.crew == NOBODY else f"{row.machine} or its crew"
        message = (
            f"{name} is pinned at {shop.describe_time(work.start)}, when {who} is not working. "
            f"It cannot really start until {shop.describe_time(begins)}."
        )
        yield _problem(message, "Move or remove the pin.", "start", work.row, severity="warning")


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
        ready := translate(shop).arrival(before.booking, this.mode)
    ):
        over = shop.describe_time(ready)
        message = f"{starts}, but operation {earlier} is not over until {over}."
        yield _problem(message, "Move or remove the pin.", "start", before.row, this.row)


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
        setup = after.mode.setup + translate(shop).changeover(after.machine, first, second)
        if after.mode.setup_hours.work_between(before.end, after.booking.setup_end) < setup:
            needed = f"{setup / shop.unit_seconds:.6g} {shop.time_unit}"
            message = f"{pair} leave no room for the {needed} of setup between them."
            yield _problem(message, "Pin the second one later, or remove a pin.", "start", *rows)
