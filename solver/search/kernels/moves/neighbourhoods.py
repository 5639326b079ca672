"""The tabu search's moves, each judged from heads and tails alone.

Moves to another machine follow Mastrolilli and Gambardella (2000), and moves along a critical block
Balas and Vazacopoulos (1998).
"""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline
from solver.search.kernels.moves.critical_path import Paths, lead, part_ready
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, term, zero_scalarisation
from solver.search.kernels.random_stream import below
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.records import (
    COST,
    MAKESPAN,
    MAX_WORKLOAD,
    NEVER,
    WORKLOAD,
    Array,
    ScheduleState,
    ShopArrays,
    at,
    private,
    record,
    wide,
)
from solver.search.kernels.schedule.timing import run_start
from solver.search.kernels.schedule.values import Values

PAIR_BITS = 15
# A move's `value` is its makespan's term plus the change in the other terms. A forbidden move
# still counts if its value is under `aspiration`.
PICK = record(whole="choice before earlier ties iteration", real="value aspiration")


@by_reference
class Memory(NamedTuple):
    """The best move seen in this iteration, and until which iteration things stay forbidden."""

    pick: Array
    scalarisation: Array
    modes: Array  # going back to this mode
    tasks: Array  # changing this task's machine at all
    pairs: Array  # putting one task before another, hashed
    stream: Array

    @staticmethod
    def for_shop(arrays: ShopArrays, stream: Array) -> "Memory":
        """With nothing forbidden."""
        modes = private(len(arrays.modes), np.int32)
        tasks = private(len(arrays.tasks), np.int32)
        pairs = private(2**PAIR_BITS, np.int32)
        return Memory(private(1, PICK), zero_scalarisation(), modes, tasks, pairs, stream)


@inline
def pair_slot(first: int, second: int) -> int:
    """Where `Memory.pairs` keeps the ban on `first` going before `second`."""
    return int(((first * 40503 + second) * 2654435761 >> 13) & (2**PAIR_BITS - 1))


@inline
def _consider(memory: Memory, value: float, forbidden: bool, choice: int, before: int, earlier: bool) -> None:
    pick = memory.pick[0]
    if value > pick.value or (forbidden and value >= pick.aspiration):
        return
    pick.ties = pick.ties + 1 if value == pick.value else 1
    if pick.ties == 1 or below(memory.stream, pick.ties) == 0:
        pick.value, pick.choice, pick.before, pick.earlier = value, choice, before, earlier


@inline
def _load_change(
    arrays: ShopArrays,
    schedule: ScheduleState,
    scalarisation: Array,
    values: Values,
    current: int,
    choice: int,
) -> float:
    old = at(arrays.modes, current)
    new = at(arrays.modes, choice)
    level = scalarisation[CAP, MAX_WORKLOAD]
    freed, taken = old.run + old.setup, new.run + new.setup
    old_excess, new_excess = at(schedule.loads, old.machine) - level, at(schedule.loads, new.machine) - level
    overload = min(max(new_excess + taken, 0.0), taken) - min(max(old_excess, 0.0), freed)
    cost = (
        values[COST]
        + taken * at(arrays.machines, new.machine).rate
        - freed * at(arrays.machines, old.machine).rate
    )
    change = term(scalarisation, WORKLOAD, values[WORKLOAD] + taken - freed) - term(
        scalarisation, WORKLOAD, values[WORKLOAD]
    )
    return float(
        change
        + term(scalarisation, COST, cost)
        - term(scalarisation, COST, values[COST])
        + scalarisation[PENALTY, MAX_WORKLOAD] * overload
    )


@inline
def look_elsewhere(
    arrays: ShopArrays,
    schedule: ScheduleState,
    paths: Paths,
    memory: Memory,
    values: Values,
    task: int,
    at_least: int,
) -> None:
    """The best place on each of its other machines. The makespan is taken to stay `at_least` this."""
    nodes, pick, current = paths.nodes, memory.pick[0], at(schedule.steps, task).mode
    node, details = at(nodes, task), at(arrays.tasks, task)
    ready, onward = part_ready(nodes, node), at(nodes, node.job_after).tail
    at_least = max(at_least, at(nodes, node.before).end + lead(at(nodes, node.after)))
    for choice in range(details.first_mode, details.mode_end):
        if choice == current:
            continue
        mode = at(arrays.modes, choice)
        change = _load_change(arrays, schedule, memory.scalarisation, values, current, choice)
        forbidden = max(at(memory.modes, choice), at(memory.tasks, task)) > pick.iteration
        at_best = (
            term(memory.scalarisation, MAKESPAN, max(at_least, ready + mode.run + mode.wait + onward))
            + change
        )
        if at_best > pick.value or (forbidden and at_best >= pick.aspiration):
            continue
        span, before = _best_place(arrays, paths, task, choice, ready)
        _consider(
            memory,
            term(memory.scalarisation, MAKESPAN, max(span, at_least)) + change,
            forbidden,
            choice,
            before,
            False,
        )


@inline
def _best_place(arrays: ShopArrays, paths: Paths, task: int, choice: int, ready: int) -> tuple[int, int]:
    nodes, mode, none = paths.nodes, at(arrays.modes, choice), len(paths.critical)
    onward = mode.wait + at(nodes, at(nodes, task).job_after).tail
    first = slot = at(arrays.machines, mode.machine).first_slot
    count = at(paths.queue_ends, mode.machine) - first
    while count > 1:
        half = count >> 1
        slot += half * (at(nodes, at(paths.queues, slot + half)).end <= ready)
        count -= half
    before, after = none, at(paths.queues, slot) if count else none
    if count and at(nodes, after).end <= ready:
        before, after = after, at(nodes, after).after
    shortest, best = NEVER, none
    while True:
        end = run_start(ready, at(nodes, before).end, mode.setup) + mode.run
        span = end + max(onward, lead(at(nodes, after)))
        if span < shortest:
            shortest, best = span, before
        if after == none or lead(at(nodes, after)) <= onward or end + onward >= shortest:
            return shortest, -1 if best == none else best
        before, after = after, at(nodes, after).after


@inline
def look_later(paths: Paths, memory: Memory, task: int, choice: int, least_hops: int, most_hops: int) -> None:
    """Each place further along its machine, timing again the tasks that it lets pass."""
    nodes, pick, none = paths.nodes, memory.pick[0], len(paths.critical)
    node = at(nodes, task)
    following, ready = at(nodes, node.job_after), part_ready(nodes, node)
    free_at, passed, longest, forbidden = at(nodes, node.before).end, node.after, -NEVER, False
    for hops in range(1, most_hops + 1):
        other = at(nodes, passed)
        may_wait_for_it = other.tail < following.tail and other.end - other.run >= following.done
        if passed in (none, wide(node.job_after)) or may_wait_for_it:
            return
        forbidden |= at(memory.pairs, pair_slot(passed, task)) > pick.iteration
        free_at = run_start(part_ready(nodes, other), free_at, other.setup) + other.run
        longest = max(longest, free_at + other.wait + at(nodes, other.job_after).tail)
        if hops >= least_hops:
            end = run_start(ready, free_at, node.setup) + node.run
            span = max(longest, end + max(node.wait + following.tail, lead(at(nodes, other.after))))
            _consider(memory, term(memory.scalarisation, MAKESPAN, span), forbidden, choice, passed, False)
        passed = other.after


@inline
def look_earlier(
    paths: Paths, memory: Memory, task: int, choice: int, least_hops: int, most_hops: int
) -> None:
    """The mirror of `look_later`."""
    nodes, pick, none = paths.nodes, memory.pick[0], len(paths.critical)
    node = at(nodes, task)
    previous = at(nodes, node.job_before)
    ready = part_ready(nodes, node)
    onward = at(nodes, node.job_after).tail
    behind, passed, longest, forbidden = lead(at(nodes, node.after)), node.before, -NEVER, False
    for hops in range(1, most_hops + 1):
        other = at(nodes, passed)
        may_be_waited_for = other.end < previous.done and other.tail - other.run >= previous.tail
        if passed in (none, wide(node.job_before)) or may_be_waited_for:
            return
        forbidden |= at(memory.pairs, pair_slot(task, passed)) > pick.iteration
        tail = other.run + max(other.wait + at(nodes, other.job_after).tail, behind)
        longest, behind = max(longest, part_ready(nodes, other) + tail), other.setup + tail
        if hops >= least_hops:
            end = run_start(ready, at(nodes, other.before).end, node.setup) + node.run
            span = max(longest, end + max(node.wait + onward, behind))
            before = -1 if other.before == none else other.before
            _consider(memory, term(memory.scalarisation, MAKESPAN, span), forbidden, choice, before, True)
        passed = other.before
