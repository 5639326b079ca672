"""Heads, tails and a critical path of a plain shop's schedule, for the searches that need no decoder."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.moves.journal import Journal
from solver.search.kernels.moves.relinking import relink, reorder
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.records import (
    NEVER,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
    private,
    record,
    wide,
)
from solver.search.kernels.schedule.timing import run_start

# The rules of the shop that heads and tails know. Any other, a new one included, switches off both tabu
# search and path annealing.
KNOWN_RULES = frozenset({"routes", "links", "earliest", "modes", "history"})
# `tail` runs from the task's start to the end of the plan. In place of "none", links lead to one
# more node that constrains nothing, which spares the inner loops their tests.
NODE = record(whole="end done tail run setup wait ready", index="job_before job_after before after")
# With links between jobs, `job_before` and `job_after` are whichever neighbours bind the task most.


@by_reference
class Paths(NamedTuple):
    """The heads, tails and one critical path of a schedule.

    `queues` lists each machine's tasks from its `first_slot`; `critical` runs from last to first."""

    nodes: Array
    queues: Array
    queue_ends: Array
    critical: Array

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "Paths":
        """Fill them with `trace_schedule`."""
        size = len(arrays.tasks)
        queues, ends = private(len(arrays.modes), np.int32), private(len(arrays.machines), np.int64)
        return Paths(private(size + 1, NODE), queues, ends, private(size, np.int32))


@inline
def part_ready(nodes: Array, node: Record) -> int:
    """When the job lets the task start."""
    return int(max(node.ready, at(nodes, node.job_before).done))


@inline
def lead(node: Record) -> int:
    """The tail as the task before it on the machine feels it."""
    return int(node.setup + node.tail)


@inline
def copy_step(arrays: ShopArrays, schedule: ScheduleState, nodes: Array, task: int) -> None:
    """Bring one node's mode and links up to date with the schedule."""
    if task >= 0:
        step, node, none = at(schedule.steps, task), at(nodes, task), len(schedule.steps)
        mode = at(arrays.modes, step.mode)
        node.run, node.setup, node.wait = mode.run, mode.setup, mode.wait
        node.before = none if step.before < 0 else step.before
        node.after = none if step.after < 0 else step.after


@inline
def try_move(
    arrays: ShopArrays, schedule: ScheduleState, nodes: Array, journal: Journal, choice: int, before: int
) -> tuple[int, int]:
    """Take the mode, right after `before`. Returns the positions to `retrace` from.

    Links, or times of 0, can hide a cycle. Then nothing changes, and the second position is -1.
    """
    mode = at(arrays.modes, choice)
    task, step = mode.task, at(schedule.steps, mode.task)
    old_choice, old_before, old_after = step.mode, step.before, step.after
    relink(arrays, schedule, choice, before)
    if not reorder(arrays, schedule, journal, task):
        relink(arrays, schedule, old_choice, old_before)
        return len(schedule.order), -1
    schedule.loads[step.machine] += mode.run + mode.setup - step.busy
    step.busy = mode.run + mode.setup
    for touched in (task, old_before, old_after, step.before, step.after):
        copy_step(arrays, schedule, nodes, touched)
    first = last = step.position
    if old_after >= 0:
        first = min(first, at(schedule.steps, old_after).position)
    if old_before >= 0:
        last = max(last, at(schedule.steps, old_before).position)
    return wide(first), wide(last)


@inline
def list_queue(arrays: ShopArrays, schedule: ScheduleState, paths: Paths, machine: int) -> None:
    """Bring one machine's queue up to date with the schedule."""
    slot, task = arrays.machines[machine].first_slot, schedule.first_on[machine]
    while task >= 0:
        paths.queues[slot] = task
        slot, task = slot + 1, at(schedule.steps, task).after
    paths.queue_ends[machine] = slot


@routine
def trace_schedule(arrays: ShopArrays, schedule: ScheduleState, paths: Paths) -> None:
    """Take everything from the schedule afresh."""
    nodes, none = paths.nodes, len(schedule.steps)
    nodes[none].end, nodes[none].done = arrays.machines[schedule.steps[0].machine].opens, -NEVER
    for task in range(none):
        details, node = arrays.tasks[task], nodes[task]
        node.ready = details.ready
        node.job_before = none if details.job_before < 0 else details.job_before
        node.job_after = none if details.job_after < 0 else details.job_after
        copy_step(arrays, schedule, nodes, task)
    for machine in range(len(arrays.machines)):
        list_queue(arrays, schedule, paths, machine)
    retrace(arrays, nodes, schedule.order, 0, none - 1)


@inline
def retrace(arrays: ShopArrays, nodes: Array, order: Array, first: int, last: int) -> None:
    """Heads from position `first` on, and tails from position `last` back."""
    if len(arrays.links):
        _retrace_with_links(arrays.tasks, arrays.links, nodes, order, first, last)
    else:
        _retrace_chains(nodes, order, first, last)


@inline
def _set_head(nodes: Array, node: Record) -> None:
    node.end = run_start(part_ready(nodes, node), at(nodes, node.before).end, node.setup) + node.run
    node.done = node.end + node.wait


@inline
def _set_tail(nodes: Array, node: Record) -> None:
    node.tail = node.run + max(node.wait + at(nodes, node.job_after).tail, lead(at(nodes, node.after)))


@routine
def _retrace_chains(nodes: Array, order: Array, first: int, last: int) -> None:
    for position in range(first, len(order)):
        _set_head(nodes, at(nodes, at(order, position)))
    for position in range(last, -1, -1):
        _set_tail(nodes, at(nodes, at(order, position)))


@routine
def _retrace_with_links(
    tasks: Array, links: Array, nodes: Array, order: Array, first: int, last: int
) -> None:
    for position in range(first, len(order)):
        node, details = at(nodes, at(order, position)), at(tasks, at(order, position))
        node.job_before = len(order) if details.job_before < 0 else details.job_before
        for link in range(details.first_link, details.link_split):
            if at(nodes, at(links, link)).done > at(nodes, node.job_before).done:
                node.job_before = at(links, link)
        _set_head(nodes, node)
    for position in range(last, -1, -1):
        node, details = at(nodes, at(order, position)), at(tasks, at(order, position))
        node.job_after = len(order) if details.job_after < 0 else details.job_after
        for link in range(details.link_split, details.link_end):
            if at(nodes, at(links, link)).tail >= at(nodes, node.job_after).tail:
                node.job_after = at(links, link)
        _set_tail(nodes, node)


@inline
def draw_critical_path(arrays: ShopArrays, paths: Paths, stream: Array) -> int:
    """Fill `critical` with one of the longest paths, and return its number of tasks."""
    nodes, none = paths.nodes, len(paths.critical)
    task, ties = none, 0
    for job in arrays.jobs:
        if at(nodes, job.last).done >= at(nodes, task).done:
            ties = ties + 1 if at(nodes, job.last).done == at(nodes, task).done else 1
            if ties == 1 or below(stream, ties) == 0:
                task = job.last
    length = 0
    while task != none:
        paths.critical[length] = task
        length += 1
        node = at(nodes, task)
        by_job = at(nodes, node.job_before).done == node.end - node.run
        by_line = node.before != none and at(nodes, node.before).end + node.setup == node.end - node.run
        if by_line and not (by_job and fraction(stream) < 0.5):
            task = node.before
        else:
            task = node.job_before if by_job else none
    return length
