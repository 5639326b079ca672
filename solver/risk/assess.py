"""The one way into the replay, for the dashboard, the commands and other programs."""

from numbers import Integral

import numpy as np

from solver.decision.risk import DEFAULT_RUNS, DEFAULT_VARIATION, JobRisk, Risk, check_variation
from solver.model.baseline import Schedule
from solver.model.checks.verify import verify
from solver.model.plan import Plan
from solver.model.plans.measure import measure
from solver.model.shop import Shop
from solver.model.shop_arrays import job_columns
from solver.risk.schedules import plan_of

MOST_COMPLETIONS = 50_000_000  # 400 MB


def assess_risk(
    plan: Plan | Schedule,
    shop: Shop | None = None,
    *,
    variation: float | None = None,
    runs: int = DEFAULT_RUNS,
    seed: int = 0,
    replanned: bool = False,
) -> Risk:
    """Replay a plan, or a schedule of `shop`, `runs` times with the same machines, resources and order.

    Each run time is lognormal, with the planned time as its mean and `variation` times that as its standard
    deviation. By default that is the shop's variation or, if it has none, 20%. Breakdowns are left out. The
    same `seed` gives the same figures.

    With `replanned`, the order holds only for a day, as in a shop that is replanned each morning. Setups
    then vary too, and an order's steps tend to run long or short together.

    Raises `ShopError` if the schedule does not fit the shop and `ValueError` for a bad argument.
    """
    # Imported here because numba takes a second to load.
    from solver.search.replayer import Replayer

    plan = _valid_plan(plan, shop)
    shop = plan.shop
    variation = (shop.variation or DEFAULT_VARIATION) if variation is None else variation
    check_sampling(shop, variation, runs, seed)
    completions, blame = Replayer(plan, replanned=replanned).sample(variation, runs, seed)
    chances = (completions <= job_columns(shop).due).mean(axis=0).tolist()
    p50, p90 = np.quantile(completions, [0.5, 0.9], axis=0, method="inverted_cdf").tolist()
    names = [*(machine.name for machine in shop.machines), *(each.name for each in shop.resources)]
    causes = [names[row.argmax()] if row.any() else "" for row in blame]
    columns = zip(shop.jobs, measure(plan).completion.tolist(), p50, p90, chances, causes, strict=True)
    jobs = (
        JobRisk(job.name, job.due, planned, median, high, None if job.due is None else chance, cause)
        for job, planned, median, high, chance, cause in columns
    )
    return Risk(tuple(jobs), variation, runs, replanned)


def check_sampling(shop: Shop, variation: float, runs: int, seed: int) -> None:
    """Raises `ValueError` for a number that makes no sense."""
    check_variation(variation)
    most = MOST_COMPLETIONS // len(shop.jobs)
    if not (isinstance(runs, Integral) and 1 <= runs <= most):
        raise ValueError(f"runs must be a whole number from 1 to {most:,} for this shop, not {runs}.")
    if not (isinstance(seed, Integral) and seed >= 0):
        raise ValueError(f"seed must be a whole number from 0 up, not {seed}.")


def _valid_plan(plan: Plan | Schedule, shop: Shop | None) -> Plan:
    if isinstance(plan, Plan) and (shop is None or shop is plan.shop):
        if faults := verify(plan):
            raise ValueError(f"The plan breaks a rule of its shop. {faults[0]}")
        return plan
    if shop is None:
        raise ValueError("A schedule does not carry its shop. Give that too.")
    return plan_of(Schedule.of(plan), shop)
