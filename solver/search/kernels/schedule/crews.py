"""When a task runs that needs an operator, a setter or a tool.

Each unit of a resource is one more chain of tasks, like a machine's line, but on the clock.
"""

import numpy as np

from solver.model.timing.step import OPERATOR, ROLE_COUNT, SETTER, TOOL, Free
from solver.search.kernels.compiling import inline, kernel, routine
from solver.search.kernels.schedule.calendars import end_clock, start_clock, work_time
from solver.search.kernels.schedule.records import NEVER, Array, Record, ScheduleState, ShopArrays, at, wide
from solver.search.kernels.schedule.timing import (
    Timing,
    changeover,
    earliest_times,
    fits_before,
    held_spans,
    line_state,
)


@inline
def hold_of(schedule: ScheduleState, task: int, role: int) -> Record:
    """Its unit is -1 if the task needs nobody in that role."""
    return at(schedule.holds, ROLE_COUNT * task + role)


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
def time_with_crew(arrays: ShopArrays, schedule: ScheduleState, task: int) -> Timing:
    """The earliest run behind its machine's and its units' previous work. It writes the holds' times."""
    step = at(schedule.steps, task)
    mode, machine = at(arrays.modes, step.mode), at(arrays.machines, step.machine)
    crew, family = at(arrays.crews, mode.crew), at(arrays.tasks, task).family
    operator = hold_of(schedule, task, OPERATOR)
    setter = hold_of(schedule, task, SETTER)
    tool = hold_of(schedule, task, TOOL)
    free = (
        _free_at(arrays, schedule, operator),
        _free_at(arrays, schedule, setter),
        _free_at(arrays, schedule, tool),
    )
    setup_hours, run_hours = (arrays, wide(crew.setup_calendar)), (arrays, wide(crew.run_calendar))
    free_at, set_for, block = line_state(arrays, schedule.steps, step.machine, step.before)
    while True:
        setup = mode.setup + changeover(arrays, machine, set_for, family)
        is_set_apart, opens = setter.unit >= 0 and setup > 0, start_clock(arrays, machine.calendar, free_at)
        there = Free(free[OPERATOR], free[SETTER], free[TOOL], opens, step.ready)
        setup_start, setup_end, start, end, work, _, _ = earliest_times(
            setup_hours, run_hours, setup, mode.run, is_set_apart, there
        )
        spans = held_spans(is_set_apart, setup_start, setup_end, start, end)
        (operator.start, operator.end), (setter.start, setter.end), (tool.start, tool.end) = spans
        if not is_set_apart:  # with nothing to set up, it only passes the unit on
            setter.start = setter.end = free[SETTER]
        if len(arrays.unit_blocks):
            later = (
                _past_blocks(arrays, operator, free[OPERATOR]),
                _past_blocks(arrays, setter, free[SETTER]),
                _past_blocks(arrays, tool, free[TOOL]),
            )
            if later != free:
                free = later
                continue
        line_start, line_end = work, work + mode.run
        if crew.run_calendar != machine.calendar:
            line_start = work_time(arrays, machine.calendar, start)
            line_end = work_time(arrays, machine.calendar, end)
        busy, cost = setup + mode.run, setup * crew.setup_rate + mode.run * crew.run_rate
        if block < machine.block_end:
            fixed = at(arrays.blocks, block)
            onward = changeover(arrays, machine, family, fixed.family)
            if not fits_before(fixed, line_start, line_end - line_start, onward):
                free_at, set_for, block = max(free_at, fixed.end), fixed.family, block + 1
                continue
            longer = onward - changeover(arrays, machine, set_for, fixed.family)
            busy, cost = busy + longer, cost + longer * fixed.setup_rate
        if mode.margin:
            end = end_clock(arrays, crew.run_calendar, work, work + mode.run + mode.margin)
        return Timing(line_start, line_end, end + mode.wait, busy, block, np.rint(cost))


@kernel
def delay_setups(arrays: ShopArrays, schedule: ScheduleState, setup_ends: Array) -> None:
    """Move each setter's work as close to its run as their next job allows, which changes no run.

    `setup_ends` holds the runs' starts on entry.
    """
    for position in range(len(schedule.order) - 1, -1, -1):
        task = schedule.order[position]
        hold = hold_of(schedule, task, SETTER)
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
        calendar = arrays.crews[arrays.modes[schedule.steps[task].mode].crew].setup_calendar
        end = work_time(arrays, calendar, min(latest, setup_ends[task]))
        start = end - work_time(arrays, calendar, hold.end) + work_time(arrays, calendar, hold.start)
        hold.start = start_clock(arrays, calendar, start)
        setup_ends[task] = end_clock(arrays, calendar, start, end)
