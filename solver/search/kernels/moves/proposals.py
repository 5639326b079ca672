"""Moves for the annealer to try."""

from typing import NamedTuple

from solver.model.timing.step import ROLE_COUNT
from solver.search.kernels.compiling import inline
from solver.search.kernels.moves.annealing_state import AnnealingState
from solver.search.kernels.moves.estimation import looks_moved
from solver.search.kernels.moves.sensitivity import (
    draw_critical,
)
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.crews import hold_of
from solver.search.kernels.schedule.records import NEVER, Array, ScheduleState, ShopArrays, at, wide

NO_MOVE = -2
QUICK_MODE_BIAS = 0.7
ONE_HOP, TWO_HOPS, FAR_HOPS = 0.5, 0.7, 100  # chances of at most so many places; the last scales the rest
REACH_PER_MACHINE = 4  # places in the order, for a task that has no neighbour in its job
ANY_TIME_CHANCE = 0.7  # on another machine; else it keeps its time
ARC_TRIES = 4  # draws to find a task that waits for its machine
ARC_HOPS, SHORT_HOP_BIAS = 5, 3


class Move(NamedTuple):
    """The mode to take, and what to come after. `start` is when to join its units' chains, or `NEVER`."""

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
    task = draw_critical(annealing.odds, stream) if is_critical else below(stream, len(schedule.order))
    details, step = at(arrays.tasks, task), at(schedule.steps, task)
    choice = wide(step.mode)
    if arrays.movable and fraction(stream) < given.return_share and looks_moved(arrays, schedule, task):
        for old in range(details.first_mode, details.mode_end):
            if at(arrays.modes, old).rank >= 0 and (
                at(arrays.modes, choice).rank < 0 or fraction(stream) < 0.5
            ):
                choice = old
        if at(arrays.modes, choice).rank >= 0:
            return Move(choice, _place_in_baseline(arrays, schedule, choice), NEVER)
    if details.mode_end - details.first_mode > 1 and fraction(stream) < given.mode_share:
        choice = other_mode(arrays, task, choice, stream)
        machine = at(arrays.modes, choice).machine
        if machine == step.machine:  # only the crew changes
            return Move(choice, wide(step.before), NEVER)
        return Move(choice, _place_elsewhere(arrays, schedule, task, machine, stream), NEVER)
    if at(arrays.modes, choice).crew >= 0 and fraction(stream) < given.unit_share:
        return _past_neighbour_on_unit(schedule, annealing, task)
    return Move(choice, _place_on_line(schedule, task, stream), NEVER)


@inline
def _across_critical_arc(schedule: ScheduleState, annealing: AnnealingState) -> Move:
    """A task that waits for its machine goes earlier, or the one that it waits for goes later."""
    steps, stream = schedule.steps, annealing.stream
    for _ in range(ARC_TRIES):
        task = draw_critical(annealing.odds, stream)
        ahead = wide(at(steps, task).before)
        if ahead >= 0 and at(annealing.notes, task).driver == ahead:
            hops = int(ARC_HOPS * fraction(stream) ** SHORT_HOP_BIAS)
            if fraction(stream) < 0.5:
                return Move(wide(at(steps, task).mode), _hop_earlier(steps, ahead, hops + 1), NEVER)
            return Move(wide(at(steps, ahead).mode), _hop_later(steps, task, hops), NEVER)
    return Move(0, NO_MOVE, NEVER)


@inline
def _hop_earlier(steps: Array, task: int, hops: int) -> int:
    while hops and task >= 0:
        task, hops = at(steps, task).before, hops - 1
    return task


@inline
def _hop_later(steps: Array, task: int, hops: int) -> int:
    while hops and at(steps, task).after >= 0:
        task, hops = at(steps, task).after, hops - 1
    return task


@inline
def _past_neighbour_on_unit(schedule: ScheduleState, annealing: AnnealingState, task: int) -> Move:
    """Just before the task that one of its units serves before it, or just after the next."""
    step, role = at(schedule.steps, task), below(annealing.stream, ROLE_COUNT)
    while hold_of(schedule, task, role).unit < 0:
        role = (role + 1) % ROLE_COUNT
    hold, later = hold_of(schedule, task, role), int(fraction(annealing.stream) < 0.5)
    other = (hold.after if later else hold.before) // ROLE_COUNT
    if other < 0:
        return Move(wide(step.mode), wide(step.before), NEVER)
    before = _place_at(schedule, task, step.machine, at(schedule.steps, other).position + later)
    return Move(wide(step.mode), before, at(annealing.starts, other) - 1 + later)


@inline
def other_mode(arrays: ShopArrays, task: int, current: int, stream: Array) -> int:
    """Another of the task's modes, the quick ones more often."""
    details, draw = at(arrays.tasks, task), fraction(stream)
    choice = details.first_mode + int(
        draw * (1 - QUICK_MODE_BIAS + QUICK_MODE_BIAS * draw) * (details.mode_end - details.first_mode - 1)
    )
    return int(choice + (choice >= current))


@inline
def _place_on_line(schedule: ScheduleState, task: int, stream: Array) -> int:
    """A few places along its own machine: what it would come after."""
    step, draw = at(schedule.steps, task), fraction(stream)
    hops = 1 if draw < ONE_HOP else 2 if draw < TWO_HOPS else 3 + int(FAR_HOPS * (draw - TWO_HOPS) ** 2)
    if step.before >= 0 and (step.after < 0 or fraction(stream) < 0.5):
        return _hop_earlier(schedule.steps, wide(step.before), hops)
    return NO_MOVE if step.after < 0 else _hop_later(schedule.steps, wide(step.after), hops - 1)


@inline
def _place_elsewhere(
    arrays: ShopArrays, schedule: ScheduleState, task: int, machine: int, stream: Array
) -> int:
    """What it would come after on another machine, at a time that suits its job."""
    if schedule.first_on[machine] < 0:
        return -1
    steps, details, size = schedule.steps, at(arrays.tasks, task), len(schedule.order)
    position, reach = at(steps, task).position, REACH_PER_MACHINE * len(schedule.loads)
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
def _place_at(schedule: ScheduleState, task: int, machine: int, position: int) -> int:
    """What it would come after on the machine, if it stood just before this position in the order."""
    steps, order = schedule.steps, schedule.order
    low, high = position - 1, position
    while schedule.first_on[machine] >= 0 and (low >= 0 or high < len(order)):
        if low >= 0 and at(steps, at(order, low)).machine == machine and at(order, low) != task:
            return wide(at(order, low))
        if high < len(order) and at(steps, at(order, high)).machine == machine and at(order, high) != task:
            before = wide(at(steps, at(order, high)).before)
            return wide(at(steps, task).before) if before == task else before
        low, high = low - 1, high + 1
    return -1


@inline
def _place_in_baseline(arrays: ShopArrays, schedule: ScheduleState, choice: int) -> int:
    """What it would come after on its old machine: the task whose rank is next below its own."""
    mode, best, highest = at(arrays.modes, choice), -1, -1
    task = wide(schedule.first_on[mode.machine])
    while task >= 0:
        rank = at(arrays.modes, at(schedule.steps, task).mode).rank
        if highest < rank < mode.rank:
            best, highest = task, rank
        task = at(schedule.steps, task).after
    return best
