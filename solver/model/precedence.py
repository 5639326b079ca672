"""What an operation must wait for in other jobs."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from solver.model.caching import per_shop
from solver.model.shop import Shop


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
    return tuple({link[:2]: link for link in reversed(found)}.values())[::-1]


@per_shop
def linked_before(shop: Shop) -> dict[int, list[int]]:
    """For each operation that has links, those that it waits for."""
    before = defaultdict(list)
    for link in links(shop):
        before[link.second].append(link.first)
    return dict(before)


@per_shop
def predecessors(shop: Shop) -> tuple[tuple[int, ...], ...]:
    """For each operation, the previous one in its job, if any, and then the linked ones."""
    firsts, linked = set(shop.first_operation), linked_before(shop)
    return tuple(
        (*(() if index in firsts else (index - 1,)), *linked.get(index, ()))
        for index in range(len(shop.operations))
    )


def with_predecessors(
    shop: Shop, operations: Iterable[int], settled: Container[int] = (), on_machine: Sequence[int] = ()
) -> set[int]:
    """The operations and all that they wait for, short of the settled ones.

    `on_machine` may give each operation's predecessor on its machine, or -1, to be followed too.
    """
    found, waiting = set(), list(operations)
    while waiting:
        if (operation := waiting.pop()) >= 0 and operation not in found and operation not in settled:
            found.add(operation)
            waiting += [*predecessors(shop)[operation], *on_machine[operation : operation + 1]]
    return found


def in_working_order(shop: Shop, operations: Iterable[int]) -> list[int]:
    """In the order given, but each after those of them that it waits for."""
    waiting = list(operations)[::-1]
    left, order = set(waiting), []
    while waiting:
        if first := [other for other in predecessors(shop)[waiting[-1]] if other in left]:
            waiting += first
        elif (operation := waiting.pop()) in left:
            left.remove(operation)
            order.append(operation)
    return order


def find_cycle(shop: Shop) -> list[int]:
    """Operations of which each waits for the one before, and the first for the last; [] if there are none."""
    if links(shop):
        try:
            TopologicalSorter(dict(enumerate(predecessors(shop)))).prepare()
        except CycleError as error:
            return list(error.args[1][:-1])
    return []
