"""Drawing the scalarisations that several strategies use."""

from dataclasses import dataclass

import numpy as np

from solver.search.arrays.flat_shop import crew_costs
from solver.search.context import SearchContext
from solver.search.hybrid.parameters import Span
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT, zero_scalarisation
from solver.search.kernels.schedule.records import COST, LATE_JOBS, MEASURE_COUNT, NEVER, TARDINESS, Array
from solver.search.rules import log_uniform


@dataclass(frozen=True)
class SamplerParameters:
    """How scalarisations are drawn."""

    least_spread: float = 0.1  # of the front on any measure, in typical moves
    penalty_felt: float = 0.1  # the share of moves that a penalty is taken to bear on
    sharpness: tuple[float, float] = (1, 2.5)  # the power of random weights; higher favours a few
    least_random_weight: float = 0.002
    least_given_weight: float = 0.001  # so that a measure with no weight still breaks ties
    cap_penalty: Span = (0.5, 3)  # in typical moves
    cap_push: Span = (0.005, 0.1)  # of the front's spread


class WeightSampler:
    """A source of scalarisations, in proportion to the front. `measure_front` keeps it up to date."""

    def __init__(self, context: SearchContext) -> None:
        self.context, self.in_play, self.parameters = context, context.goal.in_play, SamplerParameters()
        arrays = context.flat.arrays
        quickest = arrays.modes[arrays.tasks["first_mode"]]
        self.typical_run = max(
            float((quickest["run"] + quickest["setup"]).sum()) / max(len(quickest), 1), 1.0
        )
        seconds = max((arrays.modes["run"] + arrays.modes["setup"]).sum(), 1)
        rate = float(arrays.machines["rate"].mean() + crew_costs(arrays).sum() / seconds)
        weight = float(arrays.jobs["weight"].sum()) / max(len(arrays.jobs), 1) or 1.0
        # What a typical move does to each measure.
        self.step = np.append(
            self.typical_run * np.array([1, 1 / arrays.job_count, weight, 1, 1, rate or 1.0]), [1, 1]
        )
        # The share of moves that can touch each. A measure that hardly varies has a short yardstick and so a
        # huge weight, which must not set the temperature.
        self.reach = np.ones(MEASURE_COUNT)
        self.reach[[TARDINESS, LATE_JOBS]] = (arrays.jobs["due"] < NEVER).sum() / max(len(arrays.jobs), 1)
        self.reach[COST] = rate > 0
        self.machines, self.jobs = len(arrays.machines), len(arrays.jobs)
        self.least, self.spread = context.bounds.values, self.step

    def measure_front(self) -> None:
        """Take the least value and the range of each measure from the archive."""
        values = self.context.archive.values
        self.least = values.min(axis=0)
        steps = (values.max(axis=0) - self.least) / self.step
        # An objective on which all plans agree, such as cost with no rates, must not set the temperature.
        steps = np.where(steps > 0, steps, steps[self.in_play].max())
        self.spread = self.step * np.maximum(steps, self.parameters.least_spread)

    def unit(self, scalarisation: Array) -> float:
        """What a typical move changes the scalar value by, which is the scale for temperatures."""
        felt = scalarisation[WEIGHT] + self.parameters.penalty_felt * scalarisation[PENALTY]
        return float(felt @ (self.step * self.reach)) or 1.0

    def move_penalties(self, scalarisation: Array) -> Array:
        """For each measure, the penalty at which a typical move beyond its cap doubles a move's effect."""
        return (scalarisation[WEIGHT] @ (self.step * self.reach)) / self.step

    def random_weights(self, rng: np.random.Generator) -> Array:
        """Often with a few objectives far ahead of the rest."""
        scalarisation, given = zero_scalarisation(), self.parameters
        shares = rng.exponential(size=MEASURE_COUNT) ** rng.uniform(*given.sharpness)
        shares = (shares + given.least_random_weight) * self.in_play
        scalarisation[WEIGHT] = shares / shares.sum() / self.spread
        return scalarisation

    def given_weights(self, rng: np.random.Generator, weights: Array, noise: float) -> Array:
        """These weights on the goal's scale, each with lognormal noise."""
        scalarisation, scale = zero_scalarisation(), self.context.goal.shop_scale
        weights = (weights + self.parameters.least_given_weight * self.in_play) * (self.reach > 0)
        noisy = weights * np.exp(noise * rng.normal(size=MEASURE_COUNT))
        scalarisation[WEIGHT] = noisy / (scale.yardstick if scale else self.spread)
        return scalarisation

    def epsilon_constraint(self, rng: np.random.Generator) -> Array:
        """Caps at a known plan's values, and one a little under. Unlike weights, this reaches hollows."""
        scalarisation, values = self.random_weights(rng), self.context.archive.values
        scalarisation[CAP] = values[rng.integers(len(values))]
        scalarisation[PENALTY] = (
            self.in_play * self.move_penalties(scalarisation) * log_uniform(rng, *self.parameters.cap_penalty)
        )
        pushed = rng.choice(self.in_play.nonzero()[0])
        scalarisation[CAP, pushed] -= self.spread[pushed] * log_uniform(rng, *self.parameters.cap_push)
        scalarisation[CAP] = np.maximum(scalarisation[CAP], self.context.bounds.values)
        return scalarisation
