"""A scalarisation turns a plan's values into one number for a local search to lower.

It is an array with a column for each measure and three rows: a weight per unit, a cap, and a penalty
per unit above the cap.
"""

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.schedule.records import (
    COST,
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    MAX_WORKLOAD,
    MEASURE_COUNT,
    MOVED,
    TARDINESS,
    WORKLOAD,
    Array,
)
from solver.search.kernels.schedule.values import Values

WEIGHT, CAP, PENALTY = range(3)


def zero_scalarisation() -> Array:
    """A scalarisation that weighs nothing."""
    return np.zeros((3, MEASURE_COUNT))


@inline
def term(scalarisation: Array, objective: int, value: float) -> float:
    """What one measure's value adds."""
    return float(
        scalarisation[WEIGHT, objective] * value
        + scalarisation[PENALTY, objective] * max(value - scalarisation[CAP, objective], 0.0)
    )


@inline
def scalar_value(scalarisation: Array, values: Values, loads: Array) -> float:
    """Every machine above the cap on max workload is penalised, so that relieving any one of them pays."""
    total = (
        scalarisation[WEIGHT, MAX_WORKLOAD] * values[MAX_WORKLOAD]
        + term(scalarisation, MAKESPAN, values[MAKESPAN])
        + term(scalarisation, FLOW, values[FLOW])
    )
    total += (
        term(scalarisation, TARDINESS, values[TARDINESS])
        + term(scalarisation, WORKLOAD, values[WORKLOAD])
        + term(scalarisation, COST, values[COST])
    )
    total += term(scalarisation, LATE_JOBS, values[LATE_JOBS]) + term(scalarisation, MOVED, values[MOVED])
    if values[MAX_WORKLOAD] > scalarisation[CAP, MAX_WORKLOAD]:
        for load in loads:
            total += scalarisation[PENALTY, MAX_WORKLOAD] * max(load - scalarisation[CAP, MAX_WORKLOAD], 0.0)
    return float(total)


@kernel
def best_for(scalarisation: Array, values: Array) -> int:
    """The row of `values` that serves the scalarisation best."""
    best, least = 0, 0.0
    for plan in range(len(values)):
        total = 0.0
        for objective in range(MEASURE_COUNT):
            total += term(scalarisation, objective, values[plan, objective])
        if plan == 0 or total < least:
            best, least = plan, total
    return best
