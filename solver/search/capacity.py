"""Bounds from the hours that the machines have.

A set of machines, each at a price, is taken for one machine that does all their priced work, may split it
in any way and may interrupt it at will. No real plan can do better than that machine's best.
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.model.timing.calendar import Calendar
from solver.search.arrays.flat_shop import least_of_modes
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays

GRID = 2048  # moments at which the capacity is worked out
WORK_CENTRES = 3  # the busiest sets of alternative machines that are tried
WEIGHT_LEVELS = 3
_SAFE = 1 - 1e-9  # so that rounding cannot lift a bound above the truth


class Alone(NamedTuple):
    """Each task with the shop to itself: its start, when its part can go on, and its job's rest."""

    start: Array
    done: Array
    tail: Array


class PooledMachine:
    """Priced machines as one, whose working time counts from `now`."""

    def __init__(self, calendars: tuple[Calendar, ...], prices: Array, now: int, horizon: int) -> None:
        self.prices, self.speed = prices, float(prices.sum())
        shares: Counter[Calendar] = Counter()
        for calendar, price in zip(calendars, prices.tolist(), strict=True):
            shares[calendar] += price
        self.shares, self.now = {hours: share for hours, share in shares.items() if share}, now
        self._grid = np.linspace(now, horizon, GRID).astype(np.int64)
        self._work_by_grid = self.worked(self._grid)

    def worked(self, clock: Array) -> Array:
        """Priced seconds from now."""
        return sum(
            share * (hours.worked(clock) - hours.worked(self.now)) for hours, share in self.shares.items()
        )

    def reaches(self, work: Array) -> Array:
        """A time before which so much cannot be done."""
        before = np.maximum(np.searchsorted(self._work_by_grid, work * _SAFE) - 1, 0)
        return self._grid[before] + np.floor((work * _SAFE - self._work_by_grid[before]) / self.speed)


def work_centres(arrays: ShopArrays, calendars: tuple[Calendar, ...]) -> Iterator[Array]:
    """Prices of 1 on the sets of machines that tasks choose among, the most loaded first."""
    modes, sets = arrays.modes, Counter[frozenset[int]]()
    machines, quickest = modes["machine"].tolist(), (modes["run"] + modes["setup"]).tolist()
    for first, end in arrays.tasks[["first_mode", "mode_end"]].tolist():
        sets[frozenset(machines[first:end])] += quickest[first]
    common = sets.most_common(100)

    def load(members: frozenset[int]) -> float:
        hours = sum(calendars[machine].week_work for machine in members)
        return sum(work for other, work in common if other <= members) / hours

    for members in sorted((members for members, _ in common), key=load, reverse=True)[:WORK_CENTRES]:
        yield np.isin(np.arange(len(calendars)), list(members)).astype(float)


def capacity_bounds(arrays: ShopArrays, pooled: PooledMachine, alone: Alone) -> tuple[float, float, float]:
    """On the makespan, and on the sums of completions and of tardiness over the jobs still to plan."""
    modes, jobs, job = arrays.modes, arrays.jobs, arrays.tasks["job"]
    run, setup = (
        least_of_modes(arrays, modes[part] * pooled.prices[modes["machine"]]) for part in ("run", "setup")
    )
    completion, priced = alone.done[jobs["last"]].astype(float), np.flatnonzero(run > 0)
    lateness = np.maximum(completion - jobs["due"], 0)
    if not len(priced):
        return -np.inf, completion.sum(), (lateness * jobs["weight"]).sum()
    tail = alone.tail + least_of_modes(arrays, modes["wait"])
    involved, first = np.unique(job[priced], return_index=True)
    first, last = priced[first], priced[np.append(first[1:], len(priced)) - 1]
    own_end = alone.done[last] - np.maximum.reduceat(modes["wait"], arrays.tasks["first_mode"])[last]
    makespan, flow, tardiness = -np.inf, completion.sum(), (lateness * jobs["weight"]).sum()
    # A setup can be done before the part is there, so it counts only where the heads do not.
    for work, head in ((run, pooled.worked(alone.start)), (run + setup * (run > 0), np.zeros(len(run)))):
        makespan = max(makespan, _makespan(pooled, head[priced], work[priced], tail[priced]))
        relaxed = _Relaxed(pooled, head[first], np.bincount(job, work)[involved], own_end)
        ends = relaxed.ends(np.arange(len(involved))).sum() + tail[last].sum()
        flow = max(flow, completion.sum() - completion[involved].sum() + ends)
        more = _added_tardiness(
            relaxed, jobs["due"][involved] - tail[last], jobs["weight"][involved], lateness[involved]
        )
        tardiness = max(tardiness, (lateness * jobs["weight"]).sum() + more)
    return makespan, flow, tardiness


class _Relaxed(NamedTuple):
    """Jobs on the pooled machine. `own_end` is when each could leave it with the shop to itself."""

    pooled: PooledMachine
    head: Array
    work: Array
    own_end: Array

    def ends(self, chosen: Array) -> Array:
        """Times before which the first, second and so on of the chosen jobs cannot be through."""
        order = chosen[np.argsort(self.head[chosen])]
        through = _shortest_remaining_first(self.head[order].tolist(), self.work[order].tolist())
        return np.maximum(self.pooled.reaches(np.array(through)), np.sort(self.own_end[chosen]))


def _shortest_remaining_first(heads: list[float], works: list[float]) -> list[float]:
    """That rule finishes the k-th job as soon as any can, for every k (Schrage 1968)."""
    clock, ends = 0.0, []
    waiting: list[float] = []
    for head, work in zip([*heads, np.inf], [*works, 0.0], strict=True):
        while waiting and clock + waiting[0] <= head:
            clock += heapq.heappop(waiting)
            ends.append(clock)
        if waiting:
            waiting[0] -= head - clock
        clock = head
        heapq.heappush(waiting, work)
    return ends


def _makespan(pooled: PooledMachine, head: Array, work: Array, tail: Array) -> float:
    """The work that starts late, or that has much to follow it, must still fit."""
    orders = np.argsort(-head), np.argsort(-tail)
    return max(
        float(
            (
                pooled.reaches(np.minimum.accumulate(head[o]) + np.cumsum(work[o]))
                + np.minimum.accumulate(tail[o])
            ).max()
        )
        for o in orders
    )


def _added_tardiness(relaxed: _Relaxed, due: Array, weight: Array, lateness_alone: Array) -> float:
    """Weights are taken off in layers. In each, the k-th job through at best has the k-th due date."""
    levels = np.unique(np.quantile(weight, np.linspace(0, 1, WEIGHT_LEVELS), method="lower"))
    total = 0.0
    for level, thickness in zip(levels, np.diff(levels, prepend=0), strict=True):
        layer = np.flatnonzero((weight >= level) & (due < NEVER // 2))
        layer = layer[np.argsort(due[layer])]
        more = (
            np.maximum(relaxed.ends(soon) - due[soon], 0).sum() - lateness_alone[soon].sum()
            for soon in (layer, layer[: len(layer) // 2])
        )
        total += thickness * max(0, *more)
    return total
