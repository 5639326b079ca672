"""Building a schedule by adding each task at the end of its machine's line and of its units' chains."""

from solver.model.timing.step import OPERATOR, ROLE_COUNT, SETTER, TOOL
from solver.search.kernels.compiling import inline, kernel, routine
from solver.search.kernels.schedule.calendars import start_clock, work_time
from solver.search.kernels.schedule.crews import free_after, hold_of, time_with_crew
from solver.search.kernels.schedule.records import (
    BEST_FIT,
    CHOICE,
    MOST_SLACK,
    NEVER,
    ORDER,
    UNITS,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)
from solver.search.kernels.schedule.timing import (
    Timing,
    changeover,
    line_state,
    part_ready,
    time_after,
    write_timing,
)
from solver.search.kernels.schedule.values import Values, count_in_order, schedule_values


@inline
def time_step(arrays: ShopArrays, schedule: ScheduleState, task: int) -> Timing:
    """The task's timing where it stands. It writes the step's `ready`, and its holds' times."""
    step = at(schedule.steps, task)
    mode = at(arrays.modes, step.mode)
    step.ready = part_ready(arrays, schedule.steps, mode)
    if mode.crew >= 0:
        return time_with_crew(arrays, schedule, task)
    return time_after(arrays, mode, step.ready, line_state(arrays, schedule.steps, step.machine, step.before))


@inline
def clear(arrays: ShopArrays, schedule: ScheduleState) -> None:
    """Leave only the fixed work."""
    for machine in range(len(arrays.machines)):
        schedule.loads[machine] = arrays.machines[machine].fixed_load
        schedule.first_on[machine] = schedule.last_on[machine] = -1
    for unit in range(len(arrays.units)):
        schedule.first_hold[unit] = schedule.last_hold[unit] = -1
    schedule.totals[0].crew_cost = 0.0


@routine
def try_at_end(
    arrays: ShopArrays, schedule: ScheduleState, choice: int, units: tuple[int, int, int]
) -> Timing:
    """The mode's timing if it went last. `append` makes it so."""
    mode = at(arrays.modes, choice)
    task, step = mode.task, at(schedule.steps, mode.task)
    step.mode = choice
    step.machine = mode.machine
    step.before = schedule.last_on[mode.machine]
    step.after = -1
    for role in range(ROLE_COUNT if len(schedule.holds) else 0):
        hold = hold_of(schedule, task, role)
        hold.unit = -1 if mode.crew < 0 else _unit_for(arrays, schedule, mode, role, units[role])
        hold.before, hold.after = -1 if hold.unit < 0 else schedule.last_hold[hold.unit], -1
    return time_step(arrays, schedule, task)


@inline
def _unit_for(arrays: ShopArrays, schedule: ScheduleState, mode: Record, role: int, given: int) -> int:
    """The unit given if it is of the pool. Else the one from the machine's last job, or one by the rule."""
    first, end = arrays.pools[mode.crew, role, 0], arrays.pools[mode.crew, role, 1]
    if first <= given < end or end - first < 2:
        return int(given if first <= given < end else first if first < end else -1)
    before, wanted = schedule.last_on[mode.machine], -NEVER
    if before >= 0:
        earlier = at(schedule.steps, before)
        wanted = earlier.done - at(arrays.modes, earlier.mode).wait
    details = at(arrays.tasks, mode.task)
    if role != SETTER:
        arrives = details.ready if details.job_before < 0 else at(schedule.steps, details.job_before).done
        wanted = max(wanted, arrives - mode.setup)
    best, least = -1, NEVER
    for unit in range(first, end):
        last = schedule.last_hold[unit]
        idle = wanted - free_after(arrays, schedule, unit, last)
        if last >= 0 and last // ROLE_COUNT == before and (role == SETTER or idle == 0):
            return unit
        misfit = -idle if given == MOST_SLACK else idle - NEVER // 2 if idle >= 0 else -idle
        if best < 0 or misfit < least:
            best, least = unit, misfit
    return best


@inline
def append(schedule: ScheduleState, task: int, position: int, timing: Timing) -> None:
    """Take what `try_at_end` last tried for the task."""
    step = at(schedule.steps, task)
    schedule.order[position], step.position, step.mark, step.busy, step.cost = task, position, 0, 0, 0.0
    if step.before < 0:
        schedule.first_on[step.machine] = task
    else:
        at(schedule.steps, step.before).after = task
    schedule.last_on[step.machine] = task
    write_timing(schedule, step, timing)
    for role in range(ROLE_COUNT if len(schedule.holds) else 0):
        hold, number = hold_of(schedule, task, role), ROLE_COUNT * task + role
        if hold.unit >= 0:
            schedule.last_hold[hold.unit] = number
            if hold.before < 0:
                schedule.first_hold[hold.unit] = number
            else:
                at(schedule.holds, hold.before).after = number


@inline
def finish(arrays: ShopArrays, schedule: ScheduleState) -> Values:
    """The values, once every task has been appended."""
    for machine in range(len(arrays.machines) if arrays.movable else 0):
        count_in_order(arrays, schedule, machine)
    return schedule_values(arrays, schedule)


@inline
def units_in(encoding: Array, task: int) -> tuple[int, int, int]:
    """The task's unit in each role or, if the encoding has none, the rule for choosing one."""
    if len(encoding) == UNITS:
        return BEST_FIT, BEST_FIT, BEST_FIT
    return (
        wide(encoding[UNITS + OPERATOR, task]),
        wide(encoding[UNITS + SETTER, task]),
        wide(encoding[UNITS + TOOL, task]),
    )


@kernel
def load_encoding(arrays: ShopArrays, schedule: ScheduleState, encoding: Array) -> Values:
    """Load an encoding: each task as early as it can be behind those before it."""
    clear(arrays, schedule)
    for position in range(len(schedule.order)):
        task = encoding[ORDER, position]
        append(
            schedule,
            task,
            position,
            try_at_end(arrays, schedule, encoding[CHOICE, task], units_in(encoding, task)),
        )
    return finish(arrays, schedule)


@inline
def store_encoding(schedule: ScheduleState, encoding: Array) -> None:
    """The reverse of `load_encoding`."""
    for index in range(len(schedule.order)):
        encoding[ORDER, index] = schedule.order[index]
        encoding[CHOICE, index] = schedule.steps[index].mode
    for role in range(len(encoding) - UNITS):
        for task in range(len(schedule.order)):
            encoding[UNITS + role, task] = hold_of(schedule, task, role).unit


@kernel
def make_workable(arrays: ShopArrays, wanted: Array, order: Array, scratch: Array) -> None:
    """Copy an order of the tasks, bringing forward whatever one of them must wait for."""
    size, count = len(wanted), 0
    is_placed, stack = scratch[:size], scratch[size:]
    is_placed[:] = 0
    for first in wanted:
        stack[0], depth = first, 1 - is_placed[first]
        while depth:
            task = stack[depth - 1]
            details = arrays.tasks[task]
            missing = (
                details.job_before if details.job_before >= 0 and not is_placed[details.job_before] else -1
            )
            for link in range(details.first_link, details.link_split):
                missing = missing if is_placed[arrays.links[link]] else arrays.links[link]
            if missing >= 0:
                stack[depth], depth = missing, depth + 1
            else:
                order[count], is_placed[task], count, depth = task, 1, count + 1, depth - 1


@kernel
def clock_times(arrays: ShopArrays, schedule: ScheduleState, starts: Array, ends: Array) -> None:
    """Each run's start and end on the clock."""
    for task in range(len(schedule.steps)):
        step = schedule.steps[task]
        starts[task] = start_clock(arrays, arrays.machines[step.machine].calendar, step.start)
        ends[task] = step.done - arrays.modes[step.mode].wait


@kernel
def setup_starts(arrays: ShopArrays, queue: Array, set_for: Array, result: Array) -> None:
    """When each setup begins. `queue` rows, in line order, hold machine, family, own setup, calendar, end."""
    for row in range(len(queue)):
        number = queue[row, 0]
        family = queue[row, 1]
        setup = queue[row, 2]
        calendar = queue[row, 3]
        end = queue[row, 4]
        setup += changeover(arrays, arrays.machines[number], set_for[number], family)
        set_for[number] = family
        result[row] = (
            start_clock(arrays, calendar, work_time(arrays, calendar, end) - setup) if setup else end
        )
