"""What any plan must at least take: the raw material of the lower bounds."""

import math

from solver.search.kernels.compiling import kernel
from solver.search.kernels.schedule.calendars import end_clock, start_clock, work_time
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays
from solver.search.kernels.schedule.timing import run_calendar

FIRST_STRIDE, STRIDE_DECAY = 0.5, 0.004  # of the subgradient steps, over all rounds


@kernel
def empty_shop_times(arrays: ShopArrays, order: Array, starts: Array, done: Array, first_use: Array) -> None:
    """Each task's earliest start and `done` with the shop to itself, and each machine's first work."""
    first_use[:] = NEVER
    for task in order:
        details = arrays.tasks[task]
        ready, sent = details.ready, -NEVER if details.job_before < 0 else done[details.job_before]
        if details.job_before >= 0:
            ready = max(ready, sent if details.transfer < 0 else starts[details.job_before])
        for link in range(details.first_link, details.link_split):
            ready = max(ready, done[arrays.links[link]])
        starts[task] = done[task] = NEVER
        for choice in range(details.first_mode, details.mode_end):
            mode = arrays.modes[choice]
            machine = arrays.machines[mode.machine]
            start = max(work_time(arrays, machine.calendar, ready), machine.opens + mode.setup)
            finish = end_clock(arrays, machine.calendar, start, start + mode.run)
            starts[task] = min(starts[task], start_clock(arrays, machine.calendar, start))
            done[task] = min(done[task], max(finish, sent) + mode.wait)
            first_use[mode.machine] = min(first_use[mode.machine], start - mode.setup)


@kernel
def price_machines(arrays: ShopArrays, offsets: Array, rounds: int, prices: Array, scratch: Array) -> float:
    """A bound on the largest `offset + load`, and the machine prices that prove it.

    With prices that sum to 1, no assignment can beat the priced mean load of the cheapest one. Raising
    the prices of the overloaded machines approaches the linear-programming bound.
    """
    trial, loads = scratch[0], scratch[1]
    trial[:] = 1.0 / len(trial)
    bound = -math.inf
    for round_number in range(rounds):
        for machine in range(len(loads)):
            loads[machine] = offsets[machine]
        for details in arrays.tasks:
            best, least = 0, math.inf
            for choice in range(details.first_mode, details.mode_end):
                mode = arrays.modes[choice]
                if trial[mode.machine] * (mode.run + mode.setup) < least:
                    best, least = choice, trial[mode.machine] * (mode.run + mode.setup)
            loads[arrays.modes[best].machine] += arrays.modes[best].run + arrays.modes[best].setup
        mean = 0.0
        for machine in range(len(loads)):
            mean += trial[machine] * loads[machine]
        if mean > bound:
            bound = mean
            for machine in range(len(loads)):
                prices[machine] = trial[machine]
        stride, total = FIRST_STRIDE * STRIDE_DECAY ** (round_number / rounds), 0.0
        for machine in range(len(loads)):
            trial[machine] *= math.exp(stride * min(1.0, loads[machine] / max(mean, 1.0) - 1))
            total += trial[machine]
        for machine in range(len(loads)):
            trial[machine] /= total
    return bound


@kernel
def latest_times(arrays: ShopArrays, order: Array, starts: Array, done: Array) -> None:
    """The latest start and `done` from which all that follows could be on time with the shop to itself."""
    for position in range(len(order) - 1, -1, -1):
        task = order[position]
        details = arrays.tasks[task]
        due = arrays.jobs[details.job].due
        if details.job_after >= 0:
            overlaps = arrays.tasks[details.job_after].transfer >= 0
            due = done[details.job_after] if overlaps else starts[details.job_after]
        for link in range(details.link_split, details.link_end):
            due = min(due, starts[arrays.links[link]])
        done[task], starts[task] = due, NEVER if due == NEVER else -NEVER
        for choice in range(details.first_mode, details.mode_end if due < NEVER else 0):
            mode = arrays.modes[choice]
            calendar = run_calendar(arrays, mode)
            start = start_clock(arrays, calendar, work_time(arrays, calendar, due - mode.wait) - mode.run)
            starts[task] = max(starts[task], start)
