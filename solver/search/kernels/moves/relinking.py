"""Moving one task to another place or machine, while the schedule's order stays workable."""

from solver.model.timing.step import ROLE_COUNT
from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.moves.journal import Journal, flag, forget, note_order, restore_times
from solver.search.kernels.schedule.records import Array, ScheduleState, ShopArrays, at
from solver.search.kernels.schedule.values import set_in_order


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
    """Put the mode's task on the mode's machine, right after `before`. Times are not updated."""
    task, machine = at(arrays.modes, choice).task, at(arrays.modes, choice).machine
    step = at(schedule.steps, task)
    _join(schedule, step.machine, step.before, step.after)
    after = schedule.first_on[machine] if before < 0 else at(schedule.steps, before).after
    _join(schedule, machine, before, task)
    _join(schedule, machine, task, after)
    schedule.loads[step.machine] -= step.busy
    schedule.loads[machine] += step.busy
    step.mode, step.machine = choice, machine


@inline
def try_relink(
    arrays: ShopArrays, schedule: ScheduleState, journal: Journal, choice: int, before: int
) -> None:
    """`relink`, as part of a trial."""
    task, counts = at(arrays.modes, choice).task, journal.counts[0]
    step, entry = at(schedule.steps, task), at(journal.moves, counts.moves)
    entry.choice, entry.before = step.mode, step.before
    counts.moves += 1
    flag(journal, step.after)
    relink(arrays, schedule, choice, before)
    flag(journal, task)
    flag(journal, step.after)
    if len(arrays.transfers):  # its batches may leave at other times even if its run ends as before
        flag(journal, at(arrays.tasks, task).job_after)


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
def reorder(arrays: ShopArrays, schedule: ScheduleState, journal: Journal, task: int) -> bool:
    """Mend the order after `relink`. False, with the order untouched, if the move makes a cycle."""
    step = at(schedule.steps, task)
    if step.before >= 0 and at(schedule.steps, step.before).position > step.position:
        first, second = step.before, task
    elif step.after >= 0 and at(schedule.steps, step.after).position < step.position:
        first, second = task, step.after
    else:
        return True
    note_order(journal, at(schedule.steps, second).position, at(schedule.steps, first).position)
    return _put_behind(
        arrays.tasks,
        arrays.links,
        schedule.steps,
        schedule.holds,
        schedule.order,
        schedule.spare,
        first,
        second,
    )


@inline
def _waits_for_marked(tasks: Array, links: Array, steps: Array, holds: Array, task: int) -> bool:
    details, before = at(tasks, task), at(steps, task).before
    if (details.job_before >= 0 and at(steps, details.job_before).mark) or (
        before >= 0 and at(steps, before).mark
    ):
        return True
    waits = False
    for link in range(details.first_link, details.link_split):
        waits |= at(steps, at(links, link)).mark != 0
    for role in range(ROLE_COUNT if len(holds) else 0):
        before = at(holds, ROLE_COUNT * task + role).before
        waits |= before >= 0 and at(steps, before // ROLE_COUNT).mark != 0
    return waits


@routine
def _put_behind(
    tasks: Array,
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
        task = at(order, position)
        if _waits_for_marked(tasks, links, steps, holds, task):
            held[count], at(steps, task).mark = task, 1
            count += 1
    is_workable = steps[first].mark == 0
    if is_workable:
        for position in range(low, high + 1):
            task = at(order, position)
            if not at(steps, task).mark:
                order[low], at(steps, task).position = task, low
                low += 1
    for place in range(count):
        step = at(steps, held[place])
        step.mark = 0
        if is_workable:
            order[low + place], step.position = held[place], low + place
    return bool(is_workable)
