"""Where to search next."""

import numpy as np

from solver.search.brief import Brief
from solver.search.draws import log_uniform
from solver.search.floor import flatten
from solver.search.kernels.aims import CAP, FINE, PRICE, blank_aim
from solver.search.kernels.records import (
    COST,
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    MAX_WORKLOAD,
    MEASURE_COUNT,
    TARDINESS,
    WORKLOAD,
    Array,
)
from solver.search.kernels.timing import Values


class Compass:
    """Draws aims. Between generations, `survey` takes the front's measure again."""

    def __init__(self, brief: Brief) -> None:
        self.brief, self.in_play = brief, brief.goal.in_play
        floor = flatten(brief.shop).floor
        quickest = floor.options[floor.operations["first_option"]]
        self.typical_run = max(
            float((quickest["run"] + quickest["setup"]).sum()) / max(len(quickest), 1), 1.0
        )
        rate = float(floor.machines["rate"].mean()) or 1.0
        weight = float(floor.jobs["weight"].sum()) / max(len(floor.jobs), 1) or 1.0
        # What one typical operation's time does to each objective.
        self.step = np.append(
            self.typical_run * np.array([1, 1 / floor.job_count, weight, 1, 1, rate]), [1, 1]
        )
        self.machines, self.jobs = len(floor.machines), len(floor.jobs)
        self.least, self.spread = brief.bounds.values, self.step
        self.outlooks = brief.goal.outlooks

    def survey(self) -> None:
        """Take the least value and the range of each objective from the archive."""
        values = self.brief.archive.values
        self.least = values.min(axis=0)
        steps = (values.max(axis=0) - self.least) / self.step
        # An objective on which all plans agree, such as cost with no rates, must not set the temperature.
        self.spread = self.step * np.maximum(np.where(steps > 0, steps, steps[self.in_play].max()), 0.1)

    def unit(self, aim: Array) -> float:
        """What a typical move changes the aim by, which is the scale for temperatures."""
        return float((aim[PRICE] + 0.1 * aim[FINE]) @ self.step)

    def extreme(self, rng: np.random.Generator, objective: int) -> Array:
        """The least of one objective. A little weight on related ones leads across its plateaus."""
        aim = blank_aim()
        price = 1 / self.step[objective]
        # The others must weigh little by both measures: a single move, and the front's whole range.
        slight = np.minimum(1 / self.step, price * self.spread[objective] / self.spread)
        aim[PRICE] = log_uniform(rng, 0.001, 0.05) * rng.random(MEASURE_COUNT) * self.in_play * slight
        aim[PRICE, objective] = price
        if objective in (MAKESPAN, MAX_WORKLOAD):
            aim[PRICE, WORKLOAD] += price * log_uniform(rng, 0.3, 3) / self.machines
            aim[CAP, MAX_WORKLOAD] = self.least[objective] - self.brief.bounds.grain
            aim[FINE, MAX_WORKLOAD] = price * rng.random()
        if objective == MAKESPAN:
            aim[PRICE, FLOW] += price * log_uniform(rng, 0.02, 1)
        if objective == TARDINESS:
            per_second = price * self.step[TARDINESS] / self.typical_run
            aim[PRICE, FLOW] += per_second * self.jobs * log_uniform(rng, 0.001, 0.05)
            aim[PRICE, WORKLOAD] += per_second * log_uniform(rng, 0.005, 0.3)
        return aim

    def blend(self, rng: np.random.Generator) -> Array:
        """Random weights, often with a few objectives far ahead of the rest."""
        aim = blank_aim()
        shares = (rng.exponential(size=MEASURE_COUNT) ** rng.uniform(1, 2.5) + 0.002) * self.in_play
        aim[PRICE] = shares / shares.sum() / self.spread
        return aim

    def corner(self, rng: np.random.Generator) -> Array:
        """Beat a known plan on one objective and give up little on the others.

        Unlike weights, this reaches the plans that lie in the front's hollows.
        """
        aim, values = self.blend(rng), self.brief.archive.values
        aim[CAP] = values[rng.integers(len(values))]
        aim[FINE] = self.in_play * (aim[PRICE] @ self.step) / self.step * log_uniform(rng, 0.5, 3)
        pushed = rng.choice(self.in_play.nonzero()[0])
        aim[CAP, pushed] -= self.spread[pushed] * log_uniform(rng, 0.005, 0.1)
        aim[CAP] = np.maximum(aim[CAP], self.brief.bounds.values)
        return aim

    def around(self, rng: np.random.Generator, values: Array) -> Array:
        """Random weights, on a leash that keeps the search near these values."""
        aim = self.blend(rng)
        aim[CAP], aim[FINE] = values, 4 * self.in_play / self.spread
        return aim

    def shortest(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """For makespan: an aim that also steers by the loads, and a judge that only breaks ties by them."""
        aim, judge = blank_aim(), blank_aim()
        aim[PRICE, MAKESPAN] = judge[PRICE, MAKESPAN] = 1.0
        aim[PRICE, WORKLOAD], judge[PRICE, WORKLOAD] = (
            log_uniform(rng, 0.2, 12) / self.machines,
            0.1 / self.machines,
        )
        aim[CAP, MAX_WORKLOAD], aim[FINE, MAX_WORKLOAD] = (
            self.least[MAKESPAN] - self.brief.bounds.grain,
            rng.random(),
        )
        return aim, judge

    def level(self, rng: np.random.Generator) -> Array:
        """The least workload or cost under a cap on max workload, at times below the least so far."""
        aim, bounds = blank_aim(), self.brief.bounds
        aim[PRICE, [WORKLOAD, COST]] = (
            rng.random(2) * self.in_play[[WORKLOAD, COST]] + [1e-3, 0]
        ) / self.spread[[WORKLOAD, COST]]
        rise = -bounds.grain if rng.random() < 0.2 else rng.random() ** 1.5 * self.spread[MAX_WORKLOAD]
        aim[CAP, MAX_WORKLOAD] = max(
            (self.least[MAX_WORKLOAD] + rise) // bounds.grain * bounds.grain, bounds.values[MAX_WORKLOAD]
        )
        aim[FINE, MAX_WORKLOAD] = 10 * self.unit(aim) / self.typical_run
        return aim

    def holding_loads(self, rng: np.random.Generator, values: Values) -> Array:
        """Better times for the jobs, with workloads and cost no worse than these."""
        aim, loads = self.blend(rng), [WORKLOAD, MAX_WORKLOAD, COST]
        aim[PRICE, loads] *= 0.01
        aim[CAP] = values
        aim[FINE, loads] = (self.in_play * (aim[PRICE] @ self.step) / self.step)[loads] * log_uniform(
            rng, 3, 30
        )
        return aim

    def priorities(self, rng: np.random.Generator, wander: float) -> Array:
        """The planner's weights, shaken by `wander`, within the planner's limits."""
        goal = self.brief.goal
        aim, limited = self._weighted(rng, goal.weights, wander), np.isfinite(goal.limits)
        aim[CAP] = np.where(limited, goal.limits, 0)
        aim[FINE] = limited * (aim[PRICE] @ self.step) / self.step * log_uniform(rng, 1, 10)
        if goal.limits[LATE_JOBS] < 1:  # no tardiness is the same thing, and has a slope to follow
            aim[FINE, TARDINESS] += aim[FINE, LATE_JOBS] / self.step[TARDINESS]
            aim[CAP, TARDINESS] = 0
        return aim

    def outlook(self, rng: np.random.Generator) -> Array:
        """Weights that the planner might turn to: a preset's, or a mix of two."""
        first, second = self.outlooks[rng.integers(len(self.outlooks), size=2)]
        return self._weighted(rng, first + (second - first) * max(rng.uniform(-0.5, 0.5), 0), 0.2)

    def _weighted(self, rng: np.random.Generator, weights: Array, wander: float) -> Array:
        aim, scale = blank_aim(), self.brief.goal.shop_scale
        shaken = (weights + 0.001 * self.in_play) * np.exp(wander * rng.normal(size=MEASURE_COUNT))
        aim[PRICE] = shaken / (scale.yardstick if scale else self.spread)
        return aim

    def ignores_job_times(self) -> bool:
        """Whether makespan is the only objective in play that depends on the order of work."""
        return bool(self.in_play[MAKESPAN] and not self.in_play[[FLOW, TARDINESS]].any())
