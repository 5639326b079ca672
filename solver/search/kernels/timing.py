"""Times for a given order on each machine, and the values that follow."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.hours import end_clock, start_clock, work_time
from solver.search.kernels.records import CHOICE, ORDER, Array, Board, Floor, Record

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
def changeover(floor: Floor, machine: Record, from_family: int, to_family: int) -> int:
    """Seconds to change the machine over."""
    return wide(
        floor.changeovers[np.uint32(machine.changeovers), np.uint32(from_family), np.uint32(to_family)]
    )


@inline
def job_ready(floor: Floor, steps: Array, operation: int) -> int:
    """The clock time at which the part is there."""
    details = at(floor.operations, operation)
    return int(details.ready if details.job_before < 0 else at(steps, details.job_before).done)


@inline
def line_state(floor: Floor, steps: Array, machine: int, before: int) -> tuple[int, int, int]:
    """When the machine is free after `before`, the family that it is set for, and its next block."""
    if before < 0:
        idle = at(floor.machines, machine)
        return idle.opens, wide(idle.family), wide(idle.first_block)
    return at(steps, before).end, wide(at(floor.operations, before).family), wide(at(steps, before).block)


@inline
def time_after(floor: Floor, option: Record, ready: int, state: tuple[int, int, int]) -> Timing:
    """The earliest run from the given line state that collides with no fixed block."""
    free_at, set_for, block = state
    if floor.is_plain:
        start = max(ready, free_at + option.setup)
        end = start + option.run
        return Timing(start, end, end + option.wait, option.setup + option.run, 0)
    machine, family = at(floor.machines, option.machine), at(floor.operations, option.operation).family
    ready = work_time(floor, machine.calendar, ready)
    while True:
        setup = option.setup + changeover(floor, machine, set_for, family)
        start = max(ready, free_at + setup)
        if block == machine.block_end:
            break
        fixed = at(floor.blocks, block)
        onward = changeover(floor, machine, family, fixed.family)
        if fits_before(fixed, start, option.run, onward):
            setup += onward - changeover(floor, machine, set_for, fixed.family)
            break
        free_at, set_for, block = max(free_at, fixed.end), fixed.family, block + 1
    end = start + option.run
    done = end_clock(floor, machine.calendar, start, end) + option.wait
    return Timing(start, end, done, setup + option.run, block)


@inline
def fits_before(slot: Record, start: int, run: int, onward_changeover: int) -> bool:
    """A run of no time needs a second of room, so that its place in the line is never in doubt."""
    return bool(start + max(run, 1) + slot.setup + onward_changeover <= slot.start)


@inline
def time_step(floor: Floor, steps: Array, operation: int) -> Timing:
    """The operation's timing where it stands on the board."""
    step = at(steps, operation)
    state = line_state(floor, steps, step.machine, step.before)
    return time_after(floor, at(floor.options, step.option), job_ready(floor, steps, operation), state)


@inline
def write_timing(step: Record, timing: Timing) -> None:
    """Copy a timing into a step."""
    step.start, step.end, step.done, step.busy, step.block = timing


@inline
def board_values(floor: Floor, board: Board) -> Values:
    """The objectives and the counts, with times in seconds."""
    makespan, flow, tardiness = floor.settled_makespan, floor.settled_flow, floor.settled_tardiness
    late = floor.settled_late_jobs
    for job in floor.jobs:
        done = at(board.steps, job.last).done
        makespan = max(makespan, done)
        flow += done - job.release
        tardiness += job.weight * max(done - job.due, 0)
        late += done > job.due
    workload, heaviest, cost = load_values(floor, board.loads)
    return float(makespan), flow / floor.job_count, tardiness, workload, heaviest, cost, float(late), 0.0


@inline
def load_values(floor: Floor, loads: Array) -> tuple[float, float, float]:
    """Total workload, max workload and cost."""
    workload, heaviest, cost = 0, 0, floor.material_cost
    for machine in range(len(loads)):
        workload += loads[machine]
        heaviest = max(heaviest, loads[machine])
        cost += loads[machine] * floor.machines[machine].rate
    return float(workload), float(heaviest), float(np.rint(cost * 1e6)) / 1e6


@kernel
def lay_out(floor: Floor, board: Board, layout: Array) -> Values:
    """Put a layout on the board: each operation as early as it can be behind those before it."""
    steps, last_on = board.steps, board.spare
    for machine in range(len(floor.machines)):
        board.loads[machine] = floor.machines[machine].fixed_load
        board.first_on[machine] = last_on[machine] = -1
    for position in range(len(steps)):
        operation = board.order[position] = layout[ORDER, position]
        step = steps[operation]
        step.option, step.position, step.mark = layout[CHOICE, operation], position, 0
        step.machine = floor.options[step.option].machine
        step.before, step.after = last_on[step.machine], -1
        if step.before < 0:
            board.first_on[step.machine] = operation
        else:
            steps[step.before].after = operation
        last_on[step.machine] = operation
        write_timing(step, time_step(floor, steps, operation))
        board.loads[step.machine] += step.busy
    return board_values(floor, board)


@inline
def copy_layout(board: Board, layout: Array) -> None:
    """The reverse of `lay_out`."""
    for index in range(len(board.order)):
        layout[ORDER, index] = board.order[index]
        layout[CHOICE, index] = board.steps[index].option


@kernel
def clock_times(floor: Floor, board: Board, starts: Array, ends: Array) -> None:
    """Each run's start and end on the clock."""
    for operation in range(len(board.steps)):
        step = board.steps[operation]
        starts[operation] = start_clock(floor, floor.machines[step.machine].calendar, step.start)
        ends[operation] = step.done - floor.options[step.option].wait


@kernel
def setup_starts(floor: Floor, queue: Array, set_for: Array, result: Array) -> None:
    """When each setup begins. `queue` rows hold machine, family, own setup and start, in line order."""
    for row in range(len(queue)):
        number, family, setup, start = queue[row, 0], queue[row, 1], queue[row, 2], queue[row, 3]
        machine = floor.machines[number]
        setup += changeover(floor, machine, set_for[number], family)
        set_for[number] = family
        begins = work_time(floor, machine.calendar, start) - setup
        result[row] = start_clock(floor, machine.calendar, begins) if setup else start
