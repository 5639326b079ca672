"""Moving one operation to another place or machine, while the board's order stays workable."""

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.records import Array, Board, Floor
from solver.search.kernels.timing import at


@inline
def _join(board: Board, machine: int, before: int, after: int) -> None:
    if before < 0:
        board.first_on[machine] = after
    else:
        at(board.steps, before).after = after
    if after >= 0:
        at(board.steps, after).before = before


@inline
def relink(floor: Floor, board: Board, choice: int, before: int) -> None:
    """Put the option's operation on the option's machine, right after `before`. Times are not updated."""
    operation, machine = at(floor.options, choice).operation, at(floor.options, choice).machine
    step = at(board.steps, operation)
    _join(board, step.machine, step.before, step.after)
    after = board.first_on[machine] if before < 0 else at(board.steps, before).after
    _join(board, machine, before, operation)
    _join(board, machine, operation, after)
    board.loads[step.machine] -= step.busy
    board.loads[machine] += step.busy
    step.option, step.machine = choice, machine


@inline
def reorder(floor: Floor, board: Board, operation: int) -> bool:
    """Mend the order after `relink`. False, with the order untouched, if the move makes a cycle."""
    step = at(board.steps, operation)
    if step.before >= 0 and at(board.steps, step.before).position > step.position:
        first, second = step.before, operation
    elif step.after >= 0 and at(board.steps, step.after).position < step.position:
        first, second = operation, step.after
    else:
        return True
    return _put_behind(floor.operations, board.steps, board.order, board.spare, first, second)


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
