"""Everything that makes a shop impossible to plan, found before any search.

A problem's rows count from 1 in the shop's own tuples; for `operations`, in `shop.operations`.
"""

from collections.abc import Iterator

from solver.model.caching import per_shop
from solver.model.fixed import open_options
from solver.model.problems import Problem, ShopError
from solver.model.progress_checks import fixed_time_problems, progress_row_problems
from solver.model.shop import Shop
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
    problems = [*value_problems(shop), *progress_row_problems(shop)]
    if all(problem.severity != "error" for problem in problems):
        problems += [*_stranded_operations(shop), *fixed_time_problems(shop)]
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
        if index not in progress:
            machines = ", ".join(option.machine for option in operation.options)
            yield Problem(
                f"{name} can run only on machines that never work ({machines}).",
                "Give one of them a shift, end its downtime, or allow another machine.",
                "operations",
                (index + 1,),
            )
            continue
        number, row = progress[index]
        if row.status == "pinned" or (row.status == "running" and row.end is None):
            yield Problem(
                f"{name} is {row.status} on {row.machine}, which never works.",
                "Give that machine a shift, end its downtime, or remove this row.",
                "progress",
                (number,),
                "machine",
            )
