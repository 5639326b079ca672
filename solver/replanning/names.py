"""Looking up what the planner names, naming it back, and the error that refuses a change."""

from collections.abc import Collection

from solver.model.shop import Job, Machine, Resource, Shop


class ReplanError(ValueError):
    """The change cannot be made. The message tells the planner why, and what to do instead."""


def operation_name(shop: Shop, operation: int) -> str:
    """Such as "J3 operation 20"."""
    job, step = shop.operations[operation]
    return f"{job.name} operation {step.label}"


def operation_key(shop: Shop, operation: int) -> tuple[str, str]:
    """The job's name and the operation's label, which stay the same from one shop to the next."""
    if not 0 <= operation < len(shop.operations):
        raise ReplanError("That operation is not in the plan. Choose one from the chart.")
    job, step = shop.operations[operation]
    return job.name, step.label


def job_operations(shop: Shop, job_name: str) -> range:
    """The job's positions in `shop.operations`."""
    position = shop.job_index[find_job(shop, job_name).name]
    return range(shop.first_operation[position], shop.first_operation[position + 1])


def find_job(shop: Shop, name: str) -> Job:
    """The job of that name."""
    if name not in shop.job_index:
        raise ReplanError(f'The shop has no job named "{name}". Choose one of its jobs.')
    return shop.jobs[shop.job_index[name]]


def find_machine(shop: Shop, name: str) -> int:
    """The machine's position in `shop.machines`."""
    if name not in shop.machine_index:
        raise ReplanError(f'The shop has no machine named "{name}". Choose one of its machines.')
    return shop.machine_index[name]


def find_machines_or_resources(shop: Shop, names: Collection[str]) -> list[Machine | Resource]:
    """Those of these names, in the order of the shop's tables."""
    for name in set(names) - shop.resource_index.keys():
        find_machine(shop, name)
    known: tuple[Machine | Resource, ...] = (*shop.machines, *shop.resources)
    return [each for each in known if each.name in names]
