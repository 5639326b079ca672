"""Winning back an order that no single move can save."""

from dataclasses import dataclass

import numpy as np

from solver.search.hybrid.children import hurried_starts
from solver.search.hybrid.local_search import Work
from solver.search.hybrid.parameters import Span
from solver.search.hybrid.strategies.priorities import Priorities
from solver.search.hybrid.worker import Worker
from solver.search.kernels.schedule.dispatching import RULED_OUT, Rule
from solver.search.kernels.schedule.records import CHOICE, ORDER, Array
from solver.search.rules import log_uniform


@dataclass(frozen=True)
class Expediting(Priorities):
    """A late order is put in ahead of the other work, and a short, cool run of annealing mends the rest.

    An order that just misses a weekend gains nothing until all of its tasks have moved.
    """

    lateness_factor: Span = (1.5, 8)
    noises: tuple[float, ...] = (0.0,)
    once_left: float = 0.7  # of the effort; before that, annealing alone still wins orders back
    most_late: int = 6  # orders; with more, annealing gains more in the same time
    pace: tuple[float, float] = (0.2, 1)  # the share of its time that the order is meant to take
    changeover_weight: tuple[float, float] = (0, 2)
    effort_per_task: Span = (5_000, 20_000)
    most_share: float = 0.1
    temperature: Span = (0.01, 0.04)  # in typical moves

    def run(self, worker: Worker) -> Work[None]:
        shared, search, scalarisation = worker.shared, worker.search, self.scalarisation(worker)
        encoding = worker.archive.encoding(shared.context.goal.top(worker.archive.values)).copy()
        starts, jobs = search.builder.starts_in_order(encoding), search.arrays.jobs
        done = search.schedule.steps["done"][jobs["last"]]
        odds = np.sqrt(np.maximum(done - jobs["due"], 0) * jobs["weight"])
        is_early = not shared.context.warm_start and shared.left > self.once_left * shared.budget
        if is_early or not 0 < np.count_nonzero(odds) <= self.most_late:
            return (yield from Priorities().run(worker))
        job = int(worker.rng.choice(len(jobs), p=odds / odds.sum()))
        hurried = self._hurried(worker, encoding, starts, job, done[job])
        effort = worker.effort(search.size * log_uniform(worker.rng, *self.effort_per_task), self.most_share)
        temperature = worker.sampler.unit(scalarisation) * log_uniform(worker.rng, *self.temperature)
        yield from search.anneal(hurried, scalarisation, temperature, effort)

    def _hurried(self, worker: Worker, encoding: Array, starts: Array, job: int, done: int) -> Array:
        builder, arrays, rng = worker.search.builder, worker.search.arrays, worker.rng
        rank, modes = hurried_starts(arrays, starts, job, done, rng.uniform(*self.pace)), arrays.modes
        if len(arrays.units):  # dispatching would deal out every crew afresh
            encoding[ORDER] = builder.workable(
                encoding[ORDER][np.argsort(rank[encoding[ORDER]], kind="stable")]
            )
            return encoding
        is_allowed = arrays.tasks["job"][modes["task"]] == job
        is_allowed[encoding[CHOICE]] = True
        surcharge = np.where(is_allowed, rng.random() * (modes["run"] + modes["setup"]), RULED_OUT)
        return builder.follow_rule(Rule(rank, 0.0, surcharge, rng.uniform(*self.changeover_weight), True))
