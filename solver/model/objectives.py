"""The six objectives, and the measures beside them. Less is better in all."""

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
EXPECTED = ("expected_late", "expected_tardiness")  # both are 0 in a search on exact times
MEASURES = (*OBJECTIVES, *COUNTS, *EXPECTED)  # the columns of an array of plans' values
ON_PAPER = len(MEASURES) - len(EXPECTED)  # the first so many are all that a search keeps
TIME_MEASURES = (*OBJECTIVES[:-1], "expected_tardiness")


def objectives_from_seconds(values: Sequence[float], unit_seconds: int) -> Objectives:
    """Convert to the time unit, rounding off float noise so that equal plans compare equal."""
    *times, cost = values
    return Objectives._make([*(round(time / unit_seconds, 9) for time in times), round(cost, 6)])
