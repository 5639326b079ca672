"""Moving one operation to another place or machine, while the schedule's order stays workable."""

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.moves.journal import Journal, flag, forget, note_order, restore_times
from solver.search.kernels.schedule.records import (
    ROLE_COUNT,
    Array,
    ScheduleState,
    ShopArrays,
    at,
)
from solver.search.kernels.schedule.stability import set_in_order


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
def try_relink(
    arrays: ShopArrays, schedule: ScheduleState, journal: Journal, choice: int, before: int
) -> None:
    """`relink`, as part of a trial."""
    operation, counts = at(arrays.options, choice).operation, journal.counts[0]
    step, entry = at(schedule.steps, operation), at(journal.moves, counts.moves)
    entry.choice, entry.before = step.option, step.before
    counts.moves += 1
    flag(journal, step.after)
    relink(arrays, schedule, choice, before)
    flag(journal, operation)
    flag(journal, step.after)
    if len(arrays.transfers):  # its batches may leave at other times even if its run ends as before
        flag(journal, at(arrays.operations, operation).job_after)


@inline
def take_back(arrays: ShopArrays, schedule: ScheduleState, journal: Journal) -> None:
    """Reject the trial."""
    counts = journal.counts[0]
    restore_times(schedule, journal)
    for place in range(counts.moves - 1, -1, -1):
        relink(arrays, schedule, at(journal.moves, place).choice, at(journal.moves, place).before)
    for place in range(counts.machines):
        set_in_order(schedule, journal.machines[place].machine, journal.machines[place].in_order)
    forget(journal)


@inline
def reorder(arrays: ShopArrays, schedule: ScheduleState, journal: Journal, operation: int) -> bool:
    """Mend the order after `relink`. False, with the order untouched, if the move makes a cycle."""
    step = at(schedule.steps, operation)
    if step.before >= 0 and at(schedule.steps, step.before).position > step.position:
        first, second = step.before, operation
    elif step.after >= 0 and at(schedule.steps, step.after).position < step.position:
        first, second = operation, step.after
    else:
        return True
    note_order(journal, at(schedule.steps, second).position, at(schedule.steps, first).position)
    return _put_behind(
        arrays.operations,
        arrays.links,
        schedule.steps,
        schedule.holds,
        schedule.order,
        schedule.spare,
        first,
        second,
    )


@inline
def _waits_for_marked(operations: Array, links: Array, steps: Array, holds: Array, operation: int) -> bool:
    details, before = at(operations, operation), at(steps, operation).before
    if (details.job_before >= 0 and at(steps, details.job_before).mark) or (
        before >= 0 and at(steps, before).mark
    ):
        return True
    waits = False
    for link in range(details.first_link, details.link_split):
        waits |= at(steps, at(links, link)).mark != 0
    for role in range(ROLE_COUNT if len(holds) else 0):
        before = at(holds, ROLE_COUNT * operation + role).before
        waits |= before >= 0 and at(steps, before // ROLE_COUNT).mark != 0
    return waits


@routine
def _put_behind(
    operations: Array,
    links: Array,
    steps: Array,
    holds: Array,
    order: Array,
    held: Array,
    first: int,
    second: int,
) -> bool:
    """Shift `second`, and all that waits for it, to just behind `first`."""
    low, high = steps[second].position, steps[first].position
    held[0], steps[second].mark, count = second, 1, 1
    for position in range(low + 1, high + 1):
        operation = at(order, position)
        if _waits_for_marked(operations, links, steps, holds, operation):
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
