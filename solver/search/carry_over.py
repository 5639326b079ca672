"""Plans of an earlier shop, fitted to a changed one."""

from collections.abc import Iterable, Iterator

import numpy as np

from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.search.kernels.schedule.insertion import Rule
from solver.search.kernels.schedule.records import Array
from solver.search.plan_builder import PlanBuilder

RULED_OUT = 1e18


def carry_over(plan: Plan, shop: Shop) -> Plan:
    """A verified plan for `shop` that keeps the old one's machines and order wherever it can."""
    builder = PlanBuilder(shop)
    return builder.plans(carried_encodings([plan], builder))[0]


def carried_encodings(plans: Iterable[Plan], builder: PlanBuilder) -> Iterator[Array]:
    """An encoding for each plan. Operations and machines are recognised by name."""
    matches: dict[int, tuple[Array, Array]] = {}
    for plan in plans:
        if id(plan.shop) not in matches:
            matches[id(plan.shop)] = _match_names(plan.shop, builder)
        yield _encoding(plan, builder, *matches[id(plan.shop)])


def _match_names(old: Shop, builder: PlanBuilder) -> tuple[Array, Array]:
    """The old position of each free operation and of each machine, or -1."""
    named = (builder.shop.operations[index] for index in builder.flat.free)
    operations = [old.operation_index.get((job.name, operation.label), -1) for job, operation in named]
    machines = [old.machine_index.get(machine.name, -1) for machine in builder.shop.machines]
    return np.array(operations, np.intp), np.array(machines, np.intp)


def _encoding(plan: Plan, builder: PlanBuilder, old_operation: Array, old_machine: Array) -> Array:
    operations, options = builder.arrays.operations, builder.arrays.options
    known = old_operation >= 0
    was_on = np.where(known, plan.machine[old_operation], -2)
    same_place = old_machine[options["machine"]] == was_on[options["operation"]]
    rank = _ranks(plan, old_operation, operations["job"])

    def delay(encoding: Array) -> int:
        return int(np.maximum(builder.starts_in_order(encoding) - plan.start[old_operation], 0).sum())

    def into_gaps() -> Array:
        surcharge = np.where(same_place, 0.0, RULED_OUT * _any(same_place, options))
        return builder.follow_rule(Rule(rank.astype(float), 0.0, surcharge, 0.0))

    if same_place.sum() < len(operations):
        return into_gaps()
    in_order = np.array([np.argsort(rank, kind="stable"), same_place.nonzero()[0]], np.int32)
    # In the old order, machines would stand idle for a job that is held up while other work could go.
    return min(in_order, into_gaps(), key=delay) if delay(in_order) else in_order


def _any(flags: Array, options: Array) -> Array:
    """For each option, whether any option of its operation is flagged."""
    return np.bincount(options["operation"], flags)[options["operation"]] > 0


def _ranks(plan: Plan, old_operation: Array, job: Array) -> Array:
    """Old places in time order, never falling along a job. A job that is all new comes last."""
    size = len(plan.sequence)
    place = np.empty(size, np.int64)
    place[plan.sequence[np.argsort(plan.start[plan.sequence], kind="stable")]] = np.arange(size)
    known = old_operation >= 0
    all_new = np.bincount(job, known)[job] == 0
    rank = np.where(known, place[old_operation], np.where(all_new, size, 0))
    band = job.astype(np.int64) * (size + 1)
    return np.maximum.accumulate(rank + band) - band
