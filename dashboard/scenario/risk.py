"""Plans' risk as pages and commands show it: worked out once, in the way in which the search judges plans."""

import hashlib
from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from dashboard.wording.text import has_due_dates
from solver.decision.risk import REPLANNED_RUNS, Risk
from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.shop import Shop, per_shop
from solver.replanning.finished import orders_left
from solver.replanning.validity import is_outdated
from solver.risk.assess import assess_risk
from solver.search.budget import available_cores

PLANS_KEPT = 40  # for each shop
CLEAR_FALL = 0.1  # in an order's chance; the replays' own noise stays below it


class RiskChange(NamedTuple):
    """Expected late orders under two plans, and the orders that have come to be at risk, the worst first."""

    before: float
    after: float
    newly_at_risk: tuple[str, ...]


def variations(shop: Shop, variation: float | None = None) -> dict[str, float]:
    """By machine. `variation` stands in for the shop's."""
    usual = shop.variation if variation is None else variation
    return {each.name: usual if each.variation is None else each.variation for each in shop.machines}


def has_chances(shop: Shop, variation: float | None = None) -> bool:
    """Whether an order can be late, and any time varies."""
    return has_due_dates(shop) and any(variations(shop, variation).values())


def risk_of(plan: Plan, variation: float) -> Risk | None:
    """None if there are no chances to give, or the plan cannot be replayed."""
    known = _known(plan.shop)
    if not has_chances(plan.shop, variation) or is_outdated(plan):
        return None
    content = b"".join(getattr(plan, name).tobytes() for name in PLAN_ARRAYS)
    key = hashlib.sha256(content).digest(), variation
    if (risk := known.get(key)) is None:
        if len(known) >= PLANS_KEPT:
            known.clear()
        risk = known[key] = assess_risk(plan, variation=variation, runs=REPLANNED_RUNS, replanned=True)
    return risk


def risks_of(plans: Sequence[Plan], variation: float) -> list[Risk | None]:
    """Side by side, since a replay lets other threads run."""
    with ThreadPoolExecutor(available_cores()) as pool:
        return list(pool.map(lambda plan: risk_of(plan, variation), plans))


def risk_change(
    before: Plan, after: Plan, variation: float, *, but: Collection[str] = ()
) -> RiskChange | None:
    """An order that has left the shop is no gain, so it counts on neither side. Nor do those in `but`."""
    old, new = risks_of([before, after], variation)
    return risk_between(old, new, {*but, *orders_left(before.shop, after.shop)}) if old and new else None


def risk_between(old: Risk, new: Risk, but: Collection[str] = ()) -> RiskChange:
    had, has = (
        {
            job.job: job.on_time_chance
            for job in risk.jobs
            if job.on_time_chance is not None and job.job not in but
        }
        for risk in (old, new)
    )
    were_at_risk = {job.job for job in old.at_risk}
    newly = (job.job for job in new.at_risk if job.job in has and job.job not in were_at_risk)
    return RiskChange(
        len(had) - sum(had.values()),
        len(has) - sum(has.values()),
        tuple(name for name in newly if had.get(name, 1) - has[name] >= CLEAR_FALL),
    )


@per_shop
def _known(shop: Shop) -> dict[tuple[bytes, float], Risk]:
    return {}
