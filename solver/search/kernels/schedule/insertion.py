"""Schedules built by putting each task into the earliest gap that fits it. Crews are not known here."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.calendars import end_clock, work_time
from solver.search.kernels.schedule.encoding import clear
from solver.search.kernels.schedule.records import (
    CHOICE,
    NEVER,
    ORDER,
    SLOT,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    private,
    wide,
)
from solver.search.kernels.schedule.timing import Line, first_fit, part_ready
from solver.search.kernels.schedule.values import Values, add_rank, schedule_values, set_in_order


@by_reference
class Lines(NamedTuple):
    """Each machine's slots in time order, and a heap of the tasks that could go next."""

    slots: Array
    ends: Array
    booked_until: Array  # on the clock, and counting dispatched work only
    heap: Array
    heap_keys: Array

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "Lines":
        """Room for every mode at once."""
        jobs = len(arrays.jobs) + 1
        return Lines(
            private(len(arrays.modes) + len(arrays.blocks), SLOT),
            private(len(arrays.machines), np.int64),
            private(len(arrays.machines), np.int64),
            private(jobs, np.int64),
            private(jobs, np.float64),
        )


class Gap(NamedTuple):
    """A place on a line: before which slot, the run's start, and what it adds to the load."""

    slot: int
    start: int
    busy: int


@inline
def clear_lines(arrays: ShopArrays, schedule: ScheduleState, lines: Lines) -> None:
    """Leave only the fixed work."""
    clear(arrays, schedule)
    for number in range(len(arrays.machines)):
        machine = arrays.machines[number]
        lines.ends[number] = machine.first_slot
        for block in range(machine.first_block, machine.block_end):
            lines.slots[lines.ends[number]] = arrays.blocks[block]
            lines.ends[number] += 1


@inline
def earliest_gap(arrays: ShopArrays, lines: Lines, mode: Record, ready: int, reach: int, plain: bool) -> Gap:
    """Among the last `reach` slots of the mode's line."""
    machine = at(arrays.machines, mode.machine)
    ready = ready if plain else work_time(arrays, machine.calendar, ready)
    slot = at(lines.ends, mode.machine)
    first = max(machine.first_slot, slot - reach)
    while slot > first and at(lines.slots, slot - 1).start >= ready + mode.run:
        slot -= 1
    line = Line(machine.opens, wide(machine.family), slot)
    if slot > machine.first_slot:
        line = Line(at(lines.slots, slot - 1).end, wide(at(lines.slots, slot - 1).family), slot)
    fit = first_fit(arrays, mode, ready, line, lines.slots, at(lines.ends, mode.machine), plain)
    return Gap(fit.slot, fit.start, fit.setup + fit.longer + mode.run)


@inline
def occupy(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, choice: int, gap: Gap, plain: bool
) -> None:
    """Put the mode into the gap."""
    mode = at(arrays.modes, choice)
    for later in range(at(lines.ends, mode.machine), gap.slot, -1):
        lines.slots[np.uint32(later)] = at(lines.slots, later - 1)
    lines.ends[np.uint32(mode.machine)] += 1
    schedule.loads[np.uint32(mode.machine)] += gap.busy
    slot, step = at(lines.slots, gap.slot), at(schedule.steps, mode.task)
    slot.start, slot.end, slot.setup = gap.start, gap.start + mode.run, mode.setup
    slot.most_changeover, slot.rank = NEVER, mode.rank
    step.mode, step.machine, step.start = choice, mode.machine, slot.start
    step.done = slot.end + mode.wait
    if not plain:
        slot.family = at(arrays.tasks, mode.task).family
        calendar = at(arrays.machines, mode.machine).calendar
        step.done = end_clock(arrays, calendar, slot.start, slot.end + mode.margin) + mode.wait


@inline
def _insert_all(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, encoding: Array, plain: bool
) -> None:
    for position in range(len(schedule.order)):
        task = encoding[ORDER, position]
        choice = at(encoding[CHOICE], task)
        ready = part_ready(arrays, schedule.steps, at(arrays.modes, choice))
        gap = earliest_gap(arrays, lines, at(arrays.modes, choice), ready, NEVER, plain)
        occupy(arrays, schedule, lines, choice, gap, plain)


@inline
def fill_gaps(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, encoding: Array) -> Values:
    """The paper's decoder, which gives an active schedule. It fills in starts, but no order or links."""
    clear_lines(arrays, schedule, lines)
    # With the flag a constant, the compiler leaves calendars and changeovers out of the first loop.
    if arrays.is_plain:
        _insert_all(arrays, schedule, lines, encoding, True)
    else:
        _insert_all(arrays, schedule, lines, encoding, False)
    return values_of_lines(arrays, schedule, lines)


@inline
def values_of_lines(arrays: ShopArrays, schedule: ScheduleState, lines: Lines) -> Values:
    """The values, once every task is in a slot."""
    for machine in range(len(arrays.machines) if arrays.movable else 0):
        count = 0
        for slot in range(arrays.machines[machine].first_slot, lines.ends[machine]):
            count = add_rank(schedule.spare, count, lines.slots[slot].rank)
        set_in_order(schedule, machine, count)
    return schedule_values(arrays, schedule)


@kernel
def decode(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, encoding: Array) -> Values:
    """`fill_gaps`, with the schedule's order too."""
    for position in range(len(schedule.order)):
        schedule.order[position] = encoding[ORDER, position]
    return fill_gaps(arrays, schedule, lines, encoding)
