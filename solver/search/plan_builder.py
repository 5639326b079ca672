"""From the kernels' schedule state to a `Plan`."""

from collections.abc import Iterable

import numpy as np

from solver.model.fixed import fixed_operations
from solver.model.objectives import objectives_from_seconds
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.model.verify import require_all_valid
from solver.search.arrays import flatten
from solver.search.kernels.schedule.insertion import Lines, Rule, decode, dispatch
from solver.search.kernels.schedule.records import LATE_JOBS, Array, ScheduleState
from solver.search.kernels.schedule.timing import Values, clock_times, load_encoding, setup_starts

MACHINE, FAMILY, SETUP, START, END = range(5)


class PlanBuilder:
    """A builder of plans for one shop, in arrays of its own. One thread may use it at a time."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.flat = flatten(shop)
        self.arrays = self.flat.arrays
        self.schedule = ScheduleState.for_shop(self.arrays)
        self.lines = Lines.for_shop(self.arrays)
        fixed = fixed_operations(shop)
        self._fixed = np.array(list(fixed), np.intp)
        self._history = np.zeros(len(shop.operations), bool)
        self._history[self._fixed] = [work.is_history for work in fixed.values()]
        self._rows = np.zeros((len(shop.operations), 5), np.int64)
        for index, work in fixed.items():
            self._rows[index] = work.machine, 0, work.setup, work.start, work.end
        self._rows[:, FAMILY] = self.flat.families

    def plans(self, encodings: Iterable[Array], *, into_gaps: bool = False) -> list[Plan]:
        """Verified plans. Machines follow the encoding's order, unless the paper's decoder fills gaps."""
        arrays, schedule = self.arrays, self.schedule
        plans = [
            self._plan(
                decode(arrays, schedule, self.lines, encoding)
                if into_gaps
                else load_encoding(arrays, schedule, encoding)
            )
            for encoding in encodings
        ]
        require_all_valid(plans)
        return plans

    def follow_rule(self, rule: Rule) -> Array:
        """The encoding that a dispatching rule builds."""
        dispatch(self.arrays, self.schedule, self.lines, rule)
        return self.encoding_by_start()

    def encoding_by_start(self) -> Array:
        """The schedule as an encoding in time order, from which a gap-filled one can be loaded again."""
        order, (starts, _) = self.schedule.order, self._clock_times()
        return np.array(
            [order[np.argsort(starts[order], kind="stable")], self.schedule.steps["option"]], np.int32
        )

    def starts_in_order(self, encoding: Array) -> Array:
        """When each free operation starts if the machines follow the encoding."""
        load_encoding(self.arrays, self.schedule, encoding)
        return self._clock_times()[0]

    def _clock_times(self) -> tuple[Array, Array]:
        starts, ends = np.empty((2, len(self.schedule.order)), np.int64)
        clock_times(self.arrays, self.schedule, starts, ends)
        return starts, ends

    def _plan(self, values: Values) -> Plan:
        rows, free, steps = self._rows, self.flat.free, self.schedule.steps
        rows[free, MACHINE], rows[free, SETUP] = (
            steps["machine"],
            self.arrays.options["setup"][steps["option"]],
        )
        rows[free, START], rows[free, END] = self._clock_times()
        placed = np.concatenate([self._fixed, free[self.schedule.order]])
        sequence = placed[np.lexsort((rows[placed, START], rows[placed, END]))]
        begins, setup_start = np.empty(len(rows), np.int64), np.empty(len(rows), np.int64)
        setup_starts(self.arrays, rows[sequence], np.zeros(len(self.arrays.machines), np.int64), begins)
        setup_start[sequence] = begins
        if self._history.any():
            self._trim_recorded_setups(sequence, setup_start)
        machine, start, end = rows[:, MACHINE].astype(np.int32), rows[:, START].copy(), rows[:, END].copy()
        objectives = objectives_from_seconds(values[:LATE_JOBS], self.shop.unit_seconds)
        return Plan(self.shop, machine, setup_start, start, end, sequence.astype(np.int32), objectives)

    def _trim_recorded_setups(self, sequence: Array, setup_start: Array) -> None:
        """History records no setups, so show one only as far as the record leaves room for it."""
        queue = sequence[np.argsort(self._rows[sequence, MACHINE], kind="stable")]
        machine, start, end = (self._rows[queue, column] for column in (MACHINE, START, END))
        time_zero = np.where(start >= 0, 0, setup_start[queue])
        free_at = np.where(np.diff(machine, prepend=-1) == 0, np.roll(end, 1), time_zero)
        trimmed = np.minimum(np.maximum(setup_start[queue], free_at), start)
        setup_start[queue] = np.where(self._history[queue], trimmed, setup_start[queue])
