"""Clearing finished orders out of a shop that is in daily use."""

from collections.abc import Collection
from dataclasses import replace

from solver.model.fixed import fixed_by_machine, fixed_operations
from solver.model.shop import Shop


def clearable_jobs(shop: Shop) -> list[str]:
    """The finished jobs on which no plan depends any more.

    One stays while it tells which family a machine is set for. So does the last job of all.
    """
    fixed = fixed_operations(shop)
    over = {
        index for index, work in fixed.items() if work.status == "done" and work.end + work.wait <= shop.now
    }
    for queue in fixed_by_machine(shop).values() if shop.changeovers else ():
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
