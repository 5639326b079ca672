"""Why a plan scores as it does, and how firm the choice is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.decision.scoring import scale_values, weight_vector
from solver.model.objectives import OBJECTIVES

_NOISE = 1e-12


@dataclass(frozen=True)
class WeightRange:
    """The plan scores highest while the weight is from `low` to `high`, the others keeping their ratios.

    `below` and `above` are the plans that take over past each end.
    """

    low: float
    high: float
    below: int | None
    above: int | None


@dataclass(frozen=True)
class Reason:
    """One objective's part in a plan's score. `holds` is None if no value of its weight makes it win."""

    objective: str
    weight: float
    points: float
    share: float
    value: float
    best: float
    holds: WeightRange | None

    @property
    def gives_up(self) -> float:
        """How much worse the plan is than the best one found on this objective."""
        return self.value - self.best


def explain_choice(
    values: ArrayLike,
    plan: int,
    weights: Mapping[str, float],
    objectives: Sequence[str] = OBJECTIVES,
    rivals: ArrayLike | None = None,
) -> tuple[Reason, ...]:
    """A reason for each objective; their points add up to the score of row `plan`.

    `rivals` marks the rows that could be chosen instead. Scores are scaled over all rows regardless.
    """
    rows, scaled, vector = np.asarray(values, float), scale_values(values), weight_vector(weights, objectives)
    lead = scaled[plan] - scaled
    if rivals is not None:
        lead[~np.asarray(rivals, dtype=bool)] = 0
    points = scaled[plan] * vector
    return tuple(
        Reason(
            name,
            weight=float(vector[column]),
            points=float(points[column]),
            share=float(points[column] / points.sum()) if points.any() else 0.0,
            value=float(rows[plan, column]),
            best=float(rows[:, column].min()),
            holds=_weight_range(lead, vector, column),
        )
        for column, name in enumerate(OBJECTIVES)
        if name in objectives
    )


def _weight_range(lead: NDArray[np.float64], vector: NDArray[np.float64], column: int) -> WeightRange | None:
    """The lead over each rival is a straight line in the weight, so each rival sets one bound."""
    others = np.where(np.arange(len(vector)) == column, 0, vector)
    at_one = lead[:, column]
    at_zero = lead @ others / others.sum() if others.any() else at_one
    loses_low, loses_high = at_zero < -_NOISE, at_one < -_NOISE
    if (loses_low & loses_high).any():
        return None
    crossing = np.divide(at_zero, at_zero - at_one, out=np.zeros(len(lead)), where=loses_low | loses_high)
    lows, highs = np.where(loses_low, crossing, -1), np.where(loses_high, crossing, 2)
    low, high = float(np.clip(lows.max(), 0, 1)), float(np.clip(highs.min(), 0, 1))
    if low > high + _NOISE:
        return None
    below = int(lows.argmax()) if loses_low.any() else None
    return WeightRange(low, high, below, int(highs.argmin()) if loses_high.any() else None)
