"""Taking a task out of its units' chains, and putting it in again where the order has it."""

from solver.model.timing.step import ROLE_COUNT, SETTER
from solver.search.kernels.compiling import inline, routine
from solver.search.kernels.moves.journal import Journal, flag, note_hold, note_order
from solver.search.kernels.random_stream import below
from solver.search.kernels.schedule.crews import free_after, hold_of
from solver.search.kernels.schedule.records import NEVER, Array, Record, ScheduleState, ShopArrays, at, wide

REACH_PER_MACHINE = 3  # places in the order that are looked through for a free unit


@inline
def _join(schedule: ScheduleState, journal: Journal, unit: int, before: int, after: int) -> None:
    if before < 0:
        schedule.first_hold[unit] = after
    else:
        note_hold(schedule, journal, before)
        at(schedule.holds, before).after = after
    if after >= 0:
        note_hold(schedule, journal, after)
        at(schedule.holds, after).before = before


@inline
def detach(schedule: ScheduleState, journal: Journal, task: int) -> None:
    """Free the task's units."""
    for role in range(ROLE_COUNT):
        hold = hold_of(schedule, task, role)
        if hold.unit >= 0:
            note_hold(schedule, journal, ROLE_COUNT * task + role)
            _join(schedule, journal, hold.unit, hold.before, hold.after)
            flag(journal, hold.after // ROLE_COUNT)
            hold.unit = hold.before = hold.after = -1


@routine
def attach(
    arrays: ShopArrays,
    schedule: ScheduleState,
    journal: Journal,
    task: int,
    start: int,
    starts: Array,
    stream: Array,
) -> None:
    """Slide it in the order towards clock time `start`, and give it the units that are freest there.

    `starts` holds the times by which the order was last sorted.
    """
    step = at(schedule.steps, task)
    mode = at(arrays.modes, step.mode)
    _slide(arrays, schedule, journal, task, start, starts)
    for role in range(ROLE_COUNT):
        first, end = arrays.pools[mode.crew, role, 0], arrays.pools[mode.crew, role, 1]
        if first < end:
            wanted = (start - mode.setup, start if role == SETTER else start + mode.run)
            unit, before = _freest(arrays, schedule, (wide(first), wide(end)), step, wanted, stream)
            after = schedule.first_hold[unit] if before < 0 else at(schedule.holds, before).after
            number = ROLE_COUNT * task + role
            _join(schedule, journal, unit, before, number)
            _join(schedule, journal, unit, number, after)
            at(schedule.holds, number).unit = unit
            flag(journal, after // ROLE_COUNT)


@inline
def _slide(
    arrays: ShopArrays, schedule: ScheduleState, journal: Journal, task: int, start: int, starts: Array
) -> None:
    steps, order, details = schedule.steps, schedule.order, at(arrays.tasks, task)
    step, low, high = at(steps, task), 0, len(order) - 1
    for other in (details.job_before, step.before):
        low = low if other < 0 else max(low, at(steps, other).position + 1)
    for other in (details.job_after, step.after):
        high = high if other < 0 else min(high, at(steps, other).position - 1)
    for link in range(details.first_link, details.link_end):
        position = at(steps, at(arrays.links, link)).position
        low, high = (
            (max(low, position + 1), high) if link < details.link_split else (low, min(high, position - 1))
        )
    place = wide(step.position)
    way = -1 if place > low and at(starts, at(order, place - 1)) > start else 1
    while low <= place + way <= high and (at(starts, at(order, place + way)) > start) == (way < 0):
        order[place] = at(order, place + way)
        at(steps, at(order, place)).position = place
        place += way
    note_order(journal, min(place, step.position), max(place, step.position))
    order[place], step.position = task, place


@inline
def _freest(
    arrays: ShopArrays,
    schedule: ScheduleState,
    pool: tuple[int, int],
    step: Record,
    wanted: tuple[int, int],
    stream: Array,
) -> tuple[int, int]:
    """The unit of the pool that leaves most room around the wanted span, and its hold before this step.

    A tight fit would tie tasks together that could just as well be served by different units.
    """
    holds = schedule.holds
    position = step.position
    best = -1
    best_before = -1
    most = -NEVER
    unseen = pool[1] - pool[0]
    for place in range(position - 1, max(position - REACH_PER_MACHINE * len(schedule.loads), 0) - 1, -1):
        for role in range(ROLE_COUNT):
            number = ROLE_COUNT * at(schedule.order, place) + role
            hold = at(holds, number)
            if pool[0] <= hold.unit < pool[1] and _is_past(schedule, hold.after, position):
                room, unseen = _room(holds, step, number, hold.end, hold.after, wanted), unseen - 1
                if room > most:
                    best, best_before, most = wide(hold.unit), number, room
        if not unseen:
            return best, best_before
    # A unit that has been idle for long is not met nearby.
    unit, before = pool[0] + below(stream, pool[1] - pool[0]), -1
    after = wide(schedule.first_hold[unit])
    while not _is_past(schedule, after, position):
        before, after = after, at(holds, after).after
    if _room(holds, step, before, free_after(arrays, schedule, unit, before), after, wanted) > most:
        return unit, before
    return best, best_before


@inline
def _is_past(schedule: ScheduleState, hold: int, position: int) -> bool:
    return bool(hold < 0 or at(schedule.steps, hold // ROLE_COUNT).position > position)


@inline
def _room(holds: Array, step: Record, before: int, free_at: int, after: int, wanted: tuple[int, int]) -> int:
    """The smaller gap to the holds either side. A neighbour on the machine constrains it anyway."""
    early = NEVER if before >= 0 and before // ROLE_COUNT == step.before else wanted[0] - free_at
    late = NEVER if after < 0 or after // ROLE_COUNT == step.after else at(holds, after).start - wanted[1]
    return int(min(early, late + min(early, 0)))
