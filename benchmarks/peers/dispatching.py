"""Seven classic dispatching rules, each putting the chosen operation on the machine that finishes first."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from benchmarks.bench import verified
from solver import Plan, Shop
from solver.model.plans.measure import make_plan


class Waiting(NamedTuple):
    """A job's next operation, with every time at its quickest."""

    ready: int
    due: float
    run: int
    work_left: int


RULES: dict[str, Callable[[Waiting, int], float]] = {
    "earliest due date": lambda job, now: job.due,
    "shortest processing time": lambda job, now: job.run,
    "most work remaining": lambda job, now: -job.work_left,
    "least work remaining": lambda job, now: job.work_left,
    "first in, first out": lambda job, now: job.ready,
    "modified due date": lambda job, now: max(job.due, now + job.work_left),
    "least slack": lambda job, now: job.due - now - job.work_left,
}


def dispatch_all(shop: Shop) -> list[Plan]:
    """One plan for each rule."""
    return [_dispatch(shop, rule) for rule in RULES.values()]


def _dispatch(shop: Shop, rule: Callable[[Waiting, int], float]) -> Plan:
    """Non-delay: the rule chooses among the operations that can start soonest."""
    ways = [
        {shop.machine_index[way.machine]: job.run_time(way) for way in step.options}
        for job, step in shop.operations
    ]
    quickest = [min(times.values()) for times in ways]
    upcoming, ends = np.array(shop.first_operation[:-1]), shop.first_operation[1:]
    ready = np.array([job.release for job in shop.jobs], float)
    free_at = np.zeros(len(shop.machines))
    barred = np.array(
        [[0 if number in times else math.inf for number in range(len(free_at))] for times in ways]
    )
    machine, start, end = np.zeros((3, len(ways)), np.int64)

    def waiting(job: int) -> Waiting:
        due, index = shop.jobs[job].due, upcoming[job]
        return Waiting(
            ready[job], math.inf if due is None else due, quickest[index], sum(quickest[index : ends[job]])
        )

    for _ in ways:
        soonest = np.maximum(ready, (barred[upcoming] + free_at).min(axis=1))
        now = int(soonest.min())
        _, job = min((rule(waiting(job), now), job) for job in (soonest == now).nonzero()[0])
        index = upcoming[job]
        end[index], machine[index] = min(
            (max(ready[job], free_at[on]) + run, on) for on, run in ways[index].items()
        )
        start[index] = end[index] - ways[index][machine[index]]
        free_at[machine[index]] = ready[job] = end[index]
        if index + 1 < ends[job]:
            upcoming[job] += 1
        else:
            ready[job] = math.inf
    return verified(make_plan(shop, machine, start, start, end))
