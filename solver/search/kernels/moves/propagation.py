"""Decoding a move by following its change just as far as it spreads."""

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.moves.journal import Journal, note_hold, note_timing
from solver.search.kernels.schedule.crews import hold_of
from solver.search.kernels.schedule.encoding import time_step
from solver.search.kernels.schedule.records import (
    NEVER,
    ROLE_COUNT,
    Array,
    ScheduleState,
    ShopArrays,
    at,
)
from solver.search.kernels.schedule.stability import count_in_order
from solver.search.kernels.schedule.timing import write_timing

PLAIN_EFFORT, FULL_EFFORT, CREW_EFFORT = 2, 4, 3  # for an operation timed; the last comes on top
SKIPS_PER_EFFORT = 4


@inline
def _mark(steps: Array, operation: int) -> int:
    """Mark an operation for timing, and return its position."""
    if operation < 0:
        return -1
    at(steps, operation).mark = 1
    return int(at(steps, operation).position)


@routine
def propagate(arrays: ShopArrays, schedule: ScheduleState, journal: Journal) -> int:
    """Time again all that the trial disturbs. Returns the effort."""
    steps, counts, begin, last = schedule.steps, journal.counts[0], NEVER, -1
    for place in range(counts.flags):
        position = _mark(steps, at(journal.flags, place))
        begin, last = min(begin, position), max(last, position)
    position = begin
    while position <= last:
        operation = at(schedule.order, position)
        step = at(steps, operation)
        position += 1
        if not step.mark:
            continue
        step.mark = 0
        note_timing(journal, step, operation)
        first_note = counts.holds
        for role in range(ROLE_COUNT if at(arrays.options, step.option).crew >= 0 else 0):
            if hold_of(schedule, operation, role).unit >= 0:
                note_hold(schedule, journal, ROLE_COUNT * operation + role)
        timing, details = time_step(arrays, schedule, operation), at(arrays.operations, operation)
        if timing.done != step.done or timing.end != step.end or timing.block != step.block:
            last = max(last, _mark(steps, step.after), _mark(steps, details.job_after))
            for link in range(details.link_split, details.link_end):
                last = max(last, _mark(steps, at(arrays.links, link)))
        for place in range(first_note, counts.holds):
            hold = at(schedule.holds, at(journal.hold_numbers, place))
            if hold.end != at(journal.holds, place).end:
                last = max(last, _mark(steps, hold.after // ROLE_COUNT))
        write_timing(schedule, step, timing)
    effort = (PLAIN_EFFORT if arrays.is_plain else FULL_EFFORT) * counts.timings + CREW_EFFORT * counts.holds
    return int(
        effort
        + (position - begin) // SKIPS_PER_EFFORT
        + (_recount(arrays, schedule, journal) if arrays.movable else 0)
    )


@inline
def _recount(arrays: ShopArrays, schedule: ScheduleState, journal: Journal) -> int:
    """Count the moves again on the machines whose lines changed. Returns the effort."""
    counts, steps = journal.counts[0], schedule.steps
    for place in range(counts.moves):
        option = at(arrays.options, journal.moves[place].choice)
        _note_machine(schedule, journal, option.machine)
        _note_machine(schedule, journal, at(steps, option.operation).machine)
    for place in range(counts.timings if len(arrays.blocks) else 0):
        step = at(steps, journal.timings[place].operation)
        if step.block != journal.timings[place].block:
            _note_machine(schedule, journal, step.machine)
    for place in range(counts.machines):
        count_in_order(arrays, schedule, journal.machines[place].machine)
    return int(counts.machines * len(steps) // len(schedule.loads))


@inline
def _note_machine(schedule: ScheduleState, journal: Journal, machine: int) -> None:
    counts = journal.counts[0]
    for place in range(counts.machines):
        if journal.machines[place].machine == machine:
            return
    entry = journal.machines[counts.machines]
    entry.machine, entry.in_order = machine, schedule.in_order[machine]
    counts.machines += 1
