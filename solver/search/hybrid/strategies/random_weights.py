"""Searching anywhere on the front's convex hull."""

from dataclasses import dataclass

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.worker import Worker


@dataclass(frozen=True)
class RandomWeights:
    """Annealing on a random weighted sum."""

    def run(self, worker: Worker) -> Work[None]:
        return worker.anneal(worker.sampler.random_weights(worker.rng))
