"""Local search on the mean of sampled run times (sample average approximation), drawn anew each round.

A sample is the shop's arrays with other run times, timed by the search's own kernel. That holds pins and
running work still, so it only stands in for the replay.
"""

from collections.abc import Callable

import numpy as np

from solver.risk.safer.moves import Moves
from solver.risk.safer.parameters import SAFER
from solver.risk.safer.queues import late_waits
from solver.search.kernels.schedule.encoding import load_encoding
from solver.search.kernels.schedule.records import (
    BEST_FIT,
    LATE_JOBS,
    ORDER,
    TARDINESS,
    UNITS,
    Array,
    ShopArrays,
)
from solver.search.plan_builder import PlanBuilder
from solver.search.replayer import lognormal_factors
from solver.search.yardsticks import shop_scale


class Descent:
    """An `encoding` that takes each move which lessens lateness in the samples and keeps the `ceilings`.

    `weights` and `ceilings` follow `MEASURES`, with times in seconds.
    """

    def __init__(
        self,
        builder: PlanBuilder,
        encoding: Array,
        variation: float,
        weights: Array,
        ceilings: Array,
        rng: np.random.Generator,
    ) -> None:
        self.encoding = encoding
        self._builder, self._variation, self._ceilings, self._rng = builder, variation, ceilings, rng
        self._moves = Moves(builder, rng)
        yardstick = shop_scale(builder.shop).yardstick
        in_orders = yardstick[LATE_JOBS] / yardstick
        self._per_late_second = SAFER.tardiness_weight * in_orders[TARDINESS]
        self._paper_weights = SAFER.priorities_weight * weights * in_orders
        self._paper_weights[LATE_JOBS] += SAFER.planned_weight
        self._free_units()
        self._planned = self.values(self.encoding)
        self._samples: list[ShopArrays] = []
        self._lateness: list[float] = []

    def values(self, encoding: Array) -> Array:
        """Its measures on paper."""
        return np.array(load_encoding(self._builder.arrays, self._builder.schedule, encoding))

    def run_round(self, interrupts: Callable[[], bool]) -> None:
        """Draw new samples, and try moves where they show late jobs waiting."""
        self._sort_by_start()
        self._samples, self._lateness, found = self._draw_samples(), [], []
        for sample in self._samples:
            self._lateness.append(self._lateness_in(sample, self.encoding))
            found.append(late_waits(sample, self._builder.schedule))
        waits = np.concatenate(found)
        if not len(waits):
            return
        drawn = self._rng.choice(waits, min(SAFER.moves, 2 * len(waits)), p=waits[:, 2] / waits[:, 2].sum())
        for waiting, ahead, _ in drawn.tolist():
            if interrupts():
                return
            if (moved := self._moves.propose(self.encoding, waiting, ahead)) is not None:
                self._try(moved)

    def _free_units(self) -> None:
        """Let a pool's units be chosen anew in each timing, as in a replay, unless that breaks a ceiling."""
        freed = self.encoding.copy()
        freed[UNITS:] = BEST_FIT
        if (self.values(freed) <= self._ceilings).all():
            self.encoding = freed

    def _sort_by_start(self) -> None:
        """So that a place in the order means a time. With resources that would change who is served first."""
        if not len(self._builder.arrays.units):
            order, starts = self.encoding[ORDER], self._builder.starts_in_order(self.encoding)
            self.encoding = self.encoding.copy()
            self.encoding[ORDER] = self._builder.workable(order[np.argsort(starts[order], kind="stable")])

    def _draw_samples(self) -> list[ShopArrays]:
        """In antithetic pairs: a run that is long in one is short in the other."""
        arrays, size, samples = self._builder.arrays, self.encoding.shape[1], []
        count = int(np.clip(SAFER.sampled_tasks // size, *SAFER.samples))
        for normals in self._rng.standard_normal((count // 2, size)):
            for factors in lognormal_factors(np.array([normals, -normals]), self._variation):
                modes = arrays.modes.copy()
                modes["run"] = np.rint(modes["run"] * factors[modes["task"]])
                samples.append(arrays._replace(modes=modes))
        return samples

    def _lateness_in(self, sample: ShopArrays, encoding: Array) -> float:
        values = load_encoding(sample, self._builder.schedule, encoding)
        return float(values[LATE_JOBS] + self._per_late_second * values[TARDINESS])

    def _try(self, encoding: Array) -> None:
        """Most moves fail, so each is dropped as soon as the first samples speak against it."""
        planned = self.values(encoding)
        on_paper = (planned - self._planned) @ self._paper_weights
        if on_paper > SAFER.hopeless or (planned > np.maximum(self._ceilings, self._planned)).any():
            return
        lateness, change = [], 0.0
        for count, (sample, before) in enumerate(zip(self._samples, self._lateness, strict=True), 1):
            lateness.append(self._lateness_in(sample, encoding))
            change += lateness[-1] - before
            is_worse = change >= 0 if 2 * count >= len(self._samples) else change > 0
            if (count == 2 and change > 2 * SAFER.hopeless) or (count % 4 == 0 and is_worse):
                return
        if change / len(lateness) + on_paper < 0:
            self.encoding, self._planned, self._lateness = encoding, planned, lateness
