"""Decoding a move by following its change just as far as it spreads."""

from typing import NamedTuple

from solver.model.timing.step import ROLE_COUNT
from solver.search.kernels.compiling import inline
from solver.search.kernels.moves.journal import Journal, note_hold, note_timing
from solver.search.kernels.moves.sensitivity import IN_ALL, sensitivity_of
from solver.search.kernels.schedule.calendars import work_time
from solver.search.kernels.schedule.crews import hold_of
from solver.search.kernels.schedule.encoding import time_step
from solver.search.kernels.schedule.records import (
    FLOW,
    LATE_JOBS,
    MAKESPAN,
    NEVER,
    TARDINESS,
    Array,
    Record,
    ScheduleState,
    ShopArrays,
    at,
)
from solver.search.kernels.schedule.timing import write_timing
from solver.search.kernels.schedule.values import (
    Values,
    count_in_order,
    delay_cost,
    lateness_of,
    load_values,
    schedule_values,
)

PLAIN_EFFORT, FULL_EFFORT, CREW_EFFORT = 2, 4, 3  # for a task timed; the last comes on top
SKIPS_PER_EFFORT = 4


class Cutoff(NamedTuple):
    """When to give a trial up: once the jobs' times must add more than `allowance` to the scalar value."""

    trial: int
    allowance: float
    span_price: float
    late_price: float


@inline
def _added_price(journal: Journal, notes: Array, first: int, trial: int) -> float:
    """What the slips from this entry on cost, beyond what their drivers' slips have been charged."""
    total = 0.0
    for place in range(first, journal.counts[0].timings):
        note = at(notes, at(journal.timings, place).task)
        driver = at(notes, max(note.driver, 0))
        total += note.price * (note.slip - driver.slip * ((driver.trial == trial) & (note.driver >= 0)))
    return total


@inline
def _beyond_slack(sensitivity: Record, slip: int, cutoff: Cutoff) -> float:
    newly_late = 0.0 if sensitivity.late else max(slip - sensitivity.due_slack, 0.0)
    return float(cutoff.span_price * max(slip - sensitivity.span_slack, 0.0) + cutoff.late_price * newly_late)


@inline
def _effort(arrays: ShopArrays, counts: Record, passed: int) -> int:
    timed = (PLAIN_EFFORT if arrays.is_plain else FULL_EFFORT) * counts.timings + CREW_EFFORT * counts.holds
    return int(timed + passed // SKIPS_PER_EFFORT)


@inline
def _mark(steps: Array, task: int) -> int:
    """Mark a task for timing, and return its position."""
    if task < 0:
        return -1
    at(steps, task).mark = 1
    return int(at(steps, task).position)


@inline
def propagate(
    arrays: ShopArrays,
    schedule: ScheduleState,
    journal: Journal,
    notes: Array,
    sensitivities: Array,
    cutoff: Cutoff,
) -> tuple[bool, int]:
    """Time again all that the trial disturbs. Returns whether it got to the end, and the effort.

    Each task passes its slip on to those that it drives, so the slips so far say what the trial
    will cost at least. Most trials that spread far are bad, and that shows early.
    """
    steps, counts, begin, last = schedule.steps, journal.counts[0], NEVER, -1
    for place in range(counts.flags):
        position = _mark(steps, at(journal.flags, place))
        begin, last = min(begin, position), max(last, position)
    position, relinked_until, summed, least, worst = begin, last, 0, 0.0, 0.0
    while position <= last:
        task = at(schedule.order, position)
        step = at(steps, task)
        position += 1
        if not step.mark:
            continue
        step.mark = 0
        note_timing(journal, step, task)
        first_note = counts.holds
        for role in range(ROLE_COUNT if at(arrays.modes, step.mode).crew >= 0 else 0):
            if hold_of(schedule, task, role).unit >= 0:
                note_hold(schedule, journal, ROLE_COUNT * task + role)
        timing, details = time_step(arrays, schedule, task), at(arrays.tasks, task)
        if timing.done != step.done or timing.end != step.end or timing.block != step.block:
            last = max(last, _mark(steps, step.after), _mark(steps, details.job_after))
            for link in range(details.link_split, details.link_end):
                last = max(last, _mark(steps, at(arrays.links, link)))
        for place in range(first_note, counts.holds):
            hold = at(schedule.holds, at(journal.hold_numbers, place))
            if hold.end != at(journal.holds, place).end:
                last = max(last, _mark(steps, hold.after // ROLE_COUNT))
        note = at(notes, task)
        note.slip = timing.end - step.end
        if position <= relinked_until + 1 and not arrays.is_plain:  # it may have left its old calendar
            calendar = at(arrays.machines, step.machine).calendar
            note.slip = work_time(arrays, calendar, timing.done) - work_time(arrays, calendar, step.done)
        note.trial = cutoff.trial
        write_timing(schedule, step, timing)
        if position > relinked_until:
            least += _added_price(journal, notes, summed, cutoff.trial)
            summed = counts.timings
            if note.slip > 0:
                worst = max(
                    worst, _beyond_slack(sensitivity_of(sensitivities, task, IN_ALL), note.slip, cutoff)
                )
            if least + worst > cutoff.allowance and position <= last:
                for pending in range(position, last + 1):
                    at(steps, at(schedule.order, pending)).mark = 0
                return False, _effort(arrays, counts, position - begin)
    return True, _effort(arrays, counts, position - begin) + (
        _recount(arrays, schedule, journal) if arrays.movable else 0
    )


@inline
def _recount(arrays: ShopArrays, schedule: ScheduleState, journal: Journal) -> int:
    """Count the moves again on the machines whose lines changed. Returns the effort."""
    counts, steps = journal.counts[0], schedule.steps
    for place in range(counts.moves):
        mode = at(arrays.modes, journal.moves[place].choice)
        _note_machine(schedule, journal, mode.machine)
        _note_machine(schedule, journal, at(steps, mode.task).machine)
    for place in range(counts.timings if len(arrays.blocks) else 0):
        step = at(steps, journal.timings[place].task)
        if step.block != journal.timings[place].block:
            _note_machine(schedule, journal, step.machine)
    for place in range(counts.machines):
        count_in_order(arrays, schedule, journal.machines[place].machine)
    return int(counts.machines * len(steps) // len(schedule.loads))


@inline
def _note_machine(schedule: ScheduleState, journal: Journal, machine: int) -> None:
    counts = journal.counts[0]
    for place in range(counts.machines):
        if journal.machines[place].machine == machine:
            return
    entry = journal.machines[counts.machines]
    entry.machine, entry.in_order = machine, schedule.in_order[machine]
    counts.machines += 1


@inline
def values_after(arrays: ShopArrays, schedule: ScheduleState, journal: Journal, before: Values) -> Values:
    """The values once a trial has been propagated, from the times that it has changed."""
    makespan = before[MAKESPAN]
    flow = 0
    tardiness = before[TARDINESS]
    late = before[LATE_JOBS]
    is_last_sooner = False
    for place in range(journal.counts[0].timings):
        entry = at(journal.timings, place)
        details, done = at(arrays.tasks, entry.task), at(schedule.steps, entry.task).done
        if details.delay_price:
            tardiness += delay_cost(arrays, details, done) - delay_cost(arrays, details, entry.done)
        if details.job_after < 0:
            job = at(arrays.jobs, details.job)
            makespan, flow = max(makespan, done), flow + done - entry.done
            tardiness += (
                lateness_of(arrays, job, done).tardiness - lateness_of(arrays, job, entry.done).tardiness
            )
            late += (done > job.due) - (entry.done > job.due)
            is_last_sooner |= entry.done == before[MAKESPAN] and done < entry.done
    if is_last_sooner:
        makespan = schedule_values(arrays, schedule)[0]
    workload, heaviest, cost = load_values(arrays, schedule.loads, schedule.totals[0].crew_cost)
    moved = float(arrays.movable - schedule.totals[0].in_order)
    return makespan, before[FLOW] + flow / arrays.job_count, tardiness, workload, heaviest, cost, late, moved
