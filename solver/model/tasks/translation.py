"""From the planner's shop to the scheduling model, by one step for each rule of the shop.

A step says whether the shop uses its rule. To add a rule, write its step and list it in `STEPS`.
"""

from collections.abc import Callable
from itertools import pairwise

from solver.model.links import links
from solver.model.shop import Shop, per_shop, pieces_done, progress_rows
from solver.model.tasks.crews import crew_choices, named_crew, pool_of
from solver.model.tasks.fixed import fix_tasks, mode_for, times_of
from solver.model.tasks.model import Fixed, Mode, Model, Target, Task
from solver.model.timing.step import Batches
from solver.model.timing.working_hours import working_hours


@per_shop
def translate(shop: Shop) -> Model:
    """The shop's names and values must be sound. Nothing may change the result, which is shared."""
    spans = map(range, shop.first_operation, shop.first_operation[1:])
    jobs = [
        Target(span, job.release, job.due, job.weight) for job, span in zip(shop.jobs, spans, strict=True)
    ]
    model = Model(
        shop.now,
        jobs,
        [Task(number, max(shop.now, job.release)) for number, job in enumerate(jobs) for _ in job.tasks],
        working_hours(shop),
        [machine.rate for machine in shop.machines],
        [resource.rate for resource in shop.resources],
        [resource.count for resource in shop.resources],
        sum(job.material_cost for job in shop.jobs) + sum(shift.cost for shift in shop.shifts),
    )
    model.rules = {name for name, step in STEPS.items() if step(shop, model)}
    return model


def _routes(shop: Shop, model: Model) -> bool:
    """A job's operations run one after another."""
    for job in model.jobs:
        for task in job.tasks[1:]:
            model.tasks[task].arcs[task - 1] = None
    return len(model.tasks) > len(model.jobs)


def _batches(shop: Shop, model: Model) -> bool:
    """A lot with a `transfer` moves on in batches."""
    for index, (job, operation) in enumerate(shop.operations[:-1]):
        if operation.transfer and operation.transfer < job.quantity and index in model.tasks[index + 1].arcs:
            made, taken = pieces_done(shop)[index : index + 2]
            model.tasks[index + 1].arcs[index] = Batches(operation.transfer, job.quantity, made, taken)
    return any(any(task.arcs.values()) for task in model.tasks)


def _links(shop: Shop, model: Model) -> bool:
    """A link waits for the whole lot, even if that also moves on in batches."""
    for link in links(shop):
        model.tasks[link.second].arcs[link.first] = None
    return bool(links(shop))


def _earliest(shop: Shop, model: Model) -> bool:
    """An operation may have a date of its own."""
    dates = {
        index: step.earliest for index, (_, step) in enumerate(shop.operations) if step.earliest is not None
    }
    for index, date in dates.items():
        model.tasks[index].earliest = max(model.tasks[index].earliest, date)
    return bool(dates)


def _changeovers(shop: Shop, model: Model) -> bool:
    """A task has its job's family. Only pairs of families that the shop has orders of are kept."""
    for task, (job, _) in zip(model.tasks, shop.operations, strict=True):
        task.family = job.family
    families = {task.family for task in model.tasks}
    for row in shop.changeovers:
        if row.from_family in families and row.to_family in families:
            machine = None if row.machine is None else shop.machine_index[row.machine]
            model.changeovers[machine, row.from_family, row.to_family] = row.time
    return any(model.changeovers.values())


def _calendars(shop: Shop, model: Model) -> bool:
    """The modes carry the hours. A machine that never works has no modes."""
    return any(hours.week_work and not hours.is_continuous for hours in model.hours.machines)


def _crews(shop: Shop, model: Model) -> bool:
    """The modes carry the pools."""
    model.pool_of = pool_of(shop)
    return bool(shop.resources)


def _modes(shop: Shop, model: Model) -> bool:
    """One for each option and choice of pools that keeps the operation's progress row, and ever works."""
    rows, known = progress_rows(shop), dict[object, list[Mode]]()
    for index, (task, (_, operation)) in enumerate(zip(model.tasks, shop.operations, strict=True)):
        row = rows.get(index)
        named = named_crew(shop, row)
        for option in (each for each in operation.options if row is None or each.machine == row.machine):
            if (key := (option.machine, option.operator, option.setter, option.tool, named)) not in known:
                modes = (mode_for(shop, index, option, pools) for pools in crew_choices(shop, option, named))
                known[key] = [
                    mode for mode in modes if model.hours.has_time(mode.setup_hours, mode.run_hours)
                ]
            times = times_of(shop, index, option)
            for like in known[key]:
                task.modes.append(
                    Mode(index, like.machine, like.pools, like.setup_hours, like.run_hours, *times)
                )
    return True


def _history(shop: Shop, model: Model) -> bool:
    """Progress fixes tasks. Records may be out of order, so open work waits for all of its job's."""
    fix_tasks(shop, model)
    for job in model.jobs if model.fixed else ():
        over = shop.now
        for before, index in pairwise(job.tasks):
            task, work = model.tasks[index], model.fixed.get(before)
            if index not in model.fixed:
                task.earliest = max(task.earliest, over)
            if work and work.is_history and not task.arcs[before]:
                over = max(over, work.booking.ready)
    return bool(model.fixed)


def _fixed_ahead(shop: Shop, model: Model) -> bool:
    """Fixed work that ends after now stands in the way of the rest."""
    return any(work.end > shop.now for work in model.fixed.values())


STEPS: dict[str, Callable[[Shop, Model], bool]] = {
    "routes": _routes,
    "batches": _batches,
    "links": _links,
    "earliest": _earliest,
    "changeovers": _changeovers,
    "calendars": _calendars,
    "crews": _crews,
    "modes": _modes,
    "history": _history,
    "fixed_ahead": _fixed_ahead,
}


def fixed_operations(shop: Shop) -> dict[int, Fixed]:
    """What is done, running or pinned in time, by position in `shop.operations`."""
    return translate(shop).fixed if shop.progress else {}
