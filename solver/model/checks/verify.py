"""Checks a plan against every rule of its shop, all written a second time.

It reads the `Shop` and its calendars, and knows neither the timing step nor the scheduling model. From the
translation it takes only the times that progress rows leave blank, and it checks those too.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.links import links
from solver.model.objectives import OBJECTIVES
from solver.model.plan import PLAN_ARRAYS, Plan
from solver.model.plans.measure import Measures, Stack, measure, objectives_of
from solver.model.shop import LARGEST_TIME, ROLES, Shop, per_shop, pieces_done, progress_rows
from solver.model.shop_arrays import Indices, Seconds, job_columns
from solver.model.tasks.crews import NOBODY, Crew, alternatives, named_crew
from solver.model.tasks.translation import fixed_operations
from solver.model.timing.calendar import Calendar
from solver.model.timing.working_hours import machine_calendars, resource_calendars, working_hours

Flags = NDArray[np.bool_]
Breach = tuple[Flags, str]

STACK_SIZE = 30_000  # operations checked at once
FLOAT_NOISE = 1e-4  # seconds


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
        _starved_runs,
        _shared_crews,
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
        demands.machine[index] = shop.machine_index[row.machine]
        demands.crew[:, index] = named_crew(shop, row)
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
    for index in _in_batches(plan.shop):
        rows = np.flatnonzero(too_soon[:, index])
        too_soon[rows, index] = plan.start[rows, index] < _fed_times(plan, measures, index, rows)[:, 0]
    yield too_soon, "starts before its job is ready for it"
    yield planned & (plan.start < demands.earliest), "starts before its earliest time"
    if links(plan.shop):
        first, second = np.array([link[:2] for link in links(plan.shop)]).T
        too_soon = np.zeros(plan.start.shape, bool)
        rows, broken = (plan.start[:, second] < done[:, first]).nonzero()
        too_soon[rows, second[broken]] = True
        yield planned & too_soon, "starts before the work that it follows is over"


@per_shop
def _in_batches(shop: Shop) -> list[int]:
    """The operations whose lot reaches them in more than one batch."""
    return [
        index + 1
        for index, (job, step) in enumerate(shop.operations)
        if step.transfer and step.transfer < job.quantity and step.label != job.operations[-1].label
    ]


class _Run(NamedTuple):
    """One plan's run of an operation."""

    machine: int
    operator: int
    tool: int
    start: int
    end: int
    work: int
    wait: int

    def hours(self, shop: Shop) -> Calendar:
        return working_hours(shop).joint(self.machine, self.operator, self.tool)


def _fed_times(plan: Stack, measures: Measures, index: int, rows: Indices) -> Seconds:
    """For these plans, the first start and end with which the run reaches no batch before it has arrived."""
    arrays = (plan.machine, plan.operator, plan.tool, plan.start, plan.end, measures.run, measures.wait)
    pairs = np.stack([array[rows, index - 1 : index + 1] for array in arrays], axis=2)
    cases, which = np.unique(pairs, axis=0, return_inverse=True)
    times = [_batch_by_batch(plan.shop, index, *map(_Run._make, case)) for case in cases.tolist()]
    return np.array(times, np.int64).reshape(-1, 2)[which.ravel()]


def _batch_by_batch(shop: Shop, index: int, sender: _Run, receiver: _Run) -> tuple[int, int]:
    """The pieces that remain are made at an even pace, and from now if the floor has counted them."""
    (job, previous), (made, taken) = shop.operations[index - 1], pieces_done(shop)[index - 1 : index + 1]
    row, sending, hours = progress_rows(shop).get(index - 1), sender.hours(shop), receiver.hours(shop)
    is_counted = (
        row and row.status != "pinned" and (made or (row.status == "running" and row.quantity_done == 0))
    )
    since = min(max(sender.start, shop.now), sender.end) if is_counted else sender.start
    work, run = sending.work_between(since, sender.end), receiver.work
    if (own := progress_rows(shop).get(index)) and own.status != "pinned":
        run = int(run * (1 - taken / job.quantity))  # a record's workload is the whole lot's
    if not work or not hours.week_work:
        return sender.end + sender.wait, sender.end + sender.wait
    size = previous.transfer or job.quantity
    firsts = np.arange(math.ceil(job.quantity / size - 1e-9)) * size
    lasts = np.minimum(firsts + size, job.quantity)
    # A batch that is made already counts as leaving when the rest of the run begins.
    before_end = np.minimum((job.quantity - lasts) / max(job.quantity - made, 1e-9), 1) * work
    whole = np.floor(before_end + FLOAT_NOISE).astype(np.int64)
    leaves = np.where(whole > 0, sending.reaches_at(sending.worked(sender.end) - whole), sender.end)
    leaves = np.where(whole < work, leaves, sending.begin(sender.end, work))
    arrived = hours.worked(leaves + sender.wait)
    arrived = arrived - (before_end - whole) * (arrived - hours.worked(leaves + sender.wait - 1))
    reached = np.maximum(firsts - taken, 0) / max(job.quantity - taken, 1e-9) * run
    least = math.ceil((arrived - reached).max() - FLOAT_NOISE)
    # One second is allowed for the rounding of a record's remaining time.
    return int(hours.resumes_at(least)), int(hours.reaches_at(least + run - 1))


def _starved_runs(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    """Running work cannot end before running work that it follows has sent it the last of its pieces."""
    shop, broken = plan.shop, np.zeros(plan.start.shape, bool)
    running = {index: row for index, row in progress_rows(shop).items() if row.status == "running"}
    in_line = ((index - 1, index) for index in running.keys() - set(shop.first_operation))
    linked = {(link.first, link.second) for link in links(shop)}
    for first, second in linked.union(in_line):
        if first in running and second in running:
            done = plan.end[:, first] + measures.wait[:, first]
            least = done
            if running[second].end is None and second in _in_batches(shop) and (first, second) not in linked:
                least = np.maximum(done, _fed_times(plan, measures, second, np.arange(len(done)))[:, 1])
            broken[:, second] |= (done > shop.now) & (plan.end[:, second] < least)
    yield broken, "ends before it can have had all of its pieces"


def _shared_crews(plan: Stack, measures: Measures, demands: _Demands) -> Iterator[Breach]:
    """Running work may share a resource only if its row says so, or nobody else could serve it."""
    shop, broken = plan.shop, np.zeros(plan.start.shape, bool)
    for number in range(len(plan.start) if shop.resources and demands.history.any() else 0):
        crews = np.array([plan.operator[number], plan.setter[number], plan.tool[number]])
        is_ahead = demands.fixed & (plan.end[number] > shop.now)
        at_work = is_ahead & demands.history & (plan.start[number] <= shop.now)
        busy = Counter(np.append(plan.operator[number, at_work], plan.tool[number, at_work]).tolist())
        shared = {who for who, count in busy.items() if who >= 0 and count > shop.resources[who].count}
        booked = {-1, *crews[:, is_ahead].ravel().tolist()}
        for index in np.flatnonzero(at_work).tolist() if shared else ():
            crew, row = Crew(*crews[:, index].tolist()), progress_rows(shop)[index]
            roles = [
                role
                for role in ("operator", "tool")
                if getattr(crew, role) in shared and not getattr(row, role)
            ]
            idle = (who for who in range(len(shop.resources)) if who not in booked)
            others = (crew._replace(**{role: who}) for who in idle for role in roles)
            broken[number, index] = row.status == "running" and any(
                _could_serve(shop, index, each) for each in others
            )
    yield broken, "shares a person or tool with other running work, though another is free"


def _could_serve(shop: Shop, index: int, crew: Crew) -> bool:
    name = progress_rows(shop)[index].machine
    allowed = (alternatives(shop, each) for each in shop.operations[index][1].options if each.machine == name)
    hours = (
        calendar(shop, shop.machine_index[name]) for calendar in (crew.setup_calendar, crew.run_calendar)
    )
    return any(all(map(tuple.__contains__, lists, crew)) for lists in allowed) and working_hours(
        shop
    ).has_time(*hours)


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
        calendar = working_hours(shop).joint(on, *(who - 1 for who in others))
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
