"""The operations that are still to plan, with their options, jobs, links and transfers."""

from collections import defaultdict

import numpy as np

from solver.model.fixed import fixed_operations, open_options
from solver.model.lots import overlapping, pieces_done, run_time, sent_lot
from solver.model.precedence import linked_before
from solver.model.resources import NONE
from solver.model.shop import Shop
from solver.search.arrays.calendars import CalendarTables
from solver.search.arrays.crews import CrewTables
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import NEVER, Array


def operation_tables(shop: Shop, families: Array, crews: CrewTables) -> tuple[Array, Array, Array]:
    """The operations, their options and their jobs. Links and transfers are yet to be filled in."""
    fixed, choices, in_batches = fixed_operations(shop), open_options(shop), overlapping(shop)
    rows = {shop.operation_index[row.job, row.operation]: row for row in shop.progress}
    operations: list[tuple[int, ...]] = []
    options: list[tuple[int, ...]] = []
    jobs: list[tuple[float, ...]] = []
    for job, begin in zip(shop.jobs, shop.first_operation, strict=False):
        indices = range(begin, begin + len(job.operations))
        over = (fixed[i].end + fixed[i].wait for i in indices if i in fixed and i + 1 not in in_batches)
        ready, remaining = (
            max(shop.now, job.release, *over),
            [index for index in indices if index not in fixed],
        )
        first, last = len(operations), len(operations) + len(remaining) - 1
        for number, index in enumerate(remaining, first):
            ways = [
                (run, way.setup, way.wait, shop.machine_index[way.machine], number, crew, -1)
                for way in choices[index]
                for run in [run_time(shop, index, way)]
                for crew in (crews.choices(way, rows.get(index)) if shop.resources else NONE)
            ]
            linked = (fixed[i].end + fixed[i].wait for i in linked_before(shop).get(index, ()) if i in fixed)
            earliest = shop.operations[index][1].earliest
            own_ready = max(ready, ready if earliest is None else earliest, *linked)
            neighbours = (number - 1 if number > first else -1, number + 1 if number < last else -1)
            span = (len(options), len(options) + len(ways))
            operations.append((own_ready, len(jobs), *neighbours, *span, families[index], 0, 0, 0, -1))
            options += sorted(ways, key=lambda way: way[0] + way[1])
        if remaining:
            jobs.append((job.release, NEVER if job.due is None else job.due, job.weight, first, last))
    return (
        np.array(operations, records.OPERATION),
        np.array(options, records.OPTION),
        np.array(jobs, records.JOB),
    )


def link_table(shop: Shop, free: list[int], operations: Array) -> Array:
    """The links between free operations. It points `operations` at them."""
    number = {index: number for number, index in enumerate(free)}
    before, after = defaultdict(list), defaultdict(list)
    for second, firsts in linked_before(shop).items():
        for first in firsts:
            if first in number and second in number:
                before[number[second]].append(number[first])
                after[number[first]].append(number[second])
    links: list[int] = []
    for operation in sorted(before.keys() | after.keys()):
        details = operations[operation]
        details["first_link"], details["link_split"] = len(links), len(links) + len(before[operation])
        links += before[operation] + after[operation]
        details["link_end"] = len(links)
    return np.array(links, np.int32)


def transfer_table(shop: Shop, free: list[int], operations: Array, calendars: CalendarTables) -> Array:
    """How the lots arrive that come in batches. It points `operations` at them."""
    fixed = fixed_operations(shop)
    rows: list[tuple[float | None, ...]] = []
    for number, index in enumerate(free):
        if index not in overlapping(shop):
            continue
        job, previous = shop.operations[index - 1]
        times, calendar = (0, 0, 0), -1
        if sender := fixed.get(index - 1):
            hours = sender.crew.run_calendar(shop, sender.machine)
            times, calendar = (
                sent_lot(shop, index - 1, hours, sender.start, sender.end, sender.wait)[1:],
                calendars.number(hours),
            )
        operations[number]["transfer"] = len(rows)
        rows.append(
            (*times, previous.transfer, job.quantity, *pieces_done(shop)[index - 1 : index + 1], calendar)
        )
    return np.array(rows, records.TRANSFER)
