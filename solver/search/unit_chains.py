"""From a plan's times and named resources back to the units and the order that give those times."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from solver.model.timing.step import ROLE_COUNT, SETTER, held_spans
from solver.search.kernels.schedule.records import BEST_FIT, CHOICE, ORDER, Array
from solver.search.plan_builder import PlanBuilder


def chained_encoding(encoding: Array, crew: Array, times: Sequence[Array], builder: PlanBuilder) -> Array:
    """The encoding with units, and in an order that also follows each unit's chain where it can."""
    arrays, order = builder.arrays, encoding[ORDER].tolist()
    units, chains = _assign_units(encoding, crew, times, builder)
    lines = defaultdict(list)
    for task, machine in zip(order, arrays.modes["machine"][encoding[CHOICE][order]].tolist(), strict=True):
        lines[machine].append(task)
    firm = [arc for line in lines.values() for arc in pairwise(line)]
    for task, (before, first, end) in enumerate(
        arrays.tasks[["job_before", "first_link", "link_split"]].tolist()
    ):
        firm += [(other, task) for other in (before, *arrays.links[first:end].tolist()) if other >= 0]
    wished = [arc for chain in chains for arc in pairwise(chain)]
    return np.array([topological_order(order, firm + wished), encoding[CHOICE], *units], np.int32)


def _assign_units(
    encoding: Array, crew: Array, times: Sequence[Array], builder: PlanBuilder
) -> tuple[Array, list[list[int]]]:
    """In time order, each hold takes the unit of its resource that has been free for the shortest time."""
    arrays, resource_of = builder.arrays, builder.flat.crews.resource_of.tolist()
    pools = np.append(arrays.pools, np.zeros((1, ROLE_COUNT, 2), np.int32), axis=0)[
        arrays.modes["crew"][encoding[CHOICE]]
    ]
    is_needed = (pools[..., 0] < pools[..., 1]).T
    begins, ends = np.array(held_spans(is_needed[SETTER], *times)).swapaxes(0, 1)
    place = np.argsort(encoding[ORDER])
    role, task = is_needed.nonzero()
    holds = np.array(
        [
            begins[is_needed],
            ends[is_needed],
            place[task],
            task,
            role,
            crew[is_needed],
            *pools[task, role].T,
        ]
    )
    blocks = [arrays.unit_blocks[first:last].tolist() for _, first, last in arrays.units.tolist()]
    free_at, units = arrays.units["opens"].tolist(), np.full(is_needed.shape, BEST_FIT)
    chains: list[list[int]] = [[] for _ in free_at]
    for begin, until, _, index, need, who, first, last in sorted(holds.T.tolist()):

        def misfit(unit: int, begin: int = begin, until: int = until, who: int = who) -> tuple[object, ...]:
            clashes = any(low < until and high > begin for low, high in blocks[unit])
            return free_at[unit] > begin or clashes, resource_of[unit] != who, abs(begin - free_at[unit])

        unit = units[need, index] = min(range(first, last), key=misfit)
        if begin < until or need != SETTER:  # with nothing to set up, a setter is not waited for
            free_at[unit] = max(free_at[unit], until)
            chains[unit].append(index)
    return units, chains


def topological_order(order: list[int], arcs: list[tuple[int, int]]) -> list[int]:
    """A topological order close to `order`. In a cycle, that order decides, so it must keep the firm arcs."""
    place, unmet, following = np.argsort(order).tolist(), [0] * len(order), defaultdict(list)
    for first, second in arcs:
        unmet[second] += 1
        following[first].append(second)
    ready = [place[task] for task in order if not unmet[task]]
    placed: dict[int, None] = {}
    remaining = (task for task in order if task not in placed)
    while len(placed) < len(order):
        task = order[heapq.heappop(ready)] if ready else next(remaining)
        placed[task] = None
        for second in following[task]:
            unmet[second] -= 1
            if not unmet[second] and second not in placed:
                heapq.heappush(ready, place[second])
    return list(placed)
