"""A safer plan near a given one: a search for times that vary, within a cap on cost."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from solver.decision.ranking import limit_vector
from solver.decision.risk import Risk
from solver.decision.scoring import MOVE_WEIGHT
from solver.model.baseline import Schedule, moved_operations
from solver.model.objectives import MEASURES
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.risk.assess import assess_risk
from solver.search.result import result_rows
from solver.search.solve import DEFAULT_SECONDS, solve

EXTRA_COST = 0.01
LEAST_GAIN = 0.01  # expected late orders; less is not worth a new plan
CHOOSING_RUNS = 200
ROUNDING = 1e-6


@dataclass(frozen=True)
class SaferPlan:
    """A verified plan and its risk, with the risk of the plan that the search began from.

    Both are measured on draws that the search never saw. If nothing safer was found, `plan` is that plan.
    """

    plan: Plan
    risk: Risk
    risk_before: Risk

    @property
    def is_safer(self) -> bool:
        """Whether fewer orders can be expected to be late."""
        return self.risk.expected_late < self.risk_before.expected_late


def make_safer(
    plan: Plan,
    *,
    variation: float | None = None,
    extra_cost: float = EXTRA_COST,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    weights: Mapping[str, float] | None = None,
    limits: Mapping[str, float] | None = None,
    baseline: Plan | Schedule | None = None,
    freeze: float = 0.0,
    move_weight: float = MOVE_WEIGHT,
    on_progress: Callable[[float], None] | None = None,
    stop: threading.Event | None = None,
) -> SaferPlan:
    """Search near a plan for one with fewer expected late orders, for at most the share `extra_cost` more.

    `variation` is as for `assess_risk`. `on_progress` receives the share of the search that is done. The
    rest is as for `solve`, except that a limit which the plan breaks already is only not broken by more.

    Raises `ValueError` for a bad argument.
    """
    if not 0 <= extra_cost < math.inf:
        raise ValueError(f"extra_cost must be a number from 0 up, not {extra_cost}.")
    before = assess_risk(plan, variation=variation, seed=seed)
    own = dict(
        zip(
            MEASURES,
            value_rows([plan], [len(moved_operations(plan, baseline))] if baseline else ())[0].tolist(),
            strict=True,
        )
    )
    ceilings = {name: max(limit, own.get(name, 0)) for name, limit in (limits or {}).items()}
    ceilings["cost"] = min(ceilings.get("cost", math.inf), own["cost"] * (1 + extra_cost) + ROUNDING)
    result = solve(
        plan.shop,
        variation=before.variation,
        time_limit=DEFAULT_SECONDS if time_limit is None and generations is None else time_limit,
        generations=generations,
        seed=seed,
        threads=None if generations is None else 1,  # so that a counted run repeats on any computer
        weights=weights,
        limits=ceilings,
        warm_start=[plan],
        baseline=baseline,
        freeze=freeze,
        move_weight=move_weight,
        on_progress=on_progress and (lambda report: on_progress(report.fraction)),
        stop=stop,
    )
    is_within = (result_rows(result) <= limit_vector(ceilings)).all(axis=1) & bool(result.generations)
    found = min(
        (result.plans[each] for each in np.flatnonzero(is_within)),
        key=lambda each: (
            assess_risk(each, variation=variation, runs=CHOOSING_RUNS, seed=seed + 1).expected_late
        ),
        default=plan,
    )
    after = assess_risk(found, variation=variation, seed=seed)
    if after.expected_late > before.expected_late - LEAST_GAIN:
        return SaferPlan(plan, before, before)
    return SaferPlan(found, after, before)
