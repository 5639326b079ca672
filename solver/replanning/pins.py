"""Pinning operations where a plan has them, and letting them go."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model.plan import Plan
from solver.model.plans.bookings import bookings_of, pin_row
from solver.model.plans.measure import measure
from solver.model.problems import Problem
from solver.model.shop import Progress, Shop
from solver.model.tasks.translation import translate
from solver.replanning.names import ReplanError, job_operations, operation_key, operation_name
from solver.replanning.progress import errors_in, progress_by_operation, with_counts


def pin(plan: Plan, operation: int, shop: Shop | None = None) -> Shop:
    """Fix an operation, and all that it waits for, with the plan's machines, crews and times.

    `shop` is the one to change, if it has been edited since the plan was made.
    """
    shop = shop or plan.shop
    key, name = operation_key(plan.shop, operation), operation_name(plan.shop, operation)
    if key not in shop.operation_index:
        raise ReplanError(f"{name} is no longer in the shop. Solve again first.")
    _refuse_history(progress_by_operation(shop).get(key))
    pinned = pin_all(plan, [operation], shop)
    if errors := errors_in(pinned):
        raise ReplanError(f"{name} cannot be pinned there. {errors[0].message} {errors[0].fix}".strip())
    return pinned


def pin_all(plan: Plan, operations: Iterable[int], shop: Shop) -> Shop:
    """Pin the operations with all that they wait for. The result is not checked."""
    wanted, index = list(operations), plan.shop.operation_index
    rows = {index[key]: row for key, row in progress_by_operation(shop).items() if key in index}
    history = {operation for operation, row in rows.items() if row.status != "pinned"}
    pinned = _pinned(plan, translate(plan.shop).with_predecessors(wanted, history), shop)
    # A pin may have room for its changeover only thanks to the family that runs before it.
    in_place = [operation for operation, row in rows.items() if row.start == plan.start[operation]]
    for more in ([], in_place) if shop.changeovers else ():
        if errors_in(pinned):
            needed = translate(plan.shop).with_predecessors(
                wanted + more, history, measure(plan).before.tolist()
            )
            pinned = _pinned(plan, needed, shop)
    return pinned


def _pinned(plan: Plan, operations: set[int], shop: Shop) -> Shop:
    old, rows = progress_by_operation(shop), []
    for place in bookings_of(plan, operations):
        row = pin_row(plan.shop, place)
        if (key := (row.job, row.operation)) in shop.operation_index:
            rows.append(replace(row, quantity_done=old[key].quantity_done if key in old else None))
    keys = {(row.job, row.operation) for row in rows}
    # In the plan's order, which settles ties between operations that take no time.
    return replace(shop, progress=(*(row for key, row in old.items() if key not in keys), *rows))


def unpin(shop: Shop, job: str, operation: str) -> Shop:
    """Free an operation, and the pins that rely on it: later in its job, or in the jobs that follow it."""
    row = progress_by_operation(shop).get((job, operation))
    if row is None:
        raise ReplanError(f"{job} operation {operation} is not pinned.")
    _refuse_history(row)
    return release_impossible_pins(shop, [row])[0]


def _refuse_history(row: Progress | None) -> None:
    if row and row.status != "pinned":
        raise ReplanError(
            f"{row.job} operation {row.operation} is {row.status}, so it stays as recorded. "
            "If that is wrong, correct the progress table."
        )


def _without_pins(shop: Shop, pins: list[Progress]) -> Shop:
    freed = set(pins)
    later: set[int] = set()
    for row in pins:
        if (operation := shop.operation_index.get((row.job, row.operation))) is not None:
            later.update(range(operation, job_operations(shop, row.job).stop))
    freed.update(
        row
        for row in shop.progress
        if row.status == "pinned"
        and row.start is not None
        and shop.operation_index.get((row.job, row.operation)) in later
    )
    counts = {(row.job, row.operation): row.quantity_done for row in freed if row.quantity_done is not None}
    return replace(
        with_counts(shop, counts), progress=tuple(row for row in shop.progress if row not in freed)
    )


def release_impossible_pins(shop: Shop, ruled_out: list[Progress]) -> tuple[Shop, tuple[Progress, ...]]:
    """The shop without the pins that are ruled out or can no longer hold, and those pins."""
    rows, shop = shop.progress, _without_pins(shop, ruled_out)
    while errors := errors_in(shop):
        at_fault = [row for problem in errors if (row := _latest_pin(shop, problem))]
        if not at_fault:
            raise ReplanError(" ".join(map(str, errors[:3])))
        shop = _without_pins(shop, at_fault)
    kept = set(shop.progress)
    return shop, tuple(row for row in rows if row not in kept)


def _latest_pin(shop: Shop, problem: Problem) -> Progress | None:
    rows = [shop.progress[number - 1] for number in problem.rows] if problem.table == "progress" else []
    pins = [row for row in rows if row.status == "pinned"]
    return max(pins, key=lambda row: row.start or 0, default=None)
