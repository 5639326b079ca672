"""A plan as the arrays that the replay kernel reads. Every task is in them, under its own number."""

import numpy as np

from solver.model.plan import Plan
from solver.model.plans.measure import measure
from solver.model.tasks.crews import Crew
from solver.model.tasks.model import Model
from solver.model.tasks.translation import translate
from solver.model.timing.calendar import Calendar
from solver.model.timing.step import OPERATOR, SETTER, Free, held_spans
from solver.search.arrays.calendars import CalendarTables
from solver.search.arrays.crews import unit_counts
from solver.search.arrays.flat_shop import flatten
from solver.search.arrays.tasks import task_tables
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays
from solver.search.kernels.schedule.replay import EVENT, NEED, NO_CAUSE, PLANNED, SERVER, Replay
from solver.search.unit_chains import topological_order


def replay_arrays(plan: Plan) -> tuple[ShopArrays, Replay]:
    """The kernel writes to both, so one thread may use them at a time. The plan must be valid."""
    model, measures, hours = translate(plan.shop), measure(plan), _PlanCalendars(plan)
    planned, size, calendars = _planned(plan, model, measures.run), len(plan.start), CalendarTables()
    is_begun, tables = planned["is_begun"] > 0, task_tables(model, range(size), calendars)
    ready = tables["tasks"]["ready"]
    ready[:] = np.minimum(ready, plan.start)
    ready[list(model.fixed)] = plan.start[list(model.fixed)]  # a pin never starts early
    modes, crews = np.zeros(size, records.MODE), np.zeros(size, records.CREW)
    modes["task"] = modes["crew"] = np.arange(size)
    modes["machine"] = plan.machine
    modes["wait"] = measures.wait
    modes["run"] = planned["past"] + planned["varied"]
    modes["setup"] = planned["setup"] = np.where(is_begun, 0, _setups_left(plan, measures.setup, hours))
    numbers = np.array([calendars.number(calendar) for calendar in hours.distinct])
    crews["setup_calendar"], crews["run_calendar"] = numbers[hours.setup], numbers[hours.run]
    tables |= calendars.tables(model.now, 2 * max(int(plan.end.max()) - model.now, 0))
    holds = _Holds(plan, model, is_begun)
    events = np.zeros(2 * size, EVENT)
    steps = np.zeros(size, records.STEP)
    events["held_until"], events["cause"] = holds.unexplained_waits(hours).ravel(), NO_CAUSE
    steps["mode"], steps["done"] = np.arange(size), plan.end + measures.wait
    first_unit = np.cumsum([len(model.machine_rates), *unit_counts(model)], dtype=np.int64)
    return flatten(plan.shop).arrays._replace(modes=modes, crews=crews, **tables), Replay(
        _event_order(plan, model, is_begun),
        planned,
        holds.needs,
        first_unit,
        int(model.now),
        events,
        steps,
        np.zeros(first_unit[-1], SERVER),
        np.full(holds.needs.shape, -1, np.int32),
        np.zeros((size, len(Free._fields)), NEED),
    )


class _PlanCalendars:
    """The calendar of each task's `setup` and `run`, as positions in `distinct`."""

    def __init__(self, plan: Plan) -> None:
        columns = np.column_stack([plan.machine, plan.operator, plan.setter, plan.tool])
        choices, which = np.unique(columns, axis=0, return_inverse=True)
        known: dict[Calendar, int] = {}
        numbers = [
            [
                known.setdefault(hours(plan.shop, machine), len(known))
                for hours in (crew.setup_calendar, crew.run_calendar)
            ]
            for machine, crew in ((machine, Crew(*crew)) for machine, *crew in choices.tolist())
        ]
        self.distinct = list(known)
        self.setup, self.run = np.array(numbers)[which.ravel()].T

    def work_between(self, numbers: Array, starts: Array, ends: Array) -> Array:
        """The working seconds of each span, in the calendar with its number."""
        work = np.zeros(len(numbers), np.int64)
        for number in np.unique(numbers).tolist():
            calendar, own = self.distinct[number], numbers == number
            work[own] = calendar.worked(ends[own]) - calendar.worked(starts[own])
        return work


def _planned(plan: Plan, model: Model, runs: Array) -> Array:
    rows = np.zeros(len(runs), PLANNED)
    rows["varied"], rows["start"], rows["end"] = runs, plan.start, plan.end
    rows["has_setter"], rows["opens"] = plan.setter >= 0, model.now
    for index, work in model.fixed.items():
        row, since = rows[index], max(work.start, model.now)
        if work.is_history or work.start < model.now:
            is_over = work.status == "done" or work.end <= since
            row["is_begun"], row["has_setter"], row["start"] = True, False, since
            row["varied"] = 0 if is_over else work.mode.run_hours.work_between(since, work.end)
            row["past"] = work.work - row["varied"]
        elif plan.setter[index] >= 0:  # a pin books its setter too
            row["opens"] = max(plan.setup_start[index], model.now)
    return rows


def _setups_left(plan: Plan, setups: Array, hours: _PlanCalendars) -> Array:
    """A pin's setup may have begun before now."""
    now = np.full(len(setups), plan.shop.now)
    if not (plan.setup_start < now).any():
        return setups
    left = hours.work_between(hours.setup, now, np.maximum(plan.setup_end, now))
    return np.where(plan.setup_start < now, left, setups)


def _event_order(plan: Plan, model: Model, is_begun: Array) -> Array:
    """By planned time. Among events at one moment, those that free a machine or a resource come first."""
    times = np.column_stack([np.where(is_begun, plan.start, plan.setup_start), plan.start])
    ties = (np.argsort(plan.sequence), plan.end)
    order = np.lexsort((*(np.repeat(key, 2) for key in ties), times.ravel()))
    pairs = [(first, second) for second, task in enumerate(model.tasks) for first in task.arcs]
    place, arcs = np.argsort(order), 2 * np.array(pairs, np.int64).reshape(-1, 2) + 1  # between run events
    arcs = arcs[~is_begun[arcs[:, 1] >> 1]]
    if (place[arcs[:, 0]] > place[arcs[:, 1]]).any():
        own = [(event, event + 1) for event in range(0, len(order), 2)]
        order = np.array(topological_order(order.tolist(), [*own, *map(tuple, arcs.tolist())]))
    is_over = is_begun & (plan.end <= plan.shop.now)
    return order[~is_over[order >> 1]].astype(np.int64)


class _Holds:
    """What each task `needs` in each role from now on, or -1, and when the plan has it do so."""

    def __init__(self, plan: Plan, model: Model, is_begun: Array) -> None:
        self._plan, self._counts, self._is_begun = plan, model.counts, is_begun
        setup_start = np.where(is_begun, plan.start, plan.setup_start)
        begin, self._end = np.array(
            held_spans(plan.setter >= 0, setup_start, plan.setup_end, plan.start, plan.end)
        ).transpose(1, 2, 0)
        self._begin = np.maximum(begin, model.now)
        self.needs = np.column_stack([plan.operator, plan.setter, plan.tool]).astype(np.int32)
        self.needs[self._end < self._begin] = -1
        self.needs[is_begun | (self._end == self._begin)[:, SETTER], SETTER] = -1
        self._drop_crowded_instants()

    def _drop_crowded_instants(self) -> None:
        """Work of no time waits its turn for a resource, unless the plan has it done while that is taken."""
        for task, role in np.argwhere((self.needs >= 0) & (self._begin == self._end)).tolist():
            resource, moment = self.needs[task, role], self._begin[task, role]
            busy = (self.needs == resource) & (self._begin < moment) & (moment < self._end)
            if busy.sum() >= self._counts[resource]:
                self.needs[task, role] = -1

    def unexplained_waits(self, hours: _PlanCalendars) -> Array:
        """For each setup and run, its planned time if it may be waiting for one particular unit of a pool.

        A schedule does not say which of three fitters does what. One that begins just as a unit comes free
        may have waited for it, although another was idle.
        """
        plan, until = self._plan, np.full((len(self.needs), 2), -NEVER, np.int64)
        for resource in (number for number, count in enumerate(self._counts) if count > 1):
            held = self.needs == resource
            task, role = (held & ~self._is_begun[:, None]).nonzero()
            begin, releases = self._begin[task, role], np.sort(self._end[held])
            is_instant = begin == self._end[task, role]
            latest = np.searchsorted(releases, begin, "right") - 1 - is_instant
            is_run = (role == OPERATOR) & (plan.setter[task] >= 0)
            calendar = np.where(is_run, hours.run[task], hours.setup[task])
            waits = (latest >= 0) & (hours.work_between(calendar, releases[latest], begin) == 0)
            until[task[waits], is_run[waits].astype(int)] = begin[waits]
            late_setups = self._set_up_in_time_off(task[~is_run], hours)
            until[late_setups, 1] = plan.start[late_setups]
        return until

    def _set_up_in_time_off(self, tasks: Array, hours: _PlanCalendars) -> Array:
        """A setter who works while the run cannot is planned last thing, which hides what was waited for."""
        plan = self._plan
        apart = tasks[hours.setup[tasks] != hours.run[tasks]]
        return apart[hours.work_between(hours.run[apart], plan.setup_end[apart] - 1, plan.start[apart]) == 0]
