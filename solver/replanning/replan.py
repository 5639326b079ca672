"""Replanning from a point in time: what the floor's plan has done by then becomes progress."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.model.baseline import Placement, Schedule
from solver.model.plan import Plan
from solver.model.shop import LARGEST_TIME, ROLES, Progress, Shop, pieces_done
from solver.model.tasks.translation import fixed_operations, translate
from solver.replanning.names import ReplanError
from solver.replanning.pins import pin_all, release_impossible_pins
from solver.replanning.progress import (
    errors_in,
    is_counted,
    progress_by_operation,
    with_progress,
    with_running_crews,
)


def replan_from(plan: Plan, now: int, shop: Shop | None = None, given_at: int | None = None) -> Shop:
    """The shop at `now` if the plan is followed until then.

    `shop` is the one to change, if it has been edited since the plan was made. What it records is kept, and
    work that the plan lacks, or that contradicts the record, has not begun. Nor has work that was to be over
    before the floor got the plan, at `given_at`. An operation caught in its setup is pinned, so that the
    setup is not lost.
    """
    shop = shop or plan.shop
    _require_later(shop, now)
    shop, schedule = with_running_crews(shop) if now > shop.now else shop, Schedule.of(plan)
    history = list(_history(schedule, now, shop, given_at))
    advanced = _counted_on(_with_what_fits(shop, history, now), shop.now, history)
    if not schedule.offset_in(shop):
        in_setup = (plan.setup_start < now) & (plan.start >= now) & (plan.end > now)
        placed = {(row.job, row.operation) for row in advanced.progress if row.start is not None}
        unplaced = [key not in placed for key in plan.shop.operation_index]
        advanced = pin_all(plan, np.flatnonzero(in_setup & unplaced).tolist(), advanced)
    return _without_missed_pins(advanced)


def move_now(shop: Shop, now: int, plan: Plan | None = None) -> Shop:
    """The shop at `now`, with nothing more recorded as done. Pins whose time has passed are released.

    Running work goes on as in `plan`; a count that is newer than the plan starts from `now`.
    """
    _require_later(shop, now)
    planned = set(plan.shop.progress) if plan and plan.shop.now == shop.now else set()
    held = [_with_its_end(shop, row) for row in shop.progress if row in planned and row.status == "running"]
    later = replace(with_progress(shop, held if now > shop.now else ()), now=int(now))
    return _without_missed_pins(_counted_on(later, shop.now, held))


def _require_later(shop: Shop, now: int) -> None:
    if now < shop.now:
        raise ReplanError(f"The shop is already at {shop.describe_time(shop.now)}. Pick that time or later.")
    if now > LARGEST_TIME:
        raise ReplanError("That is more than 100 years ahead. Pick an earlier time.")


def _without_missed_pins(shop: Shop) -> Shop:
    pins = (row for row in shop.progress if row.status == "pinned")
    return release_impossible_pins(
        shop, [row for row in pins if row.start is not None and row.start < shop.now]
    )[0]


def _with_what_fits(shop: Shop, history: list[Progress], now: int) -> Shop:
    """The plan's history, less whatever the shop's own records or tables rule out."""
    recorded = {(row.job, row.operation) for row in shop.progress if row.status != "pinned"}
    while True:
        advanced = replace(with_progress(shop, history), now=int(now))
        blamed = [error.rows for error in errors_in(advanced) if error.table == "progress"]
        clashes = ([advanced.progress[number - 1] for number in rows] for rows in blamed)
        unfit = {
            row
            for rows in clashes
            if all(row.status != "pinned" for row in rows)  # else it is the pin that goes
            for row in rows
            if (row.job, row.operation) not in recorded
        }
        if not unfit:
            return advanced
        history = [row for row in history if row not in unfit]


def _history(schedule: Schedule, now: int, shop: Shop, given_at: int | None) -> Iterator[Progress]:
    recorded, offset, fixed = progress_by_operation(shop), schedule.offset_in(shop), fixed_operations(shop)
    begun = {index for index, work in fixed.items() if work.is_history}
    for row in shop.progress:
        if row.status != "pinned" and now > shop.now:
            yield _carried_on(shop, row, now, is_planned=(row.job, row.operation) in schedule.row_index)
    for place in schedule.rows:
        index = shop.operation_index.get((place.job, place.operation))
        start, end = place.start + offset, place.end + offset
        if index is None or index in begun or (start >= now and end > now):
            continue
        pin = recorded.get((place.job, place.operation))
        is_overtaken = start < shop.now and not (pin and pin.start == start)  # it would be on record by now
        came_too_late = given_at is not None and shop.now < given_at <= now and end <= given_at
        if not (is_overtaken or came_too_late) and begun.issuperset(translate(shop).tasks[index].arcs):
            begun.add(index)
            yield _as_planned(_with_known_crew(shop, place), start, end, now, made=pieces_done(shop)[index])


def _with_known_crew(shop: Shop, place: Placement) -> Placement:
    """The work was done even if its resource has since been renamed, split or removed."""
    operator, setter, tool = (
        name if name in shop.resource_index else "" for name in (place.operator, place.setter, place.tool)
    )
    return replace(place, operator=operator, setter=setter, tool=tool)


def _as_planned(place: Placement, start: int, end: int, now: int, *, made: float) -> Progress:
    row = Progress(place.job, place.operation, "done", place.machine, start, end)
    row = replace(row, **{role: getattr(place, role) for role in ROLES})
    # With no end, a later breakdown pauses it. With a count, though, it would start afresh at every now.
    running = replace(row, status="running", end=end if made else None, quantity_done=made or None)
    return row if end <= now else running


def _carried_on(shop: Shop, row: Progress, now: int, *, is_planned: bool) -> Progress:
    work = fixed_operations(shop)[shop.operation_index[row.job, row.operation]]
    if row.status == "done":
        # With no end of its own it is taken to be over by now, and must not follow the clock.
        follows = row.start is not None or shop.jobs[shop.job_index[row.job]].release > shop.now
        is_open_ended = follows and row.end is None and work.end == shop.now
        return replace(row, start=work.start, end=work.end) if is_open_ended else row
    if is_planned and work.end <= now:
        return replace(_with_its_end(shop, row), status="done", end=work.end, quantity_done=None)
    return _with_its_end(shop, row)


def _with_its_end(shop: Shop, row: Progress) -> Progress:
    """Counted work makes its other pieces from now, so its end must be written down before now moves."""
    if not is_counted(shop, row):
        return row
    work = fixed_operations(shop)[shop.operation_index[row.job, row.operation]]
    return replace(row, start=work.start, end=work.end)


def _counted_on(shop: Shop, since: int, rows: list[Progress]) -> Shop:
    """Of these rows, running lots keep their ends, so their counts must grow by what was made `since`."""
    counted, carried = [], set(rows)
    for index, work in fixed_operations(shop).items():
        row, made = shop.progress[work.row - 1], pieces_done(shop)[index]
        has_count = made > 0 or row.quantity_done is not None
        if row.status != "running" or row.end is None or not has_count or row not in carried:
            continue
        hours, left = work.crew.run_calendar(shop, work.machine), shop.operations[index][0].quantity - made
        before, after = (hours.work_between(max(work.start, now), work.end) for now in (since, shop.now))
        if not (left and 0 < after < before):
            continue
        # The tables' pace, unless the end was typed: an even share would lose a part piece at each replan.
        usual = work.mode.run / left
        pace = usual if abs(before - usual * left) <= usual else before / left
        if more := max(math.floor(left - (after - 0.5) / pace), 0):
            counted.append(replace(row, quantity_done=made + more))
    return with_progress(shop, counted) if counted else shop
