"""Every non-dominated plan found so far, kept apart from any population."""

from collections.abc import Sequence

import numpy as np

from solver.search.goal import Goal
from solver.search.kernels.archive.dominance import RECENT, TIE, DominanceFilter, Front, absorb, drop_flagged
from solver.search.kernels.schedule.records import LATE_JOBS, TARDINESS, UNITS, WORKLOAD, Array, private
from solver.search.thinning import thin_coarsely

# Bounds on plans × tasks and on plans, which keep memory and the final verification in check.
MOST_ENTRIES = 6_000_000
MOST_PLANS = 50_000
LEAST_PLANS = 60
MOST_FINDS = 4_000


class Archive:
    """The non-dominated plans found so far. Threads read it; it changes only between generations."""

    def __init__(self, goal: Goal, tasks: int, bounds: Array, rows: int = UNITS) -> None:
        self.goal = goal
        self.tasks, self.rows = tasks, rows
        self.capacity = min(max(MOST_ENTRIES * UNITS // max(tasks * rows, 1), LEAST_PLANS), MOST_PLANS)
        self.front = Front.with_room(self.capacity, tasks, rows)
        # Of plans that tie on the objectives in play, keep the one that does best on the others.
        yardstick = np.maximum(np.abs(bounds), 1.0)
        yardstick[TARDINESS] = max(yardstick[TARDINESS], yardstick[WORKLOAD])
        yardstick[LATE_JOBS:] = np.inf
        self._blend = np.array([goal.in_play, ~goal.in_play / yardstick], float)

    def __len__(self) -> int:
        return int(self.front.size[0])

    @property
    def values(self) -> Array:
        """A row of values for each plan, with times in seconds."""
        return self.front.values[: len(self)]

    def encoding(self, plan: int) -> Array:
        """A view of the plan's encoding, good until the archive next changes."""
        return self.front.encodings[self.front.storage[plan]]

    def new_filter(self) -> DominanceFilter:
        """For one thread to gather its finds in."""
        recent = private((RECENT + 1) * (TIE + 1), float).reshape(-1, TIE + 1)
        recent[:] = np.inf
        finds = Front.with_room(min(self.capacity, MOST_FINDS), self.tasks, self.rows)
        return DominanceFilter(
            self.front.keys, self.front.size, finds, np.zeros(self.capacity, bool), self._blend, recent
        )

    def add(self, values: Array, encodings: Array) -> None:
        """Add those of the plans that nothing dominates."""
        batch = Front(self.front.keys, values, np.arange(len(values)), encodings, np.array([len(values)]))
        self._absorb(batch, 0)

    def take(self, filters: Sequence[DominanceFilter]) -> None:
        """Add and clear the filters' finds. Each must have been through `mark_beaten`."""
        drop_flagged(self.front, np.any([dominance.beaten[: len(self)] for dominance in filters], axis=0))
        first_rival = len(self)  # the filters have compared their finds with all before this
        for dominance in filters:
            first_rival = self._absorb(dominance.finds, first_rival)
            dominance.finds.size[0] = 0

    def _absorb(self, batch: Front, first_rival: int) -> int:
        done, key = 0, np.empty(TIE + 1)
        while (done := absorb(self.front, first_rival, self._blend, batch, done, key)) < batch.size[0]:
            self._make_room()
            first_rival = 0
        return first_rival

    def _make_room(self) -> None:
        keep = thin_coarsely(self.values, self.goal, self.capacity * 3 // 4)
        drop_flagged(self.front, np.isin(np.arange(len(self)), keep, invert=True))
