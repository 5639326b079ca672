"""Replaying a schedule with other run times: the same machines, resources and order, all as early as can be.

Operation `n` has two *events*, its setup `2 n` and its run `2 n + 1`, since a setter need not work in the
order of the runs. An event's *cause* is the event that kept it from being sooner. All times are clock times.
"""

from typing import NamedTuple

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.schedule.calendars import end_clock, work_time
from solver.search.kernels.schedule.readiness import part_ready
from solver.search.kernels.schedule.records import (
    NEVER,
    OPERATOR,
    SETTER,
    TOOL,
    Array,
    Record,
    ShopArrays,
    at,
    record,
    wide,
)

NO_CAUSE, HELD_BACK = -1, -2
TRACED = 200  # of a job's late replays; more would seldom change what is blamed

# `varied` is the work that is drawn anew, and `past` the rest of the run. `start` and `end` are as planned.
# Work that `is_begun` waits for nothing, and goes on from `start`. Other work is not set up before `opens`.
TASK = record(whole="varied past start end opens", index="has_setter is_begun")
# `held_until` is a time that it must not precede. `waited_for` is the resource through which its cause acts.
EVENT = record(whole="held_until time work", index="cause waited_for")
# A machine, or a unit of a resource, and the event after which it is free.
SERVER = record(whole="free_at", index="event")


class Replay(NamedTuple):
    """A schedule to replay, beside a `ShopArrays` in which each operation has just its planned option."""

    order: Array  # of the events that are still to come
    tasks: Array
    needs: Array  # [operation, role]: a resource, or -1
    first_unit: Array  # of each resource among the servers, which begin with the machines; lastly their end
    now: int
    events: Array
    steps: Array
    servers: Array
    taken: Array  # [operation, role]: the unit that it holds, or -1


@kernel
def replay_all(
    arrays: ShopArrays, replay: Replay, factors: Array, completions: Array, late: Array, blame: Array
) -> None:
    """One replay for each row of `factors`, which multiply the run times.

    For each job, it counts the `late` replays, and adds to its row of `blame` the seconds that each machine,
    and then each resource, took of the chain of causes behind them.
    """
    for row in range(len(factors)):
        for server in replay.servers:
            server.free_at, server.event = replay.now, NO_CAUSE
        for event in replay.order:
            if event & 1:
                _run(arrays, replay, event >> 1, factors[row, event >> 1])
            else:
                _set_up(arrays, replay, event >> 1)
        for number in range(len(arrays.jobs)):
            job = arrays.jobs[number]
            completions[row, number] = at(replay.steps, job.last).done
            if completions[row, number] > job.due:
                late[number] += 1
                if late[number] <= TRACED:
                    _trace(arrays, replay, 2 * job.last + 1, blame[number])


@inline
def _set_up(arrays: ShopArrays, replay: Replay, operation: int) -> None:
    """Gather all that the setup needs. A setter does it at once; an operator, just before the run."""
    task, option = at(replay.tasks, operation), at(arrays.options, operation)
    event, machine = at(replay.events, 2 * operation), at(replay.servers, option.machine)
    event.time, event.cause, event.waited_for = machine.free_at, machine.event, -1
    if task.opens > event.time:
        event.time, event.cause = task.opens, NO_CAUSE
    _take(replay, operation, TOOL, event)
    _take(replay, operation, SETTER if task.has_setter else OPERATOR, event)
    calendar = at(arrays.crews, operation).setup_calendar
    _hold_back(arrays, calendar, event)
    if task.has_setter and option.setup:
        work = work_time(arrays, calendar, event.time)
        event.time = end_clock(arrays, calendar, work, work + option.setup)
        _release(replay, replay.taken[operation, SETTER], 2 * operation)


@inline
def _run(arrays: ShopArrays, replay: Replay, operation: int, factor: float) -> None:
    task, option = at(replay.tasks, operation), at(arrays.options, operation)
    event, calendar = at(replay.events, 2 * operation + 1), at(arrays.crews, operation).run_calendar
    event.work = int(task.varied * factor + 0.5)
    option.run = task.past + event.work
    event.time, event.cause, event.waited_for = at(replay.events, 2 * operation).time, 2 * operation, -1
    if task.is_begun:
        work, event.cause = work_time(arrays, calendar, task.start), NO_CAUSE
        is_as_planned = event.work == task.varied
    else:
        work = _earliest_run(arrays, replay, operation, event)
        # A run of no time may be planned outside working hours.
        is_as_planned = (
            not task.varied and event.time <= task.start and work == work_time(arrays, calendar, task.start)
        )
    event.time = task.end if is_as_planned else end_clock(arrays, calendar, work, work + event.work)
    at(replay.steps, operation).done = event.time + option.wait
    _release(replay, option.machine, 2 * operation + 1)
    _release(replay, replay.taken[operation, OPERATOR], 2 * operation + 1)
    _release(replay, replay.taken[operation, TOOL], 2 * operation + 1)


@inline
def _earliest_run(arrays: ShopArrays, replay: Replay, operation: int, event: Record) -> int:
    """In the work time of the run's calendar."""
    task, option = at(replay.tasks, operation), at(arrays.options, operation)
    calendar = at(arrays.crews, operation).run_calendar
    if task.has_setter:
        _take(replay, operation, OPERATOR, event)
        _hold_back(arrays, calendar, event)
    work = work_time(arrays, calendar, event.time) + (0 if task.has_setter else option.setup)
    ready = part_ready(arrays, replay.steps, option)
    if ready >= event.time:
        event.time, arrives = ready, work_time(arrays, calendar, ready)
        if arrives >= work:
            work, event.cause, event.waited_for = (
                arrives,
                _last_to_arrive(arrays, replay, operation, ready),
                -1,
            )
    return int(work)


@inline
def _last_to_arrive(arrays: ShopArrays, replay: Replay, operation: int, ready: int) -> int:
    details = at(arrays.operations, operation)
    if ready == details.ready:
        return NO_CAUSE
    last = wide(details.job_before)
    for link in range(details.first_link, details.link_split):
        if at(replay.steps, at(arrays.links, link)).done == ready:
            last = wide(at(arrays.links, link))
    return 2 * last + 1


@inline
def _hold_back(arrays: ShopArrays, calendar: int, event: Record) -> None:
    if event.held_until > event.time:
        if work_time(arrays, calendar, event.held_until) > work_time(arrays, calendar, event.time):
            event.cause = HELD_BACK
        event.time = event.held_until


@inline
def _take(replay: Replay, operation: int, role: int, event: Record) -> None:
    """Wait for the unit that is free first. Until it is released, nobody knows when that will be."""
    resource, first = replay.needs[operation, role], -1
    if resource < 0:
        return
    free_at = NEVER
    for unit in range(replay.first_unit[resource], replay.first_unit[resource + 1]):
        if at(replay.servers, unit).free_at < free_at:
            first, free_at = unit, at(replay.servers, unit).free_at
    replay.taken[operation, role] = first
    if first >= 0:
        server = at(replay.servers, first)
        if free_at > event.time:
            event.time, event.cause, event.waited_for = free_at, server.event, resource
        server.free_at += 2 * NEVER


@inline
def _release(replay: Replay, number: int, event: int) -> None:
    """Records may overlap, so a server is never free sooner than it was."""
    if number >= 0:
        server, time = at(replay.servers, number), at(replay.events, event).time
        if server.free_at > NEVER:
            server.free_at -= 2 * NEVER
        if time >= server.free_at:
            server.free_at, server.event = time, event


@inline
def _trace(arrays: ShopArrays, replay: Replay, number: int, blame: Array) -> None:
    """Work that keeps a resource from the next event counts against that resource, and not its machine."""
    resource = -1
    for _ in range(len(replay.events)):
        event, machine = at(replay.events, number), at(arrays.options, number >> 1).machine
        blame[machine if resource < 0 else len(arrays.machines) + resource] += event.work
        if event.cause < 0:
            break
        if event.cause != number - 1 or not number & 1:
            resource = wide(event.waited_for)
        number = wide(event.cause)
