"""The compared plans and their fronts, in one unit and on one scale."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dashboard.views.compare.sides import Side
from solver.decision.comparison import common_scale, values_in
from solver.decision.scoring import ScaleName, as_rows, weight_vector
from solver.model.baseline import moved_operations
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.search.result import scale_of


@dataclass(frozen=True)
class Standing:
    """A side's plan with its `values` and `score`, and all the plans of its run."""

    name: str
    plan: Plan
    values: NDArray[np.float64]
    score: float
    has_baseline: bool
    front: NDArray[np.float64]
    front_scores: NDArray[np.float64]


def standings(
    sides: list[Side], weights: Mapping[str, float], move_weight: float, scale_name: ScaleName
) -> list[Standing]:
    """One for each side that has plans, in the units of the first."""
    solved = [(side, side.plan, side.view.result) for side in sides if side.plan and side.view.result]
    if not solved:
        return []
    first, _, first_result = solved[0]
    reference = first_result.shop
    fronts = [values_in(side.view.values, result.shop, reference) for side, _, result in solved]
    shown = np.concatenate([values_in(_values(plan, side), plan.shop, reference) for side, plan, _ in solved])
    bounds = [values_in(as_rows([result.bounds]), result.shop, reference) for _, _, result in solved]
    own_scale = scale_of(first_result, scale_name, first.view.values)
    scale = common_scale(own_scale, np.concatenate(bounds), np.concatenate([*fronts, shown]))
    # Plans that were free to move everything would otherwise look as if they moved nothing.
    has_baseline = all(side.view.baseline for side, _, _ in solved)
    objectives = [name for _, _, result in solved for name in result.objectives]
    vector = weight_vector(weights, objectives, move_weight if has_baseline else 0.0)
    return [
        Standing(side.name, plan, values, float(score), has_baseline, front, scale.scores(front, vector))
        for (side, plan, _), values, score, front in zip(
            solved, shown, scale.scores(shown, vector), fronts, strict=True
        )
    ]


def _values(plan: Plan, side: Side) -> NDArray[np.float64]:
    baseline = side.view.baseline
    return value_rows([plan], [len(moved_operations(plan, baseline))] if baseline else ())
