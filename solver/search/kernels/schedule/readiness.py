"""When the part is there for an operation: after its job's last step, its links and its batches."""

import math
from typing import NamedTuple

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.schedule.calendars import end_clock, start_clock, work_time
from solver.search.kernels.schedule.records import (
    Array,
    Record,
    ShopArrays,
    at,
    wide,
)

FLOAT_NOISE = 1e-4  # seconds


@inline
def part_ready(arrays: ShopArrays, steps: Array, option: Record) -> int:
    """The clock time from which the option's run may start, if its machine and crew allow."""
    details = at(arrays.operations, option.operation)
    ready = details.ready
    if details.transfer >= 0:
        ready = max(ready, _batches_ready(arrays, steps, option))
    elif details.job_before >= 0:
        ready = max(ready, at(steps, details.job_before).done)
    for link in range(details.first_link, details.link_split):
        ready = max(ready, at(steps, at(arrays.links, link)).done)
    return int(ready)


@inline
def run_calendar(arrays: ShopArrays, option: Record) -> int:
    """The hours in which the option's run goes on."""
    if option.crew >= 0:
        return wide(at(arrays.crews, option.crew).run_calendar)
    return wide(at(arrays.machines, option.machine).calendar)


class _Sender(NamedTuple):
    """The run that sends the batches. It ends at clock time `end`, after `work` seconds."""

    calendar: int
    end: int
    work: int
    wait: int


@routine
def _batches_ready(arrays: ShopArrays, steps: Array, option: Record) -> int:
    """The first start from which the run reaches no batch before it has arrived."""
    details = at(arrays.operations, option.operation)
    lot, calendar = at(arrays.transfers, details.transfer), run_calendar(arrays, option)
    sender = _Sender(wide(lot.calendar), lot.end, lot.work, lot.wait)
    if details.job_before >= 0:
        step = at(steps, details.job_before)
        sending = at(arrays.options, step.option)
        sender = _Sender(run_calendar(arrays, sending), step.done - sending.wait, sending.run, sending.wait)
    if sender.work == 0:
        return sender.end + sender.wait
    last = math.ceil(lot.quantity / lot.size - 1e-9) - 1
    # Between batches with no time off in between, the need is linear, so only the ends can be the worst.
    even_from, batch, stride = math.ceil(max(lot.made, lot.taken) / lot.size), -1, 1
    least, left, arrived, arrived_in_work = -math.inf, 0, 0, 0
    while batch < last:
        ahead = batch + 1 if batch < even_from else max(min(batch + stride, last - 1), batch + 1)
        to_come = min(
            max(lot.quantity - (ahead + 1) * lot.size, 0.0) / max(lot.quantity - lot.made, 1e-9), 1.0
        )
        whole = math.floor(to_come * sender.work + FLOAT_NOISE)
        leaves = work_time(arrays, sender.calendar, sender.end) - whole
        arrival = end_clock(arrays, sender.calendar, leaves - (whole < sender.work), leaves) + sender.wait
        before, in_work = work_time(arrays, calendar, arrival - 1), work_time(arrays, calendar, arrival)
        is_even = arrival - arrived == leaves - left and in_work - arrived_in_work in (0, arrival - arrived)
        if ahead > batch + 1 and not is_even:
            stride = (ahead - batch) // 2
            continue
        reached = max(ahead * lot.size - lot.taken, 0.0) / max(lot.quantity - lot.taken, 1e-9) * option.run
        least = max(least, in_work - (to_come * sender.work - whole) * (in_work - before) - reached)
        batch, stride, left, arrived, arrived_in_work = ahead, 8 * stride, leaves, arrival, in_work
        stride = min(stride, last + 1)
    return start_clock(arrays, calendar, math.ceil(least - FLOAT_NOISE))
