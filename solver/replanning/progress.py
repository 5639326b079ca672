"""Editing a shop's progress table."""

from collections.abc import Iterable
from dataclasses import replace

from solver.model.checks import check_shop
from solver.model.lots import pieces_done
from solver.model.problems import Problem
from solver.model.shop import Progress, Shop


def progress_by_operation(shop: Shop) -> dict[tuple[str, str], Progress]:
    """The rows by job name and operation label."""
    return {(row.job, row.operation): row for row in shop.progress}


def with_progress(shop: Shop, rows: Iterable[Progress]) -> Shop:
    """Each row replaces the one for the same operation, so that none is counted twice."""
    merged = progress_by_operation(shop) | {(row.job, row.operation): row for row in rows}
    return replace(shop, progress=tuple(merged.values()))


def is_counted(shop: Shop, row: Progress) -> bool:
    """Whether it is running work whose other pieces are made from now, for want of an end."""
    has_count = (
        row.quantity_done is not None or pieces_done(shop)[shop.operation_index[row.job, row.operation]]
    )
    return row.status == "running" and row.end is None and bool(has_count)


def errors_in(shop: Shop) -> list[Problem]:
    """What makes the shop impossible to plan, warnings aside."""
    return [problem for problem in check_shop(shop) if problem.severity == "error"]
