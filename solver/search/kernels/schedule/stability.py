"""How many operations stand as the baseline has them: on each machine, a longest rising run of ranks."""

import numpy as np

from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.schedule.records import (
    Array,
    ScheduleState,
    ShopArrays,
    at,
    wide,
)


@inline
def add_rank(piles: Array, count: int, rank: int) -> int:
    """One step of patience sorting. Returns the number of piles, which is the longest run so far."""
    if rank < 0:
        return count
    pile = count
    while pile > 0 and at(piles, pile - 1) > rank:
        pile -= 1
    piles[np.uint32(pile)] = rank
    return max(count, pile + 1)


@inline
def set_in_order(schedule: ScheduleState, machine: int, count: int) -> None:
    """Record a machine's count."""
    schedule.totals[0].in_order += count - schedule.in_order[machine]
    schedule.in_order[machine] = count


@routine
def count_in_order(arrays: ShopArrays, schedule: ScheduleState, machine: int) -> None:
    """Bring one machine's count up to date with its line and the blocks in between."""
    count, block, operation = 0, wide(arrays.machines[machine].first_block), wide(schedule.first_on[machine])
    while True:
        until = arrays.machines[machine].block_end if operation < 0 else at(schedule.steps, operation).block
        while block < until:
            count, block = add_rank(schedule.spare, count, at(arrays.blocks, block).rank), block + 1
        if operation < 0:
            return set_in_order(schedule, machine, count)
        step = at(schedule.steps, operation)
        count, operation = add_rank(schedule.spare, count, at(arrays.options, step.option).rank), step.after
