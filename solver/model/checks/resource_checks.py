"""Resources that the shop does not have, and pins that they cannot serve."""

import math
from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral

from solver.model.checks.value_checks import out_of_range, repeats
from solver.model.problems import Problem
from solver.model.shop import ROLES, Shop
from solver.model.tasks.crews import crew_choices, named_crew, pools_by_role, resources_by_name
from solver.model.tasks.translation import translate

LARGEST_COUNT = 10_000
MOST_CREWS = 20_000  # for one operation on one machine, with like resources counted once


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
        options = (option for option in operation.options if option.machine == row.machine)
        crews = (crew for option in options for crew in crew_choices(shop, option, named_crew(shop, row)))
        if named and row.status == "pinned" and next(crews, None) is None:
            who = " and ".join(getattr(row, role) for role in named)
            message = f"Job {row.job}, operation {row.operation} cannot be done on {row.machine} with {who}."
            yield Problem(
                message, "Name one that the operation allows, or none.", "progress", (number,), named[0]
            )


def crew_limit_problems(shop: Shop) -> Iterator[Problem]:
    """The first operation that has too many crews to choose from."""
    seen = set()
    for row, (job, operation) in enumerate(shop.operations if shop.resources else (), 1):
        for option in operation.options:
            if (cells := (option.machine, option.operator, option.setter, option.tool)) in seen:
                continue
            seen.add(cells)
            if (crews := math.prod(map(len, pools_by_role(shop, option)))) > MOST_CREWS:
                yield Problem(
                    f"Job {job.name}, operation {operation.label} has {crews:,} ways to combine an operator, "
                    f"a setter and a tool on {option.machine}, and the limit is {MOST_CREWS:,}.",
                    "List fewer, or give more of them the same shifts and rate: like ones count once.",
                    "operations",
                    (row,),
                    "operator",
                )
                return


def resource_clashes(shop: Shop) -> Iterator[Problem]:
    """Fixed work that needs a resource while other fixed work has all of it. Only a pin has to give way."""
    fixed, book = translate(shop).fixed, translate(shop).new_book()
    for index, work in sorted(fixed.items(), key=lambda item: (not item[1].is_history, item[1].start)):
        if work.status != "done" and (clash := book.in_the_way(index, work.booking.holds)):
            other, who = clash.taken[-1].operation, shop.resources[clash.resource].name
            both = " and ".join(
                f"job {job.name}, operation {step.label}"
                for job, step in map(shop.operations.__getitem__, (other, index))
            )
            problem = Problem(
                f"{who} cannot serve {both} at the same time.",
                "Move or remove the pin, or raise the resource's count.",
                "progress",
                tuple(sorted((fixed[other].row, work.row))),
                "start",
            )
            if work.is_history:
                fix = "Both are planned to run on. Say who serves each, or raise the resource's count."
                problem = replace(problem, fix=fix, column="status", severity="warning")
            yield problem
        book.add(index, work.booking.holds)


def _unknown(shop: Shop, table: str, row: int, **cells: tuple[str, ...]) -> Iterator[Problem]:
    for column, names in cells.items():
        for name in names:
            if name not in resources_by_name(shop):
                fix = "Correct the name, or add it to the resources table."
                yield Problem(f"There is no resource or group {name}.", fix, table, (row,), column, name)
