"""Every non-dominated plan found so far, kept apart from any population."""

import numpy as np

from solver.search.goal import Goal
from solver.search.kernels.front import RECENT, TIE, Front, Sieve, absorb
from solver.search.kernels.records import Array, private
from solver.search.thinning import thin_coarsely

# Bounds on plans × operations and on plans, which keep memory and the final verification in check.
MOST_ENTRIES = 6_000_000
MOST_PLANS = 50_000
LEAST_PLANS = 60
MOST_FINDS = 4_000


class Archive:
    """Threads read it during a generation; it changes only between generations."""

    def __init__(self, goal: Goal, operations: int, bounds: Array) -> None:
        self.goal = goal
        self.operations = operations
        self.capacity = min(max(MOST_ENTRIES // max(operations, 1), LEAST_PLANS), MOST_PLANS)
        self.front = Front.with_room(self.capacity, operations)
        # Of plans that tie on the objectives in play, keep the one that does best on the others.
        yardstick = np.maximum(np.abs(bounds), 1.0)
        yardstick[2] = max(yardstick[2], yardstick[3])
        self._blend = np.array([goal.in_play, ~goal.in_play / yardstick], float)

    def __len__(self) -> int:
        return int(self.front.size[0])

    @property
    def values(self) -> Array:
        """A row of six values for each plan, with times in seconds."""
        return self.front.values[: len(self)]

    def layout(self, plan: int) -> Array:
        """A view of the plan's layout, good until the archive next changes."""
        return self.front.layouts[self.front.shelf[plan]]

    def new_sieve(self) -> Sieve:
        """For one thread to gather its finds in."""
        recent = private((RECENT + 1) * (TIE + 1), float).reshape(-1, TIE + 1)
        recent[:] = np.inf
        finds = Front.with_room(min(self.capacity // 2, MOST_FINDS), self.operations)
        return Sieve(self.front.keys, self.front.size, finds, self._blend, recent)

    def add(self, values: Array, layouts: Array) -> None:
        """Add those of the plans that nothing dominates."""
        self.take(Front(self.front.keys, values, np.arange(len(values)), layouts, np.array([len(values)])))

    def take(self, finds: Front) -> None:
        """Like `add`, and empty `finds`."""
        done = 0
        while (done := absorb(self.front, self._blend, finds, done, np.empty(TIE + 1))) < finds.size[0]:
            self._make_room()
        finds.size[0] = 0

    def _make_room(self) -> None:
        keep = thin_coarsely(self.values, self.goal, self.capacity * 3 // 4)
        order = np.concatenate([keep, np.setdiff1d(np.arange(self.capacity), keep)])
        for column in (self.front.keys, self.front.values, self.front.shelf):
            column[:] = column[order]
        self.front.size[0] = len(keep)
