"""Heads, tails and a critical path of a plain shop's schedule, kept lean for the tabu search."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.random_stream import below, fraction
from solver.search.kernels.schedule.records import (
    NEVER,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    private,
    record,
)
from solver.search.kernels.schedule.timing import at

# `tail` runs from the operation's start to the end of the plan. In place of "none", links lead to one
# more node that constrains nothing, which spares the inner loops their tests.
NODE = record(whole="end done tail run setup wait ready", index="job_before job_after before after")


class Paths(NamedTuple):
    """The heads, tails and one critical path of a schedule.

    `queues` lists each machine's operations from its `first_slot`; `critical` runs from last to first."""

    nodes: Array
    queues: Array
    queue_ends: Array
    critical: Array

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "Paths":
        """Fill them with `trace_schedule`."""
        size = len(arrays.operations)
        queues, ends = private(len(arrays.options), np.int32), private(len(arrays.machines), np.int64)
        return Paths(private(size + 1, NODE), queues, ends, private(size, np.int32))


@inline
def part_ready(nodes: Array, node: Record) -> int:
    """When the job lets the operation start."""
    return int(max(node.ready, at(nodes, node.job_before).done))


@inline
def lead(node: Record) -> int:
    """The tail as the operation before it on the machine feels it."""
    return int(node.setup + node.tail)


@inline
def copy_step(arrays: ShopArrays, schedule: ScheduleState, nodes: Array, operation: int) -> None:
    """Bring one node's option and links up to date with the schedule."""
    if operation >= 0:
        step, node, none = at(schedule.steps, operation), at(nodes, operation), len(schedule.steps)
        option = at(arrays.options, step.option)
        node.run, node.setup, node.wait = option.run, option.setup, option.wait
        node.before = none if step.before < 0 else step.before
        node.after = none if step.after < 0 else step.after


@inline
def list_queue(arrays: ShopArrays, schedule: ScheduleState, paths: Paths, machine: int) -> None:
    """Bring one machine's queue up to date with the schedule."""
    slot, operation = arrays.machines[machine].first_slot, schedule.first_on[machine]
    while operation >= 0:
        paths.queues[slot] = operation
        slot, operation = slot + 1, at(schedule.steps, operation).after
    paths.queue_ends[machine] = slot


@routine
def trace_schedule(arrays: ShopArrays, schedule: ScheduleState, paths: Paths) -> None:
    """Take everything from the schedule afresh."""
    nodes, none = paths.nodes, len(schedule.steps)
    nodes[none].end, nodes[none].done = arrays.machines[schedule.steps[0].machine].opens, -NEVER
    for operation in range(none):
        details, node = arrays.operations[operation], nodes[operation]
        node.ready = details.ready
        node.job_before = none if details.job_before < 0 else details.job_before
        node.job_after = none if details.job_after < 0 else details.job_after
        copy_step(arrays, schedule, nodes, operation)
    for machine in range(len(arrays.machines)):
        list_queue(arrays, schedule, paths, machine)
    retrace(nodes, schedule.order, 0, none - 1)


@routine
def retrace(nodes: Array, order: Array, first: int, last: int) -> None:
    """Heads from position `first` on, and tails from position `last` back."""
    for position in range(first, len(order)):
        node = at(nodes, at(order, position))
        node.end = max(part_ready(nodes, node), at(nodes, node.before).end + node.setup) + node.run
        node.done = node.end + node.wait
    for position in range(last, -1, -1):
        node = at(nodes, at(order, position))
        node.tail = node.run + max(node.wait + at(nodes, node.job_after).tail, lead(at(nodes, node.after)))


@inline
def draw_critical_path(arrays: ShopArrays, paths: Paths, stream: Array) -> int:
    """Fill `critical` with one of the longest paths, and return its number of operations."""
    nodes, none = paths.nodes, len(paths.critical)
    operation, ties = none, 0
    for job in arrays.jobs:
        if at(nodes, job.last).done >= at(nodes, operation).done:
            ties = ties + 1 if at(nodes, job.last).done == at(nodes, operation).done else 1
            if ties == 1 or below(stream, ties) == 0:
                operation = job.last
    length = 0
    while operation != none:
        paths.critical[length] = operation
        length += 1
        node = at(nodes, operation)
        by_job = at(nodes, node.job_before).done == node.end - node.run
        by_line = node.before != none and at(nodes, node.before).end + node.setup == node.end - node.run
        if by_line and not (by_job and fraction(stream) < 0.5):
            operation = node.before
        else:
            operation = node.job_before if by_job else none
    return length
