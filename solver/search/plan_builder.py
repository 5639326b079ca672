"""From the kernels' schedule state to a `Plan`."""

from collections.abc import Iterable

import numpy as np

from solver.model.checks.verify import require_all_valid
from solver.model.objectives import objectives_from_seconds
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.model.timing.step import OPERATOR, ROLE_COUNT, SETTER
from solver.search.arrays.flat_shop import FlatShop, flatten
from solver.search.kernels.schedule.crews import delay_setups
from solver.search.kernels.schedule.dispatching import Rule, dispatch
from solver.search.kernels.schedule.encoding import clock_times, load_encoding, make_workable, setup_starts
from solver.search.kernels.schedule.insertion import Lines, decode
from solver.search.kernels.schedule.records import LATE_JOBS, Array, ScheduleState
from solver.search.kernels.schedule.values import Values

# The columns of a builder's rows. The first five are what `setup_starts` reads, and a crew comes last.
MACHINE, FAMILY, SETUP, CALENDAR, SETUP_END, START, END, CREW = range(8)


class PlanBuilder:
    """A builder of plans for one shop, in arrays of its own. One thread may use it at a time."""

    def __init__(self, shop: Shop | FlatShop) -> None:
        self.flat = shop if isinstance(shop, FlatShop) else flatten(shop)
        self.shop, self.arrays = self.flat.shop, self.flat.arrays
        self.schedule = ScheduleState.for_shop(self.arrays)
        self.lines = Lines.for_shop(self.arrays)
        fixed = self.flat.model.fixed
        self._by_row = np.array(sorted(fixed, key=lambda index: fixed[index].row), np.intp)
        self._history = np.zeros(len(self.shop.operations), bool)
        self._history[list(fixed)] = [work.is_history for work in fixed.values()]
        self._rows = np.full((len(self.shop.operations), CREW + ROLE_COUNT), -1, np.int64)
        for (index, work), calendar in zip(fixed.items(), self.flat.fixed_calendars, strict=True):
            self._rows[index] = (
                work.machine,
                0,
                work.mode.setup,
                calendar,
                work.booking.setup_end,
                work.start,
                work.end,
                *work.crew,
            )
        self._rows[:, FAMILY] = self.flat.families

    def plans(self, encodings: Iterable[Array], *, into_gaps: bool = False) -> list[Plan]:
        """Verified plans. Machines follow the encoding's order, unless the paper's decoder fills gaps."""
        plans = [self._plan(self.load(encoding, into_gaps=into_gaps)) for encoding in encodings]
        require_all_valid(plans)
        return plans

    def load(self, encoding: Array, *, into_gaps: bool = False) -> Values:
        """Make it the builder's schedule."""
        if into_gaps and not len(self.arrays.units):
            return decode(self.arrays, self.schedule, self.lines, encoding)
        return load_encoding(self.arrays, self.schedule, encoding)

    def follow_rule(self, rule: Rule) -> Array:
        """The encoding that a dispatching rule builds."""
        dispatch(self.arrays, self.schedule, self.lines, rule)
        order = self.schedule.order
        if rule.fills_gaps:  # only in time order can such a schedule be loaded again
            order = order[np.argsort(self._clock_times()[0][order], kind="stable")]
        return self.encoding(order)

    def encoding(self, order: Array) -> Array:
        """The schedule's modes and units, with this order."""
        units = self.schedule.holds["unit"].reshape(-1, ROLE_COUNT).T if len(self.schedule.holds) else ()
        return np.array([order, self.schedule.steps["mode"], *units], np.int32)

    def workable(self, wanted: Array) -> Array:
        """The order, with whatever a task must wait for brought forward."""
        order = np.empty(len(wanted), np.int32)
        make_workable(self.arrays, np.ascontiguousarray(wanted, np.int32), order, self.schedule.spare)
        return order

    def starts_in_order(self, encoding: Array) -> Array:
        """When each free task starts if the machines follow the encoding."""
        load_encoding(self.arrays, self.schedule, encoding)
        return self._clock_times()[0]

    def _clock_times(self) -> tuple[Array, Array]:
        starts, ends = np.empty((2, len(self.schedule.order)), np.int64)
        clock_times(self.arrays, self.schedule, starts, ends)
        return starts, ends

    def _plan(self, values: Values) -> Plan:
        rows, free, steps = self._rows, self.flat.free, self.schedule.steps
        starts, ends = self._clock_times()
        rows[free, MACHINE] = steps["machine"]
        rows[free, SETUP] = self.arrays.modes["setup"][steps["mode"]]
        rows[free, CALENDAR] = self.arrays.machines["calendar"][steps["machine"]]
        rows[free, SETUP_END], rows[free, START], rows[free, END] = starts, starts, ends
        if len(self.schedule.holds):
            self._add_crews(starts)
        placed = np.concatenate([self._by_row, free[self.schedule.order]])
        sequence = placed[np.lexsort((rows[placed, START], rows[placed, END]))]
        begins, setup_start = np.empty(len(rows), np.int64), np.empty(len(rows), np.int64)
        setup_starts(self.arrays, rows[sequence], np.zeros(len(self.arrays.machines), np.int64), begins)
        setup_start[sequence] = begins
        if self._history.any():
            self._trim_recorded_setups(sequence, setup_start)
        machine, start, end = rows[:, MACHINE].astype(np.int32), rows[:, START].copy(), rows[:, END].copy()
        objectives = objectives_from_seconds(values[:LATE_JOBS], self.shop.unit_seconds)
        crew: tuple[Array, ...] = ()
        if self.shop.resources:
            # A pin may have booked its setter, a shift earlier, for a changeover that has not come.
            setups = np.array([setup_start, rows[:, SETUP_END]])
            setup_start, setup_end = np.where(setups[0] == setups[1], start, setups)
            crew = (setup_end, *rows[:, CREW:].T.astype(np.int32))
        return Plan(self.shop, machine, setup_start, start, end, sequence.astype(np.int32), objectives, *crew)

    def _add_crews(self, starts: Array) -> None:
        rows, free, crews = self._rows, self.flat.free, self.flat.crews
        crew = self.arrays.modes["crew"][self.schedule.steps["mode"]]
        who = np.append(crews.resource_of, -1)[self.schedule.holds["unit"].reshape(-1, ROLE_COUNT)]
        sets_own = np.array([*(each.setter == each.operator for each in crews.numbered), False])[crew]
        who[sets_own, SETTER] = who[sets_own, OPERATOR]
        delay_setups(self.arrays, self.schedule, starts)
        rows[free, CREW:], rows[free, SETUP_END] = who, starts
        rows[free[crew >= 0], CALENDAR] = self.arrays.crews["setup_calendar"][crew[crew >= 0]]

    def _trim_recorded_setups(self, sequence: Array, setup_start: Array) -> None:
        """History records no setups, so show one only as far as the record leaves room for it."""
        queue = sequence[np.argsort(self._rows[sequence, MACHINE], kind="stable")]
        machine, start, end = (self._rows[queue, column] for column in (MACHINE, START, END))
        time_zero = np.where(start >= 0, 0, setup_start[queue])
        free_at = np.where(np.diff(machine, prepend=-1) == 0, np.roll(end, 1), time_zero)
        trimmed = np.minimum(np.maximum(setup_start[queue], free_at), start)
        setup_start[queue] = np.where(self._history[queue], trimmed, setup_start[queue])
