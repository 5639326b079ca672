"""Moves for the annealer to try, and a guess at their effect that costs no decoding."""

from typing import NamedTuple

from solver.search.kernels.compiling import inline
from solver.search.kernels.moves.sensitivity import IN_ALL, OFF_LINE, sensitivity_of
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.records import NEVER, Array, ScheduleState, ShopArrays, at, wide
from solver.search.kernels.schedule.timing import line_state, time_after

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
def place_on_line(schedule: ScheduleState, operation: int, stream: Array) -> int:
    """A few places along its own machine: what it would come after."""
    step, draw = at(schedule.steps, operation), fraction(stream)
    hops = 1 if draw < ONE_HOP else 2 if draw < TWO_HOPS else 3 + int(FAR_HOPS * (draw - TWO_HOPS) ** 2)
    if step.before >= 0 and (step.after < 0 or fraction(stream) < 0.5):
        before = wide(step.before)
        while hops and before >= 0:
            before, hops = at(schedule.steps, before).before, hops - 1
        return before
    before = wide(step.after)
    if before < 0:
        return NO_MOVE
    while hops > 1 and at(schedule.steps, before).after >= 0:
        before, hops = at(schedule.steps, before).after, hops - 1
    return before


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
        timing = time_after(arrays, at(arrays.options, step.option), step.ready, state)
        sensitivity = sensitivity_of(sensitivities, operation, IN_ALL if operation == final else OFF_LINE)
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


@inline
def place_at(schedule: ScheduleState, operation: int, machine: int, position: int) -> int:
    """What it would come after on the machine, if it stood just before this position in the order."""
    steps, order = schedule.steps, schedule.order
    low, high = position - 1, position
    while schedule.first_on[machine] >= 0 and (low >= 0 or high < len(order)):
        if low >= 0 and at(steps, at(order, low)).machine == machine and at(order, low) != operation:
            return wide(at(order, low))
        if (
            high < len(order)
            and at(steps, at(order, high)).machine == machine
            and at(order, high) != operation
        ):
            before = wide(at(steps, at(order, high)).before)
            return wide(at(steps, operation).before) if before == operation else before
        low, high = low - 1, high + 1
    return -1


@inline
def place_in_baseline(arrays: ShopArrays, schedule: ScheduleState, choice: int) -> int:
    """What it would come after on its old machine: the operation whose rank is next below its own."""
    option, best, highest = at(arrays.options, choice), -1, -1
    operation = wide(schedule.first_on[option.machine])
    while operation >= 0:
        rank = at(arrays.options, at(schedule.steps, operation).option).rank
        if highest < rank < option.rank:
            best, highest = operation, rank
        operation = at(schedule.steps, operation).after
    return best


@inline
def looks_moved(arrays: ShopArrays, schedule: ScheduleState, operation: int) -> bool:
    """Whether it is off its baseline machine, or out of order with its nearest neighbours that are on it."""
    steps = schedule.steps
    rank, before, after = (
        at(arrays.options, at(steps, operation).option).rank,
        at(steps, operation).before,
        at(steps, operation).after,
    )
    if rank < 0:
        return True
    while before >= 0 and at(arrays.options, at(steps, before).option).rank < 0:
        before = at(steps, before).before
    while after >= 0 and at(arrays.options, at(steps, after).option).rank < 0:
        after = at(steps, after).after
    if before >= 0 and at(arrays.options, at(steps, before).option).rank > rank:
        return True
    return bool(after >= 0 and at(arrays.options, at(steps, after).option).rank < rank)
