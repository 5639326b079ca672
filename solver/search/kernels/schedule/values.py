"""A schedule's objectives and counts.

The tasks that stand as the baseline has them are, on each machine, a longest rising run of ranks.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.schedule.calendars import work_time
from solver.search.kernels.schedule.records import (
    COST_UNITS,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)

Values = tuple[float, float, float, float, float, float, float, float]


class Lateness(NamedTuple):
    """What a job adds to the tardiness, and what it would add with each second more."""

    tardiness: float
    slope: float


@inline
def lateness_of(arrays: ShopArrays, job: Record, done: int) -> Lateness:
    """If times vary, that is what can be expected, with a charge for being late at all."""
    on_paper = job.weight * max(done - job.due, 0)
    if job.spread:
        return _expected(arrays, job, done, on_paper)
    return Lateness(on_paper, job.weight * (done > job.due))


@routine
def _expected(arrays: ShopArrays, job: Record, done: int, on_paper: float) -> Lateness:
    expectation = arrays.expectation[0]
    slack = work_time(arrays, job.calendar, job.due - job.wait) - work_time(
        arrays, job.calendar, done - job.wait
    )
    # Student's t with two degrees of freedom: it has closed forms, and tails that are long enough.
    reach = math.sqrt(job.spread**2 + float(slack) ** 2)
    chance, density = (1 - slack / reach) / 2, job.spread**2 / (2 * reach**3)
    price = job.weight * expectation.pace
    return Lateness(
        on_paper + price * (reach - abs(slack)) / 2 + expectation.late_charge * chance,
        price * chance + expectation.late_charge * density,
    )


@routine
def delay_cost(arrays: ShopArrays, details: Record, done: int) -> float:
    """The tardiness that a task costs the orders still to come, which will want the time that it takes."""
    expectation = arrays.expectation[0]
    return float(
        details.delay_price
        * min(work_time(arrays, expectation.calendar, done) - expectation.opens, expectation.reach)
    )


@inline
def schedule_values(arrays: ShopArrays, schedule: ScheduleState) -> Values:
    """The objectives and the counts, with times in seconds."""
    makespan, flow, tardiness = arrays.settled_makespan, arrays.settled_flow, arrays.settled_tardiness
    late = arrays.settled_late_jobs
    for job in arrays.jobs:
        done = at(schedule.steps, job.last).done
        makespan = max(makespan, done)
        flow += done - job.release
        tardiness += lateness_of(arrays, job, done).tardiness
        late += done > job.due
    for task in range(len(arrays.tasks) if len(arrays.expectation) else 0):
        tardiness += delay_cost(arrays, at(arrays.tasks, task), at(schedule.steps, task).done)
    moved = arrays.movable - schedule.totals[0].in_order
    workload, heaviest, cost = load_values(arrays, schedule.loads, schedule.totals[0].crew_cost)
    return (
        float(makespan),
        flow / arrays.job_count,
        tardiness,
        workload,
        heaviest,
        cost,
        float(late),
        float(moved),
    )


@inline
def load_values(arrays: ShopArrays, loads: Array, crew_cost: float) -> tuple[float, float, float]:
    """Total workload, max workload and cost."""
    workload, heaviest, cost = 0, 0, arrays.fixed_cost + crew_cost / COST_UNITS
    for machine in range(len(loads)):
        workload += loads[machine]
        heaviest = max(heaviest, loads[machine])
        cost += loads[machine] * arrays.machines[machine].rate
    return float(workload), float(heaviest), float(np.rint(cost * 1e6)) / 1e6


@inline
def add_rank(piles: Array, count: int, rank: int) -> int:
    """One step of patience sorting. Returns the number of piles, which is the longest run so far."""
    if rank < 0:
        return count
    pile = count
    while pile > 0 and at(piles, pile - 1) > rank:
        pile -= 1
    piles[np.uint32(pile)] = rank
    return max(count, pile + 1)


@inline
def set_in_order(schedule: ScheduleState, machine: int, count: int) -> None:
    """Record a machine's count."""
    schedule.totals[0].in_order += count - schedule.in_order[machine]
    schedule.in_order[machine] = count


@routine
def count_in_order(arrays: ShopArrays, schedule: ScheduleState, machine: int) -> None:
    """Bring one machine's count up to date with its line and the blocks in between."""
    count, block, task = 0, wide(arrays.machines[machine].first_block), wide(schedule.first_on[machine])
    while True:
        until = arrays.machines[machine].block_end if task < 0 else at(schedule.steps, task).block
        while block < until:
            count, block = add_rank(schedule.spare, count, at(arrays.blocks, block).rank), block + 1
        if task < 0:
            return set_in_order(schedule, machine, count)
        step = at(schedule.steps, task)
        count, task = add_rank(schedule.spare, count, at(arrays.modes, step.mode).rank), step.after
