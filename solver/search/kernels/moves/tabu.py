"""Tabu search on critical tasks: for makespan, workloads and cost in a plain shop."""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.archive.dominance import DominanceFilter, offer
from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.moves.critical_path import (
    Paths,
    draw_critical_path,
    list_queue,
    retrace,
    trace_schedule,
    try_move,
)
from solver.search.kernels.moves.journal import Journal
from solver.search.kernels.moves.neighbourhoods import (
    Memory,
    look_earlier,
    look_elsewhere,
    look_later,
    pair_slot,
)
from solver.search.kernels.moves.scalarisation import scalar_value, term, zero_scalarisation
from solver.search.kernels.random_stream import below
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.encoding import store_encoding
from solver.search.kernels.schedule.records import (
    MAKESPAN,
    NEVER,
    Array,
    ScheduleState,
    ShopArrays,
    at,
    private,
    record,
)
from solver.search.kernels.schedule.values import Values, schedule_values

LONGEST_SHIFT = 24  # places along a block; on a bottleneck, blocks run to hundreds
ITERATION_EFFORT, CRITICAL_EFFORT = 40, 8  # the second for each critical task
# `non_critical` is how many tasks off the critical path may change machine, to lighten the loads.
TABU = record(
    whole="effort non_critical pair_tenure mode_tenure task_tenure offer_interval next_offer",
    real="least least_scalar",
)


@by_reference
class TabuState(NamedTuple):
    """One thread's tabu search. The memory's scalarisation steers it; `acceptance` picks `best`."""

    state: Array
    acceptance: Array
    best: Array
    paths: Paths
    memory: Memory
    journal: Journal

    @staticmethod
    def for_shop(arrays: ShopArrays, stream: Array) -> "TabuState":
        """Set `state` and both scalarisations, and load a schedule, before searching."""
        best = np.zeros((2, len(arrays.tasks)), np.int32)
        return TabuState(
            private(1, TABU),
            zero_scalarisation(),
            best,
            Paths.for_shop(arrays),
            Memory.for_shop(arrays, stream),
            Journal.for_shop(arrays),
        )


@kernel
def tabu_search(
    arrays: ShopArrays, schedule: ScheduleState, tabu: TabuState, dominance: DominanceFilter, until: int
) -> None:
    """Go on until the effort reaches `until`. The schedule keeps its links, but not its times."""
    state, paths, memory, pick = tabu.state[0], tabu.paths, tabu.memory, tabu.memory.pick[0]
    trace_schedule(arrays, schedule, paths)
    while state.effort < until:
        values = _record(arrays, schedule, tabu, dominance)
        length = draw_critical_path(arrays, paths, memory.stream)
        pick.iteration, pick.value, pick.choice = pick.iteration + 1, math.inf, -1
        _look_along_blocks(schedule, paths, memory, length)
        for place in range(length + state.non_critical):
            task = paths.critical[place] if place < length else below(memory.stream, len(schedule.order))
            details = at(arrays.tasks, task)
            if details.mode_end - details.first_mode > 1:
                look_elsewhere(
                    arrays,
                    schedule,
                    paths,
                    memory,
                    values,
                    task,
                    -NEVER if place < length else int(values[MAKESPAN]),
                )
                state.effort += 2 * (details.mode_end - details.first_mode)
        if pick.choice >= 0:
            _make_move(arrays, schedule, tabu)
        state.effort += ITERATION_EFFORT + len(schedule.order) // 2 + CRITICAL_EFFORT * length


@inline
def _record(
    arrays: ShopArrays, schedule: ScheduleState, tabu: TabuState, dominance: DominanceFilter
) -> Values:
    state, scalarisation = tabu.state[0], tabu.memory.scalarisation
    for job in arrays.jobs:
        at(schedule.steps, job.last).done = at(tabu.paths.nodes, job.last).done
    values = schedule_values(arrays, schedule)
    accepted = scalar_value(tabu.acceptance, values, schedule.loads)
    value = scalar_value(scalarisation, values, schedule.loads)
    if accepted < state.least:
        state.least = accepted
        store_encoding(schedule, tabu.best)
    state.least_scalar = min(state.least_scalar, value)
    tabu.memory.pick[0].aspiration = (
        term(scalarisation, MAKESPAN, values[MAKESPAN]) + state.least_scalar - value - 1e-9 * abs(value)
    )
    if state.effort >= state.next_offer and offer(dominance, schedule, values):
        state.next_offer = state.effort + state.offer_interval
    return values


@inline
def _look_along_blocks(schedule: ScheduleState, paths: Paths, memory: Memory, length: int) -> None:
    """Only a move that changes a block's first or last task can shorten the path."""
    last = 0
    while last < length:
        first = last
        while (
            first + 1 < length and at(paths.nodes, paths.critical[first]).before == paths.critical[first + 1]
        ):
            first += 1
        for place in range(last, first + 1):
            task, to_back, to_front = paths.critical[place], place - last, first - place
            choice = at(schedule.steps, task).mode
            if to_back and (to_front == 0 or to_back <= LONGEST_SHIFT):
                look_later(
                    paths, memory, task, choice, to_back if to_front else 1, min(to_back, LONGEST_SHIFT)
                )
            if to_front and (to_back == 0 or to_front <= LONGEST_SHIFT):
                look_earlier(
                    paths, memory, task, choice, to_front if to_back else 1, min(to_front, LONGEST_SHIFT)
                )
        last = first + 1


@inline
def _until(memory: Memory, tenure: int) -> int:
    return int(memory.pick[0].iteration + 1 + tenure + below(memory.stream, tenure + 1))


@inline
def _make_move(arrays: ShopArrays, schedule: ScheduleState, tabu: TabuState) -> None:
    state, paths, memory, pick = tabu.state[0], tabu.paths, tabu.memory, tabu.memory.pick[0]
    mode = at(arrays.modes, pick.choice)
    task, step = mode.task, at(schedule.steps, mode.task)
    old_choice, old_machine, old_before, old_after = step.mode, step.machine, step.before, step.after
    if pick.choice == old_choice:
        _forbid_return(schedule, memory, task, _until(memory, state.pair_tenure))
    else:
        memory.modes[old_choice] = _until(memory, state.mode_tenure)
        memory.tasks[task] = _until(memory, state.task_tenure)
    first, last = try_move(arrays, schedule, paths.nodes, tabu.journal, pick.choice, pick.before)
    if last < 0:
        memory.modes[pick.choice] = _until(memory, state.mode_tenure)
        if pick.choice == old_choice:
            passed = old_before if pick.earlier else old_after
            slot = pair_slot(task, passed) if pick.earlier else pair_slot(passed, task)
            memory.pairs[slot] = _until(memory, state.pair_tenure)
        return
    list_queue(arrays, schedule, paths, step.machine)
    if old_machine != step.machine:
        list_queue(arrays, schedule, paths, old_machine)
    retrace(arrays, paths.nodes, schedule.order, first, last)


@inline
def _forbid_return(schedule: ScheduleState, memory: Memory, task: int, until: int) -> None:
    """Forbid each pair that the move is about to turn round from turning back."""
    pick, passed = memory.pick[0], task
    if pick.earlier:
        passed = at(schedule.steps, task).before
        while passed != pick.before:
            memory.pairs[pair_slot(passed, task)] = until
            passed = at(schedule.steps, passed).before
    else:
        while passed != pick.before:
            passed = at(schedule.steps, passed).after
            memory.pairs[pair_slot(task, passed)] = until
