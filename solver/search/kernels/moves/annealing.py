"""Simulated annealing on any scalarisation and the whole model.

A move is drawn where the scalar value is most sensitive, then estimated, and then decoded for as long as
it may still be accepted.
"""

import math

from solver.search.kernels.archive.dominance import DominanceFilter, offer
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.moves.annealing_state import AnnealingState
from solver.search.kernels.moves.chaining import attach, detach
from solver.search.kernels.moves.estimation import estimate, looks_moved
from solver.search.kernels.moves.journal import keep, restart
from solver.search.kernels.moves.propagation import Cutoff, propagate, values_after
from solver.search.kernels.moves.proposals import NO_MOVE, Move, propose
from solver.search.kernels.moves.relinking import reorder, take_back, try_relink
from solver.search.kernels.moves.scalarisation import scalar_value
from solver.search.kernels.moves.sensitivity import (
    update_sensitivities,
    weigh_tasks,
)
from solver.search.kernels.random_stream import fraction
from solver.search.kernels.schedule.calendars import start_clock
from solver.search.kernels.schedule.encoding import store_encoding
from solver.search.kernels.schedule.records import (
    MAKESPAN,
    MOVED,
    NEVER,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)
from solver.search.kernels.schedule.timing import line_state, time_after
from solver.search.kernels.schedule.values import Values, schedule_values

# Effort is counted in tasks timed, so that a run repeats exactly on any computer.
PROPOSAL_EFFORT = 20
DECODE_EFFORT = 16
CHAINING_EFFORT = 30
REFRESH_EFFORT = 4  # for each task
MOVES_PER_TEMPERATURE = 32


@kernel
def anneal(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    dominance: DominanceFilter,
    until: int,
) -> None:
    """Go on until the effort reaches `until`."""
    given, progress = annealing.parameters[0], annealing.progress[0]
    values = schedule_values(arrays, schedule)
    value = scalar_value(annealing.scalarisation, values, schedule.loads)
    refreshed_at, progress.next_refresh = -1, 0
    while progress.effort < until:
        cooled = progress.effort / given.length
        temperature = given.first_temperature * (given.last_temperature / given.first_temperature) ** cooled
        for _ in range(MOVES_PER_TEMPERATURE):
            if refreshed_at != progress.accepted and progress.effort >= progress.next_refresh:
                _refresh(arrays, schedule, annealing, values)
                refreshed_at = progress.accepted
            bar = value - temperature * math.log(1.0 - fraction(annealing.stream))
            if _try_move(arrays, schedule, annealing, values, bar, given.cutoff_margin * temperature):
                new_values = values_after(arrays, schedule, annealing.journal, values)
                new_value = scalar_value(annealing.scalarisation, new_values, schedule.loads)
                if progress.effort >= progress.next_offer and (
                    given.offer_interval == 0 or new_value < progress.least
                ):
                    _offer(arrays, schedule, annealing, dominance)
                if new_value <= bar:
                    keep(schedule, annealing.journal)
                    values, value = new_values, new_value
                    progress.accepted += 1
                    if progress.effort >= progress.next_store:
                        _store_if_best(schedule, annealing, value)
                    continue
            take_back(arrays, schedule, annealing.journal)
    _store_if_best(schedule, annealing, value)


@inline
def _store_if_best(schedule: ScheduleState, annealing: AnnealingState, value: float) -> None:
    progress = annealing.progress[0]
    if value < progress.least:
        progress.least, progress.next_store = value, progress.effort + annealing.parameters[0].store_interval
        store_encoding(schedule, annealing.best)


@inline
def _offer(
    arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, dominance: DominanceFilter
) -> None:
    """With values worked out afresh, since running sums pick up rounding."""
    progress = annealing.progress[0]
    progress.effort += len(arrays.jobs) // 2
    if offer(dominance, schedule, schedule_values(arrays, schedule)):
        progress.next_offer = progress.effort + annealing.parameters[0].offer_interval


@inline
def _refresh(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, values: Values) -> None:
    progress = annealing.progress[0]
    update_sensitivities(
        arrays,
        schedule,
        annealing.sensitivities,
        annealing.notes,
        annealing.starts,
        values[MAKESPAN],
    )
    progress.span_price, progress.late_price = weigh_tasks(
        arrays, annealing.scalarisation, values, annealing.sensitivities, annealing.notes, annealing.odds
    )
    restart(schedule, annealing.journal)
    progress.effort += REFRESH_EFFORT * len(schedule.order)
    progress.next_refresh = progress.effort + annealing.parameters[0].refresh_interval * len(schedule.order)


@inline
def _try_move(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    values: Values,
    bar: float,
    margin: float,
) -> bool:
    """Make a move. False if it is unworkable or was given up as above `bar`; else it has been decoded."""
    progress, journal = annealing.progress[0], annealing.journal
    progress.effort += PROPOSAL_EFFORT
    move = propose(arrays, schedule, annealing)
    if move.before == NO_MOVE:
        return False
    task = wide(at(arrays.modes, move.choice).task)
    step = at(schedule.steps, task)
    old, old_after = at(arrays.modes, step.mode), wide(step.after)
    moved = values[MOVED] - (arrays.movable > 0 and looks_moved(arrays, schedule, task))
    try_relink(arrays, schedule, journal, move.choice, move.before)
    moved += arrays.movable > 0 and looks_moved(arrays, schedule, task)
    guess, apart = estimate(arrays, schedule, annealing, values, old, old_after, moved)
    is_blind = fraction(annealing.stream) < annealing.parameters[0].blind_share
    if guess > bar and not is_blind:
        return False
    if len(schedule.holds):
        detach(schedule, journal, task)
    if not reorder(arrays, schedule, journal, task):
        return False
    if at(arrays.modes, move.choice).crew >= 0:
        attach(
            arrays,
            schedule,
            journal,
            task,
            _wanted_start(arrays, schedule, annealing, move),
            annealing.starts,
            annealing.stream,
        )
        progress.effort += CHAINING_EFFORT
    allowance = math.inf if is_blind else bar - apart + margin
    cutoff = Cutoff(progress.effort, allowance, progress.span_price, progress.late_price)
    is_decoded, effort = propagate(
        arrays, schedule, journal, annealing.notes, annealing.sensitivities, cutoff
    )
    progress.effort += effort + DECODE_EFFORT
    return is_decoded


@inline
def _wanted_start(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, move: Move) -> int:
    """As soon as its machine allows or, half the time, up to a run later, to give way on its units."""
    if move.start != NEVER:
        return move.start
    mode = at(arrays.modes, move.choice)
    step = at(schedule.steps, mode.task)
    timing = time_after(
        arrays, mode, step.ready, line_state(arrays, schedule.steps, step.machine, step.before)
    )
    delay = int(mode.run * max(2 * fraction(annealing.stream) - 1, 0.0))
    return start_clock(arrays, at(arrays.machines, step.machine).calendar, timing.start) + delay
