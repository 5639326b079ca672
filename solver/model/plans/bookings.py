"""A plan as bookings, as the spans in which it holds resources, and as pins that keep it so."""

from collections.abc import Collection, Container
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan
from solver.model.shop import Progress, Shop, progress_rows
from solver.model.shop_arrays import Seconds
from solver.model.tasks.crews import NOBODY, Booking, Crew
from solver.model.tasks.translation import translate
from solver.model.timing.calendar import Calendar
from solver.model.timing.step import held_spans
from solver.model.timing.working_hours import machine_calendars, resource_calendars


def booking_in(plan: Plan, operation: int) -> Booking:
    """Where the plan has the operation."""
    machine, start, end = int(plan.machine[operation]), int(plan.start[operation]), int(plan.end[operation])
    crew = Crew(int(plan.operator[operation]), int(plan.setter[operation]), int(plan.tool[operation]))
    setup = int(plan.setup_start[operation]), int(plan.setup_end[operation])
    wait = translate(plan.shop).mode_of(operation, machine, crew).wait
    return Booking(start, end, operation, machine, *setup, end + wait, crew)


def bookings_of(plan: Plan, operations: Container[int] | None = None) -> list[Booking]:
    """Those of these operations, or of all, in the order that the machines do them."""
    order = plan.sequence.tolist()
    return [booking_in(plan, index) for index in order if operations is None or index in operations]


def pin_row(shop: Shop, booking: Booking) -> Progress:
    """Its machine and start and, if it needs resources, those and the time of its setup."""
    (job, step), old = shop.operations[booking.operation], progress_rows(shop).get(booking.operation)
    machine, counted = shop.machines[booking.machine].name, old.quantity_done if old else None
    row = Progress(job.name, step.label, "pinned", machine, booking.start, quantity_done=counted)
    if booking.crew == NOBODY:
        return row
    operator, setter, tool = (shop.resources[who].name if who >= 0 else "" for who in booking.crew)
    setup_end = booking.setup_end if setter else None
    return replace(
        row, operator=operator, setter=setter, tool=tool, setup_start=booking.setup_start, setup_end=setup_end
    )


def with_pins(shop: Shop, plan: Plan, operations: Collection[int]) -> Shop:
    """The shop with these of the plan's operations pinned, in the plan's order, which settles ties."""
    pins = [pin_row(plan.shop, booking) for booking in bookings_of(plan, operations)]
    keys = {(row.job, row.operation) for row in pins}
    return replace(
        shop, progress=(*(row for row in shop.progress if (row.job, row.operation) not in keys), *pins)
    )


class Holds(NamedTuple):
    """Who is held in each role by each operation, from when and until when: a row for each role."""

    who: Seconds
    start: Seconds
    end: Seconds

    @staticmethod
    def of(plan: Plan) -> "Holds":
        """A setter with nothing to set up is not held."""
        setter = np.where(plan.setup_start < plan.setup_end, plan.setter, -1)
        spans = np.array(held_spans(plan.setter >= 0, plan.setup_start, plan.setup_end, plan.start, plan.end))
        return Holds(np.array([plan.operator, setter, plan.tool]), *spans.swapaxes(0, 1))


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
