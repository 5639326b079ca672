"""Searching for the ends of the front."""

from dataclasses import dataclass

import numpy as np

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import Span
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT, zero_scalarisation
from solver.search.kernels.schedule.records import (
    FLOW,
    MAKESPAN,
    MAX_WORKLOAD,
    MEASURE_COUNT,
    TARDINESS,
    WORKLOAD,
    Array,
)
from solver.search.rules import log_uniform


@dataclass(frozen=True)
class SingleObjective:
    """Annealing on each objective in turn. A little weight on related ones leads across its plateaus."""

    others: Span = (0.001, 0.05)
    workload_for_span: Span = (0.3, 3)
    flow_for_span: Span = (0.02, 1)
    flow_for_tardiness: Span = (0.001, 0.05)
    workload_for_tardiness: Span = (0.005, 0.3)
    length: float = 2
    restart_chance: float = (
        0.3  # the best plan may sit in a hollow that no move leaves, such as a night's delay
    )

    def run(self, worker: Worker) -> Work[None]:
        in_play = worker.sampler.in_play
        unproved = in_play & (worker.sampler.least > worker.shared.context.bounds.values + 1e-6)
        candidates = np.flatnonzero(unproved if unproved.any() else in_play)
        worker.turn += 1
        scalarisation = self._scalarisation(worker, candidates[worker.turn % len(candidates)])
        return worker.anneal(scalarisation, self.length, afresh=worker.rng.random() < self.restart_chance)

    def _scalarisation(self, worker: Worker, objective: int) -> Array:
        scalarisation, sampler, rng = zero_scalarisation(), worker.sampler, worker.rng
        weights, main = scalarisation[WEIGHT], 1 / sampler.step[objective]
        # The others must weigh little by both measures: a single move, and the front's whole range.
        slight = np.minimum(1 / sampler.step, main * sampler.spread[objective] / sampler.spread)
        weights[:] = log_uniform(rng, *self.others) * rng.random(MEASURE_COUNT) * sampler.in_play * slight
        weights[objective] = main
        if objective in (MAKESPAN, MAX_WORKLOAD):
            weights[WORKLOAD] += main * log_uniform(rng, *self.workload_for_span) / sampler.machines
            scalarisation[CAP, MAX_WORKLOAD] = sampler.least[objective] - worker.shared.context.bounds.grain
            scalarisation[PENALTY, MAX_WORKLOAD] = main * rng.random()
        if objective == MAKESPAN:
            weights[FLOW] += main * log_uniform(rng, *self.flow_for_span)
        if objective == TARDINESS:
            per_second = main * sampler.step[TARDINESS] / sampler.typical_run
            weights[FLOW] += per_second * sampler.jobs * log_uniform(rng, *self.flow_for_tardiness)
            weights[WORKLOAD] += per_second * log_uniform(rng, *self.workload_for_tardiness)
        return scalarisation
