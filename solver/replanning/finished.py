"""Finished orders: clearing them out of a shop in daily use, and out of a comparison of its plans."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.plans.measure import make_plan
from solver.model.shop import Shop
from solver.model.tasks.translation import fixed_operations, translate


def clearable_jobs(shop: Shop) -> list[str]:
    """The finished jobs on which no plan depends any more.

    One stays while it tells which family a machine is set for. So does the last job of all.
    """
    fixed = fixed_operations(shop)
    over = {
        index for index, work in fixed.items() if work.status == "done" and work.booking.ready <= shop.now
    }
    for queue in translate(shop).fixed_by_machine().values() if shop.changeovers else ():
        over.difference_update([index for index in queue if fixed[index].is_history][-1:])
    edges = shop.first_operation
    names = [job.name for at, job in enumerate(shop.jobs) if over.issuperset(range(edges[at], edges[at + 1]))]
    return names[: len(shop.jobs) - 1]


def without_jobs(shop: Shop, names: Collection[str]) -> Shop:
    """The shop without these jobs, their progress and the links to them."""
    gone = set(names)
    jobs = (job for job in shop.jobs if job.name not in gone)
    return replace(
        shop,
        jobs=tuple(replace(job, after=tuple(name for name in job.after if name not in gone)) for job in jobs),
        progress=tuple(row for row in shop.progress if row.job not in gone),
        precedence=tuple(rule for rule in shop.precedence if gone.isdisjoint((rule.job, rule.after_job))),
    )


def orders_left(before: Shop, after: Shop) -> set[str]:
    """Those that have been removed since, or marked as done with no times."""
    was = set(before.progress)
    rows = (row for row in after.progress if row.status == "done" and row.end is None and row not in was)
    untimed = {(row.job, row.operation) for row in rows}
    return {
        job.name
        for job in before.jobs
        if job.name not in after.job_index or (job.name, job.operations[-1].label) in untimed
    }


def plan_without(plan: Plan, names: Collection[str]) -> Plan | None:
    """The other orders, if there are any, in the places that they have: to be measured, not followed."""
    stays = np.array([job.name not in names for job, _ in plan.shop.operations])
    if stays.all() or not stays.any():
        return plan if stays.any() else None
    arrays = {name: getattr(plan, name)[stays] for name in PLAN_ARRAYS}
    arrays["sequence"] = (np.cumsum(stays) - 1)[plan.sequence[stays[plan.sequence]]]
    return make_plan(without_jobs(plan.shop, names), **arrays)
