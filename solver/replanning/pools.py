"""Taking one member out of a pool of like resources, so that it can have hours of its own."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Any

from solver.model.shop import ROLES, Operation, Progress, Resource, Shop
from solver.model.tasks.crews import ResourceBook, resources_by_name
from solver.model.tasks.translation import fixed_operations

_REST = " (pool)"


def split_off_one(shop: Shop, name: str) -> tuple[Shop, str]:
    """The same capacity as two resources, and the name of the one that has a count of 1.

    The pool's name becomes their group, so that the other tables and later exports still mean both. A pool
    that is in a group already keeps its name, and the new one is listed beside it.
    """
    position = shop.resource_index[name]
    pool, taken = shop.resources[position], {*resources_by_name(shop), *shop.machine_index}
    names = (f"{name.removesuffix(_REST)} {number}" for number in count(1))
    one = replace(pool, name=next(each for each in names if each not in taken), count=1)
    rest = replace(pool, count=pool.count - 1)
    is_group = any(other.group == name for other in shop.resources)
    if pool.group or is_group or name + _REST in taken:
        split = _listed_beside(shop, name, one.name)
    else:
        split, rest, one = shop, replace(rest, name=name + _REST, group=name), replace(one, group=name)
    resources = (*shop.resources[:position], rest, *shop.resources[position + 1 :], one)
    progress = tuple(_shared_out(shop, position, rest, one))
    return replace(split, resources=resources, progress=progress), one.name


def _listed_beside(shop: Shop, name: str, other: str) -> Shop:
    """`other` may do all that `name` may, and has its shifts and downtime."""

    def cells(record: object, roles: tuple[str, ...]) -> dict[str, Any]:
        return {role: (*cell, other) for role in roles if name in (cell := getattr(record, role))}

    def steps(operations: tuple[Operation, ...]) -> tuple[Operation, ...]:
        return tuple(
            replace(step, options=tuple(replace(way, **cells(way, ROLES)) for way in step.options))
            for step in operations
        )

    shifts = (replace(row, machine=other, cost=0.0) for row in shop.shifts if row.machine == name)
    stops = (replace(row, machine=other) for row in shop.downtime if row.machine == name)
    return replace(
        shop,
        jobs=tuple(replace(job, operations=steps(job.operations)) for job in shop.jobs),
        routings=tuple(replace(each, operations=steps(each.operations)) for each in shop.routings),
        machines=tuple(replace(each, **cells(each, ("operator", "setter"))) for each in shop.machines),
        shifts=(*shop.shifts, *shifts),
        downtime=(*shop.downtime, *stops),
    )


def _shared_out(shop: Shop, pool: int, rest: Resource, one: Resource) -> Iterator[Progress]:
    """The progress rows. Fixed work stays with the rest of the pool for as long as that has room."""
    book = ResourceBook([rest.count], shop.now)
    fixed, with_one = fixed_operations(shop), set()
    for index, work in sorted(
        fixed.items(), key=lambda item: (not item[1].is_history, item[1].booking.setup_start)
    ):
        holds = [hold._replace(resource=0) for hold in work.booking.holds if hold.resource == pool]
        if book.in_the_way(index, holds):
            with_one.add(work.row)
        else:
            book.add(index, holds)
    for number, row in enumerate(shop.progress, 1):
        roles = (role for role in ROLES if getattr(row, role) == shop.resources[pool].name)
        names: dict[str, Any] = dict.fromkeys(roles, one.name if number in with_one else rest.name)
        yield replace(row, **names)
