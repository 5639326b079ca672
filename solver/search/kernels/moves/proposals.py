"""Moves for the annealer to try."""

from typing import NamedTuple

from solver.search.kernels.compiling import inline
from solver.search.kernels.moves.annealing_state import AnnealingState
from solver.search.kernels.moves.estimation import looks_moved
from solver.search.kernels.moves.sensitivity import (
    draw_critical,
)
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.crews import hold_of
from solver.search.kernels.schedule.records import (
    NEVER,
    ROLE_COUNT,
    Array,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)

NO_MOVE = -2
QUICK_OPTION_BIAS = 0.7
ONE_HOP, TWO_HOPS, FAR_HOPS = 0.5, 0.7, 100  # chances of at most so many places; the last scales the rest
REACH_PER_MACHINE = 4  # places in the order, for an operation that has no neighbour in its job
ANY_TIME_CHANCE = 0.7  # on another machine; else it keeps its time
ARC_TRIES = 4  # draws to find an operation that waits for its machine
ARC_HOPS, SHORT_HOP_BIAS = 5, 3


class Move(NamedTuple):
    """The option to take, and what to come after. `start` is when to join its units' chains, or `NEVER`."""

    choice: int
    before: int
    start: int


@inline
def propose(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState) -> Move:
    """Its `before` is `NO_MOVE` if none was found."""
    stream, given = annealing.stream, annealing.parameters[0]
    is_critical = fraction(stream) < given.critical_share and annealing.odds[len(annealing.odds) - 1] > 0
    if is_critical and fraction(stream) < given.arc_share:
        return _across_critical_arc(schedule, annealing)
    operation = draw_critical(annealing.odds, stream) if is_critical else below(stream, len(schedule.order))
    details, step = at(arrays.operations, operation), at(schedule.steps, operation)
    choice = wide(step.option)
    if arrays.movable and fraction(stream) < given.return_share and looks_moved(arrays, schedule, operation):
        for old in range(details.first_option, details.option_end):
            if at(arrays.options, old).rank >= 0 and (
                at(arrays.options, choice).rank < 0 or fraction(stream) < 0.5
            ):
                choice = old
        if at(arrays.options, choice).rank >= 0:
            return Move(choice, _place_in_baseline(arrays, schedule, choice), NEVER)
    if details.option_end - details.first_option > 1 and fraction(stream) < given.option_share:
        choice = other_option(arrays, operation, choice, stream)
        machine = at(arrays.options, choice).machine
        if machine == step.machine:  # only the crew changes
            return Move(choice, wide(step.before), NEVER)
        return Move(choice, _place_elsewhere(arrays, schedule, operation, machine, stream), NEVER)
    if at(arrays.options, choice).crew >= 0 and fraction(stream) < given.unit_share:
        return _past_neighbour_on_unit(schedule, annealing, operation)
    return Move(choice, _place_on_line(schedule, operation, stream), NEVER)


@inline
def _across_critical_arc(schedule: ScheduleState, annealing: AnnealingState) -> Move:
    """An operation that waits for its machine goes earlier, or the one that it waits for goes later."""
    steps, stream = schedule.steps, annealing.stream
    for _ in range(ARC_TRIES):
        operation = draw_critical(annealing.odds, stream)
        ahead = wide(at(steps, operation).before)
        if ahead >= 0 and at(annealing.notes, operation).driver == ahead:
            hops = int(ARC_HOPS * fraction(stream) ** SHORT_HOP_BIAS)
            if fraction(stream) < 0.5:
                return Move(wide(at(steps, operation).option), _hop_earlier(steps, ahead, hops + 1), NEVER)
            return Move(wide(at(steps, ahead).option), _hop_later(steps, operation, hops), NEVER)
    return Move(0, NO_MOVE, NEVER)


@inline
def _hop_earlier(steps: Array, operation: int, hops: int) -> int:
    while hops and operation >= 0:
        operation, hops = at(steps, operation).before, hops - 1
    return operation


@inline
def _hop_later(steps: Array, operation: int, hops: int) -> int:
    while hops and at(steps, operation).after >= 0:
        operation, hops = at(steps, operation).after, hops - 1
    return operation


@inline
def _past_neighbour_on_unit(schedule: ScheduleState, annealing: AnnealingState, operation: int) -> Move:
    """Just before the operation that one of its units serves before it, or just after the next."""
    step, role = at(schedule.steps, operation), below(annealing.stream, ROLE_COUNT)
    while hold_of(schedule, operation, role).unit < 0:
        role = (role + 1) % ROLE_COUNT
    hold, later = hold_of(schedule, operation, role), int(fraction(annealing.stream) < 0.5)
    other = (hold.after if later else hold.before) // ROLE_COUNT
    if other < 0:
        return Move(wide(step.option), wide(step.before), NEVER)
    before = _place_at(schedule, operation, step.machine, at(schedule.steps, other).position + later)
    return Move(wide(step.option), before, at(annealing.starts, other) - 1 + later)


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
def _place_on_line(schedule: ScheduleState, operation: int, stream: Array) -> int:
    """A few places along its own machine: what it would come after."""
    step, draw = at(schedule.steps, operation), fraction(stream)
    hops = 1 if draw < ONE_HOP else 2 if draw < TWO_HOPS else 3 + int(FAR_HOPS * (draw - TWO_HOPS) ** 2)
    if step.before >= 0 and (step.after < 0 or fraction(stream) < 0.5):
        return _hop_earlier(schedule.steps, wide(step.before), hops)
    return NO_MOVE if step.after < 0 else _hop_later(schedule.steps, wide(step.after), hops - 1)


@inline
def _place_elsewhere(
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
def _place_at(schedule: ScheduleState, operation: int, machine: int, position: int) -> int:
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
def _place_in_baseline(arrays: ShopArrays, schedule: ScheduleState, choice: int) -> int:
    """What it would come after on its old machine: the operation whose rank is next below its own."""
    option, best, highest = at(arrays.options, choice), -1, -1
    operation = wide(schedule.first_on[option.machine])
    while operation >= 0:
        rank = at(arrays.options, at(schedule.steps, operation).option).rank
        if highest < rank < option.rank:
            best, highest = operation, rank
        operation = at(schedule.steps, operation).after
    return best
