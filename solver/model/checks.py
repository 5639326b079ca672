"""Everything that makes a shop impossible to plan, found before any search.

A problem's rows count from 1 in the shop's own tuples; for `operations`, in `shop.operations`.
"""

from collections.abc import Iterator

from solver.model.caching import per_shop
from solver.model.fixed import open_options
from solver.model.link_checks import cycle_problems, link_name_problems, linked_pin_problems
from solver.model.problems import Problem, ShopError
from solver.model.progress_checks import fixed_time_problems, progress_row_problems
from solver.model.resource_checks import pinned_crew_problems, resource_clashes, resource_name_problems
from solver.model.resources import NOBODY, alternatives, can_work
from solver.model.shop import ROLES, Option, Shop
from solver.model.value_checks import value_problems


def check_shop(shop: Shop) -> list[Problem]:
    """Errors and warnings. Times are compared only once every name and value is sound."""
    return list(_problems(shop))


def require_possible(shop: Shop) -> Shop:
    """Raise `ShopError` unless the shop can be planned."""
    if errors := [problem for problem in _problems(shop) if problem.severity == "error"]:
        raise ShopError(errors)
    return shop


@per_shop
def _problems(shop: Shop) -> tuple[Problem, ...]:
    stages = (
        (value_problems, resource_name_problems, link_name_problems, progress_row_problems),
        (cycle_problems, pinned_crew_problems),
        (_stranded_operations, fixed_time_problems, linked_pin_problems, resource_clashes),
    )
    problems: list[Problem] = []
    for checks in stages:
        if all(problem.severity != "error" for problem in problems):
            problems += [problem for check in checks for problem in check(shop)]
    return tuple(problems)


def _stranded_operations(shop: Shop) -> Iterator[Problem]:
    progress = {
        shop.operation_index[row.job, row.operation]: (number, row)
        for number, row in enumerate(shop.progress, 1)
    }
    for index, options in enumerate(open_options(shop)):
        if options:
            continue
        job, operation = shop.operations[index]
        name = f"Job {job.name}, operation {operation.label}"
        row = progress[index][1] if index in progress else None
        if row and not (row.status == "pinned" or (row.status == "running" and row.end is None)):
            continue
        ways = [way for way in operation.options if row is None or way.machine == row.machine]
        if usable := [way for way in ways if can_work(shop, shop.machine_index[way.machine], NOBODY)]:
            if row is None or row.status == "pinned":
                yield _absent_crew(shop, name, index, usable[0])
        elif row is None:
            machines = ", ".join(option.machine for option in operation.options)
            yield Problem(
                f"{name} can run only on machines that never work ({machines}).",
                "Give one of them a shift, end its downtime, or allow another machine.",
                "operations",
                (index + 1,),
            )
        else:
            yield Problem(
                f"{name} is {row.status} on {row.machine}, which never works.",
                "Give that machine a shift, end its downtime, or remove this row.",
                "progress",
                (progress[index][0],),
                "machine",
            )


def _absent_crew(shop: Shop, name: str, index: int, option: Option) -> Problem:
    machine = shop.machine_index[option.machine]
    needs = {role: who for role, who in zip(ROLES, alternatives(shop, option), strict=True) if who[0] >= 0}
    absent = {
        role: who
        for role, who in needs.items()
        if not any(can_work(shop, machine, NOBODY._replace(**{role: one})) for one in who)
    }
    names = (" or ".join(shop.resources[one].name for one in who) for who in (absent or needs).values())
    never = "never there" if absent else "never there together"
    return Problem(
        f"{name} needs {' and '.join(names)}, {never} when {option.machine} works.",
        "Give them a shift that overlaps the machine's, or allow another resource or machine.",
        "operations",
        (index + 1,),
        next(iter(absent or needs)),
    )
