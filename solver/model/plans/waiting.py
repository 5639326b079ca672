"""What keeps each operation of a plan from starting sooner."""

from typing import Literal, NamedTuple

import numpy as np

from solver.model.plan import Plan
from solver.model.plans.bookings import Holds, booking_in
from solver.model.plans.measure import measure
from solver.model.tasks.translation import translate
from solver.model.timing.step import MACHINE, PART, ROLE_COUNT, SETUP, Free


class Cause(NamedTuple):
    """What an operation waits for. `operation` is -1 for a date, and `role` is a place in `ROLES`."""

    kind: Literal["date", "part", "machine", "resource"]
    operation: int = -1
    role: int = -1


class Waits:
    """The timing step, asked of each operation with all the others where the plan has them."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.shop, self.model, self.holds = plan, plan.shop, translate(plan.shop), Holds.of(plan)
        measures = measure(plan)
        self.before, self.done, self._setups = measures.before, plan.end + measures.wait, measures.setup

    def ready(self, operation: int) -> tuple[int, Cause]:
        """When the part is there for the run, now at the earliest, and what decides that."""
        model, task = self.model, self.model.tasks[operation]
        times = {other: int(self.done[other]) for other in task.arcs}
        for other in (
            other for other, batches in task.arcs.items() if batches and operation not in model.fixed
        ):
            booking = booking_in(self.plan, operation)
            mode = model.mode_of(operation, booking.machine, booking.crew)
            times[other] = model.arrival(booking_in(self.plan, other), mode)
        last = max(times, key=times.__getitem__, default=-1)
        if last >= 0 and times[last] >= task.earliest:
            return times[last], Cause("part", last)
        return task.earliest, Cause("date")

    def cause(self, operation: int, *, of_setup: bool = False) -> Cause | None:
        """What the run, or just the setup, follows with no working time lost. None if it could go sooner."""
        if operation in self.model.fixed and self.model.fixed[operation].is_history:
            return Cause("date")
        now, booking, before = self.model.now, booking_in(self.plan, operation), int(self.before[operation])
        mode = self.model.mode_of(operation, booking.machine, booking.crew)
        (ready, part) = self.ready(operation)
        machine = max(now, int(self.plan.end[before]) if before >= 0 else now)
        served, (operator, setter, tool) = zip(
            *(self._last_served(operation, role) for role in range(ROLE_COUNT)), strict=True
        )
        times = mode.times(int(self._setups[operation]), Free(operator, setter, tool, machine, ready))
        if of_setup:
            cause = times.setup_cause
            idle = mode.setup_hours.work_between(times.setup_start, booking.setup_start)
        else:
            cause = times.setup_cause if times.cause == SETUP else times.cause
            idle = mode.run_hours.work_between(times.start, booking.start)
        if idle > 0:
            return None
        if cause == MACHINE:
            return Cause("machine", before) if machine > now else Cause("date")
        return part if cause == PART else Cause("resource", served[cause], cause)

    def waits_for_setup(self, operation: int, cause: Cause) -> bool:
        """Whether the resource comes from setting the other operation up, and not from its run."""
        if cause.kind != "resource":
            return False
        return bool(self.plan.end[cause.operation] > self.holds.start[cause.role, operation])

    def _last_served(self, operation: int, role: int) -> tuple[int, int]:
        """The operation that last let go of the role's resource before this one took it, and when."""
        (who, start, end), now = self.holds, self.model.now
        if who[role, operation] < 0:
            return -1, now
        served = (who == who[role, operation]) & (end <= start[role, operation]) & (end > now)
        served[:, operation] = False
        last = int(np.where(served, end, now).argmax())
        return (last % end.shape[1], int(end.flat[last])) if served.any() else (-1, now)
