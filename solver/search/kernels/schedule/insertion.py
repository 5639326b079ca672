"""Schedules built by putting each operation into the earliest gap that fits it. Crews are not known here."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.calendars import end_clock, work_time
from solver.search.kernels.schedule.encoding import clear
from solver.search.kernels.schedule.readiness import part_ready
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
)
from solver.search.kernels.schedule.stability import add_rank, set_in_order
from solver.search.kernels.schedule.timing import changeover, fits_before
from solver.search.kernels.schedule.values import Values, schedule_values


@by_reference
class Lines(NamedTuple):
    """Each machine's slots in time order, and a heap of the operations that could go next."""

    slots: Array
    ends: Array
    booked_until: Array  # on the clock, and counting dispatched work only
    heap: Array
    heap_keys: Array

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "Lines":
        """Room for every option at once."""
        jobs = len(arrays.jobs) + 1
        return Lines(
            private(len(arrays.options) + len(arrays.blocks), SLOT),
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
def _plain_gap(lines: Lines, machine: Record, option: Record, ready: int, slot: int) -> Gap:
    free_at = machine.opens if slot == machine.first_slot else at(lines.slots, slot - 1).end
    start = max(ready, free_at + option.setup)
    while slot < at(lines.ends, option.machine) and not fits_before(
        at(lines.slots, slot), start, option.run, 0
    ):
        start = max(ready, at(lines.slots, slot).end + option.setup)
        slot += 1
    return Gap(slot, start, option.setup + option.run)


@inline
def _gap_with_changeovers(arrays: ShopArrays, lines: Lines, option: Record, ready: int, slot: int) -> Gap:
    machine, family = at(arrays.machines, option.machine), at(arrays.operations, option.operation).family
    free_at, set_for = machine.opens, machine.family
    if slot > machine.first_slot:
        free_at, set_for = at(lines.slots, slot - 1).end, at(lines.slots, slot - 1).family
    while True:
        setup = option.setup + changeover(arrays, machine, set_for, family)
        start = max(ready, free_at + setup)
        if slot == at(lines.ends, option.machine):
            return Gap(slot, start, setup + option.run)
        taken = at(lines.slots, slot)
        onward = changeover(arrays, machine, family, taken.family)
        if fits_before(taken, start, option.run, onward):
            spared = changeover(arrays, machine, set_for, taken.family)
            return Gap(slot, start, setup + option.run + onward - spared)
        free_at, set_for, slot = taken.end, taken.family, slot + 1


@inline
def earliest_gap(
    arrays: ShopArrays, lines: Lines, option: Record, ready: int, reach: int, plain: bool
) -> Gap:
    """Among the last `reach` slots of the option's line."""
    machine = at(arrays.machines, option.machine)
    ready = ready if plain else work_time(arrays, machine.calendar, ready)
    slot = at(lines.ends, option.machine)
    first = max(machine.first_slot, slot - reach)
    while slot > first and at(lines.slots, slot - 1).start >= ready + option.run:
        slot -= 1
    if plain:
        return _plain_gap(lines, machine, option, ready, slot)
    return _gap_with_changeovers(arrays, lines, option, ready, slot)


@inline
def occupy(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, choice: int, gap: Gap, plain: bool
) -> None:
    """Put the option into the gap."""
    option = at(arrays.options, choice)
    for later in range(at(lines.ends, option.machine), gap.slot, -1):
        lines.slots[np.uint32(later)] = at(lines.slots, later - 1)
    lines.ends[np.uint32(option.machine)] += 1
    schedule.loads[np.uint32(option.machine)] += gap.busy
    slot, step = at(lines.slots, gap.slot), at(schedule.steps, option.operation)
    slot.start, slot.end, slot.setup = gap.start, gap.start + option.run, option.setup
    slot.most_changeover, slot.rank = NEVER, option.rank
    step.option, step.machine, step.start = choice, option.machine, slot.start
    step.done = slot.end + option.wait
    if not plain:
        slot.family = at(arrays.operations, option.operation).family
        calendar = at(arrays.machines, option.machine).calendar
        step.done = end_clock(arrays, calendar, slot.start, slot.end) + option.wait


@inline
def _insert_all(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, encoding: Array, plain: bool
) -> None:
    for position in range(len(schedule.order)):
        operation = encoding[ORDER, position]
        choice = at(encoding[CHOICE], operation)
        ready = part_ready(arrays, schedule.steps, at(arrays.options, choice))
        gap = earliest_gap(arrays, lines, at(arrays.options, choice), ready, NEVER, plain)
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
    """The values, once every operation is in a slot."""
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
