"""Editing a shop's progress table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from solver.model.checks.shop_checks import check_shop
from solver.model.problems import Problem
from solver.model.shop import Origin, Origins, Progress, Shop, pieces_done
from solver.model.tasks.crews import NOBODY
from solver.model.tasks.translation import fixed_operations


def progress_by_operation(shop: Shop) -> dict[tuple[str, str], Progress]:
    """The rows by job name and operation label."""
    return {(row.job, row.operation): row for row in shop.progress}


def with_progress(shop: Shop, rows: Iterable[Progress]) -> Shop:
    """Each row replaces the one for the same operation, so that none is counted twice."""
    merged = progress_by_operation(shop) | {(row.job, row.operation): row for row in rows}
    return replace(shop, progress=tuple(merged.values()))


def with_origins(before: Shop, after: Shop, origin: Origin) -> Shop:
    """`after`, in which the facts of progress that are new since `before` have this origin."""
    old = {key: row for key, row in progress_by_operation(before).items() if row.status != "pinned"}

    def traced(row: Progress) -> Progress:
        was = old.get((row.job, row.operation))
        facts = (fact for fact in Origins._fields if not was or getattr(was, fact) != getattr(row, fact))
        return replace(row, origin=changed_origins(was.origin if was else Origins(), facts, origin))

    rows = (row if row.status == "pinned" else traced(row) for row in after.progress)
    return replace(after, progress=tuple(rows))


def changed_origins(origins: Origins, facts: Iterable[str], origin: Origin) -> Origins:
    """Whoever corrects a fact of work that was only assumed vouches for its status too."""
    changed = dict.fromkeys(facts, origin)
    return origins._replace(
        **changed | ({"status": origin} if changed and origins.status == "assumed" else {})
    )


def with_running_crews(shop: Shop) -> Shop:
    """Running rows name who serves them, so that a later `now` or an absence cannot choose others."""
    rows = []
    for work in fixed_operations(shop).values():
        if work.status == "running" and work.crew != NOBODY:
            operator, setter, tool = (shop.resources[who].name if who >= 0 else "" for who in work.crew)
            rows.append(replace(shop.progress[work.row - 1], operator=operator, setter=setter, tool=tool))
    return with_progress(shop, rows) if rows else shop


def with_counts(shop: Shop, counts: Mapping[tuple[str, str], float]) -> Shop:
    """With these operations' pieces done written into the operations themselves."""
    jobs = (
        replace(
            job,
            operations=tuple(
                replace(step, quantity_done=counts.get((job.name, step.label), step.quantity_done))
                for step in job.operations
            ),
        )
        for job in shop.jobs
    )
    return replace(shop, jobs=tuple(jobs)) if counts else shop


def is_counted(shop: Shop, row: Progress) -> bool:
    """Whether it is running work whose other pieces are made from now, for want of an end."""
    has_count = (
        row.quantity_done is not None or pieces_done(shop)[shop.operation_index[row.job, row.operation]]
    )
    return row.status == "running" and row.end is None and bool(has_count)


def errors_in(shop: Shop) -> list[Problem]:
    """What makes the shop impossible to plan, warnings aside."""
    return [problem for problem in check_shop(shop) if problem.severity == "error"]
