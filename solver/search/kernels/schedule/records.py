"""The shop and a schedule as the kernels see them.

Only operations that are still free appear, renumbered from 0; fixed ones are blocks on their
machines. *Work* times count a machine's working seconds, so that time off vanishes from its line.
*Clock* times are the shop's. -1 stands for "none".
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

Array: TypeAlias = Any  # inside a kernel a record array has attribute access, which numpy's types lack
Record: TypeAlias = Any

MEASURE_COUNT = 8
MAKESPAN, FLOW, TARDINESS, WORKLOAD, MAX_WORKLOAD, COST, LATE_JOBS, MOVED = range(MEASURE_COUNT)
NEVER = 2**60
ORDER, CHOICE = 0, 1  # the rows of an encoding: operations in a workable order, and each one's option


def record(*, whole: str = "", real: str = "", index: str = "") -> np.dtype[np.void]:
    """A record type from field names, separated by spaces."""
    kinds = ((whole, "i8"), (real, "f8"), (index, "i4"))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# `ready` is the clock time before which a job's first free operation cannot run.
OPERATION = record(whole="ready", index="job job_before job_after first_option option_end family")
# An operation's options stand together, the quickest first.
OPTION = record(whole="run setup wait", index="machine operation")
JOB = record(whole="release due", real="weight", index="first last")
# `opens` (work time) and `family` are the machine's state at `now`; `rate` is per second.
MACHINE = record(
    whole="opens fixed_load",
    real="rate",
    index="calendar changeovers family first_block block_end first_slot",
)
# A stretch of a machine's line in work time. `setup` leaves out the changeover.
SLOT = record(whole="start end setup family")
CALENDAR = record(whole="week_work first_stop stop_end")
SHIFT = record(whole="length closes work_at_close")
STOP = record(whole="start end work_at_start lost_before")
# `start` and `end` are work times; `done` is the clock time at which the job can go on. `block` is
# the next fixed block on the machine, and `busy` what this operation adds to the machine's load.
STEP = record(whole="start end done busy", index="option machine before after position block mark")


class ShopArrays(NamedTuple):
    """A shop. The `settled_` values come from jobs with nothing left to plan."""

    operations: Array
    options: Array
    jobs: Array
    machines: Array
    blocks: Array
    changeovers: Array  # [table, from family, to family]; family 0 changes over to and from nothing
    calendars: Array
    shifts: Array
    stops: Array
    shift_hints: Array  # [calendar, by clock or by work, hour of the week]: the first shift to look at
    is_plain: bool  # no calendars, changeovers or blocks
    job_count: int
    settled_makespan: int
    settled_flow: float
    settled_tardiness: float
    settled_late_jobs: int
    material_cost: float


class ScheduleState(NamedTuple):
    """One schedule being worked on."""

    steps: Array
    order: Array  # every operation comes after those that it waits for
    loads: Array
    first_on: Array  # each machine's first operation
    spare: Array  # scratch, a place for each operation or machine

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "ScheduleState":
        """An empty schedule."""
        size, machines = len(arrays.operations), len(arrays.machines)
        return ScheduleState(
            private(size, STEP),
            private(size, np.int32),
            private(machines, np.int64),
            private(machines, np.int32),
            private(max(size, machines), np.int32),
        )


def private(size: int, kind: Any) -> Array:
    """Zeros with a margin, so that two threads never write to one cache line."""
    margin = 1 + 128 // np.dtype(kind).itemsize
    return np.zeros(size + 2 * margin, kind)[margin : margin + size]
