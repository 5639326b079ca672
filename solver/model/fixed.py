"""The operations that progress fixes in time, with their missing times filled in."""

from collections import defaultdict
from typing import NamedTuple

from solver.model.caching import per_shop
from solver.model.calendar import Calendar, machine_calendars
from solver.model.shop import Job, Operation, Option, Progress, Shop, Status


class Fixed(NamedTuple):
    """An operation that is fixed in time.

    `row` is the place in `shop.progress`, from 1. `run`, `setup` and `wait` are the tables' figures."""

    status: Status
    machine: int
    start: int
    end: int
    row: int
    run: int
    setup: int
    wait: int

    @property
    def is_history(self) -> bool:
        """History is a record, so it may disagree with the tables. A pin may not."""
        return self.status != "pinned"


@per_shop
def fixed_operations(shop: Shop) -> dict[int, Fixed]:
    """By operation index, in ascending order. The shop's names must have passed `check_shop`."""
    rows = {
        shop.operation_index[row.job, row.operation]: number for number, row in enumerate(shop.progress, 1)
    }
    fixed: dict[int, Fixed] = {}
    for index, number in sorted(rows.items()):
        row = shop.progress[number - 1]
        if row.status == "pinned" and row.start is None:
            continue
        job, operation = shop.operations[index]
        before = None if operation.label == job.operations[0].label else fixed.get(index - 1)
        ready = before.end if before else min(job.release, shop.now)
        fixed[index] = _fix(shop, row, number, job, operation, ready)
    return fixed


@per_shop
def fixed_by_machine(shop: Shop) -> dict[int, list[int]]:
    """Each machine's fixed operations in the order that they end, since history may overlap."""
    fixed = fixed_operations(shop)
    queues: dict[int, list[int]] = defaultdict(list)
    for index in sorted(fixed, key=lambda index: (fixed[index].end, fixed[index].start)):
        queues[fixed[index].machine].append(index)
    return dict(queues)


@per_shop
def open_options(shop: Shop) -> tuple[tuple[Option, ...], ...]:
    """The options left to each operation: on machines that work, and its pinned one if it has one."""
    calendars = machine_calendars(shop)
    works = {calendar: calendar.works_after(shop.now) for calendar in set(calendars)}
    working = {machine.name for machine, hours in zip(shop.machines, calendars, strict=True) if works[hours]}
    allowed = {shop.operation_index[row.job, row.operation]: working & {row.machine} for row in shop.progress}
    return tuple(
        tuple(option for option in operation.options if option.machine in allowed.get(index, working))
        for index, (_, operation) in enumerate(shop.operations)
    )


def _fix(shop: Shop, row: Progress, number: int, job: Job, operation: Operation, ready: int) -> Fixed:
    machine = shop.machine_index[row.machine]
    option = operation.option_on(row.machine)
    run = job.run_time(option) if option else 0
    start, end = _span(row, machine_calendars(shop)[machine], run, ready, shop.now)
    if option:
        return Fixed(row.status, machine, start, end, number, run, option.setup, option.wait)
    # The tables have no time for this machine, so the record is the only figure there is.
    wait = min(other.wait for other in operation.options)
    return Fixed(row.status, machine, start, end, number, end - start, 0, wait)


def _span(row: Progress, calendar: Calendar, run: int, ready: int, now: int) -> tuple[int, int]:
    if calendar.week_work == 0:
        run = 0
    if row.start is None:
        return (ready, ready) if row.end is None else (calendar.begin(row.end, run), row.end)
    if row.end is not None and row.status != "pinned":
        return row.start, row.end
    end = calendar.finish(row.start, run)
    return row.start, min(end, now) if row.status == "done" and row.start <= now and now else end
