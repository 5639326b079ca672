"""How much of their time people and tools are taken."""

from typing import NamedTuple

import numpy as np

from solver.model.calendar import Calendar
from solver.model.measure import Seconds
from solver.model.plan import Plan
from solver.model.waiting import Holds
from solver.model.working_hours import machine_calendars, resource_calendars


class ResourceLoad(NamedTuple):
    """Seconds, summed over a resource's `count`."""

    taken: int
    available: int

    @property
    def utilisation(self) -> float:
        """From 0 to 1."""
        return min(1.0, self.taken / max(self.available, 1))


def resource_loads(plan: Plan, horizon: int) -> list[ResourceLoad]:
    """For each resource, from now to `horizon`.

    Only the hours in which one of the machines that it serves is working count. Otherwise a fixture,
    which is always there, could never look busy in a shop that works one shift.
    """
    shop, holds, loads = plan.shop, Holds.of(plan), []
    machines, horizon = machine_calendars(shop), max(horizon, shop.now)
    for who, (resource, own) in enumerate(zip(shop.resources, resource_calendars(shop), strict=True)):
        held = holds.who == who
        served = {machines[machine] for machine in plan.machine[held.any(axis=0)].tolist()}
        edges, usable = _usable_time(own, served or set(machines), shop.now, horizon)
        taken = np.interp(holds.end[held], edges, usable) - np.interp(holds.start[held], edges, usable)
        loads.append(ResourceLoad(round(taken.sum()), int(usable[-1]) * resource.count))
    return loads


def _usable_time(own: Calendar, machines: set[Calendar], start: int, end: int) -> tuple[Seconds, Seconds]:
    """The moments at which any of them starts or stops, and the usable seconds up to each."""
    stops = (edge for hours in (own, *machines) for span in hours.time_off(start, end) for edge in span)
    edges = np.unique([start, end, *stops])
    any_machine = np.max([np.diff(hours.worked(edges)) for hours in machines], axis=0)
    return edges, np.append(0, np.cumsum(np.minimum(np.diff(own.worked(edges)), any_machine)))
