"""A guess at a move's effect that costs no decoding."""

import math
from typing import NamedTuple

from solver.search.kernels.compiling import inline
from solver.search.kernels.moves.annealing_state import AnnealingState
from solver.search.kernels.moves.scalarisation import scalar_value, term
from solver.search.kernels.moves.sensitivity import (
    IN_ALL,
    OFF_LINE,
    sensitivity_of,
)
from solver.search.kernels.schedule.calendars import work_time
from solver.search.kernels.schedule.records import (
    COST,
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    MAX_WORKLOAD,
    NEVER,
    TARDINESS,
    WORKLOAD,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)
from solver.search.kernels.schedule.timing import Line, line_state, time_after
from solver.search.kernels.schedule.values import Values, load_values


class Effect(NamedTuple):
    """Changes, in seconds: to the makespan, the sum of completions, tardiness and the machine's load."""

    span: float
    flow: float
    tardiness: float
    load: int


@inline
def estimate(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    values: Values,
    old: Record,
    old_after: int,
    moved: float,
) -> tuple[float, float]:
    """The scalar value after a relinking, and the same without the jobs' times. It ignores units."""
    task = wide(old.task)
    step = at(schedule.steps, old.task)
    trust = annealing.parameters[0].trust
    new, first, final = at(arrays.modes, step.mode), task, wide(step.after)
    left = Effect(-math.inf, 0.0, 0.0, 0)
    if new.machine != old.machine:
        left = _effect_along(arrays, schedule, annealing.sensitivities, old_after, old_after, old.machine)
    elif step.after >= 0 and at(schedule.steps, step.after).position < step.position:
        final = old_after
    elif step.after != old_after:
        first = old_after
    joined = _effect_along(arrays, schedule, annealing.sensitivities, first, final, old.machine)
    span = max(left.span, joined.span)
    if sensitivity_of(annealing.sensitivities, task, IN_ALL).span_slack > 0:
        span = max(span, 0.0)
    flow, tardiness = (left.flow + joined.flow) / arrays.job_count, left.tardiness + joined.tardiness
    schedule.loads[old.machine] += left.load
    schedule.loads[step.machine] += joined.load
    workload, heaviest, cost = values[WORKLOAD], values[MAX_WORKLOAD], values[COST]
    if new.machine != old.machine or new.crew != old.crew or joined.load:
        crew_cost = schedule.totals[0].crew_cost + _crew_cost(arrays, new) - _crew_cost(arrays, old)
        workload, heaviest, cost = load_values(arrays, schedule.loads, crew_cost)
    makespan = values[MAKESPAN] + max(span, trust * span)
    tardiness = max(values[TARDINESS] + max(tardiness, trust * tardiness), 0.0)
    # Nothing tells which jobs would cross their due dates, so the count is taken to fall with tardiness.
    late = values[LATE_JOBS] * (tardiness / values[TARDINESS] if tardiness < values[TARDINESS] else 1.0)
    least = (
        min(makespan, values[MAKESPAN]),
        values[FLOW],
        values[TARDINESS],
        workload,
        heaviest,
        cost,
        late,
        moved,
    )
    scalarisation = annealing.scalarisation
    guess = apart = scalar_value(scalarisation, least, schedule.loads)
    for measure, value in (
        (MAKESPAN, makespan),
        (FLOW, values[FLOW] + max(flow, trust * flow)),
        (TARDINESS, tardiness),
    ):
        guess += term(scalarisation, measure, value) - term(scalarisation, measure, least[measure])
    schedule.loads[old.machine] -= left.load
    schedule.loads[step.machine] -= joined.load
    return guess, apart


@inline
def _effect_along(
    arrays: ShopArrays,
    schedule: ScheduleState,
    sensitivities: Array,
    first: int,
    final: int,
    old_machine: int,
) -> Effect:
    """Time the relinked line from `first` to `final` (or its end), and weigh each slip.

    `final` is the first task whose followers are as before, so it stands for all of them. Slips count
    work time: on the clock, a small one that crosses a night would look huge.
    """
    span, flow, tardiness, load = -float(NEVER), 0.0, 0.0, 0
    if first < 0:
        return Effect(span, flow, tardiness, load)
    task, step = first, at(schedule.steps, first)
    state = line_state(arrays, schedule.steps, step.machine, step.before)
    while task >= 0:
        step = at(schedule.steps, task)
        timing = time_after(arrays, at(arrays.modes, step.mode), step.ready, state)
        sensitivity = sensitivity_of(sensitivities, task, IN_ALL if task == final else OFF_LINE)
        slip = float(timing.end - step.end)
        if task == first and step.machine != old_machine:
            calendar = at(arrays.machines, old_machine).calendar
            slip = float(work_time(arrays, calendar, timing.done) - work_time(arrays, calendar, step.done))
        span = max(span, slip - sensitivity.span_slack)
        flow += slip * sensitivity.jobs if sensitivity.jobs else max(slip - sensitivity.flow_slack, 0.0)
        tardiness += slip * sensitivity.late if sensitivity.late else max(slip - sensitivity.due_slack, 0.0)
        load += timing.busy - step.busy
        if task == final:
            break
        state = Line(timing.end, wide(at(arrays.tasks, task).family), timing.block)
        task = step.after
    return Effect(span, flow, tardiness, load)


@inline
def _crew_cost(arrays: ShopArrays, mode: Record) -> float:
    if mode.crew < 0:
        return 0.0
    crew = at(arrays.crews, mode.crew)
    return float(mode.setup * crew.setup_rate + mode.run * crew.run_rate)


@inline
def looks_moved(arrays: ShopArrays, schedule: ScheduleState, task: int) -> bool:
    """Whether it is off its baseline machine, or out of order with its nearest neighbours that are on it."""
    steps = schedule.steps
    rank = at(arrays.modes, at(steps, task).mode).rank
    before = at(steps, task).before
    after = at(steps, task).after
    if rank < 0:
        return True
    while before >= 0 and at(arrays.modes, at(steps, before).mode).rank < 0:
        before = at(steps, before).before
    while after >= 0 and at(arrays.modes, at(steps, after).mode).rank < 0:
        after = at(steps, after).after
    if before >= 0 and at(arrays.modes, at(steps, before).mode).rank > rank:
        return True
    return bool(after >= 0 and at(arrays.modes, at(steps, after).mode).rank < rank)
