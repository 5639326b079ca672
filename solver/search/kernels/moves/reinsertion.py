"""Taking a job out of the schedule and sending it through the shop again, sooner or later.

Giving up one large order can save several small ones, but only if all of its tasks go at once. The other
tasks keep their order and machines, so few of them count as moved.
"""

import math
from typing import NamedTuple

from solver.search.kernels.archive.dominance import DominanceFilter, offer
from solver.search.kernels.compiling import inline, kernel, routine
from solver.search.kernels.moves.annealing_state import AnnealingState
from solver.search.kernels.moves.scalarisation import scalar_value
from solver.search.kernels.moves.sensitivity import draw_critical, update_sensitivities, weigh_tasks
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.encoding import (
    append,
    clear,
    finish,
    store_encoding,
    try_at_end,
    units_in,
)
from solver.search.kernels.schedule.records import (
    BEST_FIT,
    CHOICE,
    MAKESPAN,
    NEVER,
    ORDER,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)
from solver.search.kernels.schedule.timing import part_ready
from solver.search.kernels.schedule.values import Values, schedule_values

DRAWS = 4  # of which the largest task is put off, or the latest job hurried
LONGEST_QUEUE = 4  # runs of its own, for which a task that is put off lets others pass
TASK_EFFORT = 4
_ANY_UNITS = (BEST_FIT, BEST_FIT, BEST_FIT)


class Passage(NamedTuple):
    """A job's way from task `first` on. That one joins its queue at `launch`.

    Each task lets others pass for `patience` times its run. With `any_mode`, it takes the one done soonest.
    """

    first: int
    launch: int
    patience: float
    any_mode: bool


@kernel
def reinsert_jobs(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: AnnealingState,
    dominance: DominanceFilter,
    until: int,
) -> None:
    """Keep each reinsertion that lowers the scalar value, in `annealing.best`, which must be loaded."""
    progress = annealing.progress[0]
    _keep(arrays, schedule, annealing, schedule_values(arrays, schedule))
    while progress.effort < until:
        passage = _draw(arrays, annealing)
        progress.effort += TASK_EFFORT * len(schedule.order)
        if not _is_linked(arrays, passage.first):
            values = _decode(arrays, schedule, annealing, passage)
            if scalar_value(annealing.scalarisation, values, schedule.loads) < progress.least:
                _keep(arrays, schedule, annealing, values)
                offer(dominance, schedule, values)


@routine
def _keep(arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, values: Values) -> None:
    sensitivities, notes = annealing.sensitivities, annealing.notes
    update_sensitivities(arrays, schedule, sensitivities, notes, annealing.starts, values[MAKESPAN])
    weigh_tasks(arrays, annealing.scalarisation, values, sensitivities, notes, annealing.odds)
    store_encoding(schedule, annealing.best)
    annealing.progress[0].least = scalar_value(annealing.scalarisation, values, schedule.loads)


@inline
def _draw(arrays: ShopArrays, annealing: AnnealingState) -> Passage:
    """Put off a long task that others wait for, or hurry a job that ends near or past its due date."""
    stream, starts, order = annealing.stream, annealing.starts, annealing.best[ORDER]
    puts_off, task, most = fraction(stream) < 0.5, 0, -math.inf
    for _ in range(DRAWS):
        if puts_off:
            drawn = draw_critical(annealing.odds, stream)
            merit = annealing.notes[drawn].price * at(arrays.modes, annealing.best[CHOICE, drawn]).run
        else:
            job = arrays.jobs[below(stream, len(arrays.jobs))]
            drawn, merit = wide(job.first), float(min(starts[job.last] - job.due, 0)) - fraction(stream)
        if merit > most:
            task, most = drawn, merit
    start, any_mode = starts[task], fraction(stream) < 0.5
    if not puts_off:
        launch = start - int(fraction(stream) ** 2 * (start - starts[order[0]]))
        return Passage(task, launch, fraction(stream) ** 3 * LONGEST_QUEUE, any_mode)
    launch = start + int(fraction(stream) ** 2 * (starts[order[len(order) - 1]] - start))
    return Passage(task, launch, fraction(stream) * LONGEST_QUEUE, any_mode)


@inline
def _is_linked(arrays: ShopArrays, first: int) -> bool:
    """Links would tie other jobs' places to this one's."""
    for task in range(first, arrays.jobs[arrays.tasks[first].job].last + 1):
        if arrays.tasks[task].first_link < arrays.tasks[task].link_end:
            return True
    return False


@inline
def _decode(
    arrays: ShopArrays, schedule: ScheduleState, annealing: AnnealingState, passage: Passage
) -> Values:
    """Merge the passage into the others' order, by the times at which they started."""
    encoding = annealing.best
    size = len(schedule.order)
    last = arrays.jobs[arrays.tasks[passage.first].job].last
    clear(arrays, schedule)
    moving, old = passage.first, 0
    turn = passage.launch if arrays.tasks[moving].job_before < 0 else NEVER - 1
    for position in range(size):
        while old < size and passage.first <= encoding[ORDER, old] <= last:
            old += 1
        if moving <= last and (old == size or turn <= annealing.starts[encoding[ORDER, old]]):
            task, choice, units = moving, wide(encoding[CHOICE, moving]), _ANY_UNITS
            choice = _soonest(arrays, schedule, task) if passage.any_mode else choice
            moving += 1
        else:
            task = wide(encoding[ORDER, old])
            choice, units, old = wide(encoding[CHOICE, task]), units_in(encoding, task), old + 1
        append(schedule, task, position, try_at_end(arrays, schedule, choice, units))
        if moving <= last and task == arrays.tasks[moving].job_before:
            mode = at(arrays.modes, encoding[CHOICE, moving])
            turn = max(
                part_ready(arrays, schedule.steps, mode) + int(passage.patience * mode.run), passage.launch
            )
    return finish(arrays, schedule)


@inline
def _soonest(arrays: ShopArrays, schedule: ScheduleState, task: int) -> int:
    """The time that a mode takes from others counts as much as the time until it is done."""
    details, best, least = at(arrays.tasks, task), 0, NEVER
    for choice in range(details.first_mode, details.mode_end):
        timing = try_at_end(arrays, schedule, choice, _ANY_UNITS)
        if timing.done + timing.busy < least:
            best, least = choice, timing.done + timing.busy
    return best
