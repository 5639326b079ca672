"""Searching for the least of one objective, where tabu search does not apply."""

from dataclasses import dataclass, replace

from solver.search.draws import log_uniform
from solver.search.hybrid.elite import Member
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
from solver.search.rules import OPENING_RULES

ALONG_CRITICAL_PATHS = replace(MOVES, critical_share=0.9, arc_share=0.4, cutoff_margin=0)


@dataclass(frozen=True)
class MemeticAnnealing:
    """Annealing from a child of the elite. One run settles early on which jobs wait, so many are mixed."""

    objective: int
    effort_per_pair: int = 3000  # times the square of the operations
    most_share: float = 0.03
    rule_tries: int = 20  # for the first members
    # Temperatures are in typical moves, times the number of jobs that a move affects to this power.
    job_exponent: float = 0.65
    first_temperature: float = 0.4
    child_temperature: Span = (0.1, 0.35)
    last_temperature: float = 0.035
    workload: Span = (0.03, 0.2)  # the weight of a move's workload, against that of its objective
    flow_for_span: Span = (0.001, 0.02)
    moves: MoveParameters = ALONG_CRITICAL_PATHS

    def run(self, worker: Worker) -> Work[None]:
        shared, search, scalarisation = worker.shared, worker.search, self._scalarisation(worker)
        if shared.elite.is_full:
            encoding, temperature = (
                shared.elite.child(worker.rng),
                log_uniform(worker.rng, *self.child_temperature),
            )
        else:
            encoding = yield from search.tune_rule(
                shared.rules, OPENING_RULES, scalarisation, self.rule_tries
            )
            temperature = self.first_temperature
        late, effort = (
            worker.archive.values[:, LATE_JOBS].min(),
            worker.effort(self.effort_per_pair * search.size**2, self.most_share),
        )
        affected = {MAKESPAN: 1, FLOW: worker.sampler.jobs, TARDINESS: max(late, 1)}[self.objective]
        cooling, temperature = self.last_temperature / temperature, temperature * affected**self.job_exponent
        encoding = yield from search.anneal(encoding, scalarisation, temperature, effort, cooling, self.moves)
        values = search.submit(encoding)
        worker.new_members.append(
            Member((values[self.objective], values[FLOW]), encoding, search.schedule.steps["before"].copy())
        )

    def _scalarisation(self, worker: Worker) -> Array:
        scalarisation, step = zero_scalarisation(), worker.sampler.step
        scalarisation[WEIGHT, WORKLOAD] = log_uniform(worker.rng, *self.workload) / step[WORKLOAD]
        scalarisation[WEIGHT, FLOW] = log_uniform(worker.rng, *self.flow_for_span) / step[FLOW]
        scalarisation[WEIGHT, self.objective] = 1 / step[self.objective]
        if self.objective == MAKESPAN:  # no shorter plan has a load above this
            scalarisation[CAP, MAX_WORKLOAD] = (
                worker.sampler.least[MAKESPAN] - worker.shared.context.bounds.grain
            )
            scalarisation[PENALTY, MAX_WORKLOAD] = worker.rng.random() / step[MAKESPAN]
        return scalarisation
