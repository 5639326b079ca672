"""Schedules built by putting each operation into the earliest gap that fits it."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.schedule.calendars import end_clock, work_time
from solver.search.kernels.schedule.records import (
    CHOICE,
    NEVER,
    ORDER,
    SLOT,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    private,
)
from solver.search.kernels.schedule.timing import (
    Values,
    at,
    changeover,
    fits_before,
    job_ready,
    schedule_values,
)

# These keep dispatching linear on huge shops: how many slots from a line's end are searched for a gap,
# and how many waiting operations are looked at again before one goes.
DISPATCH_REACH = 1000
MOST_REVIEWS = 40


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


class Rule(NamedTuple):
    """A dispatching rule.

    Of each job's next operation, the least `rank + urgency * earliest start` goes first, so small ranks
    only settle who gets a machine that falls free. It takes the option with the least
    `finish + surcharge + changeover_weight * changeover`.
    """

    rank: Array
    urgency: float
    surcharge: Array
    changeover_weight: float


@inline
def _clear(arrays: ShopArrays, schedule: ScheduleState, lines: Lines) -> None:
    for number in range(len(arrays.machines)):
        machine = arrays.machines[number]
        schedule.loads[number] = machine.fixed_load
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
def _earliest_gap(
    arrays: ShopArrays, lines: Lines, option: Record, ready: int, reach: int, plain: bool
) -> Gap:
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
def _occupy(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, choice: int, gap: Gap, plain: bool
) -> None:
    option = at(arrays.options, choice)
    for later in range(at(lines.ends, option.machine), gap.slot, -1):
        lines.slots[np.uint32(later)] = at(lines.slots, later - 1)
    lines.ends[np.uint32(option.machine)] += 1
    schedule.loads[np.uint32(option.machine)] += gap.busy
    slot, step = at(lines.slots, gap.slot), at(schedule.steps, option.operation)
    slot.start, slot.end, slot.setup = gap.start, gap.start + option.run, option.setup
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
        choice, ready = at(encoding[CHOICE], operation), job_ready(arrays, schedule.steps, operation)
        gap = _earliest_gap(arrays, lines, at(arrays.options, choice), ready, NEVER, plain)
        _occupy(arrays, schedule, lines, choice, gap, plain)


@inline
def fill_gaps(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, encoding: Array) -> Values:
    """The paper's decoder, which gives an active schedule. It fills in starts, but no order or links."""
    _clear(arrays, schedule, lines)
    # With the flag a constant, the compiler leaves calendars and changeovers out of the first loop.
    if arrays.is_plain:
        _insert_all(arrays, schedule, lines, encoding, True)
    else:
        _insert_all(arrays, schedule, lines, encoding, False)
    return schedule_values(arrays, schedule)


@kernel
def decode(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, encoding: Array) -> Values:
    """`fill_gaps`, with the schedule's order too."""
    for position in range(len(schedule.order)):
        schedule.order[position] = encoding[ORDER, position]
    return fill_gaps(arrays, schedule, lines, encoding)


@kernel
def dispatch(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule) -> Values:
    """Build a schedule by a rule. Like `decode`, it fills in starts and the order but not machine links."""
    _clear(arrays, schedule, lines)
    lines.booked_until[:] = -NEVER
    waiting = len(arrays.jobs)
    for job in range(waiting - 1, -1, -1):
        _sift(
            lines,
            job,
            waiting,
            arrays.jobs[job].first,
            _key(arrays, schedule, lines, rule, arrays.jobs[job].first),
        )
    for position in range(len(schedule.order)):
        for _ in range(MOST_REVIEWS):
            key = _key(arrays, schedule, lines, rule, lines.heap[0])
            if key <= lines.heap_keys[0]:
                break
            _sift(lines, 0, waiting, lines.heap[0], key)
        operation = schedule.order[position] = lines.heap[0]
        choice, gap = _best_option(arrays, schedule, lines, rule, operation)
        _occupy(arrays, schedule, lines, choice, gap, arrays.is_plain)
        option, step = arrays.options[choice], schedule.steps[operation]
        lines.booked_until[option.machine] = max(lines.booked_until[option.machine], step.done - option.wait)
        following = arrays.operations[operation].job_after
        if following >= 0:
            _sift(lines, 0, waiting, following, _key(arrays, schedule, lines, rule, following))
        else:
            waiting -= 1
            _sift(lines, 0, waiting, lines.heap[waiting], lines.heap_keys[waiting])
    return schedule_values(arrays, schedule)


@inline
def _key(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, operation: int) -> float:
    ready, details = job_ready(arrays, schedule.steps, operation), at(arrays.operations, operation)
    least, soonest = np.inf, ready
    for choice in range(details.first_option, details.option_end):
        option = at(arrays.options, choice)
        start = max(ready, at(lines.booked_until, option.machine))
        if start + option.run + at(rule.surcharge, choice) < least:
            least, soonest = start + option.run + at(rule.surcharge, choice), start
    return float(at(rule.rank, operation) + rule.urgency * soonest)


@inline
def _best_option(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, operation: int
) -> tuple[int, Gap]:
    ready = job_ready(arrays, schedule.steps, operation)
    least, best, best_gap = np.inf, -1, Gap(0, 0, 0)
    for choice in range(arrays.operations[operation].first_option, arrays.operations[operation].option_end):
        option = arrays.options[choice]
        if ready + option.run + rule.surcharge[choice] >= least:
            continue
        gap = _earliest_gap(arrays, lines, option, ready, DISPATCH_REACH, arrays.is_plain)
        finish = end_clock(
            arrays, arrays.machines[option.machine].calendar, gap.start, gap.start + option.run
        )
        price = (
            finish
            + option.wait
            + rule.surcharge[choice]
            + rule.changeover_weight * (gap.busy - option.run - option.setup)
        )
        if price < least:
            least, best, best_gap = price, choice, gap
    return best, best_gap


@inline
def _sift(lines: Lines, place: int, size: int, operation: int, key: float) -> None:
    """Sink an entry down the heap from `place`. Kernels cannot allocate, which rules out `heapq`."""
    child = 2 * place + 1
    while child < size:
        if child + 1 < size and lines.heap_keys[child + 1] < lines.heap_keys[child]:
            child += 1
        if key <= lines.heap_keys[child]:
            break
        lines.heap[place], lines.heap_keys[place] = lines.heap[child], lines.heap_keys[child]
        place, child = child, 2 * child + 1
    lines.heap[place], lines.heap_keys[place] = operation, key
