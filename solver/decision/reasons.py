"""Why a plan scores as it does, and how firm the choice is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.decision.ranking import Ranking
from solver.model.objectives import MEASURES, OBJECTIVES

_NOISE = 1e-12


@dataclass(frozen=True)
class WeightRange:
    """The range of a weight in which a plan wins.

    The plan scores highest while the weight is from `low` to `high`, the others keeping their ratios.

    `below` and `above` are the plans that take over past each end.
    """

    low: float
    high: float
    below: int | None
    above: int | None


@dataclass(frozen=True)
class Reason:
    """One objective's part in a plan's score.

    `share` is its part of all that the plan gives up. `holds` is None if no weight for it makes the plan win.
    """

    objective: str
    weight: float
    share: float
    value: float
    best: float
    holds: WeightRange | None

    @property
    def gives_up(self) -> float:
        """How much worse the plan is than the best one found on this objective."""
        return self.value - self.best


def explain_choice(ranking: Ranking, plan: int, measures: Sequence[str] = OBJECTIVES) -> tuple[Reason, ...]:
    """A reason for each of `measures`. The plan's rivals are those within the limits, if there are any."""
    rows, excess = ranking.values, ranking.scale.excess(ranking.values)
    vector, lead = ranking.weights / ranking.weights.sum(), excess - excess[plan]
    if ranking.within.any():
        lead[~ranking.within] = 0
    given_up = (excess[plan] - excess.min(axis=0)) * vector
    told = {"total_tardiness": "expected_tardiness"} if ranking.scale.expects else {}
    rows = rows[:, [MEASURES.index(told.get(name, name)) for name in MEASURES]]
    return tuple(
        Reason(
            told.get(name, name),
            weight=float(vector[column]),
            share=float(given_up[column] / given_up.sum()) if given_up.any() else 0.0,
            value=float(rows[plan, column]),
            best=float(rows[:, column].min()),
            holds=_weight_range(lead, vector, column),
        )
        for column, name in enumerate(MEASURES)
        if name in measures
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
