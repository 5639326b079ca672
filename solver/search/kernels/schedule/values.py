"""A schedule's objectives and counts."""

import numpy as np

from solver.search.kernels.compiling import inline
from solver.search.kernels.schedule.records import (
    COST_UNITS,
    Array,
    ScheduleState,
    ShopArrays,
    at,
)

Values = tuple[float, float, float, float, float, float, float, float]


@inline
def schedule_values(arrays: ShopArrays, schedule: ScheduleState) -> Values:
    """The objectives and the counts, with times in seconds."""
    makespan, flow, tardiness = arrays.settled_makespan, arrays.settled_flow, arrays.settled_tardiness
    late = arrays.settled_late_jobs
    for job in arrays.jobs:
        done = at(schedule.steps, job.last).done
        makespan = max(makespan, done)
        flow += done - job.release
        tardiness += job.weight * max(done - job.due, 0)
        late += done > job.due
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
