"""The shop and a schedule as the kernels see them.

Only tasks that are still free appear, renumbered from 0; fixed ones are blocks on their
machines. *Work* times count a machine's working seconds, so that time off vanishes from its line.
*Clock* times are the shop's. -1 stands for "none".
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from solver.model.timing.step import ROLE_COUNT
from solver.search.kernels.compiling import inline
from solver.search.kernels.references import by_reference

Array: TypeAlias = Any  # inside a kernel a record array has attribute access, which numpy's types lack
Record: TypeAlias = Any

MEASURE_COUNT = 8
MAKESPAN, FLOW, TARDINESS, WORKLOAD, MAX_WORKLOAD, COST, LATE_JOBS, MOVED = range(MEASURE_COUNT)
NEVER = 2**60
# An encoding's rows: tasks in a workable order, each one's mode and, in a shop with resources, its
# unit in each role. In place of a unit there may be a rule for choosing one.
ORDER, CHOICE, UNITS = 0, 1, 2
BEST_FIT, MOST_SLACK = -1, -2
COST_UNITS = 36e6  # to one of money. Resources' costs are whole numbers of these, so that sums do not drift


def record(*, whole: str = "", real: str = "", index: str = "") -> np.dtype[np.void]:
    """A record type from field names, separated by spaces."""
    kinds = ((whole, "i8"), (real, "f8"), (index, "i4"))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# `ready` is the clock time before which it cannot run. Its `links` to other jobs lead first to what it
# waits for and, from `link_split`, to what waits for it. `transfer` says how its lot arrives in batches.
TASK = record(
    whole="ready",
    real="delay_price",
    index="job job_before job_after first_mode mode_end family first_link link_split link_end transfer",
)
# A task's modes stand together, the quickest first. `rank` is the task's place in the
# baseline, if the baseline has it on this machine. Its part is taken to leave `margin` work seconds late.
MODE = record(whole="run setup wait", index="machine task crew rank margin")
# If times vary, a completion has a `spread`, in work time of the `calendar` that ends `wait` before it.
JOB = record(whole="release due wait", real="weight spread", index="first last calendar")
# Tasks have a `delay_price` for each second of the first `reach` that `calendar` works from `opens`.
EXPECTATION = record(whole="opens reach", real="late_charge pace", index="calendar")
# `opens` (work time) and `family` are the machine's state at `now`; `rate` is per second.
MACHINE = record(
    whole="opens fixed_load",
    real="rate",
    index="calendar changeovers family first_block block_end first_slot",
)
# A stretch of a machine's line in work time. `setup` leaves out the changeover, which may be limited.
SLOT = record(whole="start end setup most_changeover", real="setup_rate", index="family rank")
# The first stretches of a calendar are tabled, from `clock_origin` and `work_origin` on.
CALENDAR = record(whole="week_work first_exception exception_end clock_origin work_origin")
# A stretch of clock time with one span of work, and a stretch of work with one break. Others have `UNEVEN`.
CLOCK_STRETCH = record(whole="work", index="opens length")
WORK_STRETCH = record(whole="offset", index="split pause")
UNEVEN = -1
SHIFT = record(whole="length closes work_at_close")
EXCEPTION = record(whole="start end work work_at_end lost_before")  # downtime, or overtime with its `work`
# The pieces that the sender has `made` and the receiver `taken`. The rest describes a sender that is fixed.
TRANSFER = record(whole="end work wait", real="size quantity made taken", index="calendar")
# What a mode needs besides its machine. Rates are `COST_UNITS` a second.
CREW = record(real="setup_rate run_rate", index="setup_calendar run_calendar")
# A unit serves one task at a time: a resource has as many as its count. Its blocks are fixed work.
UNIT = record(whole="opens", index="first_block block_end")
SPAN = record(whole="start end")
# `start` and `end` are work times. `ready` and `done` are the clock times at which the part is there and
# can go on. `block` is the next fixed block on the machine, `busy` what the task adds to the
# machine's load, and `cost` what it adds to the resources'.
STEP = record(
    whole="start end done busy ready", real="cost", index="mode machine before after position block mark"
)
# A task's use of a unit, on the clock. Hold `ROLE_COUNT * task + role` links to other holds.
HOLD = record(whole="start end", index="unit before after")
TOTALS = record(whole="in_order", real="crew_cost")


@by_reference
class ShopArrays(NamedTuple):
    """A shop. The `settled_` values come from jobs with nothing left to plan."""

    tasks: Array
    modes: Array
    jobs: Array
    machines: Array
    blocks: Array
    changeovers: Array  # [table, from family, to family]; family 0 changes over to and from nothing
    calendars: Array
    shifts: Array
    exceptions: Array
    shift_hints: Array  # [calendar, by clock or by work, hour of the week]: the first shift to look at
    clock_stretches: Array  # [calendar, stretch]
    work_stretches: Array
    links: Array
    transfers: Array
    crews: Array
    pools: Array  # [crew, role]: the first of the like units from which to take one, and their end
    units: Array
    unit_blocks: Array
    expectation: Array  # one row if times vary, else none
    is_plain: bool  # whether the shop has only `PLAIN_RULES`
    job_count: int
    settled_makespan: int
    settled_flow: float
    settled_tardiness: float
    settled_late_jobs: int
    fixed_cost: float
    movable: int  # tasks that the baseline has too; 0 without one

    @property
    def encoding_rows(self) -> int:
        """How many rows it takes to store a schedule."""
        return UNITS + ROLE_COUNT * bool(len(self.units))


@by_reference
class ScheduleState(NamedTuple):
    """One schedule being worked on."""

    steps: Array
    order: Array  # every task comes after those that it waits for
    loads: Array
    first_on: Array  # each machine's first task
    last_on: Array  # and its last, while a schedule is built
    holds: Array
    first_hold: Array  # of each unit
    last_hold: Array
    in_order: Array  # on each machine, how many tasks stand as in the baseline
    totals: Array
    spare: Array  # scratch

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "ScheduleState":
        """An empty schedule."""
        size, machines, units = len(arrays.tasks), len(arrays.machines), len(arrays.units)
        return ScheduleState(
            private(size, STEP),
            private(size, np.int32),
            private(machines, np.int64),
            private(machines, np.int32),
            private(machines, np.int32),
            private(ROLE_COUNT * size * bool(units), HOLD),
            private(units, np.int32),
            private(units, np.int32),
            private(machines, np.int64),
            private(1, TOTALS),
            private(2 * size + len(arrays.blocks) + 1, np.int32),
        )


@inline
def at(array: Array, index: int) -> Record:
    """`array[index]` for an index that is not negative, which spares numba's wrap-around test."""
    return array[np.uint32(index)]


@inline
def wide(index: int) -> int:
    """A stored 32-bit index as a full integer, since numba's `int` keeps the width."""
    return index + 0


def private(size: int, kind: Any) -> Array:
    """Zeros with a margin, so that two threads never write to one cache line."""
    margin = 1 + 128 // np.dtype(kind).itemsize
    return np.zeros(size + 2 * margin, kind)[margin : margin + size]
