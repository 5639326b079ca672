"""Cheap lower bounds: no plan for the shop can do better, though none may reach them."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from solver.model.shop import Shop, per_shop
from solver.model.timing.calendar import Calendar
from solver.search.arrays.flat_shop import flatten, least_of_modes, mode_costs
from solver.search.capacity import Alone, PooledMachine, capacity_bounds, work_centres
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays
from solver.search.kernels.schedule.relaxations import empty_shop_times, latest_times, price_machines
from solver.search.plan_builder import PlanBuilder

PRICING_EFFORT = 10_000_000  # modes looked at, which takes a few hundredths of a second
LEAST_ROUNDS, MOST_ROUNDS = 20, 1000


@dataclass(frozen=True)
class Bounds:
    """Lower bounds. `values` follows `MEASURES`, with times in seconds. The rest guides the search."""

    values: Array
    grain: int  # every time in the shop is a multiple of this
    load_prices: Array  # how scarce each machine is for max workload
    span_prices: Array  # and for makespan
    idle_ends: Array  # how long each machine must stand idle before its first run and after its last
    work_left: Array  # from each task's start to the end of all that waits for it, at the quickest
    job_dues: Array  # sooner than a job's own where an assembly needs it


@per_shop
def lower_bounds(shop: Shop) -> Bounds:
    """Jobs are bounded as if each had the shop to itself, and machines as if work could be split."""
    flat = flatten(shop)
    arrays, jobs, modes = flat.arrays, flat.arrays.jobs, flat.arrays.modes
    now, calendars = flat.model.now, flat.model.hours.machines
    starts, done = np.empty((2, len(arrays.tasks)), np.int64)
    first_use = np.empty(len(arrays.machines), np.int64)
    order = PlanBuilder(flat).workable(np.arange(len(done)))
    empty_shop_times(arrays, order, starts, done, first_use)
    completion, grain = done[jobs["last"]], _grain(now, arrays)
    longest_job = int(completion.max(initial=arrays.settled_makespan))

    work = modes["run"] + modes["setup"]
    certain = arrays.machines["fixed_load"] - flat.fixed.open_changeovers
    rates = arrays.machines["rate"]
    load_bound, load_prices = _price(arrays, certain)
    only_way = (arrays.tasks["mode_end"] - arrays.tasks["first_mode"] == 1)[modes["task"]]
    forced = np.bincount(modes["machine"], work * only_way, len(certain))
    heaviest = max(
        load_bound,
        (certain + forced).max(),
        least_of_modes(arrays, work + certain[modes["machine"]]).max(initial=0),
    )

    work_left, latest = _work_left(arrays, order), np.empty((2, len(order)), np.int64)
    latest_times(arrays, order, *latest)
    tails = _tails(arrays, work_left)
    in_use = first_use < NEVER
    first_use = np.where(in_use, first_use, arrays.machines["opens"])
    idle_ends = np.where(in_use, first_use - arrays.machines["opens"] + tails, 0)
    span_prices = _price(arrays, idle_ends)[1] * in_use
    capacity = _Capacity(calendars, first_use, tails * in_use)
    priced_work = least_of_modes(arrays, work * span_prices[modes["machine"]]).sum()
    makespan = capacity.first_enough(longest_job, grain, span_prices, priced_work, forced)

    alone = Alone(starts, done, _tails_in_job(arrays))
    totals: list[tuple[float, float, float]] = [
        (makespan, completion.sum(), (np.maximum(completion - jobs["due"], 0) * jobs["weight"]).sum())
    ]
    for prices in (span_prices, *work_centres(arrays, calendars)) if len(jobs) else ():
        pooled = PooledMachine(calendars, prices, now, 2 * makespan - now)
        totals.append(capacity_bounds(arrays, pooled, alone))
    longest, completions, tardiness = np.max(totals, axis=0)

    values = (
        math.ceil(longest / grain) * grain,
        (arrays.settled_flow + completions - jobs["release"].sum()) / arrays.job_count,
        arrays.settled_tardiness + tardiness,
        certain.sum() + least_of_modes(arrays, work).sum(),
        math.ceil(heaviest / grain * (1 - 1e-12)) * grain,
        arrays.fixed_cost
        - flat.fixed.open_crew_cost
        + (certain * rates).sum()
        + least_of_modes(arrays, mode_costs(arrays)).sum(),
        arrays.settled_late_jobs + (completion > jobs["due"]).sum(),
        0,
    )
    return Bounds(
        np.array(values, float),
        grain,
        load_prices,
        span_prices,
        idle_ends,
        work_left,
        latest[1][jobs["last"]],
    )


class _Capacity:
    """The working time that each machine has for a given makespan."""

    def __init__(self, calendars: tuple[Calendar, ...], first_use: Array, tails: Array) -> None:
        self.first_use, self.tails = first_use, tails
        self.users: dict[Calendar, list[int]] = {}
        for machine, calendar in enumerate(calendars):
            if not calendar.is_continuous:
                self.users.setdefault(calendar, []).append(machine)

    def by(self, makespan: int) -> Array:
        last_use = makespan - self.tails
        for calendar, machines in self.users.items():
            last_use[machines] = calendar.worked(last_use[machines])
        return np.maximum(last_use - self.first_use, 0)

    def first_enough(self, least: int, grain: int, prices: Array, priced_work: float, forced: Array) -> int:
        """The least makespan with room for the priced work, and for what only one machine can do."""

        def is_enough(grains: int) -> bool:
            room = self.by(least + grains * grain)
            return bool((room * prices).sum() >= priced_work * (1 - 1e-12) and (room >= forced).all())

        enough = 1
        while not is_enough(enough) and enough * grain < NEVER:
            enough *= 2
        return least + grain * bisect_left(range(enough), True, key=is_enough)


def _price(arrays: ShopArrays, offsets: Array) -> tuple[float, Array]:
    rounds = min(max(PRICING_EFFORT // (len(arrays.modes) + len(offsets)), LEAST_ROUNDS), MOST_ROUNDS)
    prices = np.empty(len(offsets))
    return price_machines(arrays, offsets.astype(float), rounds, prices, np.empty((2, len(offsets)))), prices


def _tails_in_job(arrays: ShopArrays) -> Array:
    """The least time from each task's wait to its job's end. A run that takes batches may be over."""
    tasks, modes = arrays.tasks, arrays.modes
    so_far = np.cumsum(least_of_modes(arrays, modes["run"] + modes["wait"]) * (tasks["transfer"] < 0))
    return so_far[arrays.jobs["last"]][tasks["job"]] - so_far


def _work_left(arrays: ShopArrays, order: Array) -> Array:
    tasks, modes = arrays.tasks, arrays.modes
    # A run that sends batches on need not be over before the next one starts.
    overlaps = np.append(tasks["transfer"], -1)[tasks["job_after"]] >= 0
    quickest = least_of_modes(arrays, modes["run"] + modes["wait"]) * ~overlaps
    so_far = np.cumsum(quickest)
    left = so_far[arrays.jobs["last"]][tasks["job"]] - so_far + quickest
    for task in order[::-1].tolist() if len(arrays.links) else ():
        details = tasks[task]
        following = [details["job_after"], *arrays.links[details["link_split"] : details["link_end"]]]
        for other in (other for other in following if other >= 0):
            left[task] = max(left[task], quickest[task] + left[other])
    return left


def _tails(arrays: ShopArrays, work_left: Array) -> Array:
    """The least time from a run's end on each machine to the end of its job."""
    following = arrays.tasks["job_after"][arrays.modes["task"]]
    must_follow = (following >= 0) & (arrays.tasks["transfer"][following] < 0)
    tails = np.full(len(arrays.machines), NEVER)
    np.minimum.at(tails, arrays.modes["machine"], arrays.modes["wait"] + work_left[following] * must_follow)
    return tails


def _grain(now: int, arrays: ShopArrays) -> int:
    if len(arrays.transfers):
        return 1
    times = [
        [now, 0 if arrays.settled_makespan == -NEVER else arrays.settled_makespan],
        arrays.tasks["ready"],
        arrays.machines["fixed_load"],
        arrays.changeovers.ravel(),
        *(arrays.modes[field] for field in ("run", "setup", "wait")),
        *(arrays.blocks[field] for field in ("start", "end", "setup")),
        *(arrays.shifts[field] for field in ("length", "closes")),
        *(arrays.exceptions[field][arrays.exceptions[field] < NEVER] for field in ("start", "end")),
        *(arrays.unit_blocks[field] for field in ("start", "end")),
        arrays.units["opens"],
    ]
    return math.gcd(*(int(np.gcd.reduce(part)) for part in times)) or 1
