"""Plans of an earlier shop, fitted to a changed one. Tasks, machines and resources go by name."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from solver.model.baseline import Schedule
from solver.model.plan import Plan
from solver.model.shop import ROLES, Shop
from solver.search.kernels.schedule.dispatching import RULED_OUT, Rule
from solver.search.kernels.schedule.records import ORDER, Array
from solver.search.plan_builder import PlanBuilder
from solver.search.unit_chains import chained_encoding


class OldPlaces(NamedTuple):
    """Where an earlier plan had each free task, in the new shop's positions and times.

    `rank` is its place in time order, or -1 if it is new. `machine` and `crew` are -1 for what is gone.
    """

    rank: Array
    machine: Array
    crew: Array  # a row for each role
    setup_start: Array
    setup_end: Array
    start: Array
    end: Array


def carry_over(plan: Plan | Schedule, shop: Shop) -> Plan:
    """A verified plan for `shop` that keeps the old one's machines, crews and order wherever it can."""
    builder = PlanBuilder(shop)
    return builder.plans(carried_encodings([plan], builder))[0]


def carried_encodings(plans: Iterable[Plan | Schedule], builder: PlanBuilder) -> Iterator[Array]:
    """An encoding for each plan."""
    matches: dict[int, tuple[Array, Array, Array]] = {}
    for plan in plans:
        if isinstance(plan, Schedule):
            old = places_in(plan, builder)
        else:
            if id(plan.shop) not in matches:
                matches[id(plan.shop)] = _match_names(plan.shop, builder)
            old = _places_of_plan(plan, builder.shop, *matches[id(plan.shop)])
        yield _least_delayed(old, builder)


def places_in(schedule: Schedule, builder: PlanBuilder) -> OldPlaces:
    """The schedule's places, for the builder's shop."""
    shop, keys = builder.shop, list(builder.shop.operation_index)
    rank = np.array([schedule.row_index.get(keys[index], -1) for index in builder.flat.free], np.int64)
    rows = [
        (
            shop.machine_index.get(row.machine, -1),
            *(shop.resource_index.get(getattr(row, role), -1) for role in ROLES),
            *(row.setup_start, row.start if row.setup_end is None else row.setup_end, row.start, row.end),
        )
        for row in schedule.rows
    ]
    (machine,), crew, times = np.split(np.array([*rows, [-1] * 8], np.int64)[rank].T, [1, 1 + len(ROLES)])
    return OldPlaces(rank, machine, crew, *(times + schedule.offset_in(shop)))


def in_old_order(old: OldPlaces, builder: PlanBuilder) -> Array:
    """An encoding that keeps the order whatever the delay. What has lost its place takes the best left."""
    modes, is_kept = builder.arrays.modes, _kept_modes(old, builder)
    order = builder.workable(np.argsort(_ranks(old.rank, builder.arrays.tasks["job"]), kind="stable"))
    if is_kept.sum() < len(order):
        return builder.follow_rule(_rule(order, is_kept, modes, fills_gaps=False))
    encoding = np.array([order, is_kept.nonzero()[0]], np.int32)
    times = old.setup_start, old.setup_end, old.start, old.end
    return chained_encoding(encoding, old.crew, times, builder) if len(builder.arrays.units) else encoding


def _least_delayed(old: OldPlaces, builder: PlanBuilder) -> Array:
    """In the old order, machines would stand idle for a job that is held up while other work could go."""

    def delay(encoding: Array) -> int:
        return int(np.maximum(builder.starts_in_order(encoding) - old.start, 0)[old.rank >= 0].sum())

    arrays, in_order = builder.arrays, in_old_order(old, builder)
    if (old.rank >= 0).all() and not delay(in_order):
        return in_order
    rule = _rule(in_order[ORDER], _kept_modes(old, builder), arrays.modes, fills_gaps=not len(arrays.units))
    if rule.fills_gaps:
        others = [builder.follow_rule(rule)]
        return min(in_order, *others, key=delay) if (old.rank >= 0).all() else others[0]
    # With resources no gaps are filled, so work that can start sooner must be taken sooner.
    starts = np.where(old.rank >= 0, old.start, old.start.max(initial=0)).astype(float)
    return min(in_order, builder.follow_rule(rule._replace(rank=starts, urgency=1.0)), key=delay)


def _rule(order: Array, is_kept: Array, modes: Array, fills_gaps: bool) -> Rule:
    has_place = np.bincount(modes["task"], is_kept)[modes["task"]] > 0
    return Rule(np.argsort(order).astype(float), 0.0, RULED_OUT * (has_place & ~is_kept), 0.0, fills_gaps)


def _kept_modes(old: OldPlaces, builder: PlanBuilder) -> Array:
    """For each task whose machine is still allowed, flags the mode there with most of its crew."""
    modes, crews = builder.arrays.modes, builder.flat.crews
    task = modes["task"]
    likeness = (modes["machine"] == old.machine[task]).astype(int)
    if not len(builder.arrays.crews):
        return likeness > 0
    pools = np.array([*crews.numbered, (-1, -1, -1)])[modes["crew"]]
    likeness *= 1 + (pools == crews.pool_of(old.crew.T)[task]).sum(axis=1)
    best = np.lexsort((-likeness, task))[builder.arrays.tasks["first_mode"]]
    return np.isin(np.arange(len(modes)), best) & (likeness > 0)


def _match_names(old: Shop, builder: PlanBuilder) -> tuple[Array, Array, Array]:
    """The old position of each free task, and the new one of each old machine and resource, or -1."""
    shop, keys = builder.shop, list(builder.shop.operation_index)
    return (
        np.array([old.operation_index.get(keys[index], -1) for index in builder.flat.free], np.intp),
        np.array([shop.machine_index.get(machine.name, -1) for machine in old.machines]),
        np.array([*(shop.resource_index.get(resource.name, -1) for resource in old.resources), -1]),
    )


def _places_of_plan(plan: Plan, shop: Shop, tasks: Array, machines: Array, resources: Array) -> OldPlaces:
    place = np.argsort(plan.sequence[np.argsort(plan.start[plan.sequence], kind="stable")])
    known = tasks >= 0
    times = np.array([plan.setup_start, plan.setup_end, plan.start, plan.end])[:, tasks]
    return OldPlaces(
        np.where(known, place[tasks], -1),
        np.where(known, machines[plan.machine[tasks]], -1),
        resources[np.array([getattr(plan, role) for role in ROLES])[:, tasks]],
        *(times + Schedule((), plan.shop.start).offset_in(shop)),
    )


def _ranks(old: Array, job: Array) -> Array:
    """Old places in time order, never falling along a job. A job that is all new comes last."""
    size = int(old.max(initial=0)) + 1
    all_new = np.bincount(job, old >= 0)[job] == 0
    band = job.astype(np.int64) * (size + 1)
    return np.maximum.accumulate(np.where(old >= 0, old, np.where(all_new, size, 0)) + band) - band
