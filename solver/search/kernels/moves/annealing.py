"""Simulated annealing on any scalarisation and the whole model.

A move is drawn where the scalar value is most sensitive, then estimated, and only then decoded.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.archive.dominance import DominanceFilter, offer
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.moves.propagation import UNDO, propagate, undo_propagation
from solver.search.kernels.moves.proposals import (
    NO_MOVE,
    Effect,
    effect_along,
    other_option,
    place_elsewhere,
    place_on_line,
)
from solver.search.kernels.moves.relinking import relink, reorder
from solver.search.kernels.moves.scalarisation import scalar_value, zero_scalarisation
from solver.search.kernels.moves.sensitivity import (
    IN_ALL,
    NOTE,
    SENSITIVITY,
    draw_critical,
    sensitivity_of,
    update_sensitivities,
    weigh_operations,
)
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.records import Array, ScheduleState, ShopArrays, private, record
from solver.search.kernels.schedule.timing import (
    Values,
    at,
    load_values,
    schedule_values,
    store_encoding,
    wide,
)

# Effort is counted in operations timed, so that a run repeats exactly on any computer.
PROPOSAL_EFFORT = 14
TRUST = 0.7  # in an estimated gain: other paths soon take over from the one that was shortened
CRITICAL_SHARE = 0.6  # of the moves; the rest take any operation
MACHINE_CHANGE_SHARE = 0.5  # of the moves of an operation that has a choice
MOVES_PER_TEMPERATURE = 32
DECODE_EFFORT = 20
REFRESH_EFFORT, REFRESH_INTERVAL = (
    3,
    8,
)  # for each operation: to update the sensitivities, and between updates
# `blind` is the share of moves decoded whatever their estimate.
ANNEALING = record(
    whole="effort length accepted next_refresh offer_interval next_offer",
    real="first_temperature last_temperature least blind",
)


class AnnealingState(NamedTuple):
    """One thread's annealer. `best` is the encoding with the least scalarisation value so far."""

    state: Array
    scalarisation: Array
    sensitivities: Array
    notes: Array
    odds: Array
    undo: Array
    best: Array
    stream: Array

    @staticmethod
    def for_shop(arrays: ShopArrays, stream: Array) -> "AnnealingState":
        """Set `state` and `scalarisation`, and load a schedule, before annealing."""
        size = len(arrays.operations)
        sensitivities = private(2 * size, SENSITIVITY).reshape(size, 2)
        notes, odds, undo = private(size, NOTE), private(size, float), private(size, UNDO)
        return AnnealingState(
            private(1, ANNEALING),
            zero_scalarisation(),
            sensitivities,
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
def anneal(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    dominance: DominanceFilter,
    until: int,
) -> None:
    """Go on until its effort reaches `until`."""
    state = annealing.state[0]
    values = schedule_values(arrays, schedule)
    value = scalar_value(annealing.scalarisation, values, schedule.loads)
    refreshed_at = -1
    while state.effort < until:
        cooled = state.effort / state.length
        temperature = state.first_temperature * (state.last_temperature / state.first_temperature) ** cooled
        for _ in range(MOVES_PER_TEMPERATURE):
            if refreshed_at != state.accepted and state.effort >= state.next_refresh:
                _refresh(arrays, schedule, annealing, values)
                refreshed_at = state.accepted
            bar = value - temperature * math.log(1.0 - fraction(annealing.stream))
            accepted, new_values, new_value = _try_move(arrays, schedule, annealing, dominance, values, bar)
            if accepted:
                values, value = new_values, new_value
                state.accepted += 1
                if value < state.least:
                    state.least = value
                    store_encoding(schedule, annealing.best)


@inline
def _refresh(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, values: Values) -> None:
    state = annealing.state[0]
    update_sensitivities(arrays, schedule, annealing.sensitivities, annealing.notes, values[0])
    weigh_operations(arrays, annealing.scalarisation, values, annealing.sensitivities, annealing.odds)
    state.effort += REFRESH_EFFORT * len(schedule.order)
    state.next_refresh = state.effort + REFRESH_INTERVAL * len(schedule.order)


@inline
def _propose(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState) -> Move:
    stream = annealing.stream
    if fraction(stream) < CRITICAL_SHARE and annealing.odds[len(annealing.odds) - 1] > 0:
        operation = draw_critical(annealing.odds, stream)
    else:
        operation = below(stream, len(schedule.order))
    details, current = at(arrays.operations, operation), at(schedule.steps, operation).option
    if details.option_end - details.first_option > 1 and fraction(stream) < MACHINE_CHANGE_SHARE:
        choice = other_option(arrays, operation, current, stream)
        return Move(
            choice,
            place_elsewhere(arrays, schedule, operation, at(arrays.options, choice).machine, stream),
            False,
        )
    before, earlier = place_on_line(schedule, operation, stream)
    return Move(wide(current), before, earlier)


@inline
def _try_move(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    dominance: DominanceFilter,
    values: Values,
    bar: float,
) -> tuple[bool, Values, float]:
    """Make a move and keep it if the scalarisation's value stays at or under `bar`."""
    state = annealing.state[0]
    state.effort += PROPOSAL_EFFORT
    move = _propose(arrays, schedule, annealing)
    if move.before == NO_MOVE:
        return False, values, 0.0
    operation = at(arrays.options, move.choice).operation
    step = at(schedule.steps, operation)
    old_choice, old_before, old_after = step.option, step.before, step.after
    relink(arrays, schedule, move.choice, move.before)
    guess = _estimate(arrays, schedule, annealing, values, move, old_choice, old_after)
    if (guess > bar and fraction(annealing.stream) >= state.blind) or not reorder(
        arrays, schedule, operation
    ):
        relink(arrays, schedule, old_choice, old_before)
        return False, values, 0.0
    changed, effort = propagate(arrays, schedule, annealing.undo, operation, old_after)
    new_values = schedule_values(arrays, schedule)
    state.effort += effort + DECODE_EFFORT + len(arrays.jobs) // 2
    if state.effort >= state.next_offer and offer(dominance, schedule, new_values):
        state.next_offer = state.effort + state.offer_interval
    new_value = scalar_value(annealing.scalarisation, new_values, schedule.loads)
    if new_value > bar:
        undo_propagation(schedule, annealing.undo, changed)
        relink(arrays, schedule, old_choice, old_before)
        reorder(arrays, schedule, operation)
    return new_value <= bar, new_values, new_value


@inline
def _estimate(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    values: Values,
    move: Move,
    old_choice: int,
    old_after: int,
) -> float:
    operation, old_machine = at(arrays.options, old_choice).operation, at(arrays.options, old_choice).machine
    step = at(schedule.steps, operation)
    first, final = operation, step.after
    left = Effect(-math.inf, 0.0, 0.0, 0)
    if move.choice != old_choice:
        left = effect_along(arrays, schedule, annealing.sensitivities, old_after, old_after)
    elif move.earlier:
        final = old_after
    else:
        first = old_after
    joined = effect_along(arrays, schedule, annealing.sensitivities, first, final)
    span = max(left.span, joined.span)
    if sensitivity_of(annealing.sensitivities, operation, IN_ALL).span_slack > 0:
        span = max(span, 0.0)
    flow, tardiness = (left.flow + joined.flow) / arrays.job_count, left.tardiness + joined.tardiness
    schedule.loads[old_machine] += left.load
    schedule.loads[step.machine] += joined.load
    loads = load_values(arrays, schedule.loads) if move.choice != old_choice or joined.load else values[3:6]
    times = (
        values[0] + max(span, TRUST * span),
        values[1] + max(flow, TRUST * flow),
        max(values[2] + max(tardiness, TRUST * tardiness), 0.0),
    )
    # Nothing tells which jobs would cross their due dates, so the count is taken to fall with tardiness.
    late = values[6] * (times[2] / values[2] if times[2] < values[2] else 1.0)
    guess = scalar_value(annealing.scalarisation, times + loads + (late, values[7]), schedule.loads)
    schedule.loads[old_machine] -= left.load
    schedule.loads[step.machine] -= joined.load
    return guess
