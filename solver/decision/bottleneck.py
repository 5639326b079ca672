"""The machine that holds the shop back."""

from dataclasses import dataclass

import numpy as np

from solver.model.plan import Plan
from solver.model.timeline import ready_times
from solver.model.working_hours import machine_calendars


@dataclass(frozen=True)
class Bottleneck:
    """The machine with the least time to spare.

    `utilisation` is the busy share of the machine's working hours from now to the plan's end.

    `waiting` adds up the seconds, from now on, that parts stand ready in front of it.
    """

    machine: str
    utilisation: float
    waiting: int


def bottleneck(plan: Plan) -> Bottleneck | None:
    """The machine with the least time to spare, or None if no work is left."""
    shop, horizon = plan.shop, int(plan.end.max(initial=0))
    queued = np.maximum(plan.start - np.maximum(ready_times(plan), shop.now), 0)
    loads = []
    for position, calendar in enumerate(machine_calendars(shop)):
        ahead = (plan.machine == position) & (plan.end > shop.now)
        begins = np.maximum(plan.setup_start[ahead], shop.now)
        if busy := int((calendar.worked(plan.end[ahead]) - calendar.worked(begins)).sum()):
            utilisation = min(1.0, busy / calendar.work_between(shop.now, horizon))
            loads.append(Bottleneck(shop.machines[position].name, utilisation, int(queued[ahead].sum())))
    return max(loads, key=lambda load: (load.utilisation, load.waiting), default=None)
