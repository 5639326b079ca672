"""Resources that the shop does not have, and pins that they cannot serve."""

from collections.abc import Iterator
from numbers import Integral

from solver.model.bookings import ResourceBook
from solver.model.fixed import allowed_crews, fixed_operations
from solver.model.problems import Problem
from solver.model.resources import resources_by_name
from solver.model.shop import ROLES, Shop
from solver.model.value_checks import out_of_range, repeats

LARGEST_COUNT = 10_000


def resource_name_problems(shop: Shop) -> Iterator[Problem]:
    """Faults in the resources table, and cells that name what it does not have."""
    yield from repeats("resources", "resource", (resource.name for resource in shop.resources))
    for row, resource in enumerate(shop.resources, 1):
        yield from out_of_range("resources", row, amounts={"rate": resource.rate})
        if not (isinstance(resource.count, Integral) and 1 <= resource.count <= LARGEST_COUNT):
            fix = f"Use a whole number from 1 to {LARGEST_COUNT:,}. For an absence, add downtime."
            yield Problem("The count is out of range.", fix, "resources", (row,), "count")
        for column, name in (("resource", resource.name), ("group", resource.group)):
            if name in shop.machine_index:
                message = f"{name} is also a machine, so its shifts could not be told apart."
                yield Problem(message, "Rename one of them.", "resources", (row,), column)
    for row, machine in enumerate(shop.machines, 1):
        yield from _unknown(shop, "machines", row, operator=machine.operator, setter=machine.setter)
    for row, (_, operation) in enumerate(shop.operations, 1):
        for cells in dict.fromkeys((way.operator, way.setter, way.tool) for way in operation.options):
            if any(cells):
                yield from _unknown(shop, "operations", row, **dict(zip(ROLES, cells, strict=True)))
    for row, record in enumerate(shop.progress, 1):
        for role in ROLES:
            if (name := getattr(record, role)) and name not in shop.resource_index:
                fix = "Name one resource from the resources table, or leave the cell blank."
                yield Problem(f"There is no resource {name}.", fix, "progress", (row,), role, name)


def pinned_crew_problems(shop: Shop) -> Iterator[Problem]:
    """Pins that name a resource which cannot do the work."""
    for number, row in enumerate(shop.progress, 1):
        named = [role for role in ROLES if getattr(row, role)]
        operation = shop.operations[shop.operation_index[row.job, row.operation]][1]
        ways = (crew for option in operation.options for crew in allowed_crews(shop, option, row))
        if named and row.status == "pinned" and next(ways, None) is None:
            who = " and ".join(getattr(row, role) for role in named)
            message = f"Job {row.job}, operation {row.operation} cannot be done on {row.machine} with {who}."
            yield Problem(
                message, "Name one that the operation allows, or none.", "progress", (number,), named[0]
            )


def resource_clashes(shop: Shop) -> Iterator[Problem]:
    """Pins that need a resource while other fixed work has all of it."""
    fixed, book = fixed_operations(shop), ResourceBook(shop)
    for index, work in sorted(fixed.items(), key=lambda item: (not item[1].is_history, item[1].start)):
        if not work.is_history and (clash := book.in_the_way(index, work.holds)):
            other = clash[1][-1].operation
            names = (
                f"job {job.name}, operation {step.label}"
                for job, step in map(shop.operations.__getitem__, (other, index))
            )
            yield Problem(
                f"{shop.resources[clash[0]].name} cannot serve {' and '.join(names)} at the same time.",
                "Move or remove the pin, or raise the resource's count.",
                "progress",
                tuple(sorted((fixed[other].row, work.row))),
                "start",
            )
        book.add(index, work.holds)


def _unknown(shop: Shop, table: str, row: int, **cells: tuple[str, ...]) -> Iterator[Problem]:
    for column, names in cells.items():
        for name in names:
            if name not in resources_by_name(shop):
                fix = "Correct the name, or add it to the resources table."
                yield Problem(f"There is no resource or group {name}.", fix, table, (row,), column, name)
