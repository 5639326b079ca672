"""One score for each plan: its objectives scaled over a set of plans, weighted and added up."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.objectives import OBJECTIVES


def weight_vector(
    weights: Mapping[str, float], objectives: Sequence[str] = OBJECTIVES
) -> NDArray[np.float64]:
    """Six weights that add up to 1, with 0 for those left out of `weights` or of `objectives`."""
    for name in (*weights, *objectives):
        if name not in OBJECTIVES:
            raise ValueError(f'Unknown objective "{name}". Choose from: {", ".join(OBJECTIVES)}.')
    for name, weight in weights.items():
        if not (math.isfinite(weight) and weight >= 0):
            raise ValueError(f"The weight of {name} is {weight}. Give a number that is 0 or more.")
    vector = np.array([weights.get(name, 0.0) if name in objectives else 0.0 for name in OBJECTIVES], float)
    if not vector.any():
        raise ValueError(f"Give a weight above 0 to at least one of: {', '.join(objectives)}.")
    return np.asarray(vector / vector.sum())


def _as_rows(values: ArrayLike) -> NDArray[np.float64]:
    rows = np.asarray(values, dtype=np.float64)
    if rows.size == 0:
        return np.empty((0, len(OBJECTIVES)))
    if rows.ndim != 2 or rows.shape[1] != len(OBJECTIVES) or not np.isfinite(rows).all():
        raise ValueError(f"Each plan needs a finite number for each of: {', '.join(OBJECTIVES)}.")
    return rows


def scale_values(values: ArrayLike, scale_over: ArrayLike | None = None) -> NDArray[np.float64]:
    """1 for the best value in `scale_over` (by default `values` itself) and 0 for the worst.

    An objective on which all of those plans agree counts as 1.
    """
    rows = _as_rows(values)
    reference = rows if scale_over is None else _as_rows(scale_over)
    if not len(rows):
        return rows
    worst, spread = reference.max(axis=0), np.ptp(reference, axis=0)
    return np.asarray(np.divide(worst - rows, spread, out=np.ones_like(rows), where=spread > 0))


def score_plans(
    values: ArrayLike,
    weights: Mapping[str, float],
    objectives: Sequence[str] = OBJECTIVES,
    scale_over: ArrayLike | None = None,
) -> NDArray[np.float64]:
    """A score for each row of six values; the highest wins. Only `objectives` count."""
    return np.asarray((scale_values(values, scale_over) * weight_vector(weights, objectives)).sum(axis=1))
