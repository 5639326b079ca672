"""A record of what a trial move changes, so that it can be taken back."""

from typing import NamedTuple

import numpy as np

from solver.model.timing.step import ROLE_COUNT
from solver.search.kernels.compiling import inline
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.records import (
    HOLD,
    NEVER,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    private,
    record,
    wide,
)
from solver.search.kernels.schedule.timing import Timing, write_timing

MOST_MOVED = 64  # tasks in one trial
_HOLDS_PER_MOVE = 6 * ROLE_COUNT
_FLAGS_PER_MOVE = 4 + 2 * ROLE_COUNT

# How many entries each list has, and the positions between which the order has changed.
COUNTS = record(whole="timings holds moves flags machines low high")
TIMING_ENTRY = record(whole="start end done busy ready", real="cost", index="block task")
MOVE_ENTRY = record(index="choice before")
MACHINE_ENTRY = record(whole="machine in_order")


@by_reference
class Journal(NamedTuple):
    """The old values of all that a trial has changed. `order` is the order as it was before."""

    counts: Array
    timings: Array
    holds: Array
    hold_numbers: Array
    moves: Array
    flags: Array  # the tasks whose neighbours changed
    machines: Array
    order: Array

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "Journal":
        """Call `restart` once a schedule is loaded."""
        size = len(arrays.tasks)
        holds = (ROLE_COUNT * size + _HOLDS_PER_MOVE * MOST_MOVED) * bool(len(arrays.units))
        return Journal(
            private(1, COUNTS),
            private(size, TIMING_ENTRY),
            private(holds, HOLD),
            private(holds, np.int32),
            private(MOST_MOVED, MOVE_ENTRY),
            private(_FLAGS_PER_MOVE * MOST_MOVED, np.int32),
            private(len(arrays.machines), MACHINE_ENTRY),
            private(size, np.int32),
        )


@inline
def restart(schedule: ScheduleState, journal: Journal) -> None:
    """Take the schedule as it stands, whatever has become of its order."""
    journal.counts[0].low, journal.counts[0].high = 0, len(schedule.order) - 1
    keep(schedule, journal)


@inline
def keep(schedule: ScheduleState, journal: Journal) -> None:
    """Accept the trial."""
    counts = journal.counts[0]
    for position in range(counts.low, counts.high + 1):
        journal.order[position] = schedule.order[position]
    forget(journal)


@inline
def forget(journal: Journal) -> None:
    """Empty the journal."""
    counts = journal.counts[0]
    counts.timings = counts.holds = counts.moves = counts.flags = counts.machines = 0
    counts.low, counts.high = NEVER, -1


@inline
def note_order(journal: Journal, low: int, high: int) -> None:
    """The order is about to change between these positions."""
    counts = journal.counts[0]
    counts.low, counts.high = min(counts.low, low), max(counts.high, high)


@inline
def note_timing(journal: Journal, step: Record, task: int) -> None:
    """The task is about to be timed."""
    counts = journal.counts[0]
    entry = at(journal.timings, counts.timings)
    entry.start, entry.end, entry.done, entry.busy = step.start, step.end, step.done, step.busy
    entry.ready, entry.cost, entry.block, entry.task = step.ready, step.cost, step.block, task
    counts.timings += 1


@inline
def note_hold(schedule: ScheduleState, journal: Journal, number: int) -> None:
    """The hold is about to change."""
    counts = journal.counts[0]
    journal.holds[counts.holds], journal.hold_numbers[counts.holds] = at(schedule.holds, number), number
    counts.holds += 1


@inline
def flag(journal: Journal, task: int) -> None:
    """The task, if it is one, must be timed again."""
    counts = journal.counts[0]
    journal.flags[np.uint32(counts.flags)] = task
    counts.flags += task >= 0


@inline
def restore_times(schedule: ScheduleState, journal: Journal) -> None:
    """Take back all but the machines' links, which `relinking.take_back` sees to."""
    counts = journal.counts[0]
    for place in range(counts.timings):
        entry = at(journal.timings, place)
        step = at(schedule.steps, entry.task)
        write_timing(
            schedule,
            step,
            Timing(entry.start, entry.end, entry.done, entry.busy, wide(entry.block), entry.cost),
        )
        step.ready = entry.ready
    for place in range(counts.holds):
        hold = at(schedule.holds, journal.hold_numbers[place])
        if hold.unit >= 0 and hold.before < 0:
            schedule.first_hold[hold.unit] = -1
    for place in range(counts.holds - 1, -1, -1):
        schedule.holds[journal.hold_numbers[place]] = journal.holds[place]
    for place in range(counts.holds):
        hold = at(schedule.holds, journal.hold_numbers[place])
        if hold.unit >= 0 and hold.before < 0:
            schedule.first_hold[hold.unit] = journal.hold_numbers[place]
    for position in range(counts.low, counts.high + 1):
        task = schedule.order[position] = journal.order[position]
        at(schedule.steps, task).position = position
