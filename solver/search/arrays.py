"""A shop turned into the flat arrays that the kernels read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.model.caching import per_shop
from solver.model.calendar import Calendar
from solver.model.checks import require_possible
from solver.model.fixed import fixed_by_machine, fixed_operations, open_options
from solver.model.shop import HOUR, WEEK, Shop
from solver.model.working_hours import machine_calendars
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.calendars import HINT_BITS
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays


@dataclass(frozen=True)
class FlatShop:
    """A shop's arrays, with what it takes to get back from them to the shop."""

    arrays: ShopArrays
    free: Array  # each of the arrays' operations as a position in `shop.operations`
    families: Array  # the family code of each of `shop.operations`
    open_changeovers: Array  # per machine: the part of its fixed load that work in between could lessen


@per_shop
def flatten(shop: Shop) -> FlatShop:
    """Raises `ShopError` if the shop cannot be planned."""
    require_possible(shop)
    fixed = fixed_operations(shop)
    free = [index for index in range(len(shop.operations)) if index not in fixed]
    family_codes = _family_codes(shop)
    families = np.array([family_codes.get(job.family, 0) for job, _ in shop.operations], np.int64)
    operations, options, jobs = _work_to_plan(shop, families)
    machines = np.zeros(len(shop.machines), records.MACHINE)
    machines["rate"] = [machine.rate / HOUR for machine in shop.machines]
    changeovers, machines["changeovers"] = _changeover_tables(shop, family_codes)
    calendars = [
        hours
        for hours in dict.fromkeys(machine_calendars(shop))
        if hours.week_work and not hours.is_continuous
    ]
    number = {hours: number for number, hours in enumerate(calendars)}
    machines["calendar"] = [number.get(hours, -1) for hours in machine_calendars(shop)]
    blocks, open_changeovers = _book_fixed_work(shop, families, machines)
    room = (
        np.bincount(options["machine"], minlength=len(machines))
        + machines["block_end"]
        - machines["first_block"]
    )
    machines["first_slot"] = np.cumsum(room) - room
    is_plain = not (calendars or len(blocks) or changeovers.any())
    hour_tables = _calendar_tables(calendars)
    tables = (operations, options, jobs, machines, blocks, changeovers, *hour_tables)
    arrays = ShopArrays._make((*tables, is_plain, *_settled(shop)))
    return FlatShop(arrays, np.array(free, np.intp), families, open_changeovers)


def _table(rows: Sequence[tuple[Any, ...]], kind: np.dtype[np.void]) -> Array:
    return np.array(rows, kind)


def _work_to_plan(shop: Shop, families: Array) -> tuple[Array, Array, Array]:
    fixed, choices = fixed_operations(shop), open_options(shop)
    operations: list[tuple[int, ...]] = []
    options: list[tuple[int, ...]] = []
    jobs: list[tuple[float, ...]] = []
    for job, begin in zip(shop.jobs, shop.first_operation, strict=False):
        indices = range(begin, begin + len(job.operations))
        ready = max(shop.now, job.release, *(fixed[i].end + fixed[i].wait for i in indices if i in fixed))
        remaining = [index for index in indices if index not in fixed]
        first, last = len(operations), len(operations) + len(remaining) - 1
        for number, index in enumerate(remaining, first):
            ways = [
                (job.run_time(way), way.setup, way.wait, shop.machine_index[way.machine], number)
                for way in choices[index]
            ]
            neighbours = (number - 1 if number > first else -1, number + 1 if number < last else -1)
            operations.append(
                (ready, len(jobs), *neighbours, len(options), len(options) + len(ways), families[index])
            )
            options += sorted(ways, key=lambda way: way[0] + way[1])
        if remaining:
            jobs.append((job.release, NEVER if job.due is None else job.due, job.weight, first, last))
    return _table(operations, records.OPERATION), _table(options, records.OPTION), _table(jobs, records.JOB)


def _settled(shop: Shop) -> tuple[int, int, float, float, int, float]:
    fixed = fixed_operations(shop)
    makespan, flow, tardiness, late = -NEVER, 0.0, 0.0, 0
    for job, end in zip(shop.jobs, shop.first_operation[1:], strict=True):
        if last := fixed.get(end - 1):
            done = last.end + last.wait
            makespan, flow = max(makespan, done), flow + done - job.release
            tardiness += 0 if job.due is None else job.weight * max(done - job.due, 0)
            late += job.due is not None and done > job.due
    return (
        len(shop.jobs),
        int(makespan),
        float(flow),
        float(tardiness),
        int(late),
        float(sum(job.material_cost for job in shop.jobs)),
    )


def _family_codes(shop: Shop) -> dict[str, int]:
    listed = {family for row in shop.changeovers for family in (row.from_family, row.to_family)}
    return {family: code for code, family in enumerate(sorted(listed & {job.family for job in shop.jobs}), 1)}


def _changeover_tables(shop: Shop, codes: dict[str, int]) -> tuple[Array, list[int]]:
    """Table 0 serves the machines that have no rows of their own."""
    rows = [row for row in shop.changeovers if row.from_family in codes and row.to_family in codes]
    table_of = {
        name: table for table, name in enumerate(dict.fromkeys([None, *(row.machine for row in rows)]))
    }
    tables = np.zeros((len(table_of), len(codes) + 1, len(codes) + 1), np.uint32)
    for row in sorted(rows, key=lambda row: row.machine is not None):
        which = slice(None) if row.machine is None else table_of[row.machine]
        tables[which, codes[row.from_family], codes[row.to_family]] = row.time
    return tables, [table_of.get(machine.name, 0) for machine in shop.machines]


def _book_fixed_work(shop: Shop, families: Array, machines: Array) -> tuple[Array, Array]:
    """Fill in each machine's state at `now`. Fixed work that ends later becomes blocks."""
    fixed = fixed_operations(shop)
    blocks: list[tuple[int, ...]] = []
    open_changeovers = np.zeros(len(machines), np.int64)
    for number, (machine, hours) in enumerate(zip(machines, machine_calendars(shop), strict=True)):
        machine["opens"], machine["first_block"] = hours.worked(shop.now), len(blocks)
        ahead, set_for = [], None
        for index in fixed_by_machine(shop).get(number, []):
            work, family = fixed[index], shop.operations[index][0].family
            change = (
                0 if set_for is None else shop.changeover_time(shop.machines[number].name, set_for, family)
            )
            machine["fixed_load"] += work.setup + change + work.run
            set_for = family
            if work.end <= shop.now:
                machine["family"] = families[index]
            else:
                ahead.append(index)
                open_changeovers[number] += change
        # Records may overlap, and nothing fits before a block unless it fits before all later ones.
        starts = np.minimum.accumulate(hours.worked([fixed[index].start for index in reversed(ahead)]))[::-1]
        for index, start in zip(ahead, starts, strict=True):
            blocks.append((start, int(hours.worked(fixed[index].end)), fixed[index].setup, families[index]))
        machine["block_end"] = len(blocks)
    return _table(blocks, records.SLOT), open_changeovers


def _calendar_tables(calendars: list[Calendar]) -> tuple[Array, Array, Array, Array]:
    """Each calendar's shifts and stops end in a sentinel, so that lookups need no end test."""
    headers: list[tuple[int, ...]] = []
    shifts: list[tuple[int, ...]] = []
    stops: list[tuple[int, ...]] = []
    marks = np.arange((WEEK >> HINT_BITS) + 1) << HINT_BITS
    hints = np.zeros((len(calendars), 2, len(marks)), np.int32)
    for number, hours in enumerate(calendars):
        opens, closes = np.array([*hours.weekly, (WEEK, WEEK)]).T
        work_at_close = np.cumsum(closes - opens)
        hints[number] = [
            len(shifts) + np.searchsorted(edges, marks, "right") for edges in (closes, work_at_close)
        ]
        shifts += zip(closes - opens, closes, work_at_close, strict=True)
        starts, ends = np.array(hours.downtime, np.int64).reshape(-1, 2).T
        rostered = Calendar(hours.weekly, ())
        lost = np.cumsum([0, *(rostered.worked(ends) - rostered.worked(starts))])
        headers.append((hours.week_work, len(stops), len(stops) + len(starts) + 1))
        stops += [
            *zip(starts, ends, hours.worked(starts), lost[:-1], strict=True),
            (NEVER, NEVER, NEVER, lost[-1]),
        ]
    return (
        _table(headers, records.CALENDAR),
        _table(shifts, records.SHIFT),
        _table(stops, records.STOP),
        hints,
    )
