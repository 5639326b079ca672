"""Searching a shop that is small enough for many runs of annealing, with an elite of their results."""

from dataclasses import dataclass, replace

from solver.search.context import SearchContext
from solver.search.hybrid.children import between, of_whole_jobs, with_job_shifted
from solver.search.hybrid.elite import Elite
from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import MOVES, MoveParameters, Span
from solver.search.hybrid.worker import Worker
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT, zero_scalarisation
from solver.search.kernels.schedule.records import (
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    MAX_WORKLOAD,
    TARDINESS,
    WORKLOAD,
    Array,
)
from solver.search.rules import OPENING_RULES, log_uniform

ALONG_CRITICAL_PATHS = replace(MOVES, critical_share=0.9, arc_share=0.4, cutoff_margin=0)
# Runs by paths are fewer and longer with more tasks times jobs than this, or with less effort in all.
SHORT_RUN_TAILS, SHORT_RUN_BUDGET = 4000, 400_000_000


@dataclass(frozen=True)
class MemeticAnnealing:
    """Annealing from a child of the elite. One run settles early on which jobs wait, so many are mixed.

    With no `objective`, it follows the planner's weights.
    """

    objective: int | None
    by_paths: bool = False
    elite_size: int = 8
    effort_per_pair: int = 3000  # times the square of the tasks
    most_share: float = 0.03
    rule_tries: int = 20  # for the first members
    shift_chance: float = 0.4  # of a child with one parent; makespan cares for no single job
    whole_jobs_chance: float = 0.6  # of the others
    # Temperatures are in typical moves, times the number of jobs that a move affects to this power.
    job_exponent: float = 0.65
    first_temperature: float = 0.4
    child_temperature: Span = (0.1, 0.35)
    last_temperature: float = 0.035
    workload: Span = (0.03, 0.2)  # the weight of a move's workload, against that of its objective
    flow_for_span: Span = (0.001, 0.02)
    ease: tuple[float, float] = (0.05, 0.25)  # by paths: how much later a job is due at first, over its work
    moves: MoveParameters = ALONG_CRITICAL_PATHS

    def run(self, worker: Worker) -> Work[None]:
        shared, search, scalarisation = worker.shared, worker.search, self._scalarisation(worker)
        elite = shared.elite_of(self, self.elite_size)
        if elite.is_full:
            encoding, heat = self._child(worker, elite), log_uniform(worker.rng, *self.child_temperature)
        else:
            encoding = yield from search.tune_rule(
                shared.rules, OPENING_RULES, scalarisation, self.rule_tries
            )
            heat = self.first_temperature
        effort = worker.effort(self.effort_per_pair * search.size**2, self.most_share)
        cooling, temperature = self.last_temperature / heat, heat * self._unit(worker, scalarisation)
        if self.by_paths:
            encoding = yield from search.anneal_paths(
                encoding, scalarisation, temperature, effort, cooling, worker.rng.uniform(*self.ease)
            )
        else:
            encoding = yield from search.anneal(
                encoding, scalarisation, temperature, effort, cooling, self.moves
            )
        values = search.submit(encoding)
        value = scalarisation[WEIGHT] @ values if self.objective is None else values[self.objective]
        worker.propose(elite, (value, values[FLOW]), encoding)

    def _child(self, worker: Worker, elite: Elite) -> Array:
        (first, second), rng, builder = elite.parents(worker.rng), worker.rng, worker.search.builder
        if self.objective != MAKESPAN:
            if rng.random() < self.shift_chance:
                return with_job_shifted(first, builder, rng)
            if rng.random() < self.whole_jobs_chance:
                return of_whole_jobs(first, second, builder, rng)
        return between(first, second, rng)

    def _unit(self, worker: Worker, scalarisation: Array) -> float:
        sampler, late = worker.sampler, max(worker.archive.values[:, LATE_JOBS].min(), 1)
        affected = {MAKESPAN: 1, FLOW: sampler.jobs, TARDINESS: late}
        return (
            sum(
                scalarisation[WEIGHT, measure] * sampler.step[measure] * jobs**self.job_exponent
                for measure, jobs in affected.items()
                if self.objective in (None, measure)
            )
            or 1.0
        )

    def _scalarisation(self, worker: Worker) -> Array:
        if self.objective is None:
            return worker.sampler.given_weights(worker.rng, worker.shared.context.goal.weights, 0.0)
        scalarisation, step = zero_scalarisation(), worker.sampler.step
        if not self.by_paths:  # these lead across plateaus, which the other annealer crosses by its speed
            scalarisation[WEIGHT, WORKLOAD] = log_uniform(worker.rng, *self.workload) / step[WORKLOAD]
            scalarisation[WEIGHT, FLOW] = log_uniform(worker.rng, *self.flow_for_span) / step[FLOW]
        scalarisation[WEIGHT, self.objective] = 1 / step[self.objective]
        if self.objective == MAKESPAN:  # no shorter plan has a load above this
            scalarisation[CAP, MAX_WORKLOAD] = (
                worker.sampler.least[MAKESPAN] - worker.shared.context.bounds.grain
            )
            scalarisation[PENALTY, MAX_WORKLOAD] = worker.rng.random() / step[MAKESPAN]
        return scalarisation


def by_paths(objective: int | None, context: SearchContext, budget: float) -> MemeticAnnealing:
    """The annealer for classic job shops is fast enough for many hot runs, if the shop is small."""
    arrays = context.flat.arrays
    length = max(len(arrays.tasks) * len(arrays.jobs) / SHORT_RUN_TAILS, 1) * max(
        SHORT_RUN_BUDGET / max(budget, 1), 1
    )
    return MemeticAnnealing(
        objective,
        by_paths=True,
        elite_size=max(round(12 * min(context.threads, 3) / length), 4),
        effort_per_pair=200,
        most_share=min(0.002 * length, 0.03),
        first_temperature=0.55,
        child_temperature=(0.2, 0.5),
        last_temperature=0.06,
    )
