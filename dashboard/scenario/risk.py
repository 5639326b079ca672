"""Plans' risk as the pages show it: worked out once, and only for a shop with due dates."""

import hashlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from solver.decision.risk import DEFAULT_RUNS, Risk
from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.shop import Shop, per_shop
from solver.replanning.validity import is_outdated
from solver.risk.assess import assess_risk
from solver.search.budget import available_cores

OPERATIONS_REPLAYED = 1_200_000  # for one plan, so that a large shop's pages stay quick
FEWEST_RUNS = 200
PLANS_KEPT = 40  # for each shop


def risk_of(plan: Plan, variation: float) -> Risk | None:
    """None if no order can be late, or the plan cannot be replayed."""
    shop, known = plan.shop, _known(plan.shop)
    if all(job.due is None for job in shop.jobs) or is_outdated(plan):
        return None
    content = b"".join(getattr(plan, name).tobytes() for name in PLAN_ARRAYS)
    key = hashlib.sha256(content).digest(), variation
    if (risk := known.get(key)) is None:
        if len(known) >= PLANS_KEPT:
            known.clear()
        runs = min(DEFAULT_RUNS, max(FEWEST_RUNS, OPERATIONS_REPLAYED // len(shop.operations)))
        risk = known[key] = assess_risk(plan, variation=variation, runs=runs)
    return risk


def risks_of(plans: Sequence[Plan], variation: float) -> list[Risk | None]:
    """Side by side, since a replay lets other threads run."""
    with ThreadPoolExecutor(available_cores()) as pool:
        return list(pool.map(lambda plan: risk_of(plan, variation), plans))


@per_shop
def _known(shop: Shop) -> dict[tuple[bytes, float], Risk]:
    return {}
