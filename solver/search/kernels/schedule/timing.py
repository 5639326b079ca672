"""When an operation runs, given what comes before it on its machine."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline
from solver.search.kernels.schedule.calendars import end_clock, work_time
from solver.search.kernels.schedule.records import (
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)


class Timing(NamedTuple):
    """Where an operation falls; the fields are those of a step."""

    start: int
    end: int
    done: int
    busy: int
    block: int
    cost: float


@inline
def changeover(arrays: ShopArrays, machine: Record, from_family: int, to_family: int) -> int:
    """Seconds to change the machine over."""
    return wide(
        arrays.changeovers[np.uint32(machine.changeovers), np.uint32(from_family), np.uint32(to_family)]
    )


@inline
def line_state(arrays: ShopArrays, steps: Array, machine: int, before: int) -> tuple[int, int, int]:
    """When the machine is free after `before`, the family that it is set for, and its next block."""
    if before < 0:
        idle = at(arrays.machines, machine)
        return idle.opens, wide(idle.family), wide(idle.first_block)
    return at(steps, before).end, wide(at(arrays.operations, before).family), wide(at(steps, before).block)


@inline
def time_after(arrays: ShopArrays, option: Record, ready: int, state: tuple[int, int, int]) -> Timing:
    """The earliest run from the given line state that collides with no fixed block. It ignores crews."""
    free_at, set_for, block = state
    if arrays.is_plain:
        start = max(ready, free_at + option.setup)
        end = start + option.run
        return Timing(start, end, end + option.wait, option.setup + option.run, 0, 0.0)
    machine, family = at(arrays.machines, option.machine), at(arrays.operations, option.operation).family
    ready, cost = work_time(arrays, machine.calendar, ready), 0.0
    while True:
        setup = option.setup + changeover(arrays, machine, set_for, family)
        start = max(ready, free_at + setup)
        if block == machine.block_end:
            break
        fixed = at(arrays.blocks, block)
        onward = changeover(arrays, machine, family, fixed.family)
        if fits_before(fixed, start, option.run, onward):
            longer = onward - changeover(arrays, machine, set_for, fixed.family)
            setup, cost = setup + longer, np.rint(longer * fixed.setup_rate)
            break
        free_at, set_for, block = max(free_at, fixed.end), fixed.family, block + 1
    end = start + option.run
    done = end_clock(arrays, machine.calendar, start, end) + option.wait
    return Timing(start, end, done, setup + option.run, block, cost)


@inline
def fits_before(slot: Record, start: int, run: int, onward_changeover: int) -> bool:
    """A run of no time needs a second of room, so that its place in the line is never in doubt."""
    has_room = start + max(run, 1) + slot.setup + onward_changeover <= slot.start
    return bool(has_room & (onward_changeover <= slot.most_changeover))


@inline
def write_timing(schedule: ScheduleState, step: Record, timing: Timing) -> None:
    """Copy a timing into a step, and into the schedule's sums."""
    schedule.loads[np.uint32(step.machine)] += timing.busy - step.busy
    if timing.cost != step.cost:
        schedule.totals[0].crew_cost += timing.cost - step.cost
    step.start, step.end, step.done, step.busy, step.block, step.cost = timing
