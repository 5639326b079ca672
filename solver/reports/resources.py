"""A plan's people and tools as DataFrames, in the units of `frames`."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from solver.model.plan import Plan
from solver.model.plans.bookings import Holds, bookings_of, resource_loads
from solver.model.plans.measure import measure
from solver.model.shop import HOUR, ROLES, progress_rows
from solver.model.timing.calendar import Calendar
from solver.reports.frames import is_late, with_remaining, work_ahead
from solver.reports.times import as_points, day_column, days_worked, in_unit


def resources_frame(plan: Plan) -> pd.DataFrame:
    """A row for each of `shop.resources`, with the columns of `machines_frame` summed over its `count`.

    `available` leaves out the hours in which none of the machines that it serves works.
    """
    shop, measures, holds = plan.shop, measure(plan), Holds.of(plan)
    loads = resource_loads(plan, int(measures.completion.max(initial=shop.now)))
    served = [holds.who == who for who in range(len(shop.resources))]
    is_open = work_ahead(plan, measures).is_open
    rates = np.array([resource.rate for resource in shop.resources], dtype=np.float64)
    return pd.DataFrame(
        {
            "resource": [resource.name for resource in shop.resources],
            "count": [resource.count for resource in shop.resources],
            "roles": [", ".join(np.array(ROLES)[held.any(axis=1)]) for held in served],
            "operations": [int(held.any(axis=0)[is_open].sum()) for held in served],
            "busy": in_unit([load.taken for load in loads], shop),
            "available": in_unit([load.available for load in loads], shop),
            "utilisation": [load.utilisation for load in loads],
            "cost": np.round(measures.resource_busy * rates / HOUR, 6),
        }
    )


class _Duty(NamedTuple):
    """One stretch of a person's work on an operation."""

    person: int
    start: int
    end: int
    name: str
    operation: int
    hours: Calendar


def duties_frame(plan: Plan) -> pd.DataFrame:
    """The work still to do, by person and day: each `duty` is "set up", "run" or "set up and run".

    `start` and `end` are the duty's own. `day`, the times, `note`, `late` and `remaining` are as in
    `dispatch_frame`.
    """
    shop, rows = plan.shop, progress_rows(plan.shop)
    duties = sorted(_duties(plan), key=lambda duty: (duty.person, duty.start, duty.end))
    starts, ends = np.array([(duty.start, duty.end) for duty in duties], np.int64).reshape(-1, 2).T
    row, day = days_worked(shop, [duty.hours for duty in duties], starts, ends)
    listed = [duties[position] for position in row.tolist()]
    steps = [shop.operations[duty.operation] for duty in listed]
    names = [*shop.resource_index, ""]
    status = [rows[duty.operation].status if duty.operation in rows else "" for duty in listed]
    frame = pd.DataFrame(
        {
            "person": [names[duty.person] for duty in listed],
            "day": day_column(shop, day),
            "duty": [duty.name for duty in listed],
            "machine": [shop.machines[plan.machine[duty.operation]].name for duty in listed],
            "job": [job.name for job, _ in steps],
            "operation": [step.label for _, step in steps],
            "name": [step.name for _, step in steps],
            "quantity": [job.quantity for job, _ in steps],
            "start": as_points(starts[row], shop),
            "end": as_points(ends[row], shop),
            "tool": [names[plan.tool[duty.operation]] for duty in listed],
            "note": np.where(np.diff(row, prepend=-1) == 0, "continued", status),
            "late": is_late(plan)[[shop.job_index[job.name] for job, _ in steps]],
        }
    )
    frame = with_remaining(frame, shop, [duty.operation for duty in listed])
    return frame.iloc[np.lexsort((day, [duty.person for duty in listed]))].reset_index(drop=True)


def _duties(plan: Plan) -> Iterator[_Duty]:
    shop, rows = plan.shop, progress_rows(plan.shop)
    for place in bookings_of(plan) if shop.resources else ():
        crew, index = place.crew, place.operation
        status = rows[index].status if index in rows else ""
        needs_setup = status != "running" and max(place.setup_start, shop.now) < place.setup_end
        if status == "done":
            continue
        if crew.setter >= 0 and needs_setup:
            hours = crew.setup_calendar(shop, place.machine)
            yield _Duty(crew.setter, place.setup_start, place.setup_end, "set up", index, hours)
        if crew.operator >= 0:
            sets_up = needs_setup and crew.setter < 0
            start, name = (place.setup_start, "set up and run") if sets_up else (place.start, "run")
            yield _Duty(crew.operator, start, place.end, name, index, crew.run_calendar(shop, place.machine))
