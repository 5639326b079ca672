"""Times for a given order on each machine, and the values that follow."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.schedule.calendars import end_clock, start_clock, work_time
from solver.search.kernels.schedule.records import CHOICE, ORDER, Array, Record, ScheduleState, ShopArrays

Values = tuple[float, float, float, float, float, float, float, float]


class Timing(NamedTuple):
    """Where an operation falls; the fields are those of a step."""

    start: int
    end: int
    done: int
    busy: int
    block: int


@inline
def at(array: Array, index: int) -> Record:
    """`array[index]` for an index that is not negative, which spares numba's wrap-around test."""
    return array[np.uint32(index)]


@inline
def wide(index: int) -> int:
    """A stored 32-bit index as a full integer, since numba's `int` keeps the width."""
    return index + 0


@inline
def changeover(arrays: ShopArrays, machine: Record, from_family: int, to_family: int) -> int:
    """Seconds to change the machine over."""
    return wide(
        arrays.changeovers[np.uint32(machine.changeovers), np.uint32(from_family), np.uint32(to_family)]
    )


@inline
def job_ready(arrays: ShopArrays, steps: Array, operation: int) -> int:
    """The clock time at which the part is there."""
    details = at(arrays.operations, operation)
    return int(details.ready if details.job_before < 0 else at(steps, details.job_before).done)


@inline
def line_state(arrays: ShopArrays, steps: Array, machine: int, before: int) -> tuple[int, int, int]:
    """When the machine is free after `before`, the family that it is set for, and its next block."""
    if before < 0:
        idle = at(arrays.machines, machine)
        return idle.opens, wide(idle.family), wide(idle.first_block)
    return at(steps, before).end, wide(at(arrays.operations, before).family), wide(at(steps, before).block)


@inline
def time_after(arrays: ShopArrays, option: Record, ready: int, state: tuple[int, int, int]) -> Timing:
    """The earliest run from the given line state that collides with no fixed block."""
    free_at, set_for, block = state
    if arrays.is_plain:
        start = max(ready, free_at + option.setup)
        end = start + option.run
        return Timing(start, end, end + option.wait, option.setup + option.run, 0)
    machine, family = at(arrays.machines, option.machine), at(arrays.operations, option.operation).family
    ready = work_time(arrays, machine.calendar, ready)
    while True:
        setup = option.setup + changeover(arrays, machine, set_for, family)
        start = max(ready, free_at + setup)
        if block == machine.block_end:
            break
        fixed = at(arrays.blocks, block)
        onward = changeover(arrays, machine, family, fixed.family)
        if fits_before(fixed, start, option.run, onward):
            setup += onward - changeover(arrays, machine, set_for, fixed.family)
            break
        free_at, set_for, block = max(free_at, fixed.end), fixed.family, block + 1
    end = start + option.run
    done = end_clock(arrays, machine.calendar, start, end) + option.wait
    return Timing(start, end, done, setup + option.run, block)


@inline
def fits_before(slot: Record, start: int, run: int, onward_changeover: int) -> bool:
    """A run of no time needs a second of room, so that its place in the line is never in doubt."""
    return bool(start + max(run, 1) + slot.setup + onward_changeover <= slot.start)


@inline
def time_step(arrays: ShopArrays, steps: Array, operation: int) -> Timing:
    """The operation's timing where it stands in the schedule."""
    step = at(steps, operation)
    state = line_state(arrays, steps, step.machine, step.before)
    return time_after(arrays, at(arrays.options, step.option), job_ready(arrays, steps, operation), state)


@inline
def write_timing(step: Record, timing: Timing) -> None:
    """Copy a timing into a step."""
    step.start, step.end, step.done, step.busy, step.block = timing


@inline
def schedule_values(arrays: ShopArrays, schedule: ScheduleState) -> Values:
    """The objectives and the counts, with times in seconds."""
    makespan, flow, tardiness = arrays.settled_makespan, arrays.settled_flow, arrays.settled_tardiness
    late = arrays.settled_late_jobs
    for job in arrays.jobs:
        done = at(schedule.steps, job.last).done
        makespan = max(makespan, done)
        flow += done - job.release
        tardiness += job.weight * max(done - job.due, 0)
        late += done > job.due
    workload, heaviest, cost = load_values(arrays, schedule.loads)
    return float(makespan), flow / arrays.job_count, tardiness, workload, heaviest, cost, float(late), 0.0


@inline
def load_values(arrays: ShopArrays, loads: Array) -> tuple[float, float, float]:
    """Total workload, max workload and cost."""
    workload, heaviest, cost = 0, 0, arrays.material_cost
    for machine in range(len(loads)):
        workload += loads[machine]
        heaviest = max(heaviest, loads[machine])
        cost += loads[machine] * arrays.machines[machine].rate
    return float(workload), float(heaviest), float(np.rint(cost * 1e6)) / 1e6


@kernel
def load_encoding(arrays: ShopArrays, schedule: ScheduleState, encoding: Array) -> Values:
    """Load an encoding: each operation as early as it can be behind those before it."""
    steps, last_on = schedule.steps, schedule.spare
    for machine in range(len(arrays.machines)):
        schedule.loads[machine] = arrays.machines[machine].fixed_load
        schedule.first_on[machine] = last_on[machine] = -1
    for position in range(len(steps)):
        operation = schedule.order[position] = encoding[ORDER, position]
        step = steps[operation]
        step.option, step.position, step.mark = encoding[CHOICE, operation], position, 0
        step.machine = arrays.options[step.option].machine
        step.before, step.after = last_on[step.machine], -1
        if step.before < 0:
            schedule.first_on[step.machine] = operation
        else:
            steps[step.before].after = operation
        last_on[step.machine] = operation
        write_timing(step, time_step(arrays, steps, operation))
        schedule.loads[step.machine] += step.busy
    return schedule_values(arrays, schedule)


@inline
def store_encoding(schedule: ScheduleState, encoding: Array) -> None:
    """The reverse of `load_encoding`."""
    for index in range(len(schedule.order)):
        encoding[ORDER, index] = schedule.order[index]
        encoding[CHOICE, index] = schedule.steps[index].option


@kernel
def clock_times(arrays: ShopArrays, schedule: ScheduleState, starts: Array, ends: Array) -> None:
    """Each run's start and end on the clock."""
    for operation in range(len(schedule.steps)):
        step = schedule.steps[operation]
        starts[operation] = start_clock(arrays, arrays.machines[step.machine].calendar, step.start)
        ends[operation] = step.done - arrays.options[step.option].wait


@kernel
def setup_starts(arrays: ShopArrays, queue: Array, set_for: Array, result: Array) -> None:
    """When each setup begins. `queue` rows hold machine, family, own setup and start, in line order."""
    for row in range(len(queue)):
        number, family, setup, start = queue[row, 0], queue[row, 1], queue[row, 2], queue[row, 3]
        machine = arrays.machines[number]
        setup += changeover(arrays, machine, set_for[number], family)
        set_for[number] = family
        begins = work_time(arrays, machine.calendar, start) - setup
        result[row] = start_clock(arrays, machine.calendar, begins) if setup else start
