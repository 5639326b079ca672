"""Planning for times that vary: the arrays on which the search expects lateness, and does not just count it.

A search on exact times spends every minute of slack. Here it sees three changes, which cost it no speed:

- A part is taken to arrive a margin after its run, so that no machine is planned to wait for a part that may
  be late. Machines get no margin, since their long and short runs even out.
- A job's completion is uncertain, and the more so the further ahead it is due. So its tardiness rises
  smoothly before its due date, with a charge for being late at all.
- Work that is done soon leaves room for the orders still to come (Branke and Mattfeld 2005).

The plans found are then timed exactly again, and judged by replays.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from solver.model.shop import Shop
from solver.search.arrays.flat_shop import FlatShop
from solver.search.kernels.schedule.records import EXPECTATION, NEVER, Array


@dataclass(frozen=True)
class VariationParameters:
    """The tuning numbers. A *typical task* is the mean setup and run, and *own work* that of a whole job."""

    margin: float = 0.58  # of the run, times the root of its variation: more pays less and less
    arrivals: float = 0.29  # what new orders do to the work that is ahead of a job, as a further variation
    late_charge: float = 1.0  # own works of tardiness that being late at all counts as
    pace: float = 1.5  # clock time for a second of working time, by which a job is late
    delay_price: float = 0.6  # the tardiness that a second of work costs if it is left until the horizon
    horizon: float = 12  # typical tasks
    lateness_share: float = 0.5  # of all jobs' own work: the yardstick for expected tardiness
    workload_share: float = 0.17  # of the usual yardstick, since hours saved are there for later orders


VARIED = VariationParameters()


def machine_variations(shop: Shop, variation: float) -> Array:
    """Each machine's own variation, or else the one given."""
    return np.array([variation if each.variation is None else each.variation for each in shop.machines])


def late_charge(flat: FlatShop) -> float:
    """The weighted seconds of tardiness that an order's being late at all counts as."""
    jobs, tasks = flat.model.jobs, flat.model.tasks
    work = sum(min((mode.setup + mode.whole_run for mode in task.modes), default=0) for task in tasks)
    weights = [job.weight for job in jobs if job.due is not None]
    return max(VARIED.late_charge * work / len(jobs) * sum(weights) / max(len(weights), 1), 1.0)


def with_variation(flat: FlatShop, variations: Array) -> FlatShop:
    """The shop as the search is to see it, given each machine's variation. It must have free tasks."""
    arrays, model = flat.arrays, flat.model
    modes, tasks, jobs = arrays.modes.copy(), arrays.tasks.copy(), arrays.jobs.copy()
    deviations, quickest = modes["run"] * variations[modes["machine"]], modes[tasks["first_mode"]]
    is_awaited = (tasks["job_after"] >= 0) | (tasks["link_end"] > tasks["link_split"])
    modes["margin"] = np.minimum(
        VARIED.margin * modes["run"] * np.sqrt(variations)[modes["machine"]] * is_awaited[modes["task"]],
        2**31 - 1,
    )
    _await_running_work(flat, variations, tasks)

    work = quickest["run"] + quickest["setup"]
    typical = max(float(work.mean()), 1.0)
    own = np.bincount(tasks["job"], deviations[tasks["first_mode"]] ** 2)
    queueing = typical * (np.mean(variations[quickest["machine"]] ** 2) / 2 + VARIED.arrivals**2)
    for job, variance in zip(jobs, own.tolist(), strict=True):
        if job["due"] < NEVER:  # its slack is counted in the longest hours in which it could be finished
            ways = model.tasks[flat.free[job["last"]]].modes
            last = max(ways, key=lambda mode: model.hours.machines[mode.machine].week_work)
            ahead = max(model.hours.machines[last.machine].work_between(model.now, job["due"]), 0)
            job["calendar"], job["wait"] = arrays.machines["calendar"][last.machine], last.wait
            job["spread"] = max(math.sqrt(variance + queueing * ahead), 1.0)

    busiest = arrays.machines[np.bincount(quickest["machine"], work).argmax()]
    reach = VARIED.horizon * typical
    tasks["delay_price"] = VARIED.delay_price * jobs["weight"].mean() * work / reach
    row = (busiest["opens"], reach, late_charge(flat), VARIED.pace, busiest["calendar"])
    arrays = arrays._replace(
        modes=modes, tasks=tasks, jobs=jobs, expectation=np.array([row], EXPECTATION), is_plain=False
    )
    return replace(flat, arrays=arrays, model=replace(model, rules=model.rules | {"variation"}))


def _await_running_work(flat: FlatShop, variations: Array, tasks: Array) -> None:
    """What remains of fixed work gets its margin too."""
    model = flat.model
    for task, index in zip(tasks, flat.free.tolist(), strict=True):
        for other, batches in model.tasks[index].arcs.items():
            work = model.fixed.get(other)
            if work and work.end > model.now and not batches and (hours := work.mode.run_hours).week_work:
                left = hours.work_between(max(work.start, model.now), work.end)
                margin = int(VARIED.margin * math.sqrt(variations[work.machine]) * left)
                task["ready"] = max(task["ready"], hours.finish(work.end, margin) + work.mode.wait)
