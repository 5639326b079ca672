"""What `solve` hands to an algorithm, and what it expects back."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from solver.model.baseline import Schedule
from solver.model.plan import Plan
from solver.search.archive import Archive
from solver.search.arrays.flat_shop import FlatShop
from solver.search.bounds import Bounds
from solver.search.budget import StopRule
from solver.search.goal import Goal

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class SearchContext:
    """Everything about one search that is not the algorithm's own."""

    flat: FlatShop
    goal: Goal
    bounds: Bounds
    archive: Archive
    stop_rule: StopRule
    warm_start: Sequence[Plan | Schedule]
    rng: np.random.Generator
    threads: int
    pool: ThreadPoolExecutor
    baseline: Schedule | None = None

    def on_threads(self, task: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
        """Run a task for each item at once, the first on this thread, and wait for them all."""
        first, *others = items
        futures = [self.pool.submit(task, item) for item in others]
        return [task(first), *(future.result() for future in futures)]


class Algorithm(Protocol):
    """A search that puts its plans into the context's archive."""

    fills_gaps: bool  # whether its encodings are meant for the paper's decoder

    def begin(self) -> None:
        """Find the first plans: at least one, however little time there is."""

    def advance(self) -> None:
        """Run one generation."""
