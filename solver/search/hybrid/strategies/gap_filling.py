"""Filling the front's gaps with the neighbours of good plans."""

from dataclasses import dataclass

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.scalarisation import CAP, PENALTY


@dataclass(frozen=True)
class GapFilling:
    """A short, cold run of annealing from any known plan, with penalties for straying from its values."""

    penalty: float = 4  # for the front's whole spread
    effort_per_task: int = 2000
    most_share: float = 0.002
    temperature: float = 0.05  # in typical moves

    def run(self, worker: Worker) -> Work[None]:
        archive, sampler = worker.archive, worker.sampler
        plan = int(worker.rng.integers(len(archive)))
        scalarisation = sampler.random_weights(worker.rng)
        scalarisation[CAP] = archive.values[plan]
        scalarisation[PENALTY] = self.penalty * sampler.in_play / sampler.spread
        effort = worker.effort(self.effort_per_task * worker.search.size, self.most_share)
        temperature = self.temperature * sampler.unit(scalarisation)
        yield from worker.search.anneal(archive.encoding(plan), scalarisation, temperature, effort)
