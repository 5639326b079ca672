"""The links between jobs, with their names looked up."""

from collections import defaultdict
from typing import NamedTuple

from solver.model.shop import Shop, per_shop


class Link(NamedTuple):
    """Operation `second` starts only after `first` has ended and waited. `table` and `row` say so."""

    first: int
    second: int
    table: str
    row: int


@per_shop
def links(shop: Shop) -> tuple[Link, ...]:
    """From the jobs' `after` and the precedence table, each pair once. The names must be sound."""

    def find(job: str, operation: str, last: bool) -> int:
        usual = shop.first_operation[shop.job_index[job] + last] - last
        return shop.operation_index[job, operation] if operation else usual

    found = [
        Link(find(other, "", True), find(job.name, "", False), "jobs", row)
        for row, job in enumerate(shop.jobs, 1)
        for other in job.after
    ]
    found += [
        Link(
            find(rule.after_job, rule.after_operation, True),
            find(rule.job, rule.operation, False),
            "precedence",
            row,
        )
        for row, rule in enumerate(shop.precedence, 1)
    ]
    return tuple({(link.first, link.second): link for link in reversed(found)}.values())[::-1]


@per_shop
def linked_before(shop: Shop) -> dict[int, list[int]]:
    """For each operation that has links, those that it waits for."""
    before = defaultdict(list)
    for link in links(shop):
        before[link.second].append(link.first)
    return dict(before)
