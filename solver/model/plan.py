"""A schedule for a shop."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.model.objectives import Objectives
from solver.model.shop import ROLES, Shop
from solver.model.shop_arrays import job_columns, look_up

PLAN_ARRAYS = ("machine", "setup_start", "start", "end", "sequence", "setup_end", *ROLES)


@dataclass(frozen=True, eq=False)
class Plan:
    """Where and when each operation runs. The arrays are read-only and follow `shop.operations`.

    `machine` holds positions in `shop.machines`. Times are seconds after time 0, and `start` is the
    run's start. `sequence` lists the operations so that each machine's stand in the order it does
    them, which times alone cannot tell when some take no time.

    `operator`, `setter` and `tool` hold positions in `shop.resources`, or -1. `setup_end` differs from
    `start` only where a setter is done early.
    """

    shop: Shop = field(repr=False)
    machine: NDArray[np.int32] = field(repr=False)
    setup_start: NDArray[np.int64] = field(repr=False)
    start: NDArray[np.int64] = field(repr=False)
    end: NDArray[np.int64] = field(repr=False)
    sequence: NDArray[np.int32] = field(repr=False)
    objectives: Objectives
    setup_end: NDArray[np.int64] = field(default_factory=lambda: np.empty(0, np.int64), repr=False)
    operator: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32), repr=False)
    setter: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32), repr=False)
    tool: NDArray[np.int32] = field(default_factory=lambda: np.empty(0, np.int32), repr=False)

    def __post_init__(self) -> None:
        nobody = np.broadcast_to(np.int32(-1), self.start.shape)
        for name, usual in (("setup_end", self.start), *((role, nobody) for role in ROLES)):
            if not (self.shop.resources and len(getattr(self, name))):
                object.__setattr__(self, name, usual)
        for name in PLAN_ARRAYS:
            getattr(self, name).flags.writeable = False

    @cached_property
    def late_jobs(self) -> int:
        """How many jobs are complete after their due date."""
        jobs = job_columns(self.shop)
        crew = [getattr(self, role)[jobs.last] for role in ROLES]
        wait = look_up(self.shop, jobs.last, self.machine[jobs.last], crew).wait
        return int((self.end[jobs.last] + wait > jobs.due).sum())
