"""Cheap lower bounds: no plan for the shop can do better, though none may reach them."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from solver.model.caching import per_shop
from solver.model.calendar import Calendar
from solver.model.shop import Shop
from solver.model.working_hours import machine_calendars
from solver.search.arrays import flatten
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays
from solver.search.kernels.schedule.relaxations import empty_shop_times, price_machines

PRICING_EFFORT = 10_000_000  # options looked at, which takes a few hundredths of a second
LEAST_ROUNDS, MOST_ROUNDS = 20, 1000


@dataclass(frozen=True)
class Bounds:
    """Lower bounds. `values` follows `MEASURES`, with times in seconds. The rest guides the search."""

    values: Array
    grain: int  # every time in the shop is a multiple of this
    load_prices: Array  # how scarce each machine is for max workload
    span_prices: Array  # and for makespan
    idle_ends: Array  # how long each machine must stand idle before its first run and after its last
    work_left: Array  # from each operation's start to its job's end, at the quickest


@per_shop
def lower_bounds(shop: Shop) -> Bounds:
    """Jobs are bounded as if each had the shop to itself, and machines as if work could be split."""
    flat = flatten(shop)
    arrays, jobs, options = flat.arrays, flat.arrays.jobs, flat.arrays.options
    done, first_use = np.empty(len(arrays.operations), np.int64), np.empty(len(arrays.machines), np.int64)
    empty_shop_times(arrays, done, first_use)
    completion, grain = done[jobs["last"]], _grain(shop, arrays)
    longest_job = int(completion.max(initial=arrays.settled_makespan))

    work = options["run"] + options["setup"]
    certain = arrays.machines["fixed_load"] - flat.open_changeovers
    rates = arrays.machines["rate"]
    load_bound, load_prices = _price(arrays, certain)
    only_way = (arrays.operations["option_end"] - arrays.operations["first_option"] == 1)[
        options["operation"]
    ]
    forced = np.bincount(options["machine"], work * only_way, len(certain))
    heaviest = max(
        load_bound,
        (certain + forced).max(),
        _least(arrays, work + certain[options["machine"]]).max(initial=0),
    )

    work_left = _work_left(arrays)
    tails = _tails(arrays, work_left)
    in_use = first_use < NEVER
    first_use = np.where(in_use, first_use, arrays.machines["opens"])
    idle_ends = np.where(in_use, first_use - arrays.machines["opens"] + tails, 0)
    span_prices = _price(arrays, idle_ends)[1] * in_use
    capacity = _Capacity(machine_calendars(shop), first_use, tails * in_use)
    priced_work = _least(arrays, work * span_prices[options["machine"]]).sum()
    makespan = capacity.first_enough(longest_job, grain, span_prices, priced_work, forced)

    values = (
        makespan,
        (arrays.settled_flow + (completion - jobs["release"]).sum()) / arrays.job_count,
        arrays.settled_tardiness + (np.maximum(completion - jobs["due"], 0) * jobs["weight"]).sum(),
        certain.sum() + _least(arrays, work).sum(),
        math.ceil(heaviest / grain * (1 - 1e-12)) * grain,
        arrays.material_cost
        + (certain * rates).sum()
        + _least(arrays, work * rates[options["machine"]]).sum(),
        arrays.settled_late_jobs + (completion > jobs["due"]).sum(),
        0,
    )
    return Bounds(np.array(values, float), grain, load_prices, span_prices, idle_ends, work_left)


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


def _least(arrays: ShopArrays, per_option: Array) -> Array:
    return np.minimum.reduceat(per_option, arrays.operations["first_option"])


def _price(arrays: ShopArrays, offsets: Array) -> tuple[float, Array]:
    rounds = min(max(PRICING_EFFORT // (len(arrays.options) + len(offsets)), LEAST_ROUNDS), MOST_ROUNDS)
    prices = np.empty(len(offsets))
    return price_machines(arrays, offsets.astype(float), rounds, prices, np.empty((2, len(offsets)))), prices


def _work_left(arrays: ShopArrays) -> Array:
    quickest = _least(arrays, arrays.options["run"] + arrays.options["wait"])
    so_far = np.cumsum(quickest)
    return so_far[arrays.jobs["last"]][arrays.operations["job"]] - so_far + quickest


def _tails(arrays: ShopArrays, work_left: Array) -> Array:
    """The least time from a run's end on each machine to the end of its job."""
    following = arrays.operations["job_after"][arrays.options["operation"]]
    tails = np.full(len(arrays.machines), NEVER)
    np.minimum.at(
        tails, arrays.options["machine"], arrays.options["wait"] + work_left[following] * (following >= 0)
    )
    return tails


def _grain(shop: Shop, arrays: ShopArrays) -> int:
    times = [
        [shop.now, 0 if arrays.settled_makespan == -NEVER else arrays.settled_makespan],
        arrays.operations["ready"],
        arrays.machines["fixed_load"],
        arrays.changeovers.ravel(),
        *(arrays.options[field] for field in ("run", "setup", "wait")),
        *(arrays.blocks[field] for field in ("start", "end", "setup")),
        *(arrays.shifts[field] for field in ("length", "closes")),
        *(arrays.stops[field][arrays.stops[field] < NEVER] for field in ("start", "end")),
    ]
    return math.gcd(*(int(np.gcd.reduce(part)) for part in times)) or 1
