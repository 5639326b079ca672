"""Simulated annealing along the jobs' critical paths, for a weighted sum in a classic job shop.

Moves are accepted on their estimate alone, so none is decoded in vain and none is taken back.
"""

import math
from collections.abc import Set
from typing import NamedTuple

import numpy as np

from solver.search.kernels.archive.dominance import DominanceFilter, offer
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.moves.critical_path import KNOWN_RULES, Paths, retrace, trace_schedule, try_move
from solver.search.kernels.moves.job_tails import (
    DONE,
    DUE,
    LONGEST_HORIZON,
    MOST_HOPS,
    PER_SECOND,
    PER_SECOND_LATE,
    JobTails,
    estimate_shift,
    fits_in_lanes,
    retrace_tails,
)
from solver.search.kernels.moves.journal import Journal
from solver.search.kernels.moves.scalarisation import WEIGHT, scalar_value, zero_scalarisation
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.encoding import store_encoding
from solver.search.kernels.schedule.records import (
    FLOW,
    MAKESPAN,
    TARDINESS,
    Array,
    ScheduleState,
    ShopArrays,
    at,
    private,
    record,
    wide,
)
from solver.search.kernels.schedule.values import schedule_values

MOST_JOBS = 32  # with more, queues are long and the general annealer, which moves work further, does better
MOVES_PER_TEMPERATURE = 128
PROPOSAL_EFFORT, MOVE_EFFORT = 4, 20
HOPELESS = 9  # temperatures; a move that adds more is refused without a draw
EASED_SHARE = 0.7  # of the run, by when the due dates are the true ones
# `on_time_share` is the chance that the path of a job that is not late is looked at.
RUN = record(
    whole="length effort moves arcs makespan", real="first_temperature last_temperature least on_time_share"
)
# A job's due date, and by how much it is put off at the start of the run.
TARGET = record(whole="due ease")


@by_reference
class PathAnnealingState(NamedTuple):
    """One thread's annealer. `best` is the encoding with the least scalar value so far."""

    run: Array
    scalarisation: Array
    targets: Array
    best: Array
    paths: Paths
    job_tails: JobTails
    arcs: Array  # the critical tasks that wait for their machine
    seen: Array  # after which move each task was last found critical
    journal: Journal
    stream: Array

    @staticmethod
    def for_shop(arrays: ShopArrays, stream: Array) -> "PathAnnealingState":
        """Call `aim`, set the rest of `run` and load a schedule, before annealing."""
        size = len(arrays.tasks)
        return PathAnnealingState(
            private(1, RUN),
            zero_scalarisation(),
            private(len(arrays.jobs), TARGET),
            np.zeros((2, size), np.int32),
            Paths.for_shop(arrays),
            JobTails.for_shop(arrays),
            private(size, np.int32),
            private(size, np.int32),
            Journal.for_shop(arrays),
            stream,
        )

    def aim(self, arrays: ShopArrays, scalarisation: Array, ease: float) -> None:
        """Begin a run. Each job is due later at first, by `ease` times its own work."""
        jobs, tasks, weights = arrays.jobs, arrays.tasks, scalarisation[WEIGHT]
        per_second, late = weights[FLOW] / arrays.job_count, weights[TARDINESS] * jobs["weight"]
        prices = self.job_tails.prices[:, : len(jobs)]
        prices[PER_SECOND], prices[PER_SECOND_LATE] = per_second, late
        work = np.bincount(tasks["job"], arrays.modes["run"])
        self.targets["due"] = jobs["due"].clip(-LONGEST_HORIZON, LONGEST_HORIZON)
        self.targets["ease"] = ease * work
        self.scalarisation[:], self.seen[:], self.run[:] = scalarisation, 0, 0
        self.run["least"] = np.inf
        self.run["on_time_share"] = math.sqrt(per_second / (per_second + late.mean())) if per_second else 0


def suits_path_annealing(rules: Set[str], arrays: ShopArrays) -> bool:
    """Only `KNOWN_RULES`, no choice of machine, no baseline, and few enough jobs for a tail to each."""
    is_classic = rules <= KNOWN_RULES and len(arrays.modes) == len(arrays.tasks) and not arrays.movable
    return is_classic and 0 < len(arrays.jobs) <= MOST_JOBS and fits_in_lanes(arrays)


@kernel
def anneal_paths(
    arrays: ShopArrays,
    schedule: ScheduleState,
    annealing: PathAnnealingState,
    dominance: DominanceFilter,
    until: int,
) -> None:
    """Go on until the effort reaches `until`. The schedule keeps its links, but not its times."""
    run, nodes, size = annealing.run[0], annealing.paths.nodes, len(schedule.order)
    trace_schedule(arrays, schedule, annealing.paths)
    first, last, tries, temperature = size, size - 1, 0, 0.0
    while run.effort < until:
        if tries == 0:
            tries, temperature = MOVES_PER_TEMPERATURE, _cool(annealing)
        retrace(arrays, nodes, schedule.order, first, -1)
        retrace_tails(arrays, nodes, schedule.order, annealing.job_tails, last)
        _record(arrays, schedule, annealing, dominance)
        _find_arcs(arrays, annealing)
        run.effort += MOVE_EFFORT + (size - first + last) // 3
        first, last = size, -1
        while tries and last < 0:
            tries, run.effort = tries - 1, run.effort + PROPOSAL_EFFORT
            task, before, change = _propose(arrays, annealing)
            if _accepts(change, temperature, annealing.stream):
                choice = at(schedule.steps, task).mode
                first, last = try_move(arrays, schedule, nodes, annealing.journal, choice, before)


@inline
def _cool(annealing: PathAnnealingState) -> float:
    """Heat delays every job. With the true due dates all would be late, and none would be let wait."""
    run = annealing.run[0]
    cooled = run.effort / run.length
    for number in range(len(annealing.targets)):
        target = at(annealing.targets, number)
        annealing.job_tails.times[DUE, number] = target.due + target.ease * max(1 - cooled / EASED_SHARE, 0.0)
    return float(run.first_temperature * (run.last_temperature / run.first_temperature) ** cooled)


@inline
def _accepts(change: float, temperature: float, stream: Array) -> bool:
    return change <= 0 or (
        change < HOPELESS * temperature and change < -temperature * math.log(1.0 - fraction(stream))
    )


@inline
def _record(
    arrays: ShopArrays, schedule: ScheduleState, annealing: PathAnnealingState, dominance: DominanceFilter
) -> None:
    run, done = annealing.run[0], annealing.job_tails.times[DONE]
    for number in range(len(arrays.jobs)):
        last = at(arrays.jobs, number).last
        done[np.uint32(number)] = at(schedule.steps, last).done = at(annealing.paths.nodes, last).done
    values = schedule_values(arrays, schedule)
    run.makespan, value = values[MAKESPAN], scalar_value(annealing.scalarisation, values, schedule.loads)
    if value < run.least:
        run.least = value
        store_encoding(schedule, annealing.best)
        offer(dominance, schedule, values)


@inline
def _find_arcs(arrays: ShopArrays, annealing: PathAnnealingState) -> None:
    """The machine arcs on a longest path to each late job, to the last one, and to some of the others."""
    run, nodes, none, arcs = annealing.run[0], annealing.paths.nodes, len(annealing.seen), 0
    run.moves += 1
    moves, has_span = run.moves, annealing.scalarisation[WEIGHT, MAKESPAN] > 0
    for number in range(len(arrays.jobs)):
        task = wide(at(arrays.jobs, number).last)
        done = at(nodes, task).done
        if not (
            done > annealing.job_tails.times[DUE, np.uint32(number)]
            or (has_span and done == run.makespan)
            or fraction(annealing.stream) < run.on_time_share
        ):
            continue
        while task != none and at(annealing.seen, task) != moves:
            node = at(nodes, task)
            start = node.end - node.run
            by_job = at(nodes, node.job_before).done == start
            by_line = (node.before != none) & (at(nodes, node.before).end + node.setup == start)
            by_line &= (moves & 1 == 1) | (not by_job)
            annealing.seen[np.uint32(task)] = moves
            annealing.arcs[np.uint32(arcs)] = task
            arcs += by_line
            task = node.before if by_line else node.job_before if by_job else none
    run.arcs = arcs


@inline
def _propose(arrays: ShopArrays, annealing: PathAnnealingState) -> tuple[int, int, float]:
    """A task that waits for its machine goes earlier, or the one that it waits for goes later.

    Returns the task, what it is to come after, and the estimated change of the scalar value.
    """
    run, nodes, none = annealing.run[0], annealing.paths.nodes, len(annealing.seen)
    if not run.arcs:
        return 0, 0, math.inf
    draw = below(annealing.stream, 2 * run.arcs)
    last, later = wide(at(annealing.arcs, draw >> 1)), draw & 1 == 1
    first = wide(at(nodes, last).before)
    for _ in range(int(MOST_HOPS * fraction(annealing.stream) ** 3)):
        if later and at(nodes, last).after != none:
            last = wide(at(nodes, last).after)
        elif not later and at(nodes, first).before != none:
            first = wide(at(nodes, first).before)
    front, back = at(nodes, first), at(nodes, last)
    if front.after == last:
        may_wait_for_itself = front.job_after == last
    elif later:
        may_wait_for_itself = (
            front.job_after != none and back.end - back.run >= at(nodes, front.job_after).done
        )
    else:
        may_wait_for_itself = at(nodes, back.job_before).end - at(nodes, back.job_before).run >= front.end
    if may_wait_for_itself:
        return 0, 0, math.inf
    weights = annealing.scalarisation[WEIGHT]
    change, makespan = estimate_shift(
        nodes, annealing.job_tails, first, last, later, weights[FLOW] > 0, weights[MAKESPAN] > 0
    )
    change += weights[MAKESPAN] * (max(makespan, arrays.settled_makespan) - run.makespan)
    return (
        (first, last, change) if later else (last, -1 if front.before == none else wide(front.before), change)
    )
