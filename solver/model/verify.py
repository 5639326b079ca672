"""Checks a plan against every rule of its shop. It shares no code with the search's kernels."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.caching import per_shop
from solver.model.fixed import fixed_operations, named_crew
from solver.model.lots import overlapping, sent_lot, transfer_start
from solver.model.measure import Indices, Measures, Seconds, Stack, job_columns, measure, objectives_of
from solver.model.objectives import OBJECTIVES
from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.precedence import links
from solver.model.resources import NOBODY
from solver.model.shop import LARGEST_TIME, ROLES, Shop
from solver.model.working_hours import joint_calendar, machine_calendars, resource_calendars

Flags = NDArray[np.bool_]
Breach = tuple[Flags, str]

STACK_SIZE = 30_000  # operations checked at once


class InvalidPlanError(RuntimeError):
    """A plan breaks a rule of its shop."""


class _Demands(NamedTuple):
    """What the shop asks of each operation. `machine` and `crew` are -1 where any will do."""

    machine: Seconds
    crew: Seconds
    earliest: Seconds
    fixed: Flags
    history: Flags
    start: Seconds
    end: Seconds


def verify(plan: Plan) -> list[str]:
    """Every rule that the plan breaks, in words. An empty list means that the floor can follow it."""
    return _faults([plan])


def require_valid(plan: Plan) -> Plan:
    """The plan itself, or `InvalidPlanError`."""
    require_all_valid([plan])
    return plan


def require_all_valid(plans: Sequence[Plan]) -> None:
    """Raise `InvalidPlanError` if any of one shop's plans breaks a rule."""
    height = max(1, STACK_SIZE // len(plans[0].shop.operations))
    for begin in range(0, len(plans), height):
        if faults := _faults(plans[begin : begin + height]):
            raise InvalidPlanError(" ".join(faults[:5]))


def _faults(plans: Sequence[Plan]) -> list[str]:
    if malformed := next(filter(None, map(_malformed, plans)), None):
        return [malformed]
    stack = Stack.of(plans)
    shop, measures, demands = stack.shop, measure(stack), _demands(stack.shop)
    faults = []
    for check in (
        _progress_breaches,
        _job_breaches,
        _duration_breaches,
        _machine_breaches,
        _resource_breaches,
    ):
        for broken, rule in check(stack, measures, demands):
            for index in np.flatnonzero(broken.any(axis=0)).tolist():
                job, operation = shop.operations[index]
                faults.append(f"Job {job.name}, operation {operation.label} {rule}.")
    for plan, values in zip(plans, objectives_of(shop, measures), strict=True):
        for name, claimed, actual in zip(OBJECTIVES, plan.objectives, values, strict=True):
            if not math.isclose(claimed, actual, rel_tol=1e-10, abs_tol=2e-6):
                faults.append(f"The plan gives {name} as {claimed}, but it is {actual}.")
    return faults


def _malformed(plan: Plan) -> str:
    size = len(plan.shop.operations)
    if any(getattr(plan, name).shape != (size,) for name in PLAN_ARRAYS):
        return "The plan does not have one entry for each operation."
    if plan.machine.min() < 0 or plan.machine.max() >= len(plan.shop.machines):
        return "The plan uses a machine that the shop does not have."
    crew = (plan.operator, plan.setter, plan.tool) if plan.shop.resources else ()
    if any(who.min() < -1 or who.max() >= len(plan.shop.resources) for who in crew):
        return "The plan uses a resource that the shop does not have."
    if plan.sequence.min() < 0 or plan.sequence.max() >= size or np.bincount(plan.sequence).max() > 1:
        return "The plan's sequence does not list each operation once."
    return ""


@per_shop
def _demands(shop: Shop) -> _Demands:
    size = len(shop.operations)
    demands = _Demands(
        np.full(size, -1),
        np.full((len(NOBODY), size), -1),
        np.array(
            [-2 * LARGEST_TIME if step.earliest is None else step.earliest for _, step in shop.operations],
            np.int64,
        ),
        np.zeros(size, bool),
        np.zeros(size, bool),
        np.zeros(size, np.int64),
        np.zeros(size, np.int64),
    )
    for row in shop.progress:
        index = shop.operation_index[row.job, row.operation]
        demands.machine[index], demands.crew[:, index] = (
            shop.machine_index[row.machine],
            named_crew(shop, row),
        )
    for index, fixed in fixed_operations(shop).items():
        demands.fixed[index], demands.history[index] = True, fixed.is_history
        demands.start[index], demands.end[index] = fixed.start, fixed.end
    return demands


def _progress_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    crew = " with that operator, setter and tool" if plan.shop.resources else ""
    yield ~measures.eligible, f"is on a machine that cannot do it{crew}"
    yield ~demands.fixed & (plan.setup_start < plan.shop.now), "starts before now"
    if plan.shop.progress:
        yield (demands.machine >= 0) & (plan.machine != demands.machine), "has left its fixed machine"
        for role, named in zip(ROLES, demands.crew, strict=True):
            yield (named >= 0) & (getattr(plan, role) != named), f"has left its fixed {role}"
        yield (
            demands.fixed & ((plan.start != demands.start) | (plan.end != demands.end)),
            "has left its fixed time",
        )


def _job_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    jobs, done, planned = job_columns(plan.shop), plan.end + measures.wait, ~demands.history
    ready = np.empty_like(plan.start)
    ready[:, 1:] = done[:, :-1]
    ready[:, jobs.first] = jobs.release
    too_soon = planned & (plan.start < ready)
    for index in overlapping(plan.shop):
        _allow_overlap(plan, measures, index, too_soon[:, index])
    yield too_soon, "starts before its job is ready for it"
    yield planned & (plan.start < demands.earliest), "starts before its earliest time"
    if links(plan.shop):
        first, second = np.array([link[:2] for link in links(plan.shop)]).T
        too_soon = np.zeros(plan.start.shape, bool)
        rows, broken = (plan.start[:, second] < done[:, first]).nonzero()
        too_soon[rows, second[broken]] = True
        yield planned & too_soon, "starts before the work that it follows is over"


def _allow_overlap(plan: Stack, measures: Measures, index: int, too_soon: Flags) -> None:
    """Clear the flags of the plans in which the run reaches no batch before it has arrived."""
    shop, rows = plan.shop, np.flatnonzero(too_soon)
    arrays = (plan.machine, plan.operator, plan.tool, plan.start, plan.end, measures.run, measures.wait)
    cases, which = np.unique(
        np.stack([array[rows, index - 1 : index + 1] for array in arrays], axis=2),
        axis=0,
        return_inverse=True,
    )
    starts = []
    for sender, receiver in cases.tolist():
        hours, (start, end, _, wait) = joint_calendar(shop, *sender[:3]), sender[3:]
        lot = sent_lot(shop, index - 1, hours, start, end, wait)
        starts.append(transfer_start(shop, index, lot, joint_calendar(shop, *receiver[:3]), receiver[5]))
    too_soon[rows] = plan.start[rows, index] < np.array(starts, np.int64)[which.ravel()]


@per_shop
def _first_with_same_hours(shop: Shop) -> tuple[Indices, Indices]:
    """For each machine and each resource. A last -1 serves where there is no resource."""
    machines, resources = machine_calendars(shop), resource_calendars(shop)
    return np.array([*map(machines.index, machines)]), np.array([*map(resources.index, resources), -1])


def _worked(shop: Shop, times: Seconds, machine: NDArray[np.int32], *resources: NDArray[np.int32]) -> Seconds:
    """Each operation's times as readings of the calendar in which its machine and resources all work."""
    like_machine, like_resource = _first_with_same_hours(shop)
    width, keys, worked = len(like_resource), like_machine[machine], times.copy()
    for who in resources:
        keys = keys * width + like_resource[who] + 1
    for key in np.unique(keys).tolist():
        on, *others = map(int, np.unravel_index(key, (len(like_machine), *[width] * len(resources))))
        calendar = joint_calendar(shop, on, *(who - 1 for who in others))
        if not calendar.is_continuous:
            worked[:, keys == key] = calendar.worked(times[:, keys == key])
    return worked


def _duration_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    has_setter, planned = plan.setter >= 0, ~demands.history
    times = np.array([plan.setup_start, plan.setup_end, plan.start])
    setting = np.where(has_setter, plan.setter, plan.operator)
    at_setup, after_setup, before_run = _worked(plan.shop, times, plan.machine, setting, plan.tool)
    times = np.array([plan.start, plan.end, plan.end - 1])
    at_start, at_end, just_before_end = _worked(plan.shop, times, plan.machine, plan.operator, plan.tool)
    yield (
        (plan.setup_start > plan.setup_end) | (plan.setup_end > plan.start) | (plan.start > plan.end),
        "runs backwards",
    )
    yield planned & (after_setup - at_setup != measures.setup), "does not get exactly its setup time"
    yield planned & ~has_setter & (before_run != after_setup), "waits after its setup, with no setter"
    yield planned & (at_end - at_start != measures.run), "does not get exactly its run time"
    yield planned & (plan.end > plan.start) & (at_end == just_before_end), "ends later than its work does"


def _resource_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    """From now on. Records may exceed a count among themselves, but then no planned work can join them."""
    shop = plan.shop
    if not shop.resources:
        return
    setup_start = np.where(demands.history, plan.start, plan.setup_start)
    who = np.array([plan.operator, plan.setter, plan.tool])
    begin = np.maximum(
        [np.where(plan.setter >= 0, plan.start, setup_start), setup_start, setup_start], shop.now
    )
    end = np.array([plan.end, plan.setup_end, plan.end])
    held = (who >= 0) & (begin < end)
    _, row, operation = held.nonzero()
    resource, step = np.tile(who[held], 2), np.repeat([1, -1], len(row))
    moment, row, operation = np.append(begin[held], end[held]), np.tile(row, 2), np.tile(operation, 2)
    order = np.lexsort((step, moment, resource, row))
    counts = np.array([each.count for each in shop.resources])[resource[order]]
    is_planned = ~demands.history[operation[order]]
    over = (np.cumsum(step[order]) > counts) & (np.cumsum(step[order] * is_planned) > 0) & (step[order] > 0)
    for number in np.unique(resource[order[over]]).tolist():
        events, broken = order[over & (resource[order] == number)], np.zeros(plan.start.shape, bool)
        broken[row[events], operation[events]] = True
        yield broken, f"needs {shop.resources[number].name}, who or which is taken then"


def _machine_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    before, history = measures.before, np.broadcast_to(demands.history, plan.end.shape)
    follows, free_at = before >= 0, plan.end.take(before)
    both_recorded = history & history.take(before)
    overlaps = follows & (plan.setup_start < free_at)
    yield overlaps & ~both_recorded, "overlaps the operation before it on its machine"
    yield follows & both_recorded & (plan.end < free_at), "is out of order on its machine"
    # Records may overlap each other, so one can reach back past its neighbour to planned work.
    reaches_back = np.zeros(before.shape, bool)
    for index in np.flatnonzero(overlaps & both_recorded):
        earlier = before.flat[index]
        while earlier >= 0 and plan.end.flat[earlier] > plan.setup_start.flat[index]:
            reaches_back.flat[index] |= not history.flat[earlier]
            earlier = before.flat[earlier]
    yield reaches_back, "overlaps planned work on its machine"
