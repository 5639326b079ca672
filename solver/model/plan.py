"""A schedule for a shop."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.model.objectives import Objectives
from solver.model.shop import Shop


@dataclass(frozen=True, eq=False)
class Plan:
    """Where and when each operation runs. The arrays are read-only and follow `shop.operations`.

    `machine` holds positions in `shop.machines`. Times are seconds after time 0, and `start` is the
    run's start. `sequence` lists the operations so that each machine's stand in the order it does
    them, which times alone cannot tell when some take no time.
    """

    shop: Shop = field(repr=False)
    machine: NDArray[np.int32] = field(repr=False)
    setup_start: NDArray[np.int64] = field(repr=False)
    start: NDArray[np.int64] = field(repr=False)
    end: NDArray[np.int64] = field(repr=False)
    sequence: NDArray[np.int32] = field(repr=False)
    objectives: Objectives

    def __post_init__(self) -> None:
        for array in (self.machine, self.setup_start, self.start, self.end, self.sequence):
            array.flags.writeable = False

    @cached_property
    def late_jobs(self) -> int:
        """How many jobs are complete after their due date."""
        from solver.model.measure import count_late_jobs  # which itself builds plans

        return count_late_jobs(self)
