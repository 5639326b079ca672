"""Replanning from a point in time: what the plan has done by then becomes progress."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import Plan
from solver.model.shop import LARGEST_TIME, Progress, Shop
from solver.replanning.errors import ReplanError
from solver.replanning.names import operation_key
from solver.replanning.pins import pin_all
from solver.replanning.progress import errors_in, progress_by_operation, with_progress


def replan_from(plan: Plan, now: int, freeze: int = 0, shop: Shop | None = None) -> Shop:
    """The shop at `now` if the plan is followed until then, with the next `freeze` seconds pinned.

    Recorded history is kept. An operation caught in its setup is pinned, so that the setup is not
    lost. `shop` is the one to change, if it has been edited since the plan was made.
    """
    advanced = advance(plan, now, freeze, shop or plan.shop)
    if errors := errors_in(advanced):
        raise ReplanError(
            f"This plan no longer fits the shop, so solve again before replanning. {errors[0].message}"
        )
    return advanced


def advance(plan: Plan, now: int, freeze: int, shop: Shop) -> Shop:
    """`replan_from`, without checking the result."""
    if now < shop.now:
        raise ReplanError(f"The shop is already at {shop.describe_time(shop.now)}. Pick that time or later.")
    if now > LARGEST_TIME:
        raise ReplanError("That is more than 100 years ahead. Pick an earlier time.")
    if freeze < 0:
        raise ReplanError("The time to freeze cannot be negative. Give 0 to freeze nothing.")
    if shop.start != plan.shop.start and plan.shop.start is not None:
        raise ReplanError("The shop's start date has changed since this plan was made. Solve again first.")
    advanced = replace(with_progress(shop, _history(plan, now, shop)), now=int(now))
    held = np.flatnonzero(~_has_begun(plan, now) & (plan.setup_start < now + freeze))
    return pin_all(plan, held.tolist(), advanced)


def _has_begun(plan: Plan, now: int) -> NDArray[np.bool_]:
    return np.asarray((plan.start < now) | (plan.end <= now))


def _history(plan: Plan, now: int, shop: Shop) -> Iterator[Progress]:
    recorded = progress_by_operation(shop)
    for operation in plan.sequence[_has_begun(plan, now)[plan.sequence]].tolist():
        key = operation_key(plan.shop, operation)
        row, start, end = recorded.get(key), int(plan.start[operation]), int(plan.end[operation])
        machine = plan.shop.machines[plan.machine[operation]].name
        if key not in shop.operation_index:
            continue
        if row is None or row.status == "pinned":
            # A running row gets no end, so that a later breakdown pauses it.
            yield (
                Progress(*key, "done", machine, start, end)
                if end <= now
                else Progress(*key, "running", machine, start)
            )
        elif row.status == "running":
            end = end if row.end is None else row.end
            if end <= now:
                yield replace(row, status="done", end=end)
        elif row.end is None and end == plan.shop.now < now:
            # With no end of its own it is taken to be over by now, and must not follow the clock.
            yield replace(row, start=start, end=end)
