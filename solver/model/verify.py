"""Checks a plan against every rule of its shop. It shares no code with the search's kernels."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.caching import per_shop
from solver.model.calendar import Calendar, machine_calendars
from solver.model.fixed import fixed_operations
from solver.model.measure import Indices, Measures, Seconds, Stack, job_columns, measure, objectives_of
from solver.model.objectives import OBJECTIVES
from solver.model.plan import Plan
from solver.model.shop import Shop

Flags = NDArray[np.bool_]
Breach = tuple[Flags, str]

STACK_SIZE = 30_000  # operations checked at once


class InvalidPlanError(RuntimeError):
    """A plan breaks a rule of its shop."""


class _Demands(NamedTuple):
    """What progress asks of each operation. `machine` is -1 where any will do."""

    machine: Seconds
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
    for check in (_progress_breaches, _job_breaches, _duration_breaches, _machine_breaches):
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
    if any(
        array.shape != (size,)
        for array in (plan.machine, plan.setup_start, plan.start, plan.end, plan.sequence)
    ):
        return "The plan does not have one entry for each operation."
    if plan.machine.min() < 0 or plan.machine.max() >= len(plan.shop.machines):
        return "The plan uses a machine that the shop does not have."
    if plan.sequence.min() < 0 or plan.sequence.max() >= size or np.bincount(plan.sequence).max() > 1:
        return "The plan's sequence does not list each operation once."
    return ""


@per_shop
def _demands(shop: Shop) -> _Demands:
    size = len(shop.operations)
    demands = _Demands(
        np.full(size, -1),
        np.zeros(size, bool),
        np.zeros(size, bool),
        np.zeros(size, np.int64),
        np.zeros(size, np.int64),
    )
    for row in shop.progress:
        demands.machine[shop.operation_index[row.job, row.operation]] = shop.machine_index[row.machine]
    for index, fixed in fixed_operations(shop).items():
        demands.fixed[index], demands.history[index] = True, fixed.is_history
        demands.start[index], demands.end[index] = fixed.start, fixed.end
    return demands


def _progress_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    yield ~measures.eligible, "is on a machine that cannot do it"
    yield ~demands.fixed & (plan.setup_start < plan.shop.now), "starts before now"
    if plan.shop.progress:
        yield (demands.machine >= 0) & (plan.machine != demands.machine), "has left its fixed machine"
        yield (
            demands.fixed & ((plan.start != demands.start) | (plan.end != demands.end)),
            "has left its fixed time",
        )


def _job_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    jobs = job_columns(plan.shop)
    ready = np.empty_like(plan.start)
    ready[:, 1:] = (plan.end + measures.wait)[:, :-1]
    ready[:, jobs.first] = jobs.release
    yield ~demands.history & (plan.start < ready), "starts before its job is ready for it"


@per_shop
def _calendar_groups(shop: Shop) -> tuple[list[Calendar], Indices]:
    calendars = machine_calendars(shop)
    number = {calendar: number for number, calendar in enumerate(dict.fromkeys(calendars))}
    return list(number), np.array([number[calendar] for calendar in calendars], dtype=np.intp)


def _duration_breaches(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    worked = np.array([plan.setup_start, plan.start, plan.end, plan.end - 1])
    calendars, group = _calendar_groups(plan.shop)
    for number, calendar in enumerate(calendars):
        if not calendar.is_continuous:
            members = group[plan.machine] == number
            worked[:, members] = calendar.worked(worked[:, members])
    at_setup, at_start, at_end, just_before_end = worked
    planned = ~demands.history
    yield (plan.setup_start > plan.start) | (plan.start > plan.end), "runs backwards"
    yield planned & (at_start - at_setup != measures.setup), "does not get exactly its setup time"
    yield planned & (at_end - at_start != measures.run), "does not get exactly its run time"
    yield planned & (plan.end > plan.start) & (at_end == just_before_end), "ends later than its work does"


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
