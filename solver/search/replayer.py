"""Many replays of one plan."""

import math
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan
from solver.search.arrays.replay import replay_arrays
from solver.search.kernels.schedule.records import NEVER, Array
from solver.search.kernels.schedule.replay import HELD_BACK, replay_all

DRAWS_AT_ONCE = 100_000  # a kernel call of a few milliseconds


def lognormal_factors(normals: Array, variation: float) -> Array:
    """Standard normal draws as factors with a mean of 1 and a standard deviation of `variation`."""
    sigma = math.sqrt(math.log1p(variation**2))
    return np.exp(sigma * normals - sigma**2 / 2)


class Replays(NamedTuple):
    """`completions` has a row for each replay. `blame` has one for each job: machines, then resources."""

    completions: Array
    blame: Array


class Replayer:
    """A plan made ready to be replayed. One thread may use it at a time."""

    def __init__(self, plan: Plan) -> None:
        self._shop = plan.shop
        self._arrays, self._replay = replay_arrays(plan)
        self._keep_decisive_waits()

    def sample(self, variation: float, runs: int, seed: int | np.random.SeedSequence) -> Replays:
        """Lognormal run times. With one seed, a task draws the same factors in every plan of a shop."""
        rng, size = np.random.default_rng(seed), len(self._shop.operations)
        replays, late = self._blank(runs)
        height = max(1, DRAWS_AT_ONCE // size)
        for first in range(0, runs, height):
            rows = replays.completions[first : first + height]
            factors = lognormal_factors(rng.standard_normal((len(rows), size)), variation)
            replay_all(self._arrays, self._replay, factors, rows, late, replays.blame)
        return replays

    def completions(self, factors: Array) -> Array:
        """Each job's completion if each run takes this many times as long as planned."""
        replays, late = self._blank(1)
        rows = np.array([factors], np.float64)
        replay_all(self._arrays, self._replay, rows, replays.completions, late, replays.blame)
        return replays.completions[0]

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
