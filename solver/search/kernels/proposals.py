"""Moves for the annealer to try, and a guess at their effect that costs no decoding."""

from typing import NamedTuple

from solver.search.kernels.chance import below, fraction
from solver.search.kernels.compiling import inline
from solver.search.kernels.pressure import IN_ALL, THROUGH_JOB, stake_of
from solver.search.kernels.records import NEVER, Array, Board, Floor
from solver.search.kernels.timing import at, job_ready, line_state, time_after, wide

NO_MOVE = -2


class Effect(NamedTuple):
    """Changes, in seconds: to the makespan, the sum of completions, tardiness and the machine's load."""

    span: float
    flow: float
    tardiness: float
    load: int


@inline
def other_option(floor: Floor, operation: int, current: int, stream: Array) -> int:
    """Another of the operation's options, the quick ones more often."""
    details, draw = at(floor.operations, operation), fraction(stream)
    choice = details.first_option + int(
        draw * (0.3 + 0.7 * draw) * (details.option_end - details.first_option - 1)
    )
    return int(choice + (choice >= current))


@inline
def place_on_line(board: Board, operation: int, stream: Array) -> tuple[int, bool]:
    """A few places along its own machine: what it would come after, and whether that is earlier."""
    step, draw = at(board.steps, operation), fraction(stream)
    hops = 1 if draw < 0.5 else 2 if draw < 0.7 else 3 + int(100 * (draw - 0.7) ** 2)
    if step.before >= 0 and (step.after < 0 or fraction(stream) < 0.5):
        before = wide(step.before)
        while hops and before >= 0:
            before, hops = at(board.steps, before).before, hops - 1
        return before, True
    before = wide(step.after)
    if before < 0:
        return NO_MOVE, False
    while hops > 1 and at(board.steps, before).after >= 0:
        before, hops = at(board.steps, before).after, hops - 1
    return before, False


@inline
def place_elsewhere(floor: Floor, board: Board, operation: int, machine: int, stream: Array) -> int:
    """What it would come after on another machine, at a time that suits its job."""
    if board.first_on[machine] < 0:
        return -1
    steps, details, size = board.steps, at(floor.operations, operation), len(board.order)
    position, reach = at(steps, operation).position, 4 * len(board.loads)
    low = max(position - reach, 0) if details.job_before < 0 else at(steps, details.job_before).position
    high = min(position + reach, size - 1) if details.job_after < 0 else at(steps, details.job_after).position
    low = high = low + below(stream, high - low + 1) if fraction(stream) < 0.7 else position
    while True:
        if low >= 0 and at(steps, at(board.order, low)).machine == machine:
            return int(at(board.order, low))
        if high < size and at(steps, at(board.order, high)).machine == machine:
            return int(at(steps, at(board.order, high)).before)
        low, high = low - 1, high + 1


@inline
def effect_along(floor: Floor, board: Board, stakes: Array, first: int, final: int) -> Effect:
    """Time the relinked line from `first` to `final` (or its end), and price the changes by the stakes.

    `final` is the first operation whose followers are as before, so it stands for all of them.
    """
    span, flow, tardiness, load = -float(NEVER), 0.0, 0.0, 0
    if first < 0:
        return Effect(span, flow, tardiness, load)
    operation = first
    state = line_state(floor, board.steps, at(board.steps, first).machine, at(board.steps, first).before)
    while operation >= 0:
        step = at(board.steps, operation)
        timing = time_after(
            floor, at(floor.options, step.option), job_ready(floor, board.steps, operation), state
        )
        stake = stake_of(stakes, operation, IN_ALL if operation == final else THROUGH_JOB)
        slip = float(timing.done - step.done)
        span = max(span, slip - stake.span_slack)
        flow += slip * stake.jobs if stake.jobs else max(slip - stake.flow_slack, 0.0)
        tardiness += slip * stake.late if stake.late else max(slip - stake.due_slack, 0.0)
        load += timing.busy - step.busy
        if operation == final:
            break
        state = timing.end, wide(at(floor.operations, operation).family), timing.block
        operation = step.after
    return Effect(span, flow, tardiness, load)
