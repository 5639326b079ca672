"""The work that is done, running or pinned, as the machines' first states and their blocks."""

from typing import NamedTuple

import numpy as np

from solver.model.fixed import fixed_by_machine, fixed_operations
from solver.model.resources import NOBODY
from solver.model.shop import Shop
from solver.model.working_hours import machine_calendars
from solver.search.arrays.crews import crew_rates
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import COST_UNITS, NEVER, Array


class FixedWork(NamedTuple):
    """The blocks, and what the fixed work's changeovers and crews come to."""

    blocks: Array
    block_operations: Array  # as positions in `shop.operations`
    open_changeovers: Array  # per machine: the part of its fixed load that work in between could lessen
    crew_cost: float
    open_crew_cost: float  # likewise


def book_fixed_work(shop: Shop, families: Array, machines: Array) -> FixedWork:
    """Fill in each machine's state at `now`. Fixed work that ends later becomes blocks."""
    fixed = fixed_operations(shop)
    blocks: list[tuple[float, ...]] = []
    indices: list[int] = []
    open_changeovers, cost, open_cost = np.zeros(len(machines), np.int64), 0.0, 0.0
    for number, (machine, hours) in enumerate(zip(machines, machine_calendars(shop), strict=True)):
        machine["opens"], machine["first_block"] = hours.worked(shop.now), len(blocks)
        ahead, set_for = [], None
        for index in fixed_by_machine(shop).get(number, []):
            work, family = fixed[index], shop.operations[index][0].family
            change = (
                0 if set_for is None else shop.changeover_time(shop.machines[number].name, set_for, family)
            )
            setup_rate, run_rate = crew_rates(shop, work.crew)
            machine["fixed_load"] += work.setup + change + work.run
            cost, set_for = cost + (work.setup + change) * setup_rate + work.run * run_rate, family
            if work.end <= shop.now:
                machine["family"] = families[index]
            else:
                ahead.append(index)
                open_changeovers[number] += change
                open_cost += change * setup_rate
        # Records may overlap, and nothing fits before a block unless it fits before all later ones.
        starts = np.minimum.accumulate(hours.worked([fixed[index].setup_start for index in reversed(ahead)]))[
            ::-1
        ]
        for index, start in zip(ahead, starts, strict=True):
            work = fixed[index]
            # A pin's crew is booked for one length of changeover, of which a shorter one gives some back.
            is_booked = work.crew != NOBODY and not work.is_history
            setup = (-work.most_changeover, work.most_changeover) if is_booked else (work.setup, NEVER)
            blocks.append(
                (
                    start,
                    int(hours.worked(work.end)),
                    *setup,
                    crew_rates(shop, work.crew)[0],
                    families[index],
                    -1,
                )
            )
        machine["block_end"], indices = len(blocks), indices + ahead
    return FixedWork(
        np.array(blocks, records.SLOT),
        np.array(indices, np.intp),
        open_changeovers,
        cost / COST_UNITS,
        open_cost / COST_UNITS,
    )


def settled_values(shop: Shop) -> tuple[int, float, float, int]:
    """The makespan, flow time, tardiness and late jobs of the jobs that have nothing left to plan."""
    fixed = fixed_operations(shop)
    makespan, flow, tardiness, late = -NEVER, 0.0, 0.0, 0
    for job, end in zip(shop.jobs, shop.first_operation[1:], strict=True):
        if last := fixed.get(end - 1):
            done = last.end + last.wait
            makespan, flow = max(makespan, done), flow + done - job.release
            tardiness += 0 if job.due is None else job.weight * max(done - job.due, 0)
            late += job.due is not None and done > job.due
    return int(makespan), float(flow), float(tardiness), int(late)
