"""Schedules built by putting each operation into the earliest gap that fits it."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.hours import end_clock, work_time
from solver.search.kernels.records import CHOICE, NEVER, ORDER, SLOT, Array, Board, Floor, Record, private
from solver.search.kernels.timing import Values, at, board_values, changeover, fits_before, job_ready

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
    def for_floor(floor: Floor) -> "Lines":
        """Room for every option at once."""
        jobs = len(floor.jobs) + 1
        return Lines(
            private(len(floor.options) + len(floor.blocks), SLOT),
            private(len(floor.machines), np.int64),
            private(len(floor.machines), np.int64),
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
    `finish + surcharge + thrift * changeover`.
    """

    rank: Array
    urgency: float
    surcharge: Array
    thrift: float


@inline
def _clear(floor: Floor, board: Board, lines: Lines) -> None:
    for number in range(len(floor.machines)):
        machine = floor.machines[number]
        board.loads[number] = machine.fixed_load
        lines.ends[number] = machine.first_slot
        for block in range(machine.first_block, machine.block_end):
            lines.slots[lines.ends[number]] = floor.blocks[block]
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
def _gap_with_changeovers(floor: Floor, lines: Lines, option: Record, ready: int, slot: int) -> Gap:
    machine, family = at(floor.machines, option.machine), at(floor.operations, option.operation).family
    free_at, set_for = machine.opens, machine.family
    if slot > machine.first_slot:
        free_at, set_for = at(lines.slots, slot - 1).end, at(lines.slots, slot - 1).family
    while True:
        setup = option.setup + changeover(floor, machine, set_for, family)
        start = max(ready, free_at + setup)
        if slot == at(lines.ends, option.machine):
            return Gap(slot, start, setup + option.run)
        taken = at(lines.slots, slot)
        onward = changeover(floor, machine, family, taken.family)
        if fits_before(taken, start, option.run, onward):
            spared = changeover(floor, machine, set_for, taken.family)
            return Gap(slot, start, setup + option.run + onward - spared)
        free_at, set_for, slot = taken.end, taken.family, slot + 1


@inline
def _earliest_gap(floor: Floor, lines: Lines, option: Record, ready: int, reach: int, plain: bool) -> Gap:
    machine = at(floor.machines, option.machine)
    ready = ready if plain else work_time(floor, machine.calendar, ready)
    slot = at(lines.ends, option.machine)
    first = max(machine.first_slot, slot - reach)
    while slot > first and at(lines.slots, slot - 1).start >= ready + option.run:
        slot -= 1
    if plain:
        return _plain_gap(lines, machine, option, ready, slot)
    return _gap_with_changeovers(floor, lines, option, ready, slot)


@inline
def _occupy(floor: Floor, board: Board, lines: Lines, choice: int, gap: Gap, plain: bool) -> None:
    option = at(floor.options, choice)
    for later in range(at(lines.ends, option.machine), gap.slot, -1):
        lines.slots[np.uint32(later)] = at(lines.slots, later - 1)
    lines.ends[np.uint32(option.machine)] += 1
    board.loads[np.uint32(option.machine)] += gap.busy
    slot, step = at(lines.slots, gap.slot), at(board.steps, option.operation)
    slot.start, slot.end, slot.setup = gap.start, gap.start + option.run, option.setup
    step.option, step.machine, step.start = choice, option.machine, slot.start
    step.done = slot.end + option.wait
    if not plain:
        slot.family = at(floor.operations, option.operation).family
        calendar = at(floor.machines, option.machine).calendar
        step.done = end_clock(floor, calendar, slot.start, slot.end) + option.wait


@inline
def _insert_all(floor: Floor, board: Board, lines: Lines, layout: Array, plain: bool) -> None:
    for position in range(len(board.order)):
        operation = layout[ORDER, position]
        choice, ready = at(layout[CHOICE], operation), job_ready(floor, board.steps, operation)
        gap = _earliest_gap(floor, lines, at(floor.options, choice), ready, NEVER, plain)
        _occupy(floor, board, lines, choice, gap, plain)


@inline
def fill_gaps(floor: Floor, board: Board, lines: Lines, layout: Array) -> Values:
    """The paper's decoder, which gives an active schedule. It fills in starts, but no order or links."""
    _clear(floor, board, lines)
    # With the flag a constant, the compiler leaves calendars and changeovers out of the first loop.
    if floor.is_plain:
        _insert_all(floor, board, lines, layout, True)
    else:
        _insert_all(floor, board, lines, layout, False)
    return board_values(floor, board)


@kernel
def decode(floor: Floor, board: Board, lines: Lines, layout: Array) -> Values:
    """`fill_gaps`, with the board's order too."""
    for position in range(len(board.order)):
        board.order[position] = layout[ORDER, position]
    return fill_gaps(floor, board, lines, layout)


@kernel
def dispatch(floor: Floor, board: Board, lines: Lines, rule: Rule) -> Values:
    """Build a schedule by a rule. Like `decode`, it fills in starts and the order but not machine links."""
    _clear(floor, board, lines)
    lines.booked_until[:] = -NEVER
    waiting = len(floor.jobs)
    for job in range(waiting - 1, -1, -1):
        _sift(
            lines, job, waiting, floor.jobs[job].first, _key(floor, board, lines, rule, floor.jobs[job].first)
        )
    for position in range(len(board.order)):
        for _ in range(MOST_REVIEWS):
            key = _key(floor, board, lines, rule, lines.heap[0])
            if key <= lines.heap_keys[0]:
                break
            _sift(lines, 0, waiting, lines.heap[0], key)
        operation = board.order[position] = lines.heap[0]
        choice, gap = _best_option(floor, board, lines, rule, operation)
        _occupy(floor, board, lines, choice, gap, floor.is_plain)
        option, step = floor.options[choice], board.steps[operation]
        lines.booked_until[option.machine] = max(lines.booked_until[option.machine], step.done - option.wait)
        following = floor.operations[operation].job_after
        if following >= 0:
            _sift(lines, 0, waiting, following, _key(floor, board, lines, rule, following))
        else:
            waiting -= 1
            _sift(lines, 0, waiting, lines.heap[waiting], lines.heap_keys[waiting])
    return board_values(floor, board)


@inline
def _key(floor: Floor, board: Board, lines: Lines, rule: Rule, operation: int) -> float:
    ready, details = job_ready(floor, board.steps, operation), at(floor.operations, operation)
    least, soonest = np.inf, ready
    for choice in range(details.first_option, details.option_end):
        option = at(floor.options, choice)
        start = max(ready, at(lines.booked_until, option.machine))
        if start + option.run + at(rule.surcharge, choice) < least:
            least, soonest = start + option.run + at(rule.surcharge, choice), start
    return float(at(rule.rank, operation) + rule.urgency * soonest)


@inline
def _best_option(floor: Floor, board: Board, lines: Lines, rule: Rule, operation: int) -> tuple[int, Gap]:
    ready = job_ready(floor, board.steps, operation)
    least, best, best_gap = np.inf, -1, Gap(0, 0, 0)
    for choice in range(floor.operations[operation].first_option, floor.operations[operation].option_end):
        option = floor.options[choice]
        if ready + option.run + rule.surcharge[choice] >= least:
            continue
        gap = _earliest_gap(floor, lines, option, ready, DISPATCH_REACH, floor.is_plain)
        finish = end_clock(floor, floor.machines[option.machine].calendar, gap.start, gap.start + option.run)
        price = (
            finish
            + option.wait
            + rule.surcharge[choice]
            + rule.thrift * (gap.busy - option.run - option.setup)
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
