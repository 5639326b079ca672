"""Moving one operation to another place or machine, while the schedule's order stays workable."""

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.schedule.records import Array, ScheduleState, ShopArrays
from solver.search.kernels.schedule.timing import at


@inline
def _join(schedule: ScheduleState, machine: int, before: int, after: int) -> None:
    if before < 0:
        schedule.first_on[machine] = after
    else:
        at(schedule.steps, before).after = after
    if after >= 0:
        at(schedule.steps, after).before = before


@inline
def relink(arrays: ShopArrays, schedule: ScheduleState, choice: int, before: int) -> None:
    """Put the option's operation on the option's machine, right after `before`. Times are not updated."""
    operation, machine = at(arrays.options, choice).operation, at(arrays.options, choice).machine
    step = at(schedule.steps, operation)
    _join(schedule, step.machine, step.before, step.after)
    after = schedule.first_on[machine] if before < 0 else at(schedule.steps, before).after
    _join(schedule, machine, before, operation)
    _join(schedule, machine, operation, after)
    schedule.loads[step.machine] -= step.busy
    schedule.loads[machine] += step.busy
    step.option, step.machine = choice, machine


@inline
def reorder(arrays: ShopArrays, schedule: ScheduleState, operation: int) -> bool:
    """Mend the order after `relink`. False, with the order untouched, if the move makes a cycle."""
    step = at(schedule.steps, operation)
    if step.before >= 0 and at(schedule.steps, step.before).position > step.position:
        first, second = step.before, operation
    elif step.after >= 0 and at(schedule.steps, step.after).position < step.position:
        first, second = operation, step.after
    else:
        return True
    return _put_behind(arrays.operations, schedule.steps, schedule.order, schedule.spare, first, second)


@routine
def _put_behind(operations: Array, steps: Array, order: Array, held: Array, first: int, second: int) -> bool:
    """Shift `second`, and all that waits for it, to just behind `first`."""
    low, high = steps[second].position, steps[first].position
    held[0], steps[second].mark, count = second, 1, 1
    for position in range(low + 1, high + 1):
        operation = at(order, position)
        job_before, before = at(operations, operation).job_before, at(steps, operation).before
        if (job_before >= 0 and at(steps, job_before).mark) or (before >= 0 and at(steps, before).mark):
            held[count], at(steps, operation).mark = operation, 1
            count += 1
    is_workable = steps[first].mark == 0
    if is_workable:
        for position in range(low, high + 1):
            operation = at(order, position)
            if not at(steps, operation).mark:
                order[low], at(steps, operation).position = operation, low
                low += 1
    for place in range(count):
        step = at(steps, held[place])
        step.mark = 0
        if is_workable:
            order[low + place], step.position = held[place], low + place
    return bool(is_workable)
