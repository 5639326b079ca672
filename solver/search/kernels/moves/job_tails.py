"""A tail for each task and job in a plain shop, and what they say of a move.

A move that lengthens a job's longest path is judged exactly. One that shortens it is judged hopefully, since
another path may take over.
"""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline
from solver.search.kernels.lanes import (
    LANE_COUNT,
    greatest,
    lane_table,
    larger,
    minus,
    plus,
    read,
    weighted_sum,
    where_equal,
    write,
)
from solver.search.kernels.moves.critical_path import part_ready
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.records import Array, ShopArrays, at, private, record, wide
from solver.search.kernels.schedule.timing import run_start

# Times have 32 bits here. `NO_PATH` stays below every real tail, whatever is added to it.
LONGEST_HORIZON = 2**27
NO_PATH = -(2**29)
DONE, DUE = 0, 1  # rows of `times`
PER_SECOND, PER_SECOND_LATE = 0, 1  # rows of `prices`
MOST_HOPS = 4  # places that a move goes along its machine
# A way out of the tasks that a move shifts: the row of tails that follows, and when it begins.
EXIT = record(index="row before after")


@by_reference
class JobTails(NamedTuple):
    """Each table has a column for each job.

    `tails` has a row for each task, measured from its start, then one for "none", and then a second
    row for each task, measured from when it is done. `onward` gives the row that follows a task.
    That is its successor's first row, unless it ends a job or links to another: then no single successor
    holds its tails, so it has its own second row.
    """

    tails: Array
    onward: Array
    times: Array
    prices: Array
    exits: Array

    @staticmethod
    def for_shop(arrays: ShopArrays) -> "JobTails":
        """Fill them with `retrace_tails`."""
        tasks, size, jobs = arrays.tasks, len(arrays.tasks), len(arrays.jobs)
        tails, is_simple = lane_table(2 * size + 1, jobs), tasks["link_split"] == tasks["link_end"]
        tails[:] = NO_PATH
        tails[size + 1 + arrays.jobs["last"], np.arange(jobs)] = 0
        onward = np.where(
            is_simple & (tasks["job_after"] >= 0), tasks["job_after"], size + 1 + np.arange(size)
        )
        times, prices = lane_table(2, jobs), lane_table(2, jobs, np.float32)
        return JobTails(tails, onward.astype(np.int32), times, prices, private(MOST_HOPS + 2, EXIT))


def fits_in_lanes(arrays: ShopArrays) -> bool:
    """Whether no schedule's times can pass `LONGEST_HORIZON`, which is four years."""
    modes, tasks = arrays.modes, arrays.tasks
    begins = max(np.abs(tasks["ready"]).max(), np.abs(arrays.machines["opens"]).max())
    return bool(begins + (modes["run"] + modes["setup"] + modes["wait"]).sum() < LONGEST_HORIZON)


@inline
def retrace_tails(arrays: ShopArrays, nodes: Array, order: Array, job_tails: JobTails, last: int) -> None:
    """From position `last` back."""
    tails = job_tails.tails
    for column in range(0, tails.shape[1], LANE_COUNT):
        for position in range(last, -1, -1):
            task = at(order, position)
            if len(arrays.links):
                _join_links(arrays, job_tails, task, column)
            node = at(nodes, task)
            by_job = plus(read(tails, at(job_tails.onward, task), column), node.run + node.wait)
            by_line = plus(read(tails, node.after, column), node.run + at(nodes, node.after).setup)
            write(tails, task, column, larger(by_job, by_line))


@inline
def _join_links(arrays: ShopArrays, job_tails: JobTails, task: int, column: int) -> None:
    tails, details = job_tails.tails, at(arrays.tasks, task)
    if details.link_split < details.link_end:
        row = at(job_tails.onward, task)
        longest = read(tails, len(job_tails.onward) if details.job_after < 0 else details.job_after, column)
        for link in range(details.link_split, details.link_end):
            longest = larger(longest, read(tails, at(arrays.links, link), column))
        write(tails, row, column, longest)
        if details.job_after < 0:
            tails[row, details.job] = 0


@inline
def _note(job_tails: JobTails, place: int, row: int, before: int, after: int) -> None:
    way_out = at(job_tails.exits, place)
    way_out.row, way_out.before, way_out.after = row, before, after


@inline
def _list_exits(nodes: Array, job_tails: JobTails, first: int, last: int, later: bool) -> int:
    """Returns their number."""
    free_at, count = at(nodes, at(nodes, first).before).end, 0
    task, final = (wide(at(nodes, first).after), first) if later else (last, wide(at(nodes, last).before))
    while True:
        node = at(nodes, task)
        free_at = run_start(part_ready(nodes, node), free_at, node.setup) + node.run
        _note(job_tails, count, at(job_tails.onward, task), node.done, free_at + node.wait)
        count += 1
        if task == final:
            break
        task = first if task == last else wide(node.after)
    after = at(nodes, last).after
    _note(
        job_tails,
        count,
        after,
        at(nodes, last).end + at(nodes, after).setup,
        free_at + at(nodes, after).setup,
    )
    return count + 1


@inline
def estimate_shift(
    nodes: Array, job_tails: JobTails, first: int, last: int, later: bool, has_flow: bool, has_span: bool
) -> tuple[float, int]:
    """For `first` going behind `last` if `later`, or else `last` ahead of `first`.

    Returns what that adds by the jobs' prices, and the new makespan if `has_span`.
    """
    count = _list_exits(nodes, job_tails, first, last, later)
    tails, times, change, makespan = job_tails.tails, job_tails.times, 0.0, NO_PATH
    for column in range(0, tails.shape[1], LANE_COUNT):
        done, due = read(times, DONE, column), read(times, DUE, column)
        before = after = read(tails, len(job_tails.onward), column)
        for place in range(count):
            way_out = at(job_tails.exits, place)
            onward = read(tails, way_out.row, column)
            before = larger(before, plus(onward, way_out.before))
            after = larger(after, plus(onward, way_out.after))
        after = where_equal(before, done, after, larger(after, done))
        change += weighted_sum(
            job_tails.prices, PER_SECOND_LATE, column, minus(larger(after, due), larger(done, due))
        )
        if has_flow:
            change += weighted_sum(job_tails.prices, PER_SECOND, column, minus(after, done))
        if has_span:
            makespan = max(makespan, greatest(after))
    return change, makespan
