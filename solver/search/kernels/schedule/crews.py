"""When an operation runs that needs an operator, a setter or a tool.

Each unit of a resource is one more chain of operations, like a machine's line, but on the clock.
"""

import numpy as np

from solver.search.kernels.compiling import inline, kernel, routine
from solver.search.kernels.schedule.calendars import end_clock, start_clock, work_time
from solver.search.kernels.schedule.records import (
    NEVER,
    OPERATOR,
    ROLE_COUNT,
    SETTER,
    TOOL,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)
from solver.search.kernels.schedule.timing import Timing, changeover, fits_before, line_state


@inline
def hold_of(schedule: ScheduleState, operation: int, role: int) -> Record:
    """Its unit is -1 if the operation needs nobody in that role."""
    return at(schedule.holds, ROLE_COUNT * operation + role)


@inline
def free_after(arrays: ShopArrays, schedule: ScheduleState, unit: int, hold: int) -> int:
    """When the unit is free after this hold of its chain, or at its beginning for -1."""
    return int(at(arrays.units, unit).opens if hold < 0 else at(schedule.holds, hold).end)


@inline
def _free_at(arrays: ShopArrays, schedule: ScheduleState, hold: Record) -> int:
    return -NEVER if hold.unit < 0 else free_after(arrays, schedule, hold.unit, hold.before)


@inline
def _past_blocks(arrays: ShopArrays, hold: Record, free_at: int) -> int:
    """The end of the fixed work that the hold runs into, or `free_at` if there is none."""
    if hold.unit < 0 or hold.start >= hold.end:
        return free_at
    unit = at(arrays.units, hold.unit)
    low, high = wide(unit.first_block), wide(unit.block_end)
    while low < high:
        middle = (low + high) >> 1
        if at(arrays.unit_blocks, middle).end <= hold.start:
            low = middle + 1
        else:
            high = middle
    if low < unit.block_end and at(arrays.unit_blocks, low).start < hold.end:
        return int(at(arrays.unit_blocks, low).end)
    return free_at


@routine
def time_with_crew(arrays: ShopArrays, schedule: ScheduleState, operation: int) -> Timing:
    """The earliest run behind its machine's and its units' previous work. It writes the holds' times.

    A setter sets up as early as possible. Without one, the setup comes just before the run.
    """
    step = at(schedule.steps, operation)
    option, machine = at(arrays.options, step.option), at(arrays.machines, step.machine)
    crew, family = at(arrays.crews, option.crew), at(arrays.operations, operation).family
    operator, setter, tool = (
        hold_of(schedule, operation, OPERATOR),
        hold_of(schedule, operation, SETTER),
        hold_of(schedule, operation, TOOL),
    )
    free = (
        _free_at(arrays, schedule, operator),
        _free_at(arrays, schedule, setter),
        _free_at(arrays, schedule, tool),
    )
    free_at, set_for, block = line_state(arrays, schedule.steps, step.machine, step.before)
    while True:
        setup = option.setup + changeover(arrays, machine, set_for, family)
        opens = max(start_clock(arrays, machine.calendar, free_at), free[TOOL])
        is_set_apart = setter.unit >= 0 and setup > 0
        setter.start = setter.end = free[SETTER]  # with nothing to set up, it only passes the unit on
        if is_set_apart:
            work = work_time(arrays, crew.setup_calendar, max(opens, free[SETTER]))
            setter.start = start_clock(arrays, crew.setup_calendar, work)
            opens = setter.end = end_clock(arrays, crew.setup_calendar, work, work + setup)
        lead = 0 if is_set_apart else setup
        work = work_time(arrays, crew.run_calendar, max(opens, free[OPERATOR])) + lead
        if step.ready > opens:
            work = max(work, work_time(arrays, crew.run_calendar, step.ready))
        start = start_clock(arrays, crew.run_calendar, work)
        end = operator.end = tool.end = end_clock(arrays, crew.run_calendar, work, work + option.run)
        operator.start = start_clock(arrays, crew.run_calendar, work - lead) if lead else start
        tool.start = setter.start if is_set_apart else operator.start
        if len(arrays.unit_blocks):
            later = (
                _past_blocks(arrays, operator, free[OPERATOR]),
                _past_blocks(arrays, setter, free[SETTER]),
                _past_blocks(arrays, tool, free[TOOL]),
            )
            if later != free:
                free = later
                continue
        line_start, line_end = work, work + option.run
        if crew.run_calendar != machine.calendar:
            line_start, line_end = (
                work_time(arrays, machine.calendar, start),
                work_time(arrays, machine.calendar, end),
            )
        busy, cost = setup + option.run, setup * crew.setup_rate + option.run * crew.run_rate
        if block < machine.block_end:
            fixed = at(arrays.blocks, block)
            onward = changeover(arrays, machine, family, fixed.family)
            if not fits_before(fixed, line_start, line_end - line_start, onward):
                free_at, set_for, block = max(free_at, fixed.end), fixed.family, block + 1
                continue
            longer = onward - changeover(arrays, machine, set_for, fixed.family)
            busy, cost = busy + longer, cost + longer * fixed.setup_rate
        return Timing(line_start, line_end, end + option.wait, busy, block, np.rint(cost))


@kernel
def delay_setups(arrays: ShopArrays, schedule: ScheduleState, setup_ends: Array) -> None:
    """Move each setter's work as close to its run as their next job allows, which changes no run.

    `setup_ends` holds the runs' starts on entry.
    """
    for position in range(len(schedule.order) - 1, -1, -1):
        operation = schedule.order[position]
        hold = hold_of(schedule, operation, SETTER)
        if hold.unit < 0:
            continue
        latest = NEVER if hold.after < 0 else schedule.holds[hold.after].start
        if hold.start == hold.end:
            hold.start = latest
            continue
        unit = arrays.units[hold.unit]
        for block in range(unit.first_block, unit.block_end):
            if arrays.unit_blocks[block].start >= hold.end:
                latest = min(latest, arrays.unit_blocks[block].start)
        calendar = arrays.crews[arrays.options[schedule.steps[operation].option].crew].setup_calendar
        end = work_time(arrays, calendar, min(latest, setup_ends[operation]))
        start = end - work_time(arrays, calendar, hold.end) + work_time(arrays, calendar, hold.start)
        hold.start, setup_ends[operation] = (
            start_clock(arrays, calendar, start),
            end_clock(arrays, calendar, start, end),
        )
