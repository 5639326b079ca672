"""Searching for low max workload: machines first, and the order of work afterwards."""

from dataclasses import dataclass

from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import TABU, Span
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT, zero_scalarisation
from solver.search.kernels.schedule.records import (
    COST,
    MAX_WORKLOAD,
    WORKLOAD,
    Array,
)
from solver.search.kernels.schedule.values import Values
from solver.search.rules import log_uniform


@dataclass(frozen=True)
class LoadLevelling:
    """The least workload or cost under a cap on max workload, then the best job times for those loads."""

    by_tabu: bool
    least_workload_weight: float = 1e-3
    record_chance: float = 0.2  # of a cap below the least max workload so far
    low_cap_bias: float = 1.5
    overload_penalty: float = 10  # in typical moves
    balancing_temperature: Span = (0.01, 0.08)  # in typical runs
    balancing_effort: Span = (2000, 8000)  # for each task
    balancing_share: float = 0.005
    held_weight: float = 0.01  # what is left of the loads' weights once they are capped
    held_penalty: Span = (3, 30)
    tabu_effort: Span = (5, 30)  # times the square of the tasks
    tabu_share: float = 0.01
    annealing_temperature: float = 0.02  # in typical moves
    annealing_length: int = 3  # times the balancing's effort

    def run(self, worker: Worker) -> Work[None]:
        sampler, search, rng = worker.sampler, worker.search, worker.rng
        capped = self._capped(worker)
        temperature = sampler.typical_run * log_uniform(rng, *self.balancing_temperature)
        effort = worker.effort(search.size * log_uniform(rng, *self.balancing_effort), self.balancing_share)
        encoding = yield from search.balance(worker.known_start(capped), capped, temperature, effort)
        holding = self._holding_loads(worker, search.submit(encoding))
        if self.by_tabu:
            effort = worker.effort(search.size**2 * log_uniform(rng, *self.tabu_effort), self.tabu_share)
            yield from search.tabu(encoding, holding, holding, effort, TABU.non_critical)
        else:
            temperature = self.annealing_temperature * sampler.unit(holding)
            yield from search.anneal(encoding, holding, temperature, self.annealing_length * effort)

    def _capped(self, worker: Worker) -> Array:
        scalarisation = zero_scalarisation()
        bounds = worker.shared.context.bounds
        sampler = worker.sampler
        rng = worker.rng
        totals = [WORKLOAD, COST]
        shares = rng.random(2) * sampler.in_play[totals] + [self.least_workload_weight, 0]
        scalarisation[WEIGHT, totals] = shares / sampler.spread[totals]
        is_record = rng.random() < self.record_chance
        rise = (
            -bounds.grain if is_record else rng.random() ** self.low_cap_bias * sampler.spread[MAX_WORKLOAD]
        )
        cap = (sampler.least[MAX_WORKLOAD] + rise) // bounds.grain * bounds.grain
        scalarisation[CAP, MAX_WORKLOAD] = max(cap, bounds.values[MAX_WORKLOAD])
        scalarisation[PENALTY, MAX_WORKLOAD] = (
            self.overload_penalty * sampler.unit(scalarisation) / sampler.typical_run
        )
        return scalarisation

    def _holding_loads(self, worker: Worker, values: Values) -> Array:
        sampler, loads = worker.sampler, [WORKLOAD, MAX_WORKLOAD, COST]
        scalarisation = sampler.random_weights(worker.rng)
        scalarisation[WEIGHT, loads] *= self.held_weight
        scalarisation[CAP] = values
        penalties = sampler.in_play * sampler.move_penalties(scalarisation)
        scalarisation[PENALTY, loads] = penalties[loads] * log_uniform(worker.rng, *self.held_penalty)
        return scalarisation
