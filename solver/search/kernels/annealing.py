"""Simulated annealing on any aim and the whole model.

A move is drawn where the aim is under pressure, then estimated, and only then decoded.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.aims import aim_value, blank_aim
from solver.search.kernels.chance import below, fraction
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.front import Sieve, offer
from solver.search.kernels.pressure import (
    IN_ALL,
    NOTE,
    STAKE,
    draw_suspect,
    stake_of,
    take_stock,
    weigh_suspects,
)
from solver.search.kernels.proposals import (
    NO_MOVE,
    Effect,
    effect_along,
    other_option,
    place_elsewhere,
    place_on_line,
)
from solver.search.kernels.records import Array, Board, Floor, private, record
from solver.search.kernels.rerouting import relink, reorder
from solver.search.kernels.spreading import UNDO, spread_change, take_back
from solver.search.kernels.timing import (
    Values,
    at,
    board_values,
    copy_layout,
    load_values,
    wide,
)

# Effort is counted in operations timed, so that a run repeats exactly on any computer.
PROPOSAL_EFFORT = 14
TRUST = 0.7  # in an estimated gain: other paths soon take over from the one that was shortened
SUSPECT_SHARE = 0.6  # of the moves; the rest take any operation
# `blind` is the share of moves decoded whatever their estimate.
WALK = record(
    whole="effort length accepted next_stock offer_interval next_offer",
    real="first_temperature last_temperature least blind",
)


class Walk(NamedTuple):
    """One thread's annealer. `best` is the layout with the least aim value so far."""

    state: Array
    aim: Array
    stakes: Array
    notes: Array
    odds: Array
    undo: Array
    best: Array
    stream: Array

    @staticmethod
    def for_floor(floor: Floor, stream: Array) -> "Walk":
        """Set `state` and `aim`, and lay a board out, before annealing."""
        size = len(floor.operations)
        stakes = private(2 * size, STAKE).reshape(size, 2)
        notes, odds, undo = private(size, NOTE), private(size, float), private(size, UNDO)
        return Walk(
            private(1, WALK),
            blank_aim(),
            stakes,
            notes,
            odds,
            undo,
            np.zeros((2, size), np.int32),
            stream,
        )


class Move(NamedTuple):
    """The option to take and what to come after; `earlier` is the direction along the same machine."""

    choice: int
    before: int
    earlier: bool


@kernel
def anneal(floor: Floor, board: Board, walk: Walk, sieve: Sieve, until: int) -> None:
    """Go on with the walk until its effort reaches `until`."""
    state = walk.state[0]
    values = board_values(floor, board)
    value = aim_value(walk.aim, values, board.loads)
    stocked_at = -1
    while state.effort < until:
        cooled = state.effort / state.length
        temperature = state.first_temperature * (state.last_temperature / state.first_temperature) ** cooled
        for _ in range(32):
            if stocked_at != state.accepted and state.effort >= state.next_stock:
                _take_stock(floor, board, walk, values)
                stocked_at = state.accepted
            bar = value - temperature * math.log(1.0 - fraction(walk.stream))
            accepted, new_values, new_value = _try_move(floor, board, walk, sieve, values, bar)
            if accepted:
                values, value = new_values, new_value
                state.accepted += 1
                if value < state.least:
                    state.least = value
                    copy_layout(board, walk.best)


@inline
def _take_stock(floor: Floor, board: Board, walk: Walk, values: Values) -> None:
    state = walk.state[0]
    take_stock(floor, board, walk.stakes, walk.notes, values[0])
    weigh_suspects(floor, walk.aim, values, walk.stakes, walk.odds)
    state.effort += 3 * len(board.order)
    state.next_stock = state.effort + 8 * len(board.order)


@inline
def _propose(floor: Floor, board: Board, walk: Walk) -> Move:
    stream = walk.stream
    if fraction(stream) < SUSPECT_SHARE and walk.odds[len(walk.odds) - 1] > 0:
        operation = draw_suspect(walk.odds, stream)
    else:
        operation = below(stream, len(board.order))
    details, current = at(floor.operations, operation), at(board.steps, operation).option
    if details.option_end - details.first_option > 1 and fraction(stream) < 0.5:
        choice = other_option(floor, operation, current, stream)
        return Move(
            choice, place_elsewhere(floor, board, operation, at(floor.options, choice).machine, stream), False
        )
    before, earlier = place_on_line(board, operation, stream)
    return Move(wide(current), before, earlier)


@inline
def _try_move(
    floor: Floor, board: Board, walk: Walk, sieve: Sieve, values: Values, bar: float
) -> tuple[bool, Values, float]:
    """Make a move and keep it if the aim's value stays at or under `bar`."""
    state = walk.state[0]
    state.effort += PROPOSAL_EFFORT
    move = _propose(floor, board, walk)
    if move.before == NO_MOVE:
        return False, values, 0.0
    operation = at(floor.options, move.choice).operation
    step = at(board.steps, operation)
    old_choice, old_before, old_after = step.option, step.before, step.after
    relink(floor, board, move.choice, move.before)
    guess = _estimate(floor, board, walk, values, move, old_choice, old_after)
    if (guess > bar and fraction(walk.stream) >= state.blind) or not reorder(floor, board, operation):
        relink(floor, board, old_choice, old_before)
        return False, values, 0.0
    changed, effort = spread_change(floor, board, walk.undo, operation, old_after)
    new_values = board_values(floor, board)
    state.effort += effort + 20 + len(floor.jobs) // 2
    if state.effort >= state.next_offer and offer(sieve, board, new_values):
        state.next_offer = state.effort + state.offer_interval
    new_value = aim_value(walk.aim, new_values, board.loads)
    if new_value > bar:
        take_back(board, walk.undo, changed)
        relink(floor, board, old_choice, old_before)
        reorder(floor, board, operation)
    return new_value <= bar, new_values, new_value


@inline
def _estimate(
    floor: Floor, board: Board, walk: Walk, values: Values, move: Move, old_choice: int, old_after: int
) -> float:
    operation, old_machine = at(floor.options, old_choice).operation, at(floor.options, old_choice).machine
    step = at(board.steps, operation)
    first, final = operation, step.after
    left = Effect(-math.inf, 0.0, 0.0, 0)
    if move.choice != old_choice:
        left = effect_along(floor, board, walk.stakes, old_after, old_after)
    elif move.earlier:
        final = old_after
    else:
        first = old_after
    joined = effect_along(floor, board, walk.stakes, first, final)
    span = max(left.span, joined.span)
    if stake_of(walk.stakes, operation, IN_ALL).span_slack > 0:
        span = max(span, 0.0)
    flow, tardiness = (left.flow + joined.flow) / floor.job_count, left.tardiness + joined.tardiness
    board.loads[old_machine] += left.load
    board.loads[step.machine] += joined.load
    loads = load_values(floor, board.loads) if move.choice != old_choice or joined.load else values[3:6]
    times = (
        values[0] + max(span, TRUST * span),
        values[1] + max(flow, TRUST * flow),
        max(values[2] + max(tardiness, TRUST * tardiness), 0.0),
    )
    # Nothing tells which jobs would cross their due dates, so the count is taken to fall with tardiness.
    late = values[6] * (times[2] / values[2] if times[2] < values[2] else 1.0)
    guess = aim_value(walk.aim, times + loads + (late, values[7]), board.loads)
    board.loads[old_machine] -= left.load
    board.loads[step.machine] -= joined.load
    return guess
