"""Cheap lower bounds: no plan for the shop can do better, though none may reach them."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from solver.model.caching import per_shop
from solver.model.calendar import Calendar, machine_calendars
from solver.model.shop import Shop
from solver.search.floor import flatten
from solver.search.kernels.estimates import empty_shop_times, price_machines
from solver.search.kernels.records import NEVER, Array, Floor

PRICING_EFFORT = 10_000_000  # options looked at, which takes a few hundredths of a second


@dataclass(frozen=True)
class Bounds:
    """`values` follows `MEASURES`, with times in seconds. The rest guides the search."""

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
    floor, jobs, options = flat.floor, flat.floor.jobs, flat.floor.options
    done, first_use = np.empty(len(floor.operations), np.int64), np.empty(len(floor.machines), np.int64)
    empty_shop_times(floor, done, first_use)
    completion, grain = done[jobs["last"]], _grain(shop, floor)
    longest_job = int(completion.max(initial=floor.settled_makespan))

    work = options["run"] + options["setup"]
    certain = floor.machines["fixed_load"] - flat.open_changeovers
    rates = floor.machines["rate"]
    load_bound, load_prices = _price(floor, certain)
    only_way = (floor.operations["option_end"] - floor.operations["first_option"] == 1)[options["operation"]]
    forced = np.bincount(options["machine"], work * only_way, len(certain))
    heaviest = max(
        load_bound, (certain + forced).max(), _least(floor, work + certain[options["machine"]]).max(initial=0)
    )

    work_left = _work_left(floor)
    tails = _tails(floor, work_left)
    in_use = first_use < NEVER
    first_use = np.where(in_use, first_use, floor.machines["opens"])
    idle_ends = np.where(in_use, first_use - floor.machines["opens"] + tails, 0)
    span_prices = _price(floor, idle_ends)[1] * in_use
    capacity = _Capacity(machine_calendars(shop), first_use, tails * in_use)
    priced_work = _least(floor, work * span_prices[options["machine"]]).sum()
    makespan = capacity.first_enough(longest_job, grain, span_prices, priced_work, forced)

    values = (
        makespan,
        (floor.settled_flow + (completion - jobs["release"]).sum()) / floor.job_count,
        floor.settled_tardiness + (np.maximum(completion - jobs["due"], 0) * jobs["weight"]).sum(),
        certain.sum() + _least(floor, work).sum(),
        math.ceil(heaviest / grain * (1 - 1e-12)) * grain,
        floor.material_cost + (certain * rates).sum() + _least(floor, work * rates[options["machine"]]).sum(),
        floor.settled_late_jobs + (completion > jobs["due"]).sum(),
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


def _least(floor: Floor, per_option: Array) -> Array:
    return np.minimum.reduceat(per_option, floor.operations["first_option"])


def _price(floor: Floor, offsets: Array) -> tuple[float, Array]:
    rounds = min(max(PRICING_EFFORT // (len(floor.options) + len(offsets)), 20), 1000)
    prices = np.empty(len(offsets))
    return price_machines(floor, offsets.astype(float), rounds, prices, np.empty((2, len(offsets)))), prices


def _work_left(floor: Floor) -> Array:
    quickest = _least(floor, floor.options["run"] + floor.options["wait"])
    so_far = np.cumsum(quickest)
    return so_far[floor.jobs["last"]][floor.operations["job"]] - so_far + quickest


def _tails(floor: Floor, work_left: Array) -> Array:
    """The least time from a run's end on each machine to the end of its job."""
    following = floor.operations["job_after"][floor.options["operation"]]
    tails = np.full(len(floor.machines), NEVER)
    np.minimum.at(
        tails, floor.options["machine"], floor.options["wait"] + work_left[following] * (following >= 0)
    )
    return tails


def _grain(shop: Shop, floor: Floor) -> int:
    times = [
        [shop.now, 0 if floor.settled_makespan == -NEVER else floor.settled_makespan],
        floor.operations["ready"],
        floor.machines["fixed_load"],
        floor.changeovers.ravel(),
        *(floor.options[field] for field in ("run", "setup", "wait")),
        *(floor.blocks[field] for field in ("start", "end", "setup")),
        *(floor.shifts[field] for field in ("length", "closes")),
        *(floor.stops[field][floor.stops[field] < NEVER] for field in ("start", "end")),
    ]
    return math.gcd(*(int(np.gcd.reduce(part)) for part in times)) or 1
