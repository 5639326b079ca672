"""An aim turns a plan's values into one number for a local search to lower.

It is an array with a column for each measure and three rows: a price per unit, a cap, and a fine
per unit above the cap.
"""

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.records import MAX_WORKLOAD, MEASURE_COUNT, Array
from solver.search.kernels.timing import Values

PRICE, CAP, FINE = range(3)


def blank_aim() -> Array:
    """An aim that charges for nothing."""
    return np.zeros((3, MEASURE_COUNT))


@inline
def charge(aim: Array, objective: int, value: float) -> float:
    """What one objective's value costs."""
    return float(aim[PRICE, objective] * value + aim[FINE, objective] * max(value - aim[CAP, objective], 0.0))


@inline
def aim_value(aim: Array, values: Values, loads: Array) -> float:
    """Every machine above the cap on max workload is fined, so that relieving any one of them pays."""
    total = aim[PRICE, MAX_WORKLOAD] * values[4] + charge(aim, 0, values[0]) + charge(aim, 1, values[1])
    total += charge(aim, 2, values[2]) + charge(aim, 3, values[3]) + charge(aim, 5, values[5])
    total += charge(aim, 6, values[6]) + charge(aim, 7, values[7])
    if values[4] > aim[CAP, MAX_WORKLOAD]:
        for load in loads:
            total += aim[FINE, MAX_WORKLOAD] * max(load - aim[CAP, MAX_WORKLOAD], 0.0)
    return float(total)


@kernel
def best_for(aim: Array, values: Array) -> int:
    """The row of `values` that serves the aim best."""
    best, least = 0, 0.0
    for plan in range(len(values)):
        total = 0.0
        for objective in range(MEASURE_COUNT):
            total += charge(aim, objective, values[plan, objective])
        if plan == 0 or total < least:
            best, least = plan, total
    return best
