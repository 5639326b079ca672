"""Searching for the least makespan."""

from dataclasses import dataclass

from solver.search.hybrid.children import between
from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import Span
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT, zero_scalarisation
from solver.search.kernels.schedule.records import (
    MAKESPAN,
    MAX_WORKLOAD,
    WORKLOAD,
    Array,
)
from solver.search.rules import FOR_MAKESPAN, log_uniform


@dataclass(frozen=True)
class MemeticMakespan:
    """Tabu search from a child of the elite. The loads steer it, but only break ties among its results."""

    elite_size: int = 12
    steering_workload: Span = (0.2, 12)  # the weight of the mean load
    tie_workload: float = 0.1
    rule_tries: int = 20  # for the first members
    effort_per_pair: int = 1000  # times the square of the tasks
    most_share: float = 0.005

    def run(self, worker: Worker) -> Work[None]:
        shared, search = worker.shared, worker.search
        steering, acceptance = self._scalarisations(worker)
        elite = shared.elite_of(self, self.elite_size)
        if elite.is_full:
            encoding = between(*elite.parents(worker.rng), worker.rng)
        else:
            encoding = yield from search.tune_rule(shared.rules, FOR_MAKESPAN, acceptance, self.rule_tries)
        effort = worker.effort(self.effort_per_pair * search.size**2, self.most_share)
        encoding = yield from search.tabu(encoding, steering, acceptance, effort)
        worker.propose(elite, (search.tabu_state.state[0]["least"],), encoding)

    def _scalarisations(self, worker: Worker) -> tuple[Array, Array]:
        steering, acceptance, sampler = zero_scalarisation(), zero_scalarisation(), worker.sampler
        steering[WEIGHT, MAKESPAN] = acceptance[WEIGHT, MAKESPAN] = 1.0
        steering[WEIGHT, WORKLOAD] = log_uniform(worker.rng, *self.steering_workload) / sampler.machines
        acceptance[WEIGHT, WORKLOAD] = self.tie_workload / sampler.machines
        steering[CAP, MAX_WORKLOAD] = sampler.least[MAKESPAN] - worker.shared.context.bounds.grain
        steering[PENALTY, MAX_WORKLOAD] = worker.rng.random()
        return steering, acceptance
