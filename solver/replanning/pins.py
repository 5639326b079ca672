"""Pinning operations where a plan has them, and letting them go."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model.measure import measure
from solver.model.plan import Plan
from solver.model.problems import Problem
from solver.model.shop import Progress, Shop
from solver.replanning.errors import ReplanError
from solver.replanning.names import job_operations, operation_key, operation_name
from solver.replanning.progress import errors_in, progress_by_operation, with_progress


def pin(plan: Plan, operation: int, shop: Shop | None = None) -> Shop:
    """Fix an operation, and its job's earlier ones, at the plan's machines and times.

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
    """Pin the operations with the earlier ones that they rely on. The result is not checked."""
    wanted = set(operations)
    pinned = _pinned(plan, _with_earlier(plan.shop, wanted, []), shop)
    if shop.changeovers and errors_in(pinned):
        # A pin may have room for its changeover only thanks to the family that runs before it.
        return _pinned(plan, _with_earlier(plan.shop, wanted, measure(plan).before.tolist()), shop)
    return pinned


def _with_earlier(shop: Shop, operations: set[int], on_machine: list[int]) -> list[int]:
    firsts = set(shop.first_operation)
    found: set[int] = set()
    waiting = list(operations)
    while waiting:
        operation = waiting.pop()
        if operation in found:
            continue
        found.add(operation)
        if operation not in firsts:
            waiting.append(operation - 1)
        if on_machine and on_machine[operation] >= 0:
            waiting.append(on_machine[operation])
    return sorted(found)


def _pinned(plan: Plan, operations: list[int], shop: Shop) -> Shop:
    history = {(row.job, row.operation) for row in shop.progress if row.status != "pinned"}
    rows = []
    for operation in operations:
        key = operation_key(plan.shop, operation)
        if key in shop.operation_index and key not in history:
            machine = plan.shop.machines[plan.machine[operation]].name
            rows.append(Progress(*key, "pinned", machine, int(plan.start[operation])))
    return with_progress(shop, rows)


def unpin(shop: Shop, job: str, operation: str) -> Shop:
    """Free an operation, and those later in its job that are pinned in time and so rely on it."""
    row = progress_by_operation(shop).get((job, operation))
    if row is None:
        raise ReplanError(f"{job} operation {operation} is not pinned.")
    _refuse_history(row)
    return _without_pins(shop, [row])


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
    return replace(shop, progress=tuple(row for row in shop.progress if row not in freed))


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
