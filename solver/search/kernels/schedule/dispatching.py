"""Schedules built by a dispatching rule."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.calendars import end_clock
from solver.search.kernels.schedule.encoding import append, finish, try_at_end
from solver.search.kernels.schedule.insertion import (
    Gap,
    Lines,
    clear_lines,
    earliest_gap,
    occupy,
    values_of_lines,
)
from solver.search.kernels.schedule.records import (
    MOST_SLACK,
    NEVER,
    Array,
    ScheduleState,
    ShopArrays,
    at,
)
from solver.search.kernels.schedule.timing import part_ready
from solver.search.kernels.schedule.values import Values

# These keep dispatching linear on huge shops: how many slots from a line's end are searched for a gap,
# and how many waiting tasks are looked at again before one goes.
DISPATCH_REACH = 1000
MOST_REVIEWS = 40
RULED_OUT = 1e18  # a surcharge
_ANY_UNITS = (MOST_SLACK, MOST_SLACK, MOST_SLACK)


@by_reference
class Rule(NamedTuple):
    """A dispatching rule.

    Of each job's next task, the least `rank + urgency * earliest start` goes first, so small ranks
    only settle who gets a machine that falls free. It takes the mode with the least
    `finish + surcharge + changeover_weight * changeover`.
    """

    rank: Array
    urgency: float
    surcharge: Array
    changeover_weight: float
    fills_gaps: bool  # never in a shop with resources


@kernel
def dispatch(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule) -> Values:
    """Build a schedule by a rule. If it fills gaps, it sets starts and the order but no machine links."""
    clear_lines(arrays, schedule, lines)
    lines.booked_until[:] = -NEVER
    waiting, unmet = 0, schedule.spare
    for task in range(len(schedule.order)):
        details = arrays.tasks[task]
        unmet[task] = 1 + (details.job_before >= 0) + details.link_split - details.first_link
        waiting = _release(arrays, schedule, lines, rule, task, waiting)
    for position in range(len(schedule.order)):
        for _ in range(MOST_REVIEWS):
            key = _key(arrays, schedule, lines, rule, lines.heap[0])
            if key <= lines.heap_keys[0]:
                break
            _sift(lines, waiting, lines.heap[0], key)
        task = schedule.order[position] = lines.heap[0]
        _place(arrays, schedule, lines, rule, task, position)
        waiting -= 1
        _sift(lines, waiting, lines.heap[waiting], lines.heap_keys[waiting])
        details = arrays.tasks[task]
        for link in range(details.link_split - (details.job_after >= 0), details.link_end):
            following = details.job_after if link < details.link_split else arrays.links[link]
            waiting = _release(arrays, schedule, lines, rule, following, waiting)
    return values_of_lines(arrays, schedule, lines) if rule.fills_gaps else finish(arrays, schedule)


@inline
def _release(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, task: int, waiting: int
) -> int:
    """Count off one thing that it waits for; the last puts it on the heap. Returns the heap's size."""
    schedule.spare[task] -= 1
    if schedule.spare[task]:
        return waiting
    step = at(schedule.steps, task)
    step.ready = part_ready(arrays, schedule.steps, at(arrays.modes, at(arrays.tasks, task).first_mode))
    place, key = waiting, _key(arrays, schedule, lines, rule, task)
    while place and key < lines.heap_keys[(place - 1) >> 1]:
        parent = (place - 1) >> 1
        lines.heap[place], lines.heap_keys[place], place = lines.heap[parent], lines.heap_keys[parent], parent
    lines.heap[place], lines.heap_keys[place] = task, key
    return waiting + 1


@inline
def _key(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, task: int) -> float:
    ready, details = at(schedule.steps, task).ready, at(arrays.tasks, task)
    least, soonest = np.inf, ready
    for choice in range(details.first_mode, details.mode_end):
        mode = at(arrays.modes, choice)
        start = max(ready, at(lines.booked_until, mode.machine))
        if start + mode.run + at(rule.surcharge, choice) < least:
            least, soonest = start + mode.run + at(rule.surcharge, choice), start
    return float(at(rule.rank, task) + rule.urgency * soonest)


@inline
def _place(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, task: int, position: int
) -> None:
    details, step = at(arrays.tasks, task), at(schedule.steps, task)
    least, best, best_gap, ready = np.inf, -1, Gap(0, 0, 0), step.ready
    for choice in range(details.first_mode, details.mode_end):
        mode = arrays.modes[choice]
        if details.transfer >= 0:
            ready = part_ready(arrays, schedule.steps, mode)
        if ready + mode.run + rule.surcharge[choice] >= least:
            continue
        if rule.fills_gaps:
            gap = earliest_gap(arrays, lines, mode, ready, DISPATCH_REACH, arrays.is_plain)
            done = (
                end_clock(arrays, arrays.machines[mode.machine].calendar, gap.start, gap.start + mode.run)
                + mode.wait
            )
        else:
            timing = try_at_end(arrays, schedule, choice, _ANY_UNITS)
            gap, done = Gap(0, timing.start, timing.busy), timing.done
        price = done + rule.surcharge[choice] + rule.changeover_weight * (gap.busy - mode.run - mode.setup)
        if price < least:
            least, best, best_gap = price, choice, gap
    if rule.fills_gaps:
        occupy(arrays, schedule, lines, best, best_gap, arrays.is_plain)
    else:
        append(schedule, task, position, try_at_end(arrays, schedule, best, _ANY_UNITS))
    mode = arrays.modes[best]
    lines.booked_until[mode.machine] = max(lines.booked_until[mode.machine], step.done - mode.wait)


@inline
def _sift(lines: Lines, size: int, task: int, key: float) -> None:
    """Sink an entry down the heap from its top. Kernels cannot allocate, which rules out `heapq`."""
    place, child = 0, 1
    while child < size:
        if child + 1 < size and lines.heap_keys[child + 1] < lines.heap_keys[child]:
            child += 1
        if key <= lines.heap_keys[child]:
            break
        lines.heap[place], lines.heap_keys[place] = lines.heap[child], lines.heap_keys[child]
        place, child = child, 2 * child + 1
    lines.heap[place], lines.heap_keys[place] = task, key
