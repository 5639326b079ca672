"""Searching where the planner might look next."""

from dataclasses import dataclass

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.worker import Worker


@dataclass(frozen=True)
class Presets:
    """Annealing on a preset's weights, or on a mix of two."""

    mix: tuple[float, float] = (-0.5, 0.5)  # the second's share; under 0 counts as none
    noise: float = 0.2

    def run(self, worker: Worker) -> Work[None]:
        outlooks, rng = worker.shared.context.goal.outlooks, worker.rng
        first, second = outlooks[rng.integers(len(outlooks), size=2)]
        weights = first + (second - first) * max(rng.uniform(*self.mix), 0)
        return worker.anneal(worker.sampler.given_weights(rng, weights, self.noise))
