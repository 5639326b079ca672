"""The model's timing step, compiled, and what it is given: the part's arrival and the machine's line."""

from typing import NamedTuple

import numpy as np

from solver.model.timing import step as timing_step
from solver.search.kernels.compiling import compile_as, inline, routine
from solver.search.kernels.schedule.calendars import end_clock, work_time
from solver.search.kernels.schedule.records import (
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)

run_start = compile_as(timing_step.run_start, inline(timing_step.run_start))
earliest_times = inline(timing_step.earliest_times)
held_spans = inline(timing_step.held_spans)
_batches_start = inline(timing_step.batches_start)


class Line(NamedTuple):
    """A machine after a task: when it is free in work time, what it is set for, and its next slot."""

    free_at: int
    family: int
    slot: int


class Fit(NamedTuple):
    """A run's start in work time, its setup, the next slot, and how much `longer` that one's setup gets."""

    start: int
    setup: int
    slot: int
    longer: int


class Timing(NamedTuple):
    """Where a task falls; the fields are those of a step."""

    start: int
    end: int
    done: int
    busy: int
    block: int
    cost: float


@inline
def part_ready(arrays: ShopArrays, steps: Array, mode: Record) -> int:
    """The clock time from which the mode's run may start, if its machine and crew allow."""
    details = at(arrays.tasks, mode.task)
    ready = details.ready
    if details.transfer >= 0:
        ready = max(ready, _batches_ready(arrays, steps, mode))
    elif details.job_before >= 0:
        ready = max(ready, at(steps, details.job_before).done)
    for link in range(details.first_link, details.link_split):
        ready = max(ready, at(steps, at(arrays.links, link)).done)
    return int(ready)


@inline
def run_calendar(arrays: ShopArrays, mode: Record) -> int:
    """The hours in which the mode's run goes on."""
    if mode.crew >= 0:
        return wide(at(arrays.crews, mode.crew).run_calendar)
    return wide(at(arrays.machines, mode.machine).calendar)


@routine
def _batches_ready(arrays: ShopArrays, steps: Array, mode: Record) -> int:
    details = at(arrays.tasks, mode.task)
    lot = at(arrays.transfers, details.transfer)
    calendar, end, work, wait = wide(lot.calendar), lot.end, lot.work, lot.wait
    if details.job_before >= 0:
        step = at(steps, details.job_before)
        sending = at(arrays.modes, step.mode)
        calendar = run_calendar(arrays, sending)
        end = step.done - sending.wait
        work = sending.run
        wait = sending.wait
    sender = timing_step.Sender((arrays, calendar), end, work, wait)
    return _batches_start(lot, sender, (arrays, run_calendar(arrays, mode)), mode.run)


@inline
def changeover(arrays: ShopArrays, machine: Record, from_family: int, to_family: int) -> int:
    """Seconds to change the machine over."""
    return wide(
        arrays.changeovers[np.uint32(machine.changeovers), np.uint32(from_family), np.uint32(to_family)]
    )


@inline
def line_state(arrays: ShopArrays, steps: Array, machine: int, before: int) -> Line:
    """The machine after `before`, with its next block as the slot."""
    if before < 0:
        idle = at(arrays.machines, machine)
        return Line(idle.opens, wide(idle.family), wide(idle.first_block))
    return Line(at(steps, before).end, wide(at(arrays.tasks, before).family), wide(at(steps, before).block))


@inline
def first_fit(
    arrays: ShopArrays, mode: Record, ready: int, line: Line, slots: Array, end: int, plain: bool
) -> Fit:
    """The earliest run from work time `ready` that collides with none of the slots up to `end`."""
    machine, family = at(arrays.machines, mode.machine), at(arrays.tasks, mode.task).family
    free_at, set_for, slot = line
    while True:
        setup = mode.setup + (0 if plain else changeover(arrays, machine, set_for, family))
        start = run_start(ready, free_at, setup)
        if slot == end:
            return Fit(start, setup, slot, 0)
        taken = at(slots, slot)
        onward = 0 if plain else changeover(arrays, machine, family, taken.family)
        if fits_before(taken, start, mode.run, onward):
            return Fit(
                start,
                setup,
                slot,
                0 if plain else onward - changeover(arrays, machine, set_for, taken.family),
            )
        free_at, set_for, slot = max(free_at, taken.end), wide(taken.family), slot + 1


@inline
def time_after(arrays: ShopArrays, mode: Record, ready: int, line: Line) -> Timing:
    """The earliest run on that line that collides with no fixed block. It ignores crews."""
    if arrays.is_plain:
        end = run_start(ready, line.free_at, mode.setup) + mode.run
        return Timing(end - mode.run, end, end + mode.wait, mode.setup + mode.run, 0, 0.0)
    machine = at(arrays.machines, mode.machine)
    ready = work_time(arrays, machine.calendar, ready)
    start, setup, block, longer = first_fit(
        arrays, mode, ready, line, arrays.blocks, machine.block_end, False
    )
    done = end_clock(arrays, machine.calendar, start, start + mode.run + mode.margin) + mode.wait
    cost = np.rint(longer * at(arrays.blocks, block).setup_rate) if longer else 0.0
    return Timing(start, start + mode.run, done, setup + longer + mode.run, block, cost)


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
