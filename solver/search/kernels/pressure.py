"""What hangs on each operation: which jobs wait for it, and how far it could slip unnoticed."""

import math

import numpy as np

from solver.search.kernels.aims import CAP, FINE, PRICE
from solver.search.kernels.chance import fraction
from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.hours import start_clock, work_time
from solver.search.kernels.records import (
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    TARDINESS,
    Array,
    Board,
    Floor,
    Record,
    record,
)
from solver.search.kernels.timing import Values, at, job_ready

# `jobs` counts those whose completion hangs on the operation, and `late` sums the weights of the late
# ones. The slacks say how far it can slip before the makespan, any tardiness or any completion grows.
STAKE = record(real="jobs late span_slack due_slack flow_slack")
NOTE = record(whole="start waits_for_part")
THROUGH_JOB, IN_ALL = 0, 1


@inline
def stake_of(stakes: Array, operation: int, which: int) -> Record:
    """An operation's stake `THROUGH_JOB` alone, or `IN_ALL`."""
    return stakes[np.uint32(operation), np.uint32(which)]


@routine
def take_stock(floor: Floor, board: Board, stakes: Array, notes: Array, makespan: float) -> None:
    """Sort the order by time, then work out each operation's stakes, through its job and in all."""
    _sort_by_start(floor, board, notes)
    for position in range(len(board.order) - 1, -1, -1):
        operation = at(board.order, position)
        step, own, whole = (
            at(board.steps, operation),
            stake_of(stakes, operation, THROUGH_JOB),
            stake_of(stakes, operation, IN_ALL),
        )
        following = at(floor.operations, operation).job_after
        if following < 0:
            job = at(floor.jobs, at(floor.operations, operation).job)
            own.jobs, own.late = 1.0, job.weight * (step.done > job.due)
            own.span_slack, own.due_slack, own.flow_slack = (
                makespan - step.done,
                max(job.due - step.done, 0),
                0.0,
            )
        else:
            note, later = at(notes, following), stake_of(stakes, following, IN_ALL)
            gap = (note.start - step.done) * (1 - note.waits_for_part)
            own.jobs, own.late = later.jobs * note.waits_for_part, later.late * note.waits_for_part
            own.span_slack, own.due_slack = later.span_slack + gap, later.due_slack + gap
            own.flow_slack = later.flow_slack + gap
        stakes[operation, IN_ALL] = own
        if step.after >= 0:
            _add_line(
                whole,
                step,
                at(board.steps, step.after),
                stake_of(stakes, step.after, IN_ALL),
                at(notes, step.after),
            )


@inline
def _add_line(whole: Record, step: Record, after: Record, later: Record, note: Record) -> None:
    gap = max(after.end - after.busy - step.end, 0)
    whole.jobs += later.jobs * (1 - note.waits_for_part)
    whole.late += later.late * (1 - note.waits_for_part)
    whole.span_slack = min(whole.span_slack, later.span_slack + gap)
    whole.due_slack = min(whole.due_slack, later.due_slack + gap)
    whole.flow_slack = min(whole.flow_slack, later.flow_slack + gap)


@inline
def _sort_by_start(floor: Floor, board: Board, notes: Array) -> None:
    """An insertion sort: it is stable, and the order is nearly sorted already."""
    for position in range(len(board.order)):
        operation = at(board.order, position)
        step, note = at(board.steps, operation), at(notes, operation)
        calendar = at(floor.machines, step.machine).calendar
        note.start = start_clock(floor, calendar, step.start)
        note.waits_for_part = (
            work_time(floor, calendar, job_ready(floor, board.steps, operation)) == step.start
        )
        place = position
        while place > 0 and at(notes, at(board.order, place - 1)).start > note.start:
            board.order[place] = at(board.order, place - 1)
            at(board.steps, at(board.order, place)).position = place
            place -= 1
        board.order[place], step.position = operation, place


@routine
def weigh_suspects(floor: Floor, aim: Array, values: Values, stakes: Array, odds: Array) -> None:
    """Running totals by which to draw an operation: the more the aim hangs on it, the likelier."""
    span_price = aim[PRICE, MAKESPAN] + aim[FINE, MAKESPAN] * (values[0] > aim[CAP, MAKESPAN])
    late_price = aim[PRICE, TARDINESS] + aim[FINE, TARDINESS] * (values[2] > aim[CAP, TARDINESS])
    if values[6] > aim[CAP, LATE_JOBS] and values[2] > 0:
        late_price += aim[FINE, LATE_JOBS] * values[6] / values[2]
    flow_price = (aim[PRICE, FLOW] + aim[FINE, FLOW] * (values[1] > aim[CAP, FLOW])) / floor.job_count
    total = 0.0
    for operation in range(len(odds)):
        stake = stakes[operation, IN_ALL]
        total += math.sqrt(
            span_price * (stake.span_slack <= 0) + late_price * stake.late + flow_price * stake.jobs
        )
        odds[operation] = total


@inline
def draw_suspect(odds: Array, stream: Array) -> int:
    """An operation, by the odds."""
    mark, low, span = fraction(stream) * odds[len(odds) - 1], 0, len(odds)
    while span > 1:
        half = span >> 1
        low += half * (at(odds, low + half - 1) <= mark)
        span -= half
    return low
