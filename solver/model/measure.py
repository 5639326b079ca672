"""What a schedule amounts to, worked out from the shop alone and never by the search's kernels."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.caching import per_shop
from solver.model.fixed import fixed_operations
from solver.model.objectives import Objectives, objectives_from_seconds
from solver.model.plan import Plan
from solver.model.shop import HOUR, Shop

Seconds = NDArray[np.int64]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Measures:
    """Seconds. `completion` is per job, `busy` per machine, and the rest per operation.

    `setup` includes the changeover. `before` is the previous operation on the same machine, or -1.
    `eligible` is false where an operation is on a machine that cannot do it.
    """

    setup: Seconds
    run: Seconds
    wait: Seconds
    completion: Seconds
    busy: Seconds
    before: Indices
    eligible: NDArray[np.bool_]


class JobColumns(NamedTuple):
    """The jobs table as arrays, with each job's first and last operation. No due date is infinity."""

    first: Indices
    last: Indices
    release: Seconds
    due: NDArray[np.float64]
    weight: NDArray[np.float64]
    material_cost: float


@per_shop
def job_columns(shop: Shop) -> JobColumns:
    """The jobs table as arrays."""
    edges = np.array(shop.first_operation, dtype=np.intp)
    return JobColumns(
        edges[:-1],
        edges[1:] - 1,
        np.array([job.release for job in shop.jobs], dtype=np.int64),
        np.array([np.inf if job.due is None else job.due for job in shop.jobs], dtype=np.float64),
        np.array([job.weight for job in shop.jobs], dtype=np.float64),
        sum(job.material_cost for job in shop.jobs),
    )


def measure(plan: Plan) -> Measures:
    """Each operation's setup, run and wait, each job's completion and each machine's busy time."""
    shop = plan.shop
    keys, times = _option_table(shop)
    wanted = np.arange(len(plan.machine)) * len(shop.machines) + plan.machine
    found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    run, own_setup, wait = times[:, found]
    before = _machine_predecessors(plan)
    setup = own_setup + _changeovers(plan, before)
    busy = np.bincount(plan.machine, setup + run, len(shop.machines)).astype(np.int64)
    last = job_columns(shop).last
    return Measures(setup, run, wait, plan.end[last] + wait[last], busy, before, keys[found] == wanted)


def objectives_of(shop: Shop, measures: Measures) -> Objectives:
    """The six values."""
    jobs, busy = job_columns(shop), measures.busy
    in_seconds = (
        float(measures.completion.max()),
        float((measures.completion - jobs.release).mean()),
        float((np.maximum(measures.completion - jobs.due, 0) * jobs.weight).sum()),
        float(busy.sum()),
        float(busy.max()),
        jobs.material_cost + float((busy * _rates(shop)).sum()) / HOUR,
    )
    return objectives_from_seconds(in_seconds, shop.unit_seconds)


def make_plan(
    shop: Shop,
    machine: ArrayLike,
    setup_start: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    sequence: ArrayLike | None = None,
) -> Plan:
    """A plan with its objectives worked out, not yet verified."""
    setup_starts, starts, ends = (np.array(times, dtype=np.int64) for times in (setup_start, start, end))
    order = np.array(
        np.lexsort((setup_starts, starts, ends)) if sequence is None else sequence, dtype=np.int32
    )
    unmeasured = Objectives(0, 0, 0, 0, 0, 0)
    plan = Plan(shop, np.array(machine, dtype=np.int32), setup_starts, starts, ends, order, unmeasured)
    return replace(plan, objectives=objectives_of(shop, measure(plan)))


@per_shop
def _rates(shop: Shop) -> NDArray[np.float64]:
    return np.array([machine.rate for machine in shop.machines], dtype=np.float64)


@per_shop
def _option_table(shop: Shop) -> tuple[Seconds, Seconds]:
    """Sorted keys for each operation and machine, and beside them the run, setup and wait."""
    width, machine_index = len(shop.machines), shop.machine_index
    times = {
        index * width + machine_index[option.machine]: (job.run_time(option), option.setup, option.wait)
        for index, (job, operation) in enumerate(shop.operations)
        for option in operation.options
    }
    for index, fixed in fixed_operations(shop).items():
        times[index * width + fixed.machine] = (fixed.run, fixed.setup, fixed.wait)
    keys = sorted(times)
    return np.array(keys, dtype=np.int64), np.array([times[key] for key in keys], dtype=np.int64).T.copy()


def _machine_predecessors(plan: Plan) -> Indices:
    # Sixteen-bit keys get numpy's radix sort.
    key = np.uint16 if len(plan.shop.machines) < 2**16 else np.int32
    queue = plan.sequence[np.argsort(plan.machine[plan.sequence].astype(key), kind="stable")]
    before = np.full(len(queue), -1, dtype=np.intp)
    follows = plan.machine[queue[1:]] == plan.machine[queue[:-1]]
    before[queue[1:][follows]] = queue[:-1][follows]
    return before


@per_shop
def _family_codes(shop: Shop) -> tuple[list[str], Seconds]:
    code = {name: code for code, name in enumerate(dict.fromkeys(job.family for job in shop.jobs))}
    return list(code), np.array([code[job.family] for job, _ in shop.operations], dtype=np.int64)


def _changeovers(plan: Plan, before: Indices) -> Seconds:
    shop = plan.shop
    if not shop.changeovers:
        return np.zeros(len(before), dtype=np.int64)
    names, family = _family_codes(shop)
    size = len(names)
    changes, which = np.unique(
        (family[before] * size + family) * len(shop.machines) + plan.machine, return_inverse=True
    )
    times = []
    for change in changes.tolist():
        pair, machine = divmod(change, len(shop.machines))
        times.append(
            shop.changeover_time(shop.machines[machine].name, names[pair // size], names[pair % size])
        )
    return np.where(before >= 0, np.array(times, dtype=np.int64)[which], 0)
