"""What hangs on each task: which jobs wait for it, and how far it could slip unnoticed."""

import math

import numpy as np

from solver.model.timing.step import ROLE_COUNT, SETTER
from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT
from solver.search.kernels.random_stream import fraction
from solver.search.kernels.schedule.calendars import start_clock, work_time
from solver.search.kernels.schedule.crews import hold_of
from solver.search.kernels.schedule.records import (
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    NEVER,
    TARDINESS,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    record,
    wide,
)
from solver.search.kernels.schedule.values import Values, delay_cost, lateness_of

# `jobs` counts those whose completion hangs on the task, and `late` is the tardiness that a second's slip
# adds. The slacks say how far it can slip before the makespan, any tardiness or any completion grows.
SENSITIVITY = record(real="jobs late span_slack due_slack flow_slack")
# `start` is on the clock. `driver` is the task that keeps this one from starting sooner, or -1.
# `price` is what a second's slip adds to the scalar value, through all that hangs on the task. The
# rest is for a trial: by how much it has slipped, in which.
NOTE = record(whole="start part_slack driver slip trial", real="price")
OFF_LINE, IN_ALL = 0, 1


@inline
def sensitivity_of(sensitivities: Array, task: int, which: int) -> Record:
    """A task's sensitivity `OFF_LINE`, leaving out what follows on its machine, or `IN_ALL`."""
    return sensitivities[np.uint32(task), np.uint32(which)]


@routine
def update_sensitivities(
    arrays: ShopArrays,
    schedule: ScheduleState,
    sensitivities: Array,
    notes: Array,
    starts: Array,
    makespan: float,
) -> None:
    """Sort the order by time, as far as it stays workable, and then work backwards through it."""
    _sort_by_start(arrays, schedule, notes, starts)
    for position in range(len(schedule.order) - 1, -1, -1):
        task = at(schedule.order, position)
        step, details = at(schedule.steps, task), at(arrays.tasks, task)
        own = sensitivity_of(sensitivities, task, OFF_LINE)
        whole = sensitivity_of(sensitivities, task, IN_ALL)
        own.jobs = own.late = 0.0
        own.span_slack = own.due_slack = own.flow_slack = float(NEVER)
        if details.job_after < 0:
            job = at(arrays.jobs, details.job)
            own.jobs, own.late = 1.0, lateness_of(arrays, job, step.done).slope
            own.span_slack = makespan - step.done
            own.due_slack = max(job.due - step.done, 0)
            own.flow_slack = 0.0
        else:
            note, later = at(notes, details.job_after), at(schedule.steps, details.job_after)
            gap = note.part_slack + max(later.ready - step.done, 0)
            _add(
                own,
                sensitivities,
                details.job_after,
                gap,
                note.driver == task and step.after != details.job_after,
            )
        if details.delay_price:
            is_near = (
                delay_cost(arrays, details, step.done) < details.delay_price * arrays.expectation[0].reach
            )
            own.late += details.delay_price * is_near
        for link in range(details.link_split, details.link_end):
            following = at(arrays.links, link)
            gap = at(notes, following).part_slack + at(schedule.steps, following).ready - step.done
            _add(
                own,
                sensitivities,
                following,
                gap,
                at(notes, following).driver == task and step.after != following,
            )
        for role in range(ROLE_COUNT if len(schedule.holds) else 0):
            hold = hold_of(schedule, task, role)
            following = hold.after // ROLE_COUNT
            if following >= 0 and following != step.after and following != details.job_after:
                gap = _hold_slack(schedule, notes, hold.after)
                _add(own, sensitivities, following, gap, at(notes, following).driver == task)
        sensitivities[task, IN_ALL] = own
        if step.after >= 0:
            after = at(schedule.steps, step.after)
            _add(
                whole,
                sensitivities,
                step.after,
                _line_slack(step, after),
                at(notes, step.after).driver == task,
            )


@inline
def _add(own: Record, sensitivities: Array, following: int, gap: int, drives: bool) -> None:
    later = sensitivity_of(sensitivities, following, IN_ALL)
    own.jobs += later.jobs * drives
    own.late += later.late * drives
    own.span_slack = min(own.span_slack, later.span_slack + gap)
    own.due_slack = min(own.due_slack, later.due_slack + gap)
    own.flow_slack = min(own.flow_slack, later.flow_slack + gap)


@inline
def _line_slack(step: Record, after: Record) -> int:
    return int(max(after.end - after.busy - step.end, 0))


@inline
def _hold_slack(schedule: ScheduleState, notes: Array, number: int) -> int:
    """How much later its unit could be free. A setter who is done early leaves room up to the run."""
    hold = at(schedule.holds, number)
    start = (
        at(notes, number // ROLE_COUNT).start - (hold.end - hold.start)
        if number % ROLE_COUNT == SETTER
        else hold.start
    )
    return int(max(start - at(schedule.holds, hold.before).end, 0))


@inline
def _find_driver(arrays: ShopArrays, schedule: ScheduleState, notes: Array, task: int) -> int:
    steps, details = schedule.steps, at(arrays.tasks, task)
    step = at(steps, task)
    if at(notes, task).part_slack == 0:
        for link in range(details.first_link, details.link_split):
            if at(steps, at(arrays.links, link)).done == step.ready:
                return wide(at(arrays.links, link))
        return wide(details.job_before) if step.ready > details.ready else -1
    driver, least = wide(step.before), NEVER
    if at(arrays.modes, step.mode).crew >= 0:
        least = NEVER if driver < 0 else _line_slack(at(steps, driver), step)
        for number in range(ROLE_COUNT * task, ROLE_COUNT * (task + 1)):
            before = at(schedule.holds, number).before
            if before >= 0 and _hold_slack(schedule, notes, number) < least:
                driver, least = before // ROLE_COUNT, _hold_slack(schedule, notes, number)
    return driver


@inline
def _sort_by_start(arrays: ShopArrays, schedule: ScheduleState, notes: Array, starts: Array) -> None:
    """An insertion sort: it is stable, and the order is nearly sorted already."""
    for position in range(len(schedule.order)):
        task = at(schedule.order, position)
        step, note = at(schedule.steps, task), at(notes, task)
        calendar = at(arrays.machines, step.machine).calendar
        start = note.start = start_clock(arrays, calendar, step.start)
        note.part_slack = (
            0 if work_time(arrays, calendar, step.ready) == step.start else max(start - step.ready, 1)
        )
        note.driver = _find_driver(arrays, schedule, notes, task)
        if len(schedule.holds):  # a setter may serve first the run that starts later
            start = max(start, _latest_before(arrays, schedule, starts, task))
        starts[task], place = start, position
        while place > 0 and at(starts, at(schedule.order, place - 1)) > start:
            schedule.order[place] = at(schedule.order, place - 1)
            at(schedule.steps, at(schedule.order, place)).position = place
            place -= 1
        schedule.order[place], step.position = task, place


@inline
def _latest_before(arrays: ShopArrays, schedule: ScheduleState, starts: Array, task: int) -> int:
    details, latest = at(arrays.tasks, task), -NEVER
    for other in (details.job_before, at(schedule.steps, task).before):
        latest = latest if other < 0 else max(latest, at(starts, other))
    for link in range(details.first_link, details.link_split):
        latest = max(latest, at(starts, at(arrays.links, link)))
    for role in range(ROLE_COUNT):
        other = hold_of(schedule, task, role).before
        latest = latest if other < 0 else max(latest, at(starts, other // ROLE_COUNT))
    return int(latest)


@routine
def weigh_tasks(
    arrays: ShopArrays, scalarisation: Array, values: Values, sensitivities: Array, notes: Array, odds: Array
) -> tuple[float, float]:
    """Running totals by which to draw a task: the more the scalarisation hangs on it, the likelier.

    Sets the notes' prices, and returns those of a second of makespan and of tardiness.
    """
    span_weight = scalarisation[WEIGHT, MAKESPAN] + scalarisation[PENALTY, MAKESPAN] * (
        values[MAKESPAN] > scalarisation[CAP, MAKESPAN]
    )
    late_weight = scalarisation[WEIGHT, TARDINESS] + scalarisation[PENALTY, TARDINESS] * (
        values[TARDINESS] > scalarisation[CAP, TARDINESS]
    )
    if values[LATE_JOBS] > scalarisation[CAP, LATE_JOBS] and values[TARDINESS] > 0:
        late_weight += scalarisation[PENALTY, LATE_JOBS] * values[LATE_JOBS] / values[TARDINESS]
    flow_weight = (
        scalarisation[WEIGHT, FLOW] + scalarisation[PENALTY, FLOW] * (values[FLOW] > scalarisation[CAP, FLOW])
    ) / arrays.job_count
    total = 0.0
    for task in range(len(odds)):
        sensitivity = sensitivities[task, IN_ALL]
        price = notes[task].price = late_weight * sensitivity.late + flow_weight * sensitivity.jobs
        total += math.sqrt(span_weight * (sensitivity.span_slack <= 0) + price)
        odds[task] = total
    return float(span_weight), float(late_weight)


@inline
def draw_critical(odds: Array, stream: Array) -> int:
    """A task, by the odds."""
    mark, low, span = fraction(stream) * odds[len(odds) - 1], 0, len(odds)
    while span > 1:
        half = span >> 1
        low += half * (at(odds, low + half - 1) <= mark)
        span -= half
    return low
