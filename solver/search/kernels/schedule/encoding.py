"""Building a schedule by adding each operation at the end of its machine's line and of its units' chains."""

from solver.search.kernels.compiling import inline, kernel, routine
from solver.search.kernels.schedule.calendars import start_clock, work_time
from solver.search.kernels.schedule.crews import free_after, hold_of, time_with_crew
from solver.search.kernels.schedule.readiness import part_ready
from solver.search.kernels.schedule.records import (
    BEST_FIT,
    CHOICE,
    MOST_SLACK,
    NEVER,
    OPERATOR,
    ORDER,
    ROLE_COUNT,
    SETTER,
    TOOL,
    UNITS,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)
from solver.search.kernels.schedule.stability import count_in_order
from solver.search.kernels.schedule.timing import Timing, changeover, line_state, time_after, write_timing
from solver.search.kernels.schedule.values import Values, schedule_values


@inline
def time_step(arrays: ShopArrays, schedule: ScheduleState, operation: int) -> Timing:
    """The operation's timing where it stands. It writes the step's `ready`, and its holds' times."""
    step = at(schedule.steps, operation)
    option = at(arrays.options, step.option)
    step.ready = part_ready(arrays, schedule.steps, option)
    if option.crew >= 0:
        return time_with_crew(arrays, schedule, operation)
    return time_after(
        arrays, option, step.ready, line_state(arrays, schedule.steps, step.machine, step.before)
    )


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
    """The option's timing if it went last. `append` makes it so."""
    option = at(arrays.options, choice)
    operation, step = option.operation, at(schedule.steps, option.operation)
    step.option, step.machine, step.before, step.after = (
        choice,
        option.machine,
        schedule.last_on[option.machine],
        -1,
    )
    for role in range(ROLE_COUNT if len(schedule.holds) else 0):
        hold = hold_of(schedule, operation, role)
        hold.unit = -1 if option.crew < 0 else _unit_for(arrays, schedule, option, role, units[role])
        hold.before, hold.after = -1 if hold.unit < 0 else schedule.last_hold[hold.unit], -1
    return time_step(arrays, schedule, operation)


@inline
def _unit_for(arrays: ShopArrays, schedule: ScheduleState, option: Record, role: int, given: int) -> int:
    """The unit given if it is of the pool. Else the one from the machine's last job, or one by the rule."""
    first, end = arrays.pools[option.crew, role, 0], arrays.pools[option.crew, role, 1]
    if first <= given < end or end - first < 2:
        return int(given if first <= given < end else first if first < end else -1)
    before, wanted = schedule.last_on[option.machine], -NEVER
    if before >= 0:
        earlier = at(schedule.steps, before)
        wanted = earlier.done - at(arrays.options, earlier.option).wait
    details = at(arrays.operations, option.operation)
    if role != SETTER:
        arrives = details.ready if details.job_before < 0 else at(schedule.steps, details.job_before).done
        wanted = max(wanted, arrives - option.setup)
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
def append(schedule: ScheduleState, operation: int, position: int, timing: Timing) -> None:
    """Take what `try_at_end` last tried for the operation."""
    step = at(schedule.steps, operation)
    schedule.order[position], step.position, step.mark, step.busy, step.cost = operation, position, 0, 0, 0.0
    if step.before < 0:
        schedule.first_on[step.machine] = operation
    else:
        at(schedule.steps, step.before).after = operation
    schedule.last_on[step.machine] = operation
    write_timing(schedule, step, timing)
    for role in range(ROLE_COUNT if len(schedule.holds) else 0):
        hold, number = hold_of(schedule, operation, role), ROLE_COUNT * operation + role
        if hold.unit >= 0:
            schedule.last_hold[hold.unit] = number
            if hold.before < 0:
                schedule.first_hold[hold.unit] = number
            else:
                at(schedule.holds, hold.before).after = number


@inline
def finish(arrays: ShopArrays, schedule: ScheduleState) -> Values:
    """The values, once every operation has been appended."""
    for machine in range(len(arrays.machines) if arrays.movable else 0):
        count_in_order(arrays, schedule, machine)
    return schedule_values(arrays, schedule)


@kernel
def load_encoding(arrays: ShopArrays, schedule: ScheduleState, encoding: Array) -> Values:
    """Load an encoding: each operation as early as it can be behind those before it."""
    clear(arrays, schedule)
    for position in range(len(schedule.order)):
        operation, units = encoding[ORDER, position], (BEST_FIT, BEST_FIT, BEST_FIT)
        if len(encoding) > UNITS:
            given = encoding[UNITS:, operation]
            units = (wide(given[OPERATOR]), wide(given[SETTER]), wide(given[TOOL]))
        append(
            schedule,
            operation,
            position,
            try_at_end(arrays, schedule, wide(encoding[CHOICE, operation]), units),
        )
    return finish(arrays, schedule)


@inline
def store_encoding(schedule: ScheduleState, encoding: Array) -> None:
    """The reverse of `load_encoding`."""
    for index in range(len(schedule.order)):
        encoding[ORDER, index] = schedule.order[index]
        encoding[CHOICE, index] = schedule.steps[index].option
    for role in range(len(encoding) - UNITS):
        for operation in range(len(schedule.order)):
            encoding[UNITS + role, operation] = hold_of(schedule, operation, role).unit


@kernel
def make_workable(arrays: ShopArrays, wanted: Array, order: Array, scratch: Array) -> None:
    """Copy an order of the operations, bringing forward whatever one of them must wait for."""
    size, count = len(wanted), 0
    is_placed, stack = scratch[:size], scratch[size:]
    is_placed[:] = 0
    for first in wanted:
        stack[0], depth = first, 1 - is_placed[first]
        while depth:
            operation = stack[depth - 1]
            details = arrays.operations[operation]
            missing = (
                details.job_before if details.job_before >= 0 and not is_placed[details.job_before] else -1
            )
            for link in range(details.first_link, details.link_split):
                missing = missing if is_placed[arrays.links[link]] else arrays.links[link]
            if missing >= 0:
                stack[depth], depth = missing, depth + 1
            else:
                order[count], is_placed[operation], count, depth = operation, 1, count + 1, depth - 1


@kernel
def clock_times(arrays: ShopArrays, schedule: ScheduleState, starts: Array, ends: Array) -> None:
    """Each run's start and end on the clock."""
    for operation in range(len(schedule.steps)):
        step = schedule.steps[operation]
        starts[operation] = start_clock(arrays, arrays.machines[step.machine].calendar, step.start)
        ends[operation] = step.done - arrays.options[step.option].wait


@kernel
def setup_starts(arrays: ShopArrays, queue: Array, set_for: Array, result: Array) -> None:
    """When each setup begins. `queue` rows, in line order, hold machine, family, own setup, calendar, end."""
    for row in range(len(queue)):
        number, family, setup, calendar, end = (
            queue[row, 0],
            queue[row, 1],
            queue[row, 2],
            queue[row, 3],
            queue[row, 4],
        )
        setup += changeover(arrays, arrays.machines[number], set_for[number], family)
        set_for[number] = family
        result[row] = (
            start_clock(arrays, calendar, work_time(arrays, calendar, end) - setup) if setup else end
        )
