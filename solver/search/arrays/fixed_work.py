"""The work that is done, running or pinned, as the machines' first states and their blocks."""

from typing import NamedTuple

import numpy as np

from solver.model.tasks.crews import NOBODY
from solver.model.tasks.model import Model
from solver.search.arrays.crews import crew_rates
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import COST_UNITS, NEVER, Array


class FixedWork(NamedTuple):
    """The blocks, and what the fixed work's changeovers and crews come to."""

    blocks: Array
    block_tasks: Array  # as positions in `shop.operations`
    open_changeovers: Array  # per machine: the part of its fixed load that work in between could lessen
    crew_cost: float
    open_crew_cost: float  # likewise


def book_fixed_work(model: Model, families: Array, machines: Array) -> FixedWork:
    """Fill in each machine's state at `now`. Fixed work that ends later becomes blocks."""
    fixed, queues = model.fixed, model.fixed_by_machine()
    blocks: list[tuple[float, ...]] = []
    indices: list[int] = []
    open_changeovers, cost, open_cost = np.zeros(len(machines), np.int64), 0.0, 0.0
    for number, (machine, hours) in enumerate(zip(machines, model.hours.machines, strict=True)):
        machine["opens"], machine["first_block"] = hours.worked(model.now), len(blocks)
        ahead, queue = [], queues.get(number, [])
        for before, index in zip([None, *queue], queue, strict=False):
            work, change = fixed[index], model.changeover(number, before, index)
            setup_rate, run_rate = crew_rates(model, work.crew)
            machine["fixed_load"] += work.mode.setup + change + work.run
            cost += (work.mode.setup + change) * setup_rate + work.run * run_rate
            if work.end <= model.now:
                machine["family"] = families[index]
            else:
                ahead.append(index)
                open_changeovers[number] += change
                open_cost += change * setup_rate
        # Records may overlap, and nothing fits before a block unless it fits before all later ones.
        starts = hours.worked([fixed[index].booking.setup_start for index in ahead])
        for index, start in zip(ahead, np.minimum.accumulate(starts[::-1])[::-1], strict=True):
            work = fixed[index]
            # A pin's crew is booked for one length of changeover, of which a shorter one gives some back.
            is_booked = work.crew != NOBODY and not work.is_history
            setup = (-work.most_changeover, work.most_changeover) if is_booked else (work.mode.setup, NEVER)
            setup_rate, _ = crew_rates(model, work.crew)
            blocks.append((start, int(hours.worked(work.end)), *setup, setup_rate, families[index], -1))
        machine["block_end"], indices = len(blocks), indices + ahead
    return FixedWork(
        np.array(blocks, records.SLOT),
        np.array(indices, np.intp),
        open_changeovers,
        cost / COST_UNITS,
        open_cost / COST_UNITS,
    )


def settled_values(model: Model) -> dict[str, float]:
    """The makespan, flow time, tardiness and late jobs of the jobs that have nothing left to plan."""
    settled = [(job, last.booking.ready) for job in model.jobs if (last := model.fixed.get(job.tasks[-1]))]
    late = [job.weight * (done - job.due) for job, done in settled if job.due is not None and done > job.due]
    return {
        "settled_makespan": int(max((done for _, done in settled), default=-NEVER)),
        "settled_flow": float(sum(done - job.release for job, done in settled)),
        "settled_tardiness": float(sum(late)),
        "settled_late_jobs": len(late),
    }
