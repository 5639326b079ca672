"""Searching for the plan on top."""

from dataclasses import dataclass

import numpy as np

from solver.search.draws import log_uniform
from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import Span
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.scalarisation import CAP, PENALTY
from solver.search.kernels.schedule.records import (
    LATE_JOBS,
    TARDINESS,
)


@dataclass(frozen=True)
class Priorities:
    """Annealing on the planner's weights, with penalties beyond the planner's limits."""

    noises: tuple[float, ...] = (0.0, 0.2, 0.6)  # on the weights; one is drawn
    limit_penalty: Span = (1, 10)  # in typical moves
    length: float = 2

    def run(self, worker: Worker) -> Work[None]:
        goal, sampler, rng = worker.shared.context.goal, worker.sampler, worker.rng
        scalarisation, limited = (
            sampler.given_weights(rng, goal.weights, rng.choice(self.noises)),
            np.isfinite(goal.limits),
        )
        scalarisation[CAP] = np.where(limited, goal.limits, 0)
        scalarisation[PENALTY] = (
            limited * sampler.move_penalties(scalarisation) * log_uniform(rng, *self.limit_penalty)
        )
        if goal.limits[LATE_JOBS] < 1:  # no tardiness is the same thing, and has a slope to follow
            scalarisation[PENALTY, TARDINESS] += scalarisation[PENALTY, LATE_JOBS] / sampler.step[TARDINESS]
            scalarisation[CAP, TARDINESS] = 0
        return worker.anneal(scalarisation, self.length)
