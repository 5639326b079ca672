"""Replaying a schedule with other run times: the same machines, resources and order, all as early as can be.

Task `n` has two *events*, its setup `2 n` and its run `2 n + 1`, since a setter need not work in the
order of the runs. An event's *cause* is the event that kept it from being sooner. All times are clock times.
"""

from typing import NamedTuple

from solver.model.timing.step import MACHINE, OPERATOR, PART, SETTER, SETUP, TOOL, Free, Times
from solver.search.kernels.compiling import inline, kernel, routine
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.calendars import end_clock, work_time
from solver.search.kernels.schedule.records import NEVER, Array, Record, ShopArrays, at, record, wide
from solver.search.kernels.schedule.timing import earliest_times, part_ready

NO_CAUSE, HELD_BACK = -1, -2
TRACED = 200  # of a job's late replays; more would seldom change what is blamed

# `varied` is the work that is drawn anew, and `past` the rest of the run. `start` and `end` are as planned.
# Work that `is_begun` waits for nothing, and goes on from `start`. Other work is not set up before `opens`.
# A replan wins back the share `recovery` of its waits beyond the planned ones.
PLANNED = record(whole="varied past setup start end opens", real="recovery", index="has_setter is_begun")
# When something that a task needs is free, and after which event. Its place is as in `Free`.
NEED = record(whole="free_at", index="event")
# `held_until` is a time that it must not precede. `waited_for` is the resource through which its cause acts.
EVENT = record(whole="held_until time work", index="cause waited_for")
SERVER = NEED  # a machine, or a unit of a resource


@by_reference
class Replay(NamedTuple):
    """A schedule to replay, beside a `ShopArrays` in which each task has just its planned mode."""

    order: Array  # of the events that are still to come
    planned: Array
    needs: Array  # [task, role]: a resource, or -1
    first_unit: Array  # of each resource among the servers, which begin with the machines; lastly their end
    now: int
    events: Array
    steps: Array
    servers: Array
    taken: Array  # [task, role]: the unit that it holds, or -1
    free: Array  # [task, cause]


@kernel
def replay_all(
    arrays: ShopArrays, replay: Replay, factors: Array, completions: Array, late: Array, blame: Array
) -> None:
    """One replay for each row of `factors`, which multiply the events' times.

    For each job, it counts the `late` replays, and adds to its row of `blame` the seconds that each machine,
    and then each resource, took of the chain of causes behind them.
    """
    for row in range(len(factors)):
        for server in replay.servers:
            server.free_at, server.event = replay.now, NO_CAUSE
        for event in replay.order:
            if event & 1:
                _run(arrays, replay, event >> 1, factors[row, event])
            else:
                _set_up(arrays, replay, event >> 1, factors[row, event])
        for number in range(len(arrays.jobs)):
            job = arrays.jobs[number]
            completions[row, number] = at(replay.steps, job.last).done
            if completions[row, number] > job.due:
                late[number] += 1
                if late[number] <= TRACED:
                    _trace(arrays, replay, 2 * job.last + 1, blame[number])


@inline
def _set_up(arrays: ShopArrays, replay: Replay, task: int, factor: float) -> None:
    """Take all that the setup needs. A setter does it at once; an operator, just before the run."""
    planned = at(replay.planned, task)
    mode = at(arrays.modes, task)
    free = replay.free[task]
    event, machine = at(replay.events, 2 * task), at(replay.servers, mode.machine)
    mode.setup = event.work = int(planned.setup * factor + 0.5)
    free[MACHINE] = machine
    if planned.opens > machine.free_at:
        free[MACHINE].free_at, free[MACHINE].event = planned.opens, NO_CAUSE
    free[OPERATOR].free_at = free[SETTER].free_at = free[PART].free_at = -NEVER
    role = SETTER if planned.has_setter else OPERATOR
    _take(replay, task, TOOL)
    _take(replay, task, role)
    event.time = max(free[MACHINE].free_at, free[TOOL].free_at, free[role].free_at)
    _hold_back(arrays, at(arrays.crews, task).setup_calendar, event, free[MACHINE])
    if planned.has_setter and mode.setup:
        event.time = _times(arrays, replay, task).setup_end
        _release(replay, replay.taken[task, SETTER], 2 * task)


@inline
def _run(arrays: ShopArrays, replay: Replay, task: int, factor: float) -> None:
    planned, mode = at(replay.planned, task), at(arrays.modes, task)
    event, calendar = at(replay.events, 2 * task + 1), at(arrays.crews, task).run_calendar
    event.work = int(planned.varied * factor + 0.5)
    mode.run = max(planned.past + event.work, 0)
    if planned.is_begun:
        work, event.cause = work_time(arrays, calendar, planned.start), NO_CAUSE
        end = end_clock(arrays, calendar, work, work + event.work)
        end = event.time = planned.end if event.work == planned.varied else end
    else:
        work = _run_when_ready(arrays, replay, task)
        end = event.time
        if planned.recovery and end > planned.end:
            end, event.time = _replanned_ends(arrays, replay, task, work)
    at(replay.steps, task).done = end + mode.wait
    _release(replay, mode.machine, 2 * task + 1)
    _release(replay, replay.taken[task, OPERATOR], 2 * task + 1)
    _release(replay, replay.taken[task, TOOL], 2 * task + 1)


@inline
def _run_when_ready(arrays: ShopArrays, replay: Replay, task: int) -> int:
    """Sets both events. Returns the run's start in work time."""
    planned = at(replay.planned, task)
    free = replay.free[task]
    calendar = at(arrays.crews, task).run_calendar
    setup, run = at(replay.events, 2 * task), at(replay.events, 2 * task + 1)
    run.time = setup.time
    if planned.has_setter:
        _take(replay, task, OPERATOR)
        run.time = max(run.time, free[OPERATOR].free_at)
        _hold_back(arrays, calendar, run, free[OPERATOR])
    ready = free[PART].free_at = part_ready(arrays, replay.steps, at(arrays.modes, task))
    times = _times(arrays, replay, task)
    setup.cause, run.cause = free[times.setup_cause].event, 2 * task
    setup.waited_for = -1 if times.setup_cause == MACHINE else replay.needs[task, times.setup_cause]
    run.waited_for = replay.needs[task, OPERATOR] if times.cause == OPERATOR else -1
    if times.cause != SETUP:
        run.cause = (
            _last_to_arrive(arrays, replay, task, ready) if times.cause == PART else free[OPERATOR].event
        )
    # A run of no time may be planned outside working hours.
    is_instant = not planned.varied and max(run.time, ready) <= planned.start
    run.time = (
        planned.end if is_instant and times.work == work_time(arrays, calendar, planned.start) else times.end
    )
    return times.work


@inline
def _replanned_ends(arrays: ShopArrays, replay: Replay, task: int, work: int) -> tuple[int, int]:
    """When the run ends, and when its machine and crew are through with as much work, given a replan.

    That lets a part pass a queue which has fallen behind, and gives a machine other work while its part
    is late. So each of the two is held up mostly by its own delays.
    """
    planned = at(replay.planned, task)
    calendar = at(arrays.crews, task).run_calendar
    run = at(arrays.modes, task).run
    part, as_planned = replay.free[task, PART], work_time(arrays, calendar, planned.start)
    own = max(work_time(arrays, calendar, part.free_at), as_planned)
    part.free_at = min(part.free_at, planned.start)
    queue = _times(arrays, replay, task).work
    own = work - int(planned.recovery * max(work - own, 0))
    queue = work - int(planned.recovery * (work - queue))
    return end_clock(arrays, calendar, own, own + run), end_clock(arrays, calendar, queue, queue + run)


@routine
def _times(arrays: ShopArrays, replay: Replay, task: int) -> Times:
    free = replay.free[task]
    crew = at(arrays.crews, task)
    mode = at(arrays.modes, task)
    return earliest_times(
        (arrays, wide(crew.setup_calendar)),
        (arrays, wide(crew.run_calendar)),
        mode.setup,
        mode.run,
        at(replay.planned, task).has_setter > 0,
        Free(
            free[OPERATOR].free_at,
            free[SETTER].free_at,
            free[TOOL].free_at,
            free[MACHINE].free_at,
            free[PART].free_at,
        ),
    )


@inline
def _last_to_arrive(arrays: ShopArrays, replay: Replay, task: int, ready: int) -> int:
    details = at(arrays.tasks, task)
    if ready == details.ready:
        return NO_CAUSE
    last = wide(details.job_before)
    for link in range(details.first_link, details.link_split):
        if at(replay.steps, at(arrays.links, link)).done == ready:
            last = wide(at(arrays.links, link))
    return 2 * last + 1


@inline
def _hold_back(arrays: ShopArrays, calendar: int, event: Record, need: Record) -> None:
    """The event's time is when all is there. If it must wait longer, that counts as a wait for `need`."""
    if event.held_until > event.time:
        if work_time(arrays, calendar, event.held_until) > work_time(arrays, calendar, event.time):
            need.event = HELD_BACK
        event.time = need.free_at = event.held_until


@inline
def _take(replay: Replay, task: int, role: int) -> None:
    """Take the unit that is free first. Until it is released, nobody knows when that will be."""
    resource, first, need = replay.needs[task, role], -1, replay.free[task, role]
    need.free_at, need.event = -NEVER, NO_CAUSE
    if resource < 0:
        return
    free_at = NEVER
    for unit in range(replay.first_unit[resource], replay.first_unit[resource + 1]):
        if at(replay.servers, unit).free_at < free_at:
            first, free_at = unit, at(replay.servers, unit).free_at
    replay.taken[task, role] = first
    if first >= 0:
        need.free_at, need.event = free_at, at(replay.servers, first).event
        at(replay.servers, first).free_at += 2 * NEVER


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
        event, machine = at(replay.events, number), at(arrays.modes, number >> 1).machine
        blame[machine if resource < 0 else len(arrays.machines) + resource] += event.work
        if event.cause < 0:
            break
        if event.cause != number - 1 or not number & 1:
            resource = wide(event.waited_for)
        number = wide(event.cause)
