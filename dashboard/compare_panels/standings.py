"""The compared plans and their fronts, in one unit and on one scale."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dashboard.compare_panels.sides import Side
from solver.decision.comparison import common_scores, values_in
from solver.model.objectives import OBJECTIVES
from solver.model.plan import Plan


@dataclass(frozen=True)
class Standing:
    """A side's plan with its six `values` and `score`, and all the plans of its run."""

    name: str
    plan: Plan
    values: NDArray[np.float64]
    score: float
    front: NDArray[np.float64]
    front_scores: NDArray[np.float64]


def standings(sides: list[Side], weights: Mapping[str, float]) -> list[Standing]:
    """One for each side that has plans, in the units of the first."""
    solved = [(side.name, side.plan, side.view.result) for side in sides if side.plan and side.view.result]
    if not solved:
        return []
    reference = solved[0][1].shop
    searched = [name for name in OBJECTIVES if any(name in result.objectives for _, _, result in solved)]
    fronts = [values_in(result.plans, reference) for _, _, result in solved]
    shown = values_in([plan for _, plan, _ in solved], reference)
    *front_scores, scores = common_scores([*fronts, shown], {name: weights[name] for name in searched})
    return [
        Standing(name, plan, shown[side], float(scores[side]), fronts[side], front_scores[side])
        for side, (name, plan, _) in enumerate(solved)
    ]
