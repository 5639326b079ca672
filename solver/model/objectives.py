"""The six objectives and the two counts beside them. Less is better in all."""

from collections.abc import Sequence
from typing import NamedTuple


class Objectives(NamedTuple):
    """A plan's values: times in the shop's time unit, cost in its currency."""

    makespan: float
    mean_flow_time: float
    total_tardiness: float
    total_workload: float
    max_workload: float
    cost: float


OBJECTIVES: tuple[str, ...] = Objectives._fields
COUNTS = ("late_jobs", "moved")
MEASURES = (*OBJECTIVES, *COUNTS)  # the columns of every array of plans' values
TIME_MEASURES = OBJECTIVES[:-1]


def objectives_from_seconds(values: Sequence[float], unit_seconds: int) -> Objectives:
    """Convert to the time unit, rounding off float noise so that equal plans compare equal."""
    *times, cost = values
    return Objectives._make([*(round(time / unit_seconds, 9) for time in times), round(cost, 6)])
