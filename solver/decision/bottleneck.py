"""The machine, person or tool that holds the shop back."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.model.plan import Plan
from solver.model.plans.bookings import resource_loads
from solver.model.plans.waiting import Waits
from solver.model.shop_arrays import Seconds
from solver.model.timing.working_hours import machine_calendars


@dataclass(frozen=True)
class Bottleneck:
    """The machine or resource with the least time to spare.

    `utilisation` is the busy share of its working hours from now to the plan's end.

    `waiting` adds up the seconds, from now on, that parts stand ready in front of it. For a resource, that
    is while their machine stands idle too.
    """

    name: str
    utilisation: float
    waiting: int


def bottleneck(plan: Plan) -> Bottleneck | None:
    """The machine or resource with the least time to spare, or None if no work is left."""
    waits = Waits(plan)
    horizon = int(waits.done.max(initial=0))
    ready = np.array([waits.ready(operation)[0] for operation in range(len(plan.start))])
    loads = (*_machines(plan, ready, horizon), *_resources(waits, ready, horizon))
    return max(loads, key=lambda load: (load.utilisation, load.waiting), default=None)


def _machines(plan: Plan, ready: Seconds, horizon: int) -> Iterator[Bottleneck]:
    shop, queued = plan.shop, np.maximum(plan.start - ready, 0)
    for position, calendar in enumerate(machine_calendars(shop)):
        ahead = (plan.machine == position) & (plan.end > shop.now)
        begins = np.maximum(plan.setup_start[ahead], shop.now)
        if busy := int((calendar.worked(plan.end[ahead]) - calendar.worked(begins)).sum()):
            utilisation = min(1.0, busy / calendar.work_between(shop.now, horizon))
            yield Bottleneck(shop.machines[position].name, utilisation, int(queued[ahead].sum()))


def _resources(waits: Waits, ready: Seconds, horizon: int) -> Iterator[Bottleneck]:
    plan, holds = waits.plan, waits.holds
    ready = np.where(waits.before >= 0, np.maximum(ready, plan.end[waits.before]), ready)
    for who, load in enumerate(resource_loads(plan, horizon)):
        if load.taken:
            queued = np.where(holds.who == who, np.maximum(holds.start - ready, 0), 0).max(axis=0)
            yield Bottleneck(plan.shop.resources[who].name, load.utilisation, int(queued.sum()))
