"""Searching for the plan on top."""

from dataclasses import dataclass

import numpy as np

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import ANNEALING, SMALL_SHOP, Span
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT
from solver.search.kernels.schedule.records import (
    LATE_JOBS,
    MOVED,
    TARDINESS,
    Array,
)
from solver.search.rules import log_uniform


@dataclass(frozen=True)
class Priorities:
    """Annealing on the planner's weights, with penalties beyond the planner's limits."""

    noises: tuple[float, ...] = (0.0, 0.0, 0.2, 0.5)  # on the weights; one is drawn
    limit_penalty: Span = (1, 10)  # in typical moves
    # A late order is hard to win back once the rest has settled around it. So where lateness matters most,
    # the search does better, even by the true weights, if it takes lateness for dearer than it is.
    lateness_chance: float = 0.8
    lateness_factor: Span = (3, 20)
    late_order: Span = (0.2, 2)  # what it adds for being late at all, in typical moves' tardiness
    length: float = 2
    cooling: float = 0.04
    rule_effort: float = 4  # for the first start, as a multiple of the usual
    first_warmth: Span = (0.2, 0.6)
    warm_start_warmth: Span = (0.02, 0.1)

    def run(self, worker: Worker) -> Work[None]:
        scalarisation, shared = self.scalarisation(worker), worker.shared
        if worker.search.size < SMALL_SHOP:
            return (yield from worker.anneal(scalarisation))
        if worker.has_run(self):
            start, warmth = worker.known_start(scalarisation), ANNEALING.warmth
        else:
            start = yield from worker.best_start(scalarisation, afresh=False, rule_effort=self.rule_effort)
            warmth = self.first_warmth
        if shared.context.warm_start and not (worker.has_run(self) and worker.rng.random() < 0.5):
            warmth = self.warm_start_warmth
        yield from worker.anneal_from(start, scalarisation, self.length, warmth, self.cooling)

    def scalarisation(self, worker: Worker) -> Array:
        """The weights and limits for one run."""
        goal, sampler, rng = worker.shared.context.goal, worker.sampler, worker.rng
        scalarisation = sampler.given_weights(rng, goal.weights, rng.choice(self.noises))
        limited = np.isfinite(goal.limits)
        if (
            goal.shop_scale
            and not len(worker.search.arrays.expectation)
            and sampler.reach[TARDINESS]
            and goal.weights[:LATE_JOBS].argmax() == TARDINESS
            and rng.random() < self.lateness_chance
        ):
            scalarisation[WEIGHT, [TARDINESS, MOVED]] *= log_uniform(rng, *self.lateness_factor)
            typical_delay = scalarisation[WEIGHT, TARDINESS] * sampler.step[TARDINESS]
            scalarisation[WEIGHT, LATE_JOBS] += typical_delay * log_uniform(rng, *self.late_order)
        scalarisation[CAP] = np.where(limited, goal.limits, 0)
        scalarisation[PENALTY] = (
            limited * sampler.move_penalties(scalarisation) * log_uniform(rng, *self.limit_penalty)
        )
        if goal.limits[LATE_JOBS] < 1:  # no tardiness is the same thing, and has a slope to follow
            scalarisation[PENALTY, TARDINESS] += scalarisation[PENALTY, LATE_JOBS] / sampler.step[TARDINESS]
            scalarisation[CAP, TARDINESS] = 0
        return scalarisation
