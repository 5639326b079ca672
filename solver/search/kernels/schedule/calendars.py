"""Clock time to work time and back. Calendar -1 never stops.

The weeks ahead are looked up in tables. Beyond them, weekly shifts repeat by arithmetic.
"""

import numpy as np

from solver.model.timing import step
from solver.search.kernels.compiling import compile_as, inline, routine
from solver.search.kernels.schedule.records import UNEVEN, Array, ShopArrays, at

WEEK = 7 * 24 * 3600
HINT_BITS = 11  # a hint for every 2,048 seconds, which nearly always lands on the right shift
BY_CLOCK, BY_WORK = 0, 1
STRETCH_BITS = 10
STRETCH = 1 << STRETCH_BITS


@inline
def work_time(arrays: ShopArrays, calendar: int, clock: int) -> int:
    """The machine's working seconds up to `clock`."""
    if calendar < 0:
        return clock
    since = clock - at(arrays.calendars, calendar).clock_origin
    if 0 <= since < arrays.clock_stretches.shape[1] << STRETCH_BITS:
        stretch = arrays.clock_stretches[np.uint32(calendar), np.uint32(since >> STRETCH_BITS)]
        if stretch.length != UNEVEN:
            return int(stretch.work + min(max((since & (STRETCH - 1)) - stretch.opens, 0), stretch.length))
    return _to_work(arrays.calendars, arrays.shifts, arrays.exceptions, arrays.shift_hints, calendar, clock)


@inline
def start_clock(arrays: ShopArrays, calendar: int, work: int) -> int:
    """When the machine goes on from `work`: after any time off that falls there."""
    if calendar < 0:
        return work
    since = work - at(arrays.calendars, calendar).work_origin
    if 0 <= since < arrays.work_stretches.shape[1] << STRETCH_BITS:
        stretch = arrays.work_stretches[np.uint32(calendar), np.uint32(since >> STRETCH_BITS)]
        if stretch.split != UNEVEN:
            return int(work + stretch.offset + stretch.pause * ((since & (STRETCH - 1)) >= stretch.split))
    return _to_clock(arrays.calendars, arrays.shifts, arrays.exceptions, arrays.shift_hints, calendar, work)


@inline
def end_clock(arrays: ShopArrays, calendar: int, start: int, end: int) -> int:
    """When a run between two work times is over."""
    return step.end_on_clock((arrays, calendar), start, end)


def _hours_to_work(hours: tuple[ShopArrays, int], clock: int) -> int:
    arrays, calendar = hours
    return work_time(arrays, calendar, clock)


def _hours_to_clock(hours: tuple[ShopArrays, int], work: int) -> int:
    arrays, calendar = hours
    return start_clock(arrays, calendar, work)


# In a kernel, the timing step's hours are the tables and a calendar's number.
compile_as(step.to_work, inline(_hours_to_work))
compile_as(step.to_clock, inline(_hours_to_clock))
compile_as(step.end_on_clock, inline(step.end_on_clock))


@routine
def _to_work(
    calendars: Array, shifts: Array, exceptions: Array, hints: Array, calendar: int, clock: int
) -> int:
    hours = calendars[calendar]
    low, high = hours.first_exception, hours.exception_end - 1  # the last is a sentinel that never comes
    while low < high:
        middle = (low + high) >> 1
        if exceptions[middle].end <= clock:
            low = middle + 1
        else:
            high = middle
    coming = exceptions[low]
    within, clock = min(max(clock - coming.start, 0), coming.work), min(clock, coming.start)
    weeks = clock // WEEK
    rest = clock - weeks * WEEK
    index = np.uint32(hints[calendar, BY_CLOCK, np.uint32(rest >> HINT_BITS)])
    while shifts[index].closes <= rest:
        index += np.uint32(1)
    shift = shifts[index]
    this_week = shift.work_at_close - min(shift.closes - rest, shift.length)
    return int(weeks * hours.week_work + this_week - coming.lost_before + within)


@routine
def _to_clock(
    calendars: Array, shifts: Array, exceptions: Array, hints: Array, calendar: int, work: int
) -> int:
    hours = calendars[calendar]
    low, high = hours.first_exception, hours.exception_end - 1
    while low < high:
        middle = (low + high) >> 1
        if exceptions[middle].work_at_end <= work:
            low = middle + 1
        else:
            high = middle
    coming = exceptions[low]
    if coming.work_at_end - work <= coming.work:
        return int(coming.end - (coming.work_at_end - work))
    weeks, rest = divmod(work + coming.lost_before, hours.week_work)
    index = np.uint32(hints[calendar, BY_WORK, np.uint32(rest >> HINT_BITS)])
    while shifts[index].work_at_close <= rest:
        index += np.uint32(1)
    return int(weeks * WEEK + shifts[index].closes - (shifts[index].work_at_close - rest))
