"""Precedence between jobs that names nothing, goes round in a circle, or breaks a pin."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from solver.model.links import links
from solver.model.problems import Problem, listing
from solver.model.shop import Shop
from solver.model.tasks.translation import fixed_operations, translate

_COLUMNS = {"jobs": "after", "precedence": "after_job"}
_MOST_NAMED = 8


def link_name_problems(shop: Shop) -> Iterator[Problem]:
    """Jobs and operations that the shop does not have."""
    for row, job in enumerate(shop.jobs, 1):
        for other in job.after:
            yield from _unknown(shop, "jobs", row, ("after", other), ("", ""))
    for row, rule in enumerate(shop.precedence, 1):
        yield from _unknown(shop, "precedence", row, ("job", rule.job), ("operation", rule.operation))
        yield from _unknown(
            shop, "precedence", row, ("after_job", rule.after_job), ("after_operation", rule.after_operation)
        )


def cycle_problems(shop: Shop) -> Iterator[Problem]:
    """One cycle, if there is any, named at the rows that close it."""
    if cycle := _find_cycle(shop):
        arcs = set(zip(cycle, [*cycle[1:], cycle[0]], strict=True))
        closing = [link for link in links(shop) if link[:2] in arcs]
        ends = {operation for link in closing for operation in link[:2]}
        names = [_name(shop, operation) for operation in cycle if operation in ends]
        table = closing[0].table
        members = listing(names, _MOST_NAMED, " → ") + f" → {names[0]}" * (len(names) <= _MOST_NAMED)
        yield Problem(
            f"These wait for each other in a cycle, so none can start: {members}.",
            "Remove one of the links between them.",
            table,
            tuple(sorted({link.row for link in closing if link.table == table})),
            _COLUMNS[table],
        )


def linked_pin_problems(shop: Shop) -> Iterator[Problem]:
    """A pin must come after all that it follows, and that must be fixed too."""
    fixed = fixed_operations(shop)
    for link in links(shop):
        before, this = fixed.get(link.first), fixed.get(link.second)
        if this is None or this.is_history:
            continue
        name, other = _name(shop, link.second), _name(shop, link.first)
        if before is None:
            message = f"{name} is fixed in time, but {other}, which it follows, is not."
            yield Problem(
                message, f"Record or pin {other} with a start too.", "progress", (this.row,), "operation"
            )
        elif this.start < before.booking.ready:
            starts, over = shop.describe_time(this.start), shop.describe_time(before.booking.ready)
            message = f"{name} starts at {starts}, but {other}, which it follows, is not over until {over}."
            yield Problem(
                message, "Move or remove the pin.", "progress", tuple(sorted((before.row, this.row))), "start"
            )


def _find_cycle(shop: Shop) -> list[int]:
    """Operations of which each waits for the one before, and the first for the last; [] if there are none."""
    if links(shop):
        try:
            TopologicalSorter(dict(enumerate(task.arcs for task in translate(shop).tasks))).prepare()
        except CycleError as error:
            return list(error.args[1][:-1])
    return []


def _name(shop: Shop, index: int) -> str:
    job, operation = shop.operations[index]
    return f"{job.name} operation {operation.label}"


def _unknown(
    shop: Shop, table: str, row: int, job: tuple[str, str], operation: tuple[str, str]
) -> Iterator[Problem]:
    if job[1] not in shop.job_index:
        yield Problem(f"There is no job {job[1]}.", "Correct the name, or remove it.", table, (row,), *job)
    elif operation[1] and (job[1], operation[1]) not in shop.operation_index:
        message = f"Job {job[1]} has no operation {operation[1]}."
        yield Problem(message, "Use the operation as the operations table has it.", table, (row,), *operation)
