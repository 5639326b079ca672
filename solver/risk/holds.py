"""The hours in which a plan's operations work, and the resources that they hold."""

import numpy as np

from solver.model.calendar import Calendar
from solver.model.plan import Plan
from solver.model.resources import Crew
from solver.search.kernels.schedule.records import NEVER, OPERATOR, SETTER, Array


class PlanCalendars:
    """The calendar of each operation's `setup` and `run`, as positions in `distinct`."""

    def __init__(self, plan: Plan) -> None:
        choices, which = np.unique(
            np.column_stack([plan.machine, plan.operator, plan.setter, plan.tool]),
            axis=0,
            return_inverse=True,
        )
        known: dict[Calendar, int] = {}
        numbers = [
            [
                known.setdefault(hours(plan.shop, machine), len(known))
                for hours in (Crew(*crew).setup_calendar, Crew(*crew).run_calendar)
            ]
            for machine, *crew in choices.tolist()
        ]
        self.distinct = list(known)
        self.setup, self.run = np.array(numbers)[which.ravel()].T

    def of_run(self, operation: int) -> Calendar:
        """When the operation's run can go on."""
        return self.distinct[int(self.run[operation])]

    def work_between(self, numbers: Array, starts: Array, ends: Array) -> Array:
        """The working seconds of each span, in the calendar with its number."""
        work = np.zeros(len(numbers), np.int64)
        for number in np.unique(numbers).tolist():
            calendar, own = self.distinct[number], numbers == number
            work[own] = calendar.worked(ends[own]) - calendar.worked(starts[own])
        return work


class Holds:
    """What each operation `needs` in each role from now on, or -1, and when the plan has it do so."""

    def __init__(self, plan: Plan, is_begun: Array) -> None:
        self._plan, self._is_begun = plan, is_begun
        setup_start = np.where(is_begun, plan.start, plan.setup_start)
        begins = [np.where(plan.setter >= 0, plan.start, setup_start), setup_start, setup_start]
        self._begin = np.maximum(np.column_stack(begins), plan.shop.now)
        self._end = np.column_stack([plan.end, plan.setup_end, plan.end])
        self.needs = np.column_stack([plan.operator, plan.setter, plan.tool]).astype(np.int32)
        self.needs[self._end < self._begin] = -1
        self.needs[is_begun | (self._end == self._begin)[:, SETTER], SETTER] = -1
        self._drop_crowded_instants()

    def _drop_crowded_instants(self) -> None:
        """Work of no time waits its turn for a resource, unless the plan has it done while that is taken."""
        for operation, role in np.argwhere((self.needs >= 0) & (self._begin == self._end)).tolist():
            resource, moment = self.needs[operation, role], self._begin[operation, role]
            busy = (self.needs == resource) & (self._begin < moment) & (moment < self._end)
            if busy.sum() >= self._plan.shop.resources[resource].count:
                self.needs[operation, role] = -1

    def unexplained_waits(self, hours: PlanCalendars) -> Array:
        """For each setup and run, its planned time if it may be waiting for one particular unit of a pool.

        A schedule does not say which of three fitters does what. One that begins just as a unit comes free
        may have waited for it, although another was idle.
        """
        plan, until = self._plan, np.full((len(self.needs), 2), -NEVER, np.int64)
        for resource in (number for number, each in enumerate(plan.shop.resources) if each.count > 1):
            held = self.needs == resource
            operation, role = (held & ~self._is_begun[:, None]).nonzero()
            begin, releases = self._begin[operation, role], np.sort(self._end[held])
            is_instant = begin == self._end[operation, role]
            latest = np.searchsorted(releases, begin, "right") - 1 - is_instant
            is_run = (role == OPERATOR) & (plan.setter[operation] >= 0)
            calendar = np.where(is_run, hours.run[operation], hours.setup[operation])
            waits = (latest >= 0) & (hours.work_between(calendar, releases[latest], begin) == 0)
            until[operation[waits], is_run[waits].astype(int)] = begin[waits]
            late_setups = self._set_up_in_time_off(operation[~is_run], hours)
            until[late_setups, 1] = plan.start[late_setups]
        return until

    def _set_up_in_time_off(self, operations: Array, hours: PlanCalendars) -> Array:
        """A setter who works while the run cannot is planned last thing, which hides what was waited for."""
        plan = self._plan
        apart = operations[hours.setup[operations] != hours.run[operations]]
        return apart[hours.work_between(hours.run[apart], plan.setup_end[apart] - 1, plan.start[apart]) == 0]
