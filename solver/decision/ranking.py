"""A run's plans in the order of one set of priorities and limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.decision.scoring import Floats, Scale, as_rows
from solver.model.objectives import MEASURES

ROUNDING = 1e-9  # of the values from which a limit is usually copied


@dataclass(frozen=True, eq=False)
class Ranking:
    """Scores and order for rows of `MEASURES`. `weights` and the limits have a value for each measure."""

    values: Floats
    scale: Scale
    weights: Floats
    upper: Floats = field(default_factory=lambda: limit_vector({}))
    lower: Floats = field(default_factory=lambda: limit_vector({}, -np.inf))

    @cached_property
    def scores(self) -> Floats:
        """Limits change no score."""
        return self.scale.scores(self.values, self.weights)

    @cached_property
    def _overshoot(self) -> Floats:
        return overshoot(self.values, self.scale, self.upper, self.lower)

    @property
    def within(self) -> NDArray[np.bool_]:
        """Which plans keep the limits."""
        return np.asarray(self._overshoot == 0)

    @cached_property
    def order(self) -> NDArray[np.intp]:
        """Positions, best first."""
        return best_first(self.scores, self._overshoot)


def limit_vector(limits: Mapping[str, float], unset: float = math.inf) -> Floats:
    """A limit for each measure. Raises `ValueError` for a name or number that makes no sense."""
    for name, limit in limits.items():
        if name not in MEASURES:
            raise ValueError(f"{name!r} is not an objective or a count. Limit one of {', '.join(MEASURES)}.")
        if math.isnan(limit):
            raise ValueError("Limits must be numbers.")
    return np.array([limits.get(name, unset) for name in MEASURES], float)


def overshoot(values: ArrayLike, scale: Scale, upper: Floats, lower: Floats | float = -math.inf) -> Floats:
    """How far each plan is outside the limits, in yardsticks: 0 if it is within them."""
    rows = as_rows(values)[:, : len(upper)]
    beyond = np.maximum(np.maximum(rows - upper, lower - rows) - ROUNDING, 0)
    return np.asarray((beyond / np.where(np.isfinite(scale.yardstick), scale.yardstick, 1)).sum(axis=1))


def best_first(scores: Floats, overshoots: Floats) -> NDArray[np.intp]:
    """Plans within the limits by score, then the others, nearest first. Ties keep their order."""
    return np.lexsort((-scores, overshoots))
