"""Tabu search on critical operations: for makespan, workloads and cost in a plain shop."""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.aims import aim_value, blank_aim, charge
from solver.search.kernels.chance import below
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.front import Sieve, offer
from solver.search.kernels.neighbours import Memory, look_earlier, look_elsewhere, look_later, pair_slot
from solver.search.kernels.paths import Paths, copy_step, draw_critical_path, list_queue, retrace, trace_board
from solver.search.kernels.records import MAKESPAN, NEVER, Array, Board, Floor, private, record
from solver.search.kernels.rerouting import relink, reorder
from solver.search.kernels.timing import Values, at, board_values, copy_layout

LONGEST_SHIFT = 24  # places along a block; on a bottleneck, blocks run to hundreds
# `bystanders` is how many operations off the critical path may change machine, to lighten the loads.
HUNT = record(
    whole="effort bystanders pair_tenure option_tenure operation_tenure offer_interval next_offer",
    real="least least_aim",
)


class Hunt(NamedTuple):
    """One thread's tabu search. The memory's aim steers it; `best` is the layout that `judge` likes most."""

    state: Array
    judge: Array
    best: Array
    paths: Paths
    memory: Memory

    @staticmethod
    def for_floor(floor: Floor, stream: Array) -> "Hunt":
        """Set `state` and both aims, and lay a board out, before hunting."""
        best = np.zeros((2, len(floor.operations)), np.int32)
        return Hunt(
            private(1, HUNT), blank_aim(), best, Paths.for_floor(floor), Memory.for_floor(floor, stream)
        )


@kernel
def tabu_search(floor: Floor, board: Board, hunt: Hunt, sieve: Sieve, until: int) -> None:
    """Go on until the effort reaches `until`. The board keeps its links, but not its times."""
    state, paths, memory, pick = hunt.state[0], hunt.paths, hunt.memory, hunt.memory.pick[0]
    trace_board(floor, board, paths)
    while state.effort < until:
        values = _record(floor, board, hunt, sieve)
        length = draw_critical_path(floor, paths, memory.stream)
        pick.iteration, pick.value, pick.choice = pick.iteration + 1, math.inf, -1
        _look_along_blocks(board, paths, memory, length)
        for place in range(length + state.bystanders):
            operation = paths.critical[place] if place < length else below(memory.stream, len(board.order))
            details = at(floor.operations, operation)
            if details.option_end - details.first_option > 1:
                look_elsewhere(
                    floor,
                    board,
                    paths,
                    memory,
                    values,
                    operation,
                    -NEVER if place < length else int(values[0]),
                )
                state.effort += 2 * (details.option_end - details.first_option)
        if pick.choice >= 0:
            _make_move(floor, board, hunt)
        state.effort += 40 + len(board.order) // 2 + 8 * length


@inline
def _record(floor: Floor, board: Board, hunt: Hunt, sieve: Sieve) -> Values:
    state, aim = hunt.state[0], hunt.memory.aim
    for job in floor.jobs:
        at(board.steps, job.last).done = at(hunt.paths.nodes, job.last).done
    values = board_values(floor, board)
    verdict, value = aim_value(hunt.judge, values, board.loads), aim_value(aim, values, board.loads)
    if verdict < state.least:
        state.least = verdict
        copy_layout(board, hunt.best)
    state.least_aim = min(state.least_aim, value)
    hunt.memory.pick[0].pardon = (
        charge(aim, MAKESPAN, values[0]) + state.least_aim - value - 1e-9 * abs(value)
    )
    if state.effort >= state.next_offer and offer(sieve, board, values):
        state.next_offer = state.effort + state.offer_interval
    return values


@inline
def _look_along_blocks(board: Board, paths: Paths, memory: Memory, length: int) -> None:
    """Only a move that changes a block's first or last operation can shorten the path."""
    last = 0
    while last < length:
        first = last
        while (
            first + 1 < length and at(paths.nodes, paths.critical[first]).before == paths.critical[first + 1]
        ):
            first += 1
        for place in range(last, first + 1):
            operation, to_back, to_front = paths.critical[place], place - last, first - place
            choice = at(board.steps, operation).option
            if to_back and (to_front == 0 or to_back <= LONGEST_SHIFT):
                look_later(
                    paths, memory, operation, choice, to_back if to_front else 1, min(to_back, LONGEST_SHIFT)
                )
            if to_front and (to_back == 0 or to_front <= LONGEST_SHIFT):
                look_earlier(
                    paths, memory, operation, choice, to_front if to_back else 1, min(to_front, LONGEST_SHIFT)
                )
        last = first + 1


@inline
def _until(memory: Memory, tenure: int) -> int:
    return int(memory.pick[0].iteration + 1 + tenure + below(memory.stream, tenure + 1))


@inline
def _make_move(floor: Floor, board: Board, hunt: Hunt) -> None:
    state, paths, memory, pick = hunt.state[0], hunt.paths, hunt.memory, hunt.memory.pick[0]
    option = at(floor.options, pick.choice)
    operation, step = option.operation, at(board.steps, option.operation)
    old_choice, old_machine, old_before, old_after = step.option, step.machine, step.before, step.after
    if pick.choice == old_choice:
        _forbid_return(board, memory, operation, _until(memory, state.pair_tenure))
    else:
        memory.options[old_choice] = _until(memory, state.option_tenure)
        memory.operations[operation] = _until(memory, state.operation_tenure)
    relink(floor, board, pick.choice, pick.before)
    if not reorder(floor, board, operation):  # heads and tails can hide a cycle where times are 0
        relink(floor, board, old_choice, old_before)
        memory.options[pick.choice] = _until(memory, state.option_tenure)
        return
    board.loads[step.machine] += option.run + option.setup - step.busy
    step.busy = option.run + option.setup
    first = last = step.position
    for touched in (operation, old_before, old_after, step.before, step.after):
        copy_step(floor, board, paths.nodes, touched)
    if old_after >= 0:
        first = min(first, at(board.steps, old_after).position)
    if old_before >= 0:
        last = max(last, at(board.steps, old_before).position)
    list_queue(floor, board, paths, step.machine)
    if old_machine != step.machine:
        list_queue(floor, board, paths, old_machine)
    retrace(paths.nodes, board.order, first, last)


@inline
def _forbid_return(board: Board, memory: Memory, operation: int, until: int) -> None:
    """Forbid each pair that the move is about to turn round from turning back."""
    pick, passed = memory.pick[0], operation
    if pick.earlier:
        passed = at(board.steps, operation).before
        while passed != pick.before:
            memory.pairs[pair_slot(passed, operation)] = until
            passed = at(board.steps, passed).before
    else:
        while passed != pick.before:
            passed = at(board.steps, passed).after
            memory.pairs[pair_slot(operation, passed)] = until
