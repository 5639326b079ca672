"""Many replays of one plan."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.decision.risk import REPLANNED_RUNS
from solver.model.plan import Plan
from solver.model.shop import DAY
from solver.model.shop_arrays import job_columns
from solver.search.arrays.replay import replay_arrays
from solver.search.kernels.schedule.records import NEVER, Array
from solver.search.kernels.schedule.replay import HELD_BACK, replay_all
from solver.search.variation import machine_variations

DRAWS_AT_ONCE = 100_000  # a kernel call of a few milliseconds


@dataclass(frozen=True)
class ReplanningParameters:
    """What is assumed of a shop that is replanned each morning."""

    days: float = 8  # after the first, in which replans win back two thirds of the waits
    surprises: float = 0.8  # by this share, new orders and stops widen the variation just after that day
    correlation: float = 0.3  # between the times of one order's steps, as public work logs have it


REPLANNING = ReplanningParameters()


class Replays(NamedTuple):
    """`completions` has a row for each replay. `blame` has one for each job: machines, then resources."""

    completions: Array
    blame: Array


class Replayer:
    """A plan made ready to be replayed. One thread may use it at a time."""

    def __init__(self, plan: Plan, *, replanned: bool = False) -> None:
        """If `replanned`, the plan's order holds for a day, and setups vary too."""
        self._plan, self._shop, self._is_replanned = plan, plan.shop, replanned
        self._arrays, self._replay = replay_arrays(plan)
        self._keep_decisive_waits()
        self._widening = np.ones(len(plan.start))
        if replanned:
            days = np.maximum((plan.start - plan.shop.now) / DAY - 1, 0)
            recovery = self._replay.planned["recovery"] = 1 - np.exp(-days / REPLANNING.days)
            self._widening += REPLANNING.surprises * (days > 0) * (1 - recovery)

    def sample(self, variation: float, runs: int, seed: int | np.random.SeedSequence) -> Replays:
        """Lognormal times. With one seed, a task has the same draws in every plan of a shop."""
        rng, size = np.random.default_rng(seed), len(self._shop.operations)
        variations = machine_variations(self._shop, variation)[self._plan.machine] * self._widening
        sigma = np.sqrt(np.log1p(variations**2))[:, None]
        replays, late = self._blank(runs)
        height = max(1, DRAWS_AT_ONCE // size)
        for first in range(0, runs, height):
            rows = replays.completions[first : first + height]
            factors = np.ones((len(rows), size, 2))
            varied = factors if self._is_replanned else factors[..., 1:]
            varied[:] = np.exp(sigma * self._normals(rng, varied.shape) - sigma**2 / 2)
            replay_all(self._arrays, self._replay, factors.reshape(len(rows), -1), rows, late, replays.blame)
        return replays

    def completions(self, factors: Array) -> Array:
        """Each job's completion if each run takes this many times as long as planned."""
        replays, late = self._blank(1)
        rows = np.column_stack([np.ones(len(factors)), factors]).reshape(1, -1)
        replay_all(self._arrays, self._replay, rows, replays.completions, late, replays.blame)
        return replays.completions[0]

    def _normals(self, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
        normals = rng.standard_normal(shape)
        if not self._is_replanned:
            return normals
        of_job = rng.standard_normal((len(normals), len(self._shop.jobs), 1))[:, self._arrays.tasks["job"]]
        return math.sqrt(1 - REPLANNING.correlation) * normals + math.sqrt(REPLANNING.correlation) * of_job

    def _blank(self, runs: int) -> tuple[Replays, Array]:
        shop, jobs = self._shop, len(self._shop.jobs)
        blame = np.zeros((jobs, len(shop.machines) + len(shop.resources)), np.int64)
        return Replays(np.empty((runs, jobs), np.int64), blame), np.zeros(jobs, np.int64)

    def _keep_decisive_waits(self) -> None:
        """Of the plan's waits for a unit of a pool, only those stay that decide a planned completion."""
        events = self._replay.events
        if (events["held_until"] == -NEVER).all():
            return
        as_planned = np.ones(len(self._shop.operations))
        planned = self.completions(as_planned)
        waits = np.where(events["cause"] == HELD_BACK, events["held_until"], -NEVER)
        causes, is_critical = events["cause"].tolist(), np.zeros(len(events), bool)
        for event in (2 * self._arrays.jobs["last"] + 1).tolist():
            while event >= 0 and not is_critical[event]:
                is_critical[event], event = True, causes[event]
        events["held_until"] = np.where(is_critical, waits, -NEVER)
        if (self.completions(as_planned) != planned).any():  # other work has left a unit free sooner
            events["held_until"] = waits


def expected_lateness(plan: Plan, variation: float) -> tuple[float, float]:
    """The late jobs, and the tardiness in the shop's unit, that a shop which is replanned can expect."""
    jobs = job_columns(plan.shop)
    late = Replayer(plan, replanned=True).sample(variation, REPLANNED_RUNS, 0).completions - jobs.due
    tardiness = (np.maximum(late, 0) * jobs.weight).sum() / REPLANNED_RUNS / plan.shop.unit_seconds
    return round(float((late > 0).sum()) / REPLANNED_RUNS, 9), round(float(tardiness), 6)
