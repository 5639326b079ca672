"""The one way into the search for a safer plan."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from solver.decision.risk import DEFAULT_VARIATION, Risk
from solver.decision.scoring import MOVE_WEIGHT
from solver.model.baseline import Schedule
from solver.model.plan import Plan
from solver.model.shop import HOUR
from solver.risk.assess import assess_risk
from solver.risk.safer.parameters import SAFER
from solver.search.budget import StopRule
from solver.search.solve import DEFAULT_SECONDS

EXTRA_COST = 0.01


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
    variation: float = DEFAULT_VARIATION,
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
    # Imported here because numba takes a second to load.
    from solver.risk.safer.search import safest_plan
    from solver.search.goal import Goal
    from solver.search.warm_up import compile_kernels

    for name, number in (("extra_cost", extra_cost), ("freeze", freeze)):
        if not 0 <= number < math.inf:
            raise ValueError(f"{name} must be a number from 0 up, not {number}.")
    if freeze and baseline is None:
        raise ValueError("freeze needs a baseline, whose first hours it keeps.")
    before = assess_risk(plan, variation=variation, seed=seed)
    compile_kernels("hybrid")
    stop_rule = StopRule(
        DEFAULT_SECONDS if time_limit is None and generations is None else time_limit, generations, stop
    )
    goal = Goal.checked(
        plan.shop, weights=weights, limits=limits, move_weight=None if baseline is None else move_weight
    )
    found = safest_plan(
        plan,
        goal,
        stop_rule,
        variation=variation,
        extra_cost=extra_cost,
        seed=seed,
        baseline=None if baseline is None else Schedule.of(baseline),
        freeze=freeze * HOUR,
        on_progress=on_progress,
    )
    after = before if found is plan else assess_risk(found, variation=variation, seed=seed)
    if after.expected_late > before.expected_late - SAFER.least_gain:
        return SaferPlan(plan, before, before)
    return SaferPlan(found, after, before)
