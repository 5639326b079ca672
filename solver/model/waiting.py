"""What keeps each operation of a plan from starting sooner."""

from typing import Literal, NamedTuple

import numpy as np

from solver.model.fixed import fixed_operations
from solver.model.measure import Seconds, measure
from solver.model.places import arrival, booking_in, in_batches, mode_of, not_before
from solver.model.plan import Plan
from solver.model.precedence import predecessors
from solver.model.shop import ROLES

OPERATOR, SETTER, TOOL = range(len(ROLES))


class Cause(NamedTuple):
    """What an operation waits for. `operation` is -1 for a date, and `role` is a place in `ROLES`."""

    kind: Literal["date", "part", "machine", "resource"]
    operation: int = -1
    role: int = -1


class Holds(NamedTuple):
    """Who is held in each role by each operation, from when and until when: a row for each role."""

    who: Seconds
    start: Seconds
    end: Seconds

    @staticmethod
    def of(plan: Plan) -> "Holds":
        """A setter with nothing to set up is not held."""
        setter = np.where(plan.setup_start < plan.setup_end, plan.setter, -1)
        return Holds(
            np.array([plan.operator, setter, plan.tool]),
            np.array([np.where(plan.setter >= 0, plan.start, plan.setup_start), *[plan.setup_start] * 2]),
            np.array([plan.end, plan.setup_end, plan.end]),
        )


class Waits:
    """A plan's arcs: along jobs and links, machines and resources."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.shop, self.holds = plan, plan.shop, Holds.of(plan)
        measures = measure(plan)
        self.before, self.done = measures.before, plan.end + measures.wait

    def ready(self, operation: int) -> tuple[int, Cause]:
        """When the part is there for the run, now at the earliest, and what decides that."""
        shop = self.shop
        times = {other: int(self.done[other]) for other in predecessors(shop)[operation]}
        if operation in in_batches(shop) and operation not in fixed_operations(shop):
            place = booking_in(self.plan, operation)
            mode = mode_of(shop, operation, place.machine, place.crew)
            times[operation - 1] = arrival(shop, booking_in(self.plan, operation - 1), mode)
        last, date = max(times, key=times.__getitem__, default=-1), not_before(shop, operation)
        return (
            (times[last], Cause("part", last)) if times.get(last, date - 1) >= date else (date, Cause("date"))
        )

    def cause(self, operation: int, *, of_setup: bool = False) -> Cause | None:
        """What the run, or just the setup, follows with no working time lost. None if it could go sooner."""
        shop, place = self.shop, booking_in(self.plan, operation)
        running, setting = (
            hours(shop, place.machine) for hours in (place.crew.run_calendar, place.crew.setup_calendar)
        )
        if place.setup_start == place.start:
            setting = running
        if not of_setup:
            ready, cause = self.ready(operation)
            if running.work_between(ready, place.start) <= 0:
                return cause
        causes = []
        if of_setup or running.work_between(place.setup_end, place.start) <= 0:
            before = int(self.before[operation])
            free = max(shop.now, int(self.plan.end[before])) if before >= 0 else shop.now
            if setting.work_between(free, place.setup_start) <= 0:
                return Cause("machine", before) if free > shop.now else Cause("date")
            is_own_setter = place.crew.setter in (-1, place.crew.operator)
            roles = (SETTER, TOOL, *[OPERATOR] * is_own_setter)
            causes += [(role, setting, place.setup_start) for role in roles]
        if not of_setup:
            causes.append((OPERATOR, running, place.start))
        for role, hours, since in causes:
            other, free = self._last_served(operation, role, since)
            if other >= 0 and hours.work_between(free, since) <= 0:
                return Cause("resource", other, role)
        return None

    def waits_for_setup(self, operation: int, cause: Cause) -> bool:
        """Whether the resource comes from setting the other operation up, and not from its run."""
        if cause.kind != "resource":
            return False
        return bool(self.plan.end[cause.operation] > self.holds.start[cause.role, operation])

    def _last_served(self, operation: int, role: int, moment: int) -> tuple[int, int]:
        """The operation that last let go of the role's resource, between now and `moment`, and when."""
        who, _, end = self.holds
        served = (who == who[role, operation]) & (who >= 0) & (end <= moment) & (end > self.shop.now)
        served[:, operation] = False
        if not served.any():
            return -1, moment
        last = int(np.where(served, end, self.shop.now).argmax())
        return last % end.shape[1], int(end.flat[last])
