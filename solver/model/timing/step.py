"""The timing step: when a task can start, what keeps it from starting sooner, and whom it holds.

This is the only place where those rules are written, apart from the verifier. Python runs these functions
as they stand, and `search/kernels/schedule/timing.py` compiles the very same ones for the decoder and the
replay. So they must keep to what numba can compile, and ask a calendar only through the first two.

*Clock* times are the shop's. *Work* times count a calendar's working seconds.
"""

import math
from typing import Any, NamedTuple, TypeAlias, TypeVar

Hours: TypeAlias = Any  # a `Calendar`, or in a kernel the tables and a calendar's number
Time = TypeVar("Time", bound=Any)  # one time, or an array of them

ROLE_COUNT = 3
OPERATOR, SETTER, TOOL, MACHINE, PART, SETUP = range(6)  # the causes of a start; the first are the roles
FLOAT_NOISE = 1e-4  # seconds


def to_work(hours: Hours, clock: int) -> int:
    """The working seconds up to `clock`."""
    return clock if hours.is_continuous else int(hours.worked(clock))


def to_clock(hours: Hours, work: int) -> int:
    """When work goes on from `work`, which is after any time off that falls there."""
    return work if hours.is_continuous else int(hours.resumes_at(work))


def end_on_clock(hours: Hours, start: int, end: int) -> int:
    """When work between two work times is over. Work that takes no time is over as it starts."""
    last_second = int(end > start)
    return to_clock(hours, end - last_second) + last_second


class Free(NamedTuple):
    """The clock time from which each thing that a task needs is there. A cause is a position in this."""

    operator: int
    setter: int
    tool: int
    machine: int
    part: int


class Times(NamedTuple):
    """A task's earliest times on the clock. `work` is the run's start in work time.

    The run waits for its `cause`: the `PART`, the `OPERATOR` or its own `SETUP`. The setup waits for
    `setup_cause`: the `MACHINE`, or whoever is in a role.
    """

    setup_start: int
    setup_end: int
    start: int
    end: int
    work: int
    cause: int
    setup_cause: int


def run_start(ready: int, free: int, setup: int) -> int:
    """The whole step for a task with no crew, in its machine's work time. A setup need not have the part."""
    return max(ready, free + setup)


def earliest_times(
    setup_hours: Hours, run_hours: Hours, setup: int, run: int, has_setter: bool, free: Free
) -> Times:
    """A setter sets up as early as possible. Without one, the setup comes just before the run."""
    is_set_apart = has_setter and setup > 0
    opens, setup_cause = free.machine, MACHINE
    if free.tool > opens:
        opens, setup_cause = free.tool, TOOL
    if setup > 0 and (free.setter if is_set_apart else free.operator) > opens:
        opens, setup_cause = (free.setter, SETTER) if is_set_apart else (free.operator, OPERATOR)
    setup_start = setup_end = opens
    if is_set_apart:
        work = to_work(setup_hours, opens)
        setup_start, setup_end = to_clock(setup_hours, work), end_on_clock(setup_hours, work, work + setup)
    opens, cause = (free.operator, OPERATOR) if free.operator > setup_end else (setup_end, SETUP)
    lead = 0 if is_set_apart else setup
    work = to_work(run_hours, opens) + lead
    if free.part >= opens:
        arrives = to_work(run_hours, free.part)
        work, cause = run_start(arrives, work - lead, lead), PART if arrives >= work else cause
    start = to_clock(run_hours, work)
    if not is_set_apart:
        setup_start, setup_end = to_clock(run_hours, work - lead) if lead else start, start
    end = end_on_clock(run_hours, work, work + run)
    return Times(setup_start, setup_end, start, end, work, cause, setup_cause)


def held_spans(
    has_setter: Any, setup_start: Time, setup_end: Time, start: Time, end: Time
) -> tuple[tuple[Time, Time], ...]:
    """From when and until when each role is held. The operator does the setup unless there is a setter."""
    operator_start = setup_start + has_setter * (start - setup_start)
    return (operator_start, end), (setup_start, setup_end), (setup_start, end)


class Batches(NamedTuple):
    """A lot of `quantity` pieces moves on in batches of `size`. So many are `made`, and so many `taken`."""

    size: float
    quantity: float
    made: float
    taken: float


class Sender(NamedTuple):
    """A run that makes its last pieces at an even pace in the `work` seconds before its `end`."""

    hours: Hours
    end: int
    work: int
    wait: int


def batches_start(lot: Batches, sender: Sender, hours: Hours, run: int) -> int:
    """The first start from which a run in these `hours` reaches no batch before it has arrived.

    A batch that is made already counts as leaving when the rest of the sender's run begins.
    """
    if sender.work == 0:
        return sender.end + sender.wait
    last, batch, stride = math.ceil(lot.quantity / lot.size - 1e-9) - 1, -1, 1
    least, left, arrived, arrived_in_work = -math.inf, 0, 0, 0
    while batch < last:
        # The need is linear between time off and these batches, so only the ends can be the worst.
        ahead = min(batch + stride, last - 1)
        for bend in (int(lot.made / lot.size) - 1, int(lot.taken / lot.size)):
            ahead = min(ahead, bend) if batch <= bend else ahead
        ahead = max(ahead, batch + 1)
        unmade = max(lot.quantity - (ahead + 1) * lot.size, 0.0)
        to_come = min(unmade / max(lot.quantity - lot.made, 1e-9), 1.0) * sender.work
        whole = math.floor(to_come + FLOAT_NOISE)
        leaves = to_work(sender.hours, sender.end) - whole
        arrival = end_on_clock(sender.hours, leaves - (whole < sender.work), leaves) + sender.wait
        before, in_work = to_work(hours, arrival - 1), to_work(hours, arrival)
        is_even = arrival - arrived == leaves - left and in_work - arrived_in_work in (0, arrival - arrived)
        if ahead > batch + 1 and not is_even:
            stride = (ahead - batch) // 2
            continue
        reached = max(ahead * lot.size - lot.taken, 0.0) / max(lot.quantity - lot.taken, 1e-9) * run
        least = max(least, in_work - (to_come - whole) * (in_work - before) - reached)
        batch = ahead
        stride = min(8 * stride, last + 1)
        left = leaves
        arrived = arrival
        arrived_in_work = in_work
    return to_clock(hours, math.ceil(least - FLOAT_NOISE))
