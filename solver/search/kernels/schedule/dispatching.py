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
from solver.search.kernels.schedule.readiness import part_ready
from solver.search.kernels.schedule.records import (
    MOST_SLACK,
    NEVER,
    Array,
    ScheduleState,
    ShopArrays,
    at,
)
from solver.search.kernels.schedule.values import Values

# These keep dispatching linear on huge shops: how many slots from a line's end are searched for a gap,
# and how many waiting operations are looked at again before one goes.
DISPATCH_REACH = 1000
MOST_REVIEWS = 40
RULED_OUT = 1e18  # a surcharge
_ANY_UNITS = (MOST_SLACK, MOST_SLACK, MOST_SLACK)


@by_reference
class Rule(NamedTuple):
    """A dispatching rule.

    Of each job's next operation, the least `rank + urgency * earliest start` goes first, so small ranks
    only settle who gets a machine that falls free. It takes the option with the least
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
    for operation in range(len(schedule.order)):
        details = arrays.operations[operation]
        unmet[operation] = 1 + (details.job_before >= 0) + details.link_split - details.first_link
        waiting = _release(arrays, schedule, lines, rule, operation, waiting)
    for position in range(len(schedule.order)):
        for _ in range(MOST_REVIEWS):
            key = _key(arrays, schedule, lines, rule, lines.heap[0])
            if key <= lines.heap_keys[0]:
                break
            _sift(lines, waiting, lines.heap[0], key)
        operation = schedule.order[position] = lines.heap[0]
        _place(arrays, schedule, lines, rule, operation, position)
        waiting -= 1
        _sift(lines, waiting, lines.heap[waiting], lines.heap_keys[waiting])
        details = arrays.operations[operation]
        for link in range(details.link_split - (details.job_after >= 0), details.link_end):
            following = details.job_after if link < details.link_split else arrays.links[link]
            waiting = _release(arrays, schedule, lines, rule, following, waiting)
    return values_of_lines(arrays, schedule, lines) if rule.fills_gaps else finish(arrays, schedule)


@inline
def _release(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, operation: int, waiting: int
) -> int:
    """Count off one thing that it waits for; the last puts it on the heap. Returns the heap's size."""
    schedule.spare[operation] -= 1
    if schedule.spare[operation]:
        return waiting
    step = at(schedule.steps, operation)
    step.ready = part_ready(
        arrays, schedule.steps, at(arrays.options, at(arrays.operations, operation).first_option)
    )
    place, key = waiting, _key(arrays, schedule, lines, rule, operation)
    while place and key < lines.heap_keys[(place - 1) >> 1]:
        parent = (place - 1) >> 1
        lines.heap[place], lines.heap_keys[place], place = lines.heap[parent], lines.heap_keys[parent], parent
    lines.heap[place], lines.heap_keys[place] = operation, key
    return waiting + 1


@inline
def _key(arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, operation: int) -> float:
    ready, details = at(schedule.steps, operation).ready, at(arrays.operations, operation)
    least, soonest = np.inf, ready
    for choice in range(details.first_option, details.option_end):
        option = at(arrays.options, choice)
        start = max(ready, at(lines.booked_until, option.machine))
        if start + option.run + at(rule.surcharge, choice) < least:
            least, soonest = start + option.run + at(rule.surcharge, choice), start
    return float(at(rule.rank, operation) + rule.urgency * soonest)


@inline
def _place(
    arrays: ShopArrays, schedule: ScheduleState, lines: Lines, rule: Rule, operation: int, position: int
) -> None:
    details, step = at(arrays.operations, operation), at(schedule.steps, operation)
    least, best, best_gap, ready = np.inf, -1, Gap(0, 0, 0), step.ready
    for choice in range(details.first_option, details.option_end):
        option = arrays.options[choice]
        if details.transfer >= 0:
            ready = part_ready(arrays, schedule.steps, option)
        if ready + option.run + rule.surcharge[choice] >= least:
            continue
        if rule.fills_gaps:
            gap = earliest_gap(arrays, lines, option, ready, DISPATCH_REACH, arrays.is_plain)
            done = (
                end_clock(arrays, arrays.machines[option.machine].calendar, gap.start, gap.start + option.run)
                + option.wait
            )
        else:
            timing = try_at_end(arrays, schedule, choice, _ANY_UNITS)
            gap, done = Gap(0, timing.start, timing.busy), timing.done
        price = (
            done + rule.surcharge[choice] + rule.changeover_weight * (gap.busy - option.run - option.setup)
        )
        if price < least:
            least, best, best_gap = price, choice, gap
    if rule.fills_gaps:
        occupy(arrays, schedule, lines, best, best_gap, arrays.is_plain)
    else:
        append(schedule, operation, position, try_at_end(arrays, schedule, best, _ANY_UNITS))
    option = arrays.options[best]
    lines.booked_until[option.machine] = max(lines.booked_until[option.machine], step.done - option.wait)


@inline
def _sift(lines: Lines, size: int, operation: int, key: float) -> None:
    """Sink an entry down the heap from its top. Kernels cannot allocate, which rules out `heapq`."""
    place, child = 0, 1
    while child < size:
        if child + 1 < size and lines.heap_keys[child + 1] < lines.heap_keys[child]:
            child += 1
        if key <= lines.heap_keys[child]:
            break
        lines.heap[place], lines.heap_keys[place] = lines.heap[child], lines.heap_keys[child]
        place, child = child, 2 * child + 1
    lines.heap[place], lines.heap_keys[place] = operation, key
