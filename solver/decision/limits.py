"""Limits on a plan's measures, and the order of plans under them."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.decision.scoring import Floats, Scale, as_rows
from solver.model.objectives import MEASURES

ROUNDING = 1e-9  # of the values from which a limit is usually copied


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
    rows = as_rows(values)
    beyond = np.maximum(np.maximum(rows - upper, lower - rows) - ROUNDING, 0)
    return np.asarray((beyond / np.where(np.isfinite(scale.yardstick), scale.yardstick, 1)).sum(axis=1))


def best_first(scores: Floats, overshoots: Floats) -> NDArray[np.intp]:
    """Plans within the limits by score, then the others, nearest first. Ties keep their order."""
    return np.lexsort((-scores, overshoots))
