"""Everything that makes a shop impossible to plan, found before any search.

A problem's rows count from 1 in the shop's own tuples; for `operations`, in `shop.operations`.
"""

from collections.abc import Iterator

from solver.model.checks.link_checks import cycle_problems, link_name_problems, linked_pin_problems
from solver.model.checks.progress_checks import fixed_time_problems, progress_row_problems
from solver.model.checks.resource_checks import (
    crew_limit_problems,
    pinned_crew_problems,
    resource_clashes,
    resource_name_problems,
)
from solver.model.checks.value_checks import value_problems
from solver.model.problems import Problem, ShopError, listing
from solver.model.shop import ROLES, Option, Shop, per_shop, progress_rows
from solver.model.tasks.crews import NOBODY, Crew, alternatives
from solver.model.tasks.translation import translate
from solver.model.timing.working_hours import working_hours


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
        (crew_limit_problems,),
        (cycle_problems, pinned_crew_problems),
        (_stranded_operations, fixed_time_problems, linked_pin_problems, resource_clashes),
    )
    problems: list[Problem] = []
    for checks in stages:
        if all(problem.severity != "error" for problem in problems):
            problems += [problem for check in checks for problem in check(shop)]
    return tuple(problems)


def _stranded_operations(shop: Shop) -> Iterator[Problem]:
    rows, model = progress_rows(shop), translate(shop)
    for index in (index for index, task in enumerate(model.tasks) if not task.modes):
        (job, operation), row = shop.operations[index], rows.get(index)
        name = f"Job {job.name}, operation {operation.label}"
        if row and not (row.status == "pinned" or (row.status == "running" and row.end is None)):
            continue
        options = [each for each in operation.options if row is None or each.machine == row.machine]
        machines = [row.machine] if row else [option.machine for option in options]
        usable = [each for each in machines if _can_work(shop, shop.machine_index[each], NOBODY)]
        if usable and (row is None or row.status == "pinned"):
            yield _absent_crew(shop, name, index, next(each for each in options if each.machine in usable))
        elif row is None:
            yield Problem(
                f"{name} can run only on machines that never work ({listing(machines)}).",
                "Give one of them a shift, end its downtime, or allow another machine.",
                "operations",
                (index + 1,),
            )
        elif not usable:
            yield Problem(
                f"{name} is {row.status} on {row.machine}, which never works.",
                "Give that machine a shift, end its downtime, or remove this row.",
                "progress",
                (shop.progress.index(row) + 1,),
                "machine",
            )


def _can_work(shop: Shop, machine: int, crew: Crew) -> bool:
    return working_hours(shop).has_time(crew.setup_calendar(shop, machine), crew.run_calendar(shop, machine))


def _absent_crew(shop: Shop, name: str, index: int, option: Option) -> Problem:
    machine = shop.machine_index[option.machine]
    needs = {role: who for role, who in zip(ROLES, alternatives(shop, option), strict=True) if who[0] >= 0}
    absent = {
        role: who
        for role, who in needs.items()
        if not any(_can_work(shop, machine, NOBODY._replace(**{role: one})) for one in who)
    }
    names = (
        listing([shop.resources[one].name for one in who], between=" or ")
        for who in (absent or needs).values()
    )
    never = "never there" if absent else "never there together"
    return Problem(
        f"{name} needs {' and '.join(names)}, {never} when {option.machine} works.",
        "Give them a shift that overlaps the machine's, or allow another resource or machine.",
        "operations",
        (index + 1,),
        next(iter(absent or needs)),
    )
