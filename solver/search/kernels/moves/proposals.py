"""Moves for the annealer to try, and a guess at their effect that costs no decoding."""

from typing import NamedTuple

from solver.search.kernels.compiling import inline
from solver.search.kernels.moves.sensitivity import IN_ALL, THROUGH_JOB, sensitivity_of
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.records import NEVER, Array, ScheduleState, ShopArrays
from solver.search.kernels.schedule.timing import at, job_ready, line_state, time_after, wide

NO_MOVE = -2
QUICK_OPTION_BIAS = 0.7
ONE_HOP, TWO_HOPS, FAR_HOPS = 0.5, 0.7, 100  # chances of at most so many places; the last scales the rest
REACH_PER_MACHINE = 4  # places in the order, for an operation that has no neighbour in its job
ANY_TIME_CHANCE = 0.7  # on another machine; else it keeps its time


class Effect(NamedTuple):
    """Changes, in seconds: to the makespan, the sum of completions, tardiness and the machine's load."""

    span: float
    flow: float
    tardiness: float
    load: int


@inline
def other_option(arrays: ShopArrays, operation: int, current: int, stream: Array) -> int:
    """Another of the operation's options, the quick ones more often."""
    details, draw = at(arrays.operations, operation), fraction(stream)
    choice = details.first_option + int(
        draw
        * (1 - QUICK_OPTION_BIAS + QUICK_OPTION_BIAS * draw)
        * (details.option_end - details.first_option - 1)
    )
    return int(choice + (choice >= current))


@inline
def place_on_line(schedule: ScheduleState, operation: int, stream: Array) -> tuple[int, bool]:
    """A few places along its own machine: what it would come after, and whether that is earlier."""
    step, draw = at(schedule.steps, operation), fraction(stream)
    hops = 1 if draw < ONE_HOP else 2 if draw < TWO_HOPS else 3 + int(FAR_HOPS * (draw - TWO_HOPS) ** 2)
    if step.before >= 0 and (step.after < 0 or fraction(stream) < 0.5):
        before = wide(step.before)
        while hops and before >= 0:
            before, hops = at(schedule.steps, before).before, hops - 1
        return before, True
    before = wide(step.after)
    if before < 0:
        return NO_MOVE, False
    while hops > 1 and at(schedule.steps, before).after >= 0:
        before, hops = at(schedule.steps, before).after, hops - 1
    return before, False


@inline
def place_elsewhere(
    arrays: ShopArrays, schedule: ScheduleState, operation: int, machine: int, stream: Array
) -> int:
    """What it would come after on another machine, at a time that suits its job."""
    if schedule.first_on[machine] < 0:
        return -1
    steps, details, size = schedule.steps, at(arrays.operations, operation), len(schedule.order)
    position, reach = at(steps, operation).position, REACH_PER_MACHINE * len(schedule.loads)
    low = max(position - reach, 0) if details.job_before < 0 else at(steps, details.job_before).position
    high = min(position + reach, size - 1) if details.job_after < 0 else at(steps, details.job_after).position
    low = high = low + below(stream, high - low + 1) if fraction(stream) < ANY_TIME_CHANCE else position
    while True:
        if low >= 0 and at(steps, at(schedule.order, low)).machine == machine:
            return int(at(schedule.order, low))
        if high < size and at(steps, at(schedule.order, high)).machine == machine:
            return int(at(steps, at(schedule.order, high)).before)
        low, high = low - 1, high + 1


@inline
def effect_along(
    arrays: ShopArrays, schedule: ScheduleState, sensitivities: Array, first: int, final: int
) -> Effect:
    """Time the relinked line from `first` to `final` (or its end), and estimate the changes' effect.

    `final` is the first operation whose followers are as before, so it stands for all of them.
    """
    span, flow, tardiness, load = -float(NEVER), 0.0, 0.0, 0
    if first < 0:
        return Effect(span, flow, tardiness, load)
    operation = first
    state = line_state(
        arrays, schedule.steps, at(schedule.steps, first).machine, at(schedule.steps, first).before
    )
    while operation >= 0:
        step = at(schedule.steps, operation)
        timing = time_after(
            arrays, at(arrays.options, step.option), job_ready(arrays, schedule.steps, operation), state
        )
        sensitivity = sensitivity_of(sensitivities, operation, IN_ALL if operation == final else THROUGH_JOB)
        slip = float(timing.done - step.done)
        span = max(span, slip - sensitivity.span_slack)
        flow += slip * sensitivity.jobs if sensitivity.jobs else max(slip - sensitivity.flow_slack, 0.0)
        tardiness += slip * sensitivity.late if sensitivity.late else max(slip - sensitivity.due_slack, 0.0)
        load += timing.busy - step.busy
        if operation == final:
            break
        state = timing.end, wide(at(arrays.operations, operation).family), timing.block
        operation = step.after
    return Effect(span, flow, tardiness, load)
