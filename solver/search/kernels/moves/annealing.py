"""Simulated annealing on any scalarisation and the whole model.

A move is drawn where the scalar value is most sensitive, then estimated, and only then decoded.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.archive.dominance import DominanceFilter, offer
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.moves.chaining import attach, detach
from solver.search.kernels.moves.journal import Journal, keep, restart
from solver.search.kernels.moves.propagation import propagate
from solver.search.kernels.moves.proposals import (
    NO_MOVE,
    Effect,
    effect_along,
    looks_moved,
    other_option,
    place_at,
    place_elsewhere,
    place_in_baseline,
    place_on_line,
)
from solver.search.kernels.moves.relinking import reorder, take_back, try_relink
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
from solver.search.kernels.schedule.calendars import start_clock
from solver.search.kernels.schedule.crews import hold_of
from solver.search.kernels.schedule.encoding import store_encoding
from solver.search.kernels.schedule.records import (
    NEVER,
    ROLE_COUNT,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    private,
    record,
    wide,
)
from solver.search.kernels.schedule.timing import line_state, time_after
from solver.search.kernels.schedule.values import Values, load_values, schedule_values

# Effort is counted in operations timed, so that a run repeats exactly on any computer.
PROPOSAL_EFFORT = 14
DECODE_EFFORT = 20
CHAINING_EFFORT = 25
REFRESH_EFFORT = 3  # for each operation
MOVES_PER_TEMPERATURE = 32
# The whole numbers count progress; the real ones are `AnnealingParameters`, and `least` the best value.
ANNEALING = record(
    whole="effort length accepted next_refresh offer_interval next_offer",
    real="first_temperature last_temperature least blind trust "
    "critical_share option_share unit_share return_share refresh_interval",
)


class AnnealingState(NamedTuple):
    """One thread's annealer. `best` is the encoding with the least scalar value so far."""

    state: Array
    scalarisation: Array
    sensitivities: Array
    notes: Array
    starts: Array
    odds: Array
    journal: Journal
    best: Array
    stream: Array

    @staticmethod
    def for_shop(arrays: ShopArrays, stream: Array) -> "AnnealingState":
        """Set `state` and `scalarisation`, and load a schedule, before annealing."""
        size = len(arrays.operations)
        return AnnealingState(
            private(1, ANNEALING),
            zero_scalarisation(),
            private(2 * size, SENSITIVITY).reshape(size, 2),
            private(size, NOTE),
            private(size, np.int64),
            private(size, float),
            Journal.for_shop(arrays),
            np.zeros((arrays.encoding_rows, size), np.int32),
            stream,
        )


class Move(NamedTuple):
    """The option to take, and what to come after. `start` is when to join its units' chains, or `NEVER`."""

    choice: int
    before: int
    start: int


@kernel
def anneal(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    dominance: DominanceFilter,
    until: int,
) -> None:
    """Go on until the effort reaches `until`."""
    state = annealing.state[0]
    values = schedule_values(arrays, schedule)
    value = scalar_value(annealing.scalarisation, values, schedule.loads)
    refreshed_at, state.next_refresh = -1, 0
    while state.effort < until:
        cooled = state.effort / state.length
        temperature = state.first_temperature * (state.last_temperature / state.first_temperature) ** cooled
        for _ in range(MOVES_PER_TEMPERATURE):
            if refreshed_at != state.accepted and state.effort >= state.next_refresh:
                _refresh(arrays, schedule, annealing, values)
                refreshed_at = state.accepted
            bar = value - temperature * math.log(1.0 - fraction(annealing.stream))
            if not _try_move(arrays, schedule, annealing, values, bar):
                take_back(arrays, schedule, annealing.journal)
                continue
            state.effort += (
                propagate(arrays, schedule, annealing.journal) + DECODE_EFFORT + len(arrays.jobs) // 2
            )
            new_values = schedule_values(arrays, schedule)
            if state.effort >= state.next_offer and offer(dominance, schedule, new_values):
                state.next_offer = state.effort + state.offer_interval
            new_value = scalar_value(annealing.scalarisation, new_values, schedule.loads)
            if new_value > bar:
                take_back(arrays, schedule, annealing.journal)
                continue
            keep(schedule, annealing.journal)
            values, value = new_values, new_value
            state.accepted += 1
            if value < state.least:
                state.least = value
                store_encoding(schedule, annealing.best)


@inline
def _refresh(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, values: Values) -> None:
    state = annealing.state[0]
    update_sensitivities(
        arrays, schedule, annealing.sensitivities, annealing.notes, annealing.starts, values[0]
    )
    weigh_operations(arrays, annealing.scalarisation, values, annealing.sensitivities, annealing.odds)
    restart(schedule, annealing.journal)
    state.effort += REFRESH_EFFORT * len(schedule.order)
    state.next_refresh = state.effort + state.refresh_interval * len(schedule.order)


@inline
def _propose(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, operation: int) -> Move:
    stream, state = annealing.stream, annealing.state[0]
    details, step = at(arrays.operations, operation), at(schedule.steps, operation)
    choice = wide(step.option)
    if arrays.movable and fraction(stream) < state.return_share and looks_moved(arrays, schedule, operation):
        for old in range(details.first_option, details.option_end):
            if at(arrays.options, old).rank >= 0 and (
                at(arrays.options, choice).rank < 0 or fraction(stream) < 0.5
            ):
                choice = old
        if at(arrays.options, choice).rank >= 0:
            return Move(choice, place_in_baseline(arrays, schedule, choice), NEVER)
    if details.option_end - details.first_option > 1 and fraction(stream) < state.option_share:
        choice = other_option(arrays, operation, choice, stream)
        machine = at(arrays.options, choice).machine
        if machine == step.machine:  # only the crew changes
            return Move(choice, wide(step.before), NEVER)
        return Move(choice, place_elsewhere(arrays, schedule, operation, machine, stream), NEVER)
    if at(arrays.options, choice).crew >= 0 and fraction(stream) < state.unit_share:
        return _past_neighbour_on_unit(schedule, annealing, operation)
    return Move(choice, place_on_line(schedule, operation, stream), NEVER)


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
    before = place_at(schedule, operation, step.machine, at(schedule.steps, other).position + later)
    return Move(wide(step.option), before, at(annealing.starts, other) - 1 + later)


@inline
def _try_move(
    arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, values: Values, bar: float
) -> bool:
    """Relink one operation. True if the move is workable, and likely to stay at or under `bar`."""
    state, stream, journal = annealing.state[0], annealing.stream, annealing.journal
    state.effort += PROPOSAL_EFFORT
    if fraction(stream) < state.critical_share and annealing.odds[len(annealing.odds) - 1] > 0:
        operation = draw_critical(annealing.odds, stream)
    else:
        operation = below(stream, len(schedule.order))
    move, step = _propose(arrays, schedule, annealing, operation), at(schedule.steps, operation)
    if move.before == NO_MOVE:
        return False
    old_choice, old_after = wide(step.option), wide(step.after)
    was_moved = arrays.movable > 0 and looks_moved(arrays, schedule, operation)
    try_relink(arrays, schedule, journal, move.choice, move.before)
    moved = values[7] + (arrays.movable > 0 and looks_moved(arrays, schedule, operation)) - was_moved
    if (
        _estimate(arrays, schedule, annealing, values, old_choice, old_after, moved) > bar
        and fraction(stream) >= state.blind
    ):
        return False
    if len(schedule.holds):
        detach(schedule, journal, operation)
    if not reorder(arrays, schedule, journal, operation):
        return False
    option = at(arrays.options, move.choice)
    if option.crew >= 0:
        start = move.start
        if start == NEVER:
            timing = time_after(
                arrays, option, step.ready, line_state(arrays, schedule.steps, step.machine, step.before)
            )
            start = start_clock(arrays, at(arrays.machines, step.machine).calendar, timing.start)
            start += int(option.run * max(fraction(stream) - 0.5, 0.0) * 2)
        attach(arrays, schedule, journal, operation, start, annealing.starts, stream)
        state.effort += CHAINING_EFFORT
    return True


@inline
def _estimate(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    values: Values,
    old_choice: int,
    old_after: int,
    moved: float,
) -> float:
    """The scalar value after a relinking, from the changed stretches of line alone."""
    old, trust = at(arrays.options, old_choice), annealing.state[0].trust
    operation, step = wide(old.operation), at(schedule.steps, old.operation)
    new, first, final, left = (
        at(arrays.options, step.option),
        operation,
        wide(step.after),
        Effect(-math.inf, 0.0, 0.0, 0),
    )
    if new.machine != old.machine:
        left = effect_along(arrays, schedule, annealing.sensitivities, old_after, old_after)
    elif step.after >= 0 and at(schedule.steps, step.after).position < step.position:
        final = old_after
    elif step.after != old_after:
        first = old_after
    joined = effect_along(arrays, schedule, annealing.sensitivities, first, final)
    span = max(left.span, joined.span)
    if sensitivity_of(annealing.sensitivities, operation, IN_ALL).span_slack > 0:
        span = max(span, 0.0)
    flow, tardiness = (left.flow + joined.flow) / arrays.job_count, left.tardiness + joined.tardiness
    schedule.loads[old.machine] += left.load
    schedule.loads[step.machine] += joined.load
    loads = values[3:6]
    if step.option != old_choice or joined.load:
        crew_cost = schedule.totals[0].crew_cost + _crew_cost(arrays, new) - _crew_cost(arrays, old)
        loads = load_values(arrays, schedule.loads, crew_cost)
    times = (
        values[0] + max(span, trust * span),
        values[1] + max(flow, trust * flow),
        max(values[2] + max(tardiness, trust * tardiness), 0.0),
    )
    # Nothing tells which jobs would cross their due dates, so the count is taken to fall with tardiness.
    late = values[6] * (times[2] / values[2] if times[2] < values[2] else 1.0)
    guess = scalar_value(annealing.scalarisation, times + loads + (late, moved), schedule.loads)
    schedule.loads[old.machine] -= left.load
    schedule.loads[step.machine] -= joined.load
    return guess


@inline
def _crew_cost(arrays: ShopArrays, option: Record) -> float:
    if option.crew < 0:
        return 0.0
    crew = at(arrays.crews, option.crew)
    return float(option.setup * crew.setup_rate + option.run * crew.run_rate)
