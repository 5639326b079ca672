"""What hangs on each operation: which jobs wait for it, and how far it could slip unnoticed."""

import math

import numpy as np

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT
from solver.search.kernels.random_stream import fraction
from solver.search.kernels.schedule.calendars import start_clock, work_time
from solver.search.kernels.schedule.records import (
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    TARDINESS,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    record,
)
from solver.search.kernels.schedule.timing import Values, at, job_ready

# `jobs` counts those whose completion hangs on the operation, and `late` sums the weights of the late
# ones. The slacks say how far it can slip before the makespan, any tardiness or any completion grows.
SENSITIVITY = record(real="jobs late span_slack due_slack flow_slack")
NOTE = record(whole="start waits_for_part")
THROUGH_JOB, IN_ALL = 0, 1


@inline
def sensitivity_of(sensitivities: Array, operation: int, which: int) -> Record:
    """An operation's sensitivity `THROUGH_JOB` alone, or `IN_ALL`."""
    return sensitivities[np.uint32(operation), np.uint32(which)]


@routine
def update_sensitivities(
    arrays: ShopArrays, schedule: ScheduleState, sensitivities: Array, notes: Array, makespan: float
) -> None:
    """Sort the order by time, then work out each operation's sensitivities, through its job and in all."""
    _sort_by_start(arrays, schedule, notes)
    for position in range(len(schedule.order) - 1, -1, -1):
        operation = at(schedule.order, position)
        step, own, whole = (
            at(schedule.steps, operation),
            sensitivity_of(sensitivities, operation, THROUGH_JOB),
            sensitivity_of(sensitivities, operation, IN_ALL),
        )
        following = at(arrays.operations, operation).job_after
        if following < 0:
            job = at(arrays.jobs, at(arrays.operations, operation).job)
            own.jobs, own.late = 1.0, job.weight * (step.done > job.due)
            own.span_slack, own.due_slack, own.flow_slack = (
                makespan - step.done,
                max(job.due - step.done, 0),
                0.0,
            )
        else:
            note, later = at(notes, following), sensitivity_of(sensitivities, following, IN_ALL)
            gap = (note.start - step.done) * (1 - note.waits_for_part)
            own.jobs, own.late = later.jobs * note.waits_for_part, later.late * note.waits_for_part
            own.span_slack, own.due_slack = later.span_slack + gap, later.due_slack + gap
            own.flow_slack = later.flow_slack + gap
        sensitivities[operation, IN_ALL] = own
        if step.after >= 0:
            _add_line(
                whole,
                step,
                at(schedule.steps, step.after),
                sensitivity_of(sensitivities, step.after, IN_ALL),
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
def _sort_by_start(arrays: ShopArrays, schedule: ScheduleState, notes: Array) -> None:
    """An insertion sort: it is stable, and the order is nearly sorted already."""
    for position in range(len(schedule.order)):
        operation = at(schedule.order, position)
        step, note = at(schedule.steps, operation), at(notes, operation)
        calendar = at(arrays.machines, step.machine).calendar
        note.start = start_clock(arrays, calendar, step.start)
        note.waits_for_part = (
            work_time(arrays, calendar, job_ready(arrays, schedule.steps, operation)) == step.start
        )
        place = position
        while place > 0 and at(notes, at(schedule.order, place - 1)).start > note.start:
            schedule.order[place] = at(schedule.order, place - 1)
            at(schedule.steps, at(schedule.order, place)).position = place
            place -= 1
        schedule.order[place], step.position = operation, place


@routine
def weigh_operations(
    arrays: ShopArrays, scalarisation: Array, values: Values, sensitivities: Array, odds: Array
) -> None:
    """Running totals by which to draw an operation: the more the scalarisation hangs on it, the likelier."""
    span_weight = scalarisation[WEIGHT, MAKESPAN] + scalarisation[PENALTY, MAKESPAN] * (
        values[0] > scalarisation[CAP, MAKESPAN]
    )
    late_weight = scalarisation[WEIGHT, TARDINESS] + scalarisation[PENALTY, TARDINESS] * (
        values[2] > scalarisation[CAP, TARDINESS]
    )
    if values[6] > scalarisation[CAP, LATE_JOBS] and values[2] > 0:
        late_weight += scalarisation[PENALTY, LATE_JOBS] * values[6] / values[2]
    flow_weight = (
        scalarisation[WEIGHT, FLOW] + scalarisation[PENALTY, FLOW] * (values[1] > scalarisation[CAP, FLOW])
    ) / arrays.job_count
    total = 0.0
    for operation in range(len(odds)):
        sensitivity = sensitivities[operation, IN_ALL]
        total += math.sqrt(
            span_weight * (sensitivity.span_slack <= 0)
            + late_weight * sensitivity.late
            + flow_weight * sensitivity.jobs
        )
        odds[operation] = total


@inline
def draw_critical(odds: Array, stream: Array) -> int:
    """An operation, by the odds."""
    mark, low, span = fraction(stream) * odds[len(odds) - 1], 0, len(odds)
    while span > 1:
        half = span >> 1
        low += half * (at(odds, low + half - 1) <= mark)
        span -= half
    return low
