"""A schedule from a file, as a verified plan of its shop."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.model.baseline import Placement, Schedule
from solver.model.checks.shop_checks import require_possible
from solver.model.checks.verify import verify
from solver.model.plan import Plan
from solver.model.plans.measure import make_plan, measure
from solver.model.problems import Problem, ShopError
from solver.model.shop import ROLES, Shop
from solver.model.tasks.crews import Crew
from solver.model.tasks.translation import fixed_operations

MOST_FAULTS = 10
FIX = "Give a schedule of the shop as it is now; `shopfront solve --baseline` brings an older one up to date."


def plan_of(schedule: Schedule, shop: Shop) -> Plan:
    """Raises `ShopError` unless the floor could follow it. Work that is done or running may be left out."""
    require_possible(shop)
    _refuse(list(_misfits(schedule, shop)))
    rows = np.zeros((len(shop.operations), 9), np.int64)
    for index, work in fixed_operations(shop).items():
        rows[index] = (work.machine, work.start, work.start, work.end, -1, work.start, *work.crew)
    for rank, row in enumerate(schedule.rows):
        rows[shop.operation_index[row.job, row.operation]] = _numbers(row, rank, schedule, shop)
    machine, setup_start, start, end, ranks, *others = rows.T
    plan = _with_setups(
        make_plan(shop, machine, setup_start, start, end, np.lexsort((ranks, start, end)), *others)
    )
    _refuse(verify(plan))
    return plan


def _numbers(row: Placement, rank: int, schedule: Schedule, shop: Shop) -> tuple[int, ...]:
    times = (row.setup_start, row.start, row.end, row.start if row.setup_end is None else row.setup_end)
    *run, setup_end = (time + schedule.offset_in(shop) for time in times)
    crew = (shop.resource_index.get(getattr(row, role), -1) for role in ROLES)
    return shop.machine_index[row.machine], *run, rank, setup_end, *crew


def _misfits(schedule: Schedule, shop: Shop) -> Iterator[str]:
    for row in schedule.rows:
        name = f"Job {row.job}, operation {row.operation}"
        if (row.job, row.operation) not in shop.operation_index:
            yield f"{name} is not in the shop."
        elif row.machine not in shop.machine_index:
            yield f'{name} is on "{row.machine}", which is not one of the shop\'s machines.'
        for role in ROLES:
            if (who := getattr(row, role)) and who not in shop.resource_index:
                yield f'{name} has the {role} "{who}", which is not one of the shop\'s resources.'
    if len(schedule.row_index) < len(schedule.rows):
        yield "An operation is listed twice."
    begun = {index for index, work in fixed_operations(shop).items() if work.is_history}
    for (job, label), index in shop.operation_index.items():
        if (job, label) not in schedule.row_index and index not in begun:
            yield f"Job {job}, operation {label} is missing."


def _with_setups(plan: Plan) -> Plan:
    """A schedule that gives no setups at all has each just before its run."""
    if (plan.setup_start != plan.start).any():
        return plan
    shop, setups, begins = plan.shop, measure(plan).setup, plan.start.copy()
    fixed = fixed_operations(shop)
    for index in np.flatnonzero(setups).tolist():
        crew = Crew(*(int(getattr(plan, role)[index]) for role in ROLES))
        hours = crew.setup_calendar(shop, int(plan.machine[index]))
        if hours.week_work and not (index in fixed and fixed[index].is_history):
            begins[index] = hours.begin(int(plan.setup_end[index]), int(setups[index]))
    return replace(plan, setup_start=begins)


def _refuse(faults: list[str]) -> None:
    if not faults:
        return
    more = f" {len(faults) - MOST_FAULTS:,} more faults are not listed." if len(faults) > MOST_FAULTS else ""
    problems = [Problem(fault, table="schedule") for fault in faults[:MOST_FAULTS]]
    raise ShopError([*problems, Problem(f"The schedule does not fit the shop.{more}", FIX)])
