"""Decoding a move by following its change just as far as it spreads."""

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.schedule.records import Array, ScheduleState, ShopArrays, record
from solver.search.kernels.schedule.timing import Timing, at, time_step, write_timing

UNDO = record(whole="start end done busy block operation")


@inline
def _flag(steps: Array, operation: int) -> int:
    """Mark an operation for timing, and return its position."""
    if operation < 0:
        return -1
    at(steps, operation).mark = 1
    return int(at(steps, operation).position)


@routine
def propagate(
    arrays: ShopArrays, schedule: ScheduleState, undo: Array, moved: int, old_after: int
) -> tuple[int, int]:
    """Time again all that the move disturbs. Returns the entries in the undo log, and the effort."""
    steps, changed = schedule.steps, 0
    first, second = _flag(steps, moved), _flag(steps, old_after)
    position = first if second < 0 else min(first, second)
    begin, last = position, max(first, second, _flag(steps, at(steps, moved).after))
    while position <= last:
        operation = at(schedule.order, position)
        step = at(steps, operation)
        position += 1
        if not step.mark:
            continue
        step.mark = 0
        timing, entry = time_step(arrays, steps, operation), at(undo, changed)
        entry.operation, changed = operation, changed + 1
        write_timing(entry, Timing(step.start, step.end, step.done, step.busy, step.block))
        if timing.done != step.done or timing.end != step.end or timing.block != step.block:
            last = max(
                last, _flag(steps, step.after), _flag(steps, at(arrays.operations, operation).job_after)
            )
        schedule.loads[step.machine] += timing.busy - step.busy
        write_timing(step, timing)
    return changed, (2 if arrays.is_plain else 4) * changed + (position - begin) // 4


@inline
def undo_propagation(schedule: ScheduleState, undo: Array, changed: int) -> None:
    """Restore the times that `propagate` overwrote."""
    for place in range(changed):
        entry = undo[place]
        step = at(schedule.steps, entry.operation)
        schedule.loads[step.machine] += entry.busy - step.busy
        write_timing(step, Timing(entry.start, entry.end, entry.done, entry.busy, entry.block))
