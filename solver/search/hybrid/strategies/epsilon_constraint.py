"""Searching the front's hollows, which no weighted sum reaches."""

from dataclasses import dataclass

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import TABU, Span
from solver.search.hybrid.worker import Worker
from solver.search.rules import log_uniform


@dataclass(frozen=True)
class EpsilonConstraint:
    """A search that must beat a known plan on one objective, and give up little on the others."""

    by_tabu: bool
    effort_per_pair: Span = (8, 80)  # for tabu search, times the square of the tasks
    most_share: float = 0.02

    def run(self, worker: Worker) -> Work[None]:
        scalarisation, search = worker.sampler.epsilon_constraint(worker.rng), worker.search
        if self.by_tabu:
            effort = worker.effort(
                search.size**2 * log_uniform(worker.rng, *self.effort_per_pair), self.most_share
            )
            start = worker.known_start(scalarisation)
            yield from search.tabu(start, scalarisation, scalarisation, effort, TABU.non_critical)
        else:
            yield from worker.anneal(scalarisation)
