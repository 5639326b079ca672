"""What a schedule amounts to, worked out from the shop alone and never by the search's kernels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.objectives import MEASURES, Objectives, objectives_from_seconds
from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.shop import HOUR, Shop, per_shop
from solver.model.shop_arrays import Indices, Seconds, job_columns, look_up


@dataclass(frozen=True)
class Measures:
    """A plan's times in seconds. `completion` is per job, `busy` per machine, and most per operation.

    `setup` includes the changeover. `before` is the previous operation on the same machine, or -1.
    `eligible` is false where an operation has a machine or crew that cannot do it. For a stack,
    each array has a row for each plan, and `before` counts through all the rows. `resource_busy` is the
    working time of each resource.
    """

    setup: Seconds
    run: Seconds
    wait: Seconds
    completion: Seconds
    busy: Seconds
    before: Indices
    eligible: NDArray[np.bool_]
    resource_busy: Seconds


class Stack(NamedTuple):
    """Plans of one shop with a row each, since numpy checks many small plans faster than one at a time."""

    shop: Shop
    machine: NDArray[np.int32]
    setup_start: Seconds
    start: Seconds
    end: Seconds
    sequence: NDArray[np.int32]
    setup_end: Seconds
    operator: NDArray[np.int32]
    setter: NDArray[np.int32]
    tool: NDArray[np.int32]

    @staticmethod
    def of(plans: Sequence[Plan]) -> "Stack":
        """The plans must share their shop."""
        columns = (np.array([getattr(plan, name) for plan in plans]) for name in Stack._fields[1:])
        return Stack._make([plans[0].shop, *columns])


def measure(plan: Plan | Stack) -> Measures:
    """Each operation's setup, run and wait, each job's completion and each machine's busy time."""
    shop, (*rows, size) = plan.shop, plan.machine.shape
    machines, row = len(shop.machines), np.arange(plan.machine.size // size).reshape(*rows, 1)
    crew = (plan.operator, plan.setter, plan.tool)
    run, own_setup, wait, eligible = look_up(shop, np.arange(size), plan.machine, crew)
    line = (plan.machine + row * machines).ravel()
    before = _predecessors(line, (plan.sequence + row * size).ravel()).reshape(run.shape)
    setup = own_setup + _changeovers(plan, before)
    busy = np.bincount(line, (setup + run).ravel(), row.size * machines).astype(np.int64)
    completion = (plan.end + wait)[..., job_columns(shop).last]
    resource_busy = np.zeros((*rows, len(shop.resources) + 1), np.int64)  # the last column takes the -1s
    if shop.resources:
        works = (run + setup * (plan.setter < 0), setup, setup + run)
        for who, work in zip(crew, works, strict=True):
            np.add.at(resource_busy, (row, who) if rows else who, work)
    return Measures(
        setup, run, wait, completion, busy.reshape(*rows, -1), before, eligible, resource_busy[..., :-1]
    )


def objectives_of(shop: Shop, measures: Measures) -> list[Objectives]:
    """The six values of each plan measured."""
    jobs, busy, completion = job_columns(shop), measures.busy, measures.completion
    in_seconds = np.column_stack(
        [
            completion.max(axis=-1),
            (completion - jobs.release).mean(axis=-1),
            (np.maximum(completion - jobs.due, 0) * jobs.weight).sum(axis=-1),
            busy.sum(axis=-1),
            busy.max(axis=-1),
            jobs.fixed_cost
            + (np.concatenate([busy, measures.resource_busy], axis=-1) * _rates(shop)).sum(axis=-1) / HOUR,
        ]
    )
    return [objectives_from_seconds(values, shop.unit_seconds) for values in in_seconds.tolist()]


def value_rows(plans: Sequence[Plan], *others: Sequence[float]) -> NDArray[np.float64]:
    """A row of `MEASURES` for each plan. `others` are the columns from `moved` on; an empty one is 0."""
    rows = np.zeros((len(plans), len(MEASURES)))
    for row, plan in zip(rows, plans, strict=True):
        row[: MEASURES.index("moved")] = (*plan.objectives, plan.late_jobs)
    for column, values in enumerate(others, MEASURES.index("moved")):
        rows[:, column] = values if len(values) else 0
    return rows


def make_plan(
    shop: Shop,
    machine: ArrayLike,
    setup_start: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    sequence: ArrayLike | None = None,
    setup_end: ArrayLike = (),
    operator: ArrayLike = (),
    setter: ArrayLike = (),
    tool: ArrayLike = (),
) -> Plan:
    """A plan with its objectives worked out, not yet verified."""
    setup_starts, starts, ends = (np.array(times, dtype=np.int64) for times in (setup_start, start, end))
    order = np.array(
        np.lexsort((setup_starts, starts, ends)) if sequence is None else sequence, dtype=np.int32
    )
    unmeasured = Objectives(0, 0, 0, 0, 0, 0)
    machines, *crew = (np.array(who, dtype=np.int32) for who in (machine, operator, setter, tool))
    plan = Plan(
        shop, machines, setup_starts, starts, ends, order, unmeasured, np.array(setup_end, np.int64), *crew
    )
    return replace(plan, objectives=objectives_of(shop, measure(plan))[0])


def in_shop(plan: Plan, shop: Shop) -> Plan:
    """The same schedule, measured in a shop with the same operations. Not yet verified."""
    return make_plan(shop, *(getattr(plan, name) for name in PLAN_ARRAYS))


@per_shop
def _rates(shop: Shop) -> NDArray[np.float64]:
    return np.array(
        [*(machine.rate for machine in shop.machines), *(each.rate for each in shop.resources)],
        dtype=np.float64,
    )


def _predecessors(line: Indices, sequence: Indices) -> Indices:
    # Sixteen-bit keys get numpy's radix sort.
    keys = line[sequence].astype(np.uint16 if line.max() < 2**16 else np.int64)
    queue = sequence[np.argsort(keys, kind="stable")]
    before = np.full(len(queue), -1, dtype=np.intp)
    follows = line[queue[1:]] == line[queue[:-1]]
    before[queue[1:][follows]] = queue[:-1][follows]
    return before


@per_shop
def _family_codes(shop: Shop) -> tuple[list[str], Seconds]:
    code = {name: code for code, name in enumerate(dict.fromkeys(job.family for job in shop.jobs))}
    return list(code), np.array([code[job.family] for job, _ in shop.operations], dtype=np.int64)


def _changeovers(plan: Plan | Stack, before: Indices) -> Seconds:
    shop = plan.shop
    if not shop.changeovers:
        return np.zeros(before.shape, dtype=np.int64)
    names, family = _family_codes(shop)
    size = len(names)
    changes, which = np.unique(
        (family[before % len(family)] * size + family) * len(shop.machines) + plan.machine,
        return_inverse=True,
    )
    times = []
    for change in changes.tolist():
        pair, machine = divmod(change, len(shop.machines))
        times.append(
            shop.changeover_time(shop.machines[machine].name, names[pair // size], names[pair % size])
        )
    return np.where(before >= 0, np.array(times, dtype=np.int64)[which], 0)
