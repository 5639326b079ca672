"""One score for each plan: how far it is from the best on each measure, scaled, weighted and added up."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.objectives import EXPECTED, MEASURES, OBJECTIVES, ON_PAPER

Floats = NDArray[np.float64]
ScaleName = Literal["shop", "range"]

SCALES: tuple[ScaleName, ...] = get_args(ScaleName)
MOVE_WEIGHT = 0.3  # by default, keeping to a baseline matters about as much as the makespan does


@dataclass(frozen=True, eq=False)
class Scale:
    """What makes hours and money comparable: for each measure, a best value and a yardstick.

    A plan's *excess* is its distance from `best` in yardsticks, and its *loss* the weighted sum of those.
    If the expected measures have yardsticks, their excesses take the place of that in tardiness.
    """

    name: ScaleName
    best: Floats
    yardstick: Floats

    @staticmethod
    def over(values: ArrayLike) -> "Scale":
        """The paper's scale: from the best of these plans to the worst."""
        rows = as_rows(values)
        if not len(rows):
            return Scale("range", np.zeros(len(MEASURES)), np.full(len(MEASURES), np.inf))
        spread = np.ptp(rows, axis=0)
        spread[ON_PAPER:] *= np.count_nonzero(spread[ON_PAPER:])  # together they run from 0 to 1
        return Scale("range", rows.min(axis=0), np.where(spread > 0, spread, np.inf))

    @property
    def expects(self) -> bool:
        """Whether lateness counts as it can be expected, and not as it is on paper."""
        return bool(np.isfinite(self.yardstick[ON_PAPER:]).any())

    def excess(self, values: ArrayLike) -> Floats:
        """A row for each plan. Rounded, so that a file which holds these gives the same scores."""
        excess = (as_rows(values)[:, : len(self.best)] - self.best) / self.yardstick
        if self.expects:
            excess[:, MEASURES.index("total_tardiness")] = excess[:, ON_PAPER:].sum(axis=1)
        return np.round(excess, 12) + 0.0

    def losses(self, values: ArrayLike, weights: Floats) -> Floats:
        """For each plan; the least wins."""
        return np.asarray((self.excess(values) * weights).sum(axis=1))

    def scores(self, values: ArrayLike, weights: Floats) -> Floats:
        """From 0 to 1 for each plan; the highest wins."""
        losses = self.losses(values, weights)
        if self.name == "range":
            return np.asarray(1 - losses / weights.sum())
        # No plan is the worst possible, so the loss has no top. This keeps its order, within 0 and 1.
        return np.asarray(1 / (1 + np.maximum(losses, 0)))


def weight_vector(
    weights: Mapping[str, float], objectives: Sequence[str] = OBJECTIVES, move_weight: float = 0.0
) -> Floats:
    """A weight for each measure. Those of `objectives` add up to 1, and `move_weight` comes on top."""
    for name in (*weights, *objectives):
        if name not in OBJECTIVES:
            raise ValueError(f'Unknown objective "{name}". Choose from: {", ".join(OBJECTIVES)}.')
    for name, weight in (*weights.items(), ("moves", move_weight)):
        if not (math.isfinite(weight) and weight >= 0):
            raise ValueError(f"The weight of {name} is {weight}. Give a number that is 0 or more.")
    vector = np.array([weights.get(name, 0.0) if name in objectives else 0.0 for name in MEASURES], float)
    if not vector.any():
        raise ValueError(f"Give a weight above 0 to at least one of: {', '.join(objectives)}.")
    vector /= vector.sum()
    vector[MEASURES.index("moved")] = move_weight
    return vector


def as_rows(values: ArrayLike) -> Floats:
    """Rows of `MEASURES`. Shorter rows, such as those of the six objectives alone, are filled up with 0."""
    rows = np.asarray(values, dtype=np.float64)
    if rows.size == 0:
        return np.empty((0, len(MEASURES)))
    if rows.ndim != 2 or not len(OBJECTIVES) <= rows.shape[1] <= len(MEASURES) or not np.isfinite(rows).all():
        raise ValueError(f"Each plan needs a finite number for each of: {', '.join(OBJECTIVES)}.")
    return (
        rows if rows.shape[1] == len(MEASURES) else np.pad(rows, ((0, 0), (0, len(MEASURES) - rows.shape[1])))
    )


def exchange_rate(scale: Scale, weights: Floats, gained: str, paid: str) -> float | None:
    """How much more of `paid` leaves the score as it is when `gained` falls by 1. None if either is free."""
    if scale.expects:  # the weight of tardiness goes to both of the expected measures
        weights = np.append(weights[:ON_PAPER], [weights[MEASURES.index("total_tardiness")]] * len(EXPECTED))
        gained = "expected_tardiness" if gained == "total_tardiness" else gained
    gain, price = ((weights / scale.yardstick)[MEASURES.index(name)] for name in (gained, paid))
    return float(gain / price) if gain and price else None
