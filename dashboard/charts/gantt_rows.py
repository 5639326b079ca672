"""The rows of a Gantt chart: machines, jobs, people or tools."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dashboard.charts.machine_order import machine_order
from solver.model.plan import Plan
from solver.model.shop import Shop, per_shop
from solver.model.tasks.crews import alternatives

Grouping = Literal["machine", "job", "person", "tool"]


class Rows(NamedTuple):
    """A chart's rows, and the one on which each operation's run and setup are drawn, or -1.

    `owners` holds each row's position in the shop's machines, jobs or resources.
    """

    owners: list[int]
    names: list[str]
    of_run: NDArray[np.int64]
    of_setup: NDArray[np.int64]


class _Hold(NamedTuple):
    """When an operation has a person or a tool, and for which of its parts."""

    start: int
    end: int
    operation: int
    has_run: bool
    has_setup: bool


def groupings(shop: Shop) -> list[Grouping]:
    """Those that have any rows in this shop."""
    return ["machine", "job", *(by for by, owners in _resources(shop).items() if owners)]


def all_owners(shop: Shop, by: Grouping) -> Sequence[int]:
    """Every machine, job, person or tool, from the top down."""
    if by == "machine":
        return machine_order(shop)
    return range(len(shop.jobs)) if by == "job" else _resources(shop)[by]


def owners_of(plan: Plan, by: Grouping) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Whose row each run is on, and whose each setup, or -1."""
    if by == "person":
        sets_up = np.where(plan.setter >= 0, plan.setter, plan.operator)
        return plan.operator.astype(np.int64), sets_up.astype(np.int64)
    owner = job_of(plan.shop) if by == "job" else (plan.machine if by == "machine" else plan.tool)
    return owner.astype(np.int64), owner.astype(np.int64)


@per_shop
def job_of(shop: Shop) -> NDArray[np.int64]:
    """Each operation's job."""
    return np.repeat(np.arange(len(shop.jobs)), np.diff(shop.first_operation))


def lay_out(plan: Plan, by: Grouping, owners: Sequence[int]) -> Rows:
    """A row for each of the owners. A pool gets one for each operation that it ever serves at once."""
    if by in ("person", "tool"):
        return _resource_rows(plan, by, owners)
    named = plan.shop.machines if by == "machine" else plan.shop.jobs
    place = np.full(len(named), -1)
    place[list(owners)] = np.arange(len(owners))
    row = place[plan.machine if by == "machine" else job_of(plan.shop)]
    return Rows(list(owners), [named[owner].name for owner in owners], row, row)


def _resource_rows(plan: Plan, by: Grouping, owners: Sequence[int]) -> Rows:
    rows = Rows([], [], np.full(len(plan.start), -1), np.full(len(plan.start), -1))
    for owner in owners:
        free_from: list[int] = []
        for start, end, operation, has_run, has_setup in _holds(plan, by, owner):
            lane = next((lane for lane, free in enumerate(free_from) if free <= start or start == end), None)
            if lane is None:
                lane = len(free_from)
                free_from.append(end)
            free_from[lane] = max(free_from[lane], end)
            if has_run:
                rows.of_run[operation] = len(rows.owners) + lane
            if has_setup:
                rows.of_setup[operation] = len(rows.owners) + lane
        name, lanes = plan.shop.resources[owner].name, max(len(free_from), 1)
        rows.names.extend([name] if lanes == 1 else (f"{name} ({lane + 1})" for lane in range(lanes)))
        rows.owners.extend([owner] * lanes)
    return rows


def _holds(plan: Plan, by: Grouping, owner: int) -> list[_Hold]:
    holds = []
    for index in np.flatnonzero((plan.tool if by == "tool" else plan.operator) == owner).tolist():
        with_setup = bool(by == "tool" or plan.setter[index] < 0)
        start = plan.setup_start[index] if with_setup else plan.start[index]
        holds.append(_Hold(int(start), int(plan.end[index]), index, True, with_setup))
    for index in np.flatnonzero(plan.setter == owner).tolist() if by == "person" else ():
        holds.append(_Hold(int(plan.setup_start[index]), int(plan.setup_end[index]), index, False, True))
    return sorted(holds)


@per_shop
def _resources(shop: Shop) -> dict[Grouping, list[int]]:
    """The resources that some operation may take as a person, and as a tool, a group at a time."""
    options = (way for _, operation in shop.operations for way in operation.options) if shop.resources else ()
    needs = {alternatives(shop, way) for way in options}
    people = {who for operators, setters, _ in needs for who in operators + setters}
    tools = {who for *_, fitting in needs for who in fitting}
    groups = [resource.group or resource.name for resource in shop.resources]
    order = sorted(range(len(groups)), key=lambda who: groups.index(groups[who]))
    return {"person": [who for who in order if who in people], "tool": [who for who in order if who in tools]}
