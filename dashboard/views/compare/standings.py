"""The compared plans and their fronts, in one unit and on one scale."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dashboard.scenario.risk import risk_of
from dashboard.views.compare.sides import Side
from solver.decision.comparison import common_scale, values_in
from solver.decision.risk import Risk
from solver.decision.scoring import ScaleName, as_rows, weight_vector
from solver.model.baseline import moved_operations
from solver.model.objectives import MEASURES, ON_PAPER
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.search.result import scale_of


@dataclass(frozen=True)
class Standing:
    """A side's plan with its `values` and `score`, and all the plans of its run.

    With `is_expected`, every side was ranked on the lateness to be expected, and is scored on it here."""

    name: str
    plan: Plan
    values: NDArray[np.float64]
    score: float
    has_baseline: bool
    front: NDArray[np.float64]
    front_scores: NDArray[np.float64]
    risk: Risk | None
    is_expected: bool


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
    risks = [risk_of(plan, side.view.state.variation) for side, plan, _ in solved]
    is_expected = all(risks) and all(
        side.view.has_expected and not side.view.has_other_variation for side, _, _ in solved
    )
    shown = np.concatenate(
        [
            values_in(_values(plan, side, risk), plan.shop, reference)
            for (side, plan, _), risk in zip(solved, risks, strict=True)
        ]
    )
    bounds = [values_in(as_rows([result.bounds]), result.shop, reference) for _, _, result in solved]
    own_scale = scale_of(first_result, scale_name, first.view.values)
    scale = common_scale(own_scale, np.concatenate(bounds), np.concatenate([*fronts, shown]))
    if not is_expected:
        scale = replace(
            scale, yardstick=np.where(np.arange(len(MEASURES)) < ON_PAPER, scale.yardstick, np.inf)
        )
    # Plans that were free to move everything would otherwise look as if they moved nothing.
    has_baseline = all(side.view.baseline for side, _, _ in solved)
    objectives = [name for _, _, result in solved for name in result.objectives]
    vector = weight_vector(weights, objectives, move_weight if has_baseline else 0.0)
    return [
        Standing(
            side.name,
            plan,
            values,
            float(score),
            has_baseline,
            front,
            scale.scores(front, vector),
            risk,
            is_expected,
        )
        for (side, plan, _), values, score, front, risk in zip(
            solved, shown, scale.scores(shown, vector), fronts, risks, strict=True
        )
    ]


def _values(plan: Plan, side: Side, risk: Risk | None) -> NDArray[np.float64]:
    """With exact times, the lateness to be expected is that on paper."""
    late, tardiness = float(plan.late_jobs), plan.objectives.total_tardiness
    if risk:
        from solver.search.replayer import expected_lateness  # which loads numba

        late, tardiness = expected_lateness(plan, risk.variation)
    baseline = side.view.baseline
    return value_rows(
        [plan], [len(moved_operations(plan, baseline))] if baseline else (), [late], [tardiness]
    )
