"""Choosing which orders to give up and which to save."""

from dataclasses import dataclass

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import Span
from solver.search.hybrid.strategies.priorities import Priorities
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.reinsertion import TASK_EFFORT


@dataclass(frozen=True)
class Reinsertion(Priorities):
    """Whole jobs are put off or hurried, and a run of annealing then mends the details."""

    noises: tuple[float, ...] = (0.0,)
    tries_per_job: int = 40
    most_share: float = 0.15
    warmth: Span = (0.3, 2)
    length: float = 3

    def run(self, worker: Worker) -> Work[None]:
        search, scalarisation = worker.search, self.scalarisation(worker)
        if worker.has_run(self):
            start = worker.known_start(scalarisation)
        else:
            start = yield from worker.best_start(scalarisation, afresh=False, rule_effort=self.rule_effort)
        effort = worker.effort(
            self.tries_per_job * len(search.arrays.jobs) * TASK_EFFORT * search.size, self.most_share
        )
        encoding = yield from search.reinsert(start, scalarisation, effort)
        yield from worker.anneal_from(encoding, scalarisation, self.length, self.warmth, self.cooling)
