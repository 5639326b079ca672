"""Sets of plans of which none dominates another."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.compiling import inline, kernel, routine
from solver.search.kernels.references import by_reference
from solver.search.kernels.schedule.encoding import store_encoding
from solver.search.kernels.schedule.records import MEASURE_COUNT, Array, ScheduleState, private
from solver.search.kernels.schedule.values import Values

TIE = MEASURE_COUNT  # a key holds the measures in play, 0 for the others, and last a blend of those others
RECENT = 24


@by_reference
class Front(NamedTuple):
    """A non-dominated set of plans.

    Plan i has `keys[i]`, `values[i]` and `encodings[storage[i]]`, so that dropping one moves no encoding."""

    keys: Array
    values: Array
    storage: Array
    encodings: Array
    size: Array

    @staticmethod
    def with_room(capacity: int, tasks: int, rows: int) -> "Front":
        """An empty front. Memory is touched only as it fills."""
        return Front(
            np.zeros((capacity, TIE + 1)),
            np.zeros((capacity, MEASURE_COUNT)),
            np.arange(capacity),
            np.zeros((capacity, rows, tasks), np.int32),
            private(1, np.int64),
        )


@by_reference
class DominanceFilter(NamedTuple):
    """What one thread needs to tell whether a plan is new. It only reads the archive."""

    known: Array  # the archive's keys
    known_size: Array
    finds: Front
    beaten: Array  # see `mark_beaten`
    blend: Array  # [0]: 1 for each objective in play; [1]: the others' weights in the tie-break
    recent: Array  # row 0 is the key at hand; the rest lately covered a plan, and likely will again


@inline
def _write_key(blend: Array, values: Values, key: Array) -> None:
    key[TIE] = 0.0
    for objective in range(MEASURE_COUNT):
        key[objective] = blend[0, objective] * values[objective]
        key[TIE] += blend[1, objective] * values[objective]


@inline
def _no_worse(first: Array, second: Array) -> bool:
    return bool(
        (first[0] <= second[0])
        & (first[1] <= second[1])
        & (first[2] <= second[2])
        & (first[3] <= second[3])
        & (first[4] <= second[4])
        & (first[5] <= second[5])
        and (first[6] <= second[6]) & (first[7] <= second[7])
    )


@inline
def _covers(first: Array, second: Array) -> bool:
    return _no_worse(first, second) and (first[TIE] <= second[TIE] or not _no_worse(second, first))


@routine
def _find_cover(keys: Array, begin: int, end: int, key: Array) -> int:
    for plan in range(begin, end):
        if _covers(keys[plan], key):
            return plan
    return -1


@inline
def _copy(source: Array, target: Array) -> None:
    for column in range(len(source)):
        target[column] = source[column]


@inline
def _drop(front: Front, plan: int) -> None:
    last = front.size[0] = front.size[0] - 1
    _copy(front.keys[last], front.keys[plan])
    _copy(front.values[last], front.values[plan])
    front.storage[plan], front.storage[last] = front.storage[last], front.storage[plan]


@routine
def _admit(front: Front, first_rival: int, key: Array, values: Values) -> int:
    """Drop the plans that the new one covers. Returns the storage row for its encoding, or -1 if full."""
    for plan in range(front.size[0] - 1, first_rival - 1, -1):
        if _no_worse(key, front.keys[plan]):
            _drop(front, plan)
    size = front.size[0]
    if size == len(front.storage):
        return -1
    _copy(key, front.keys[size])
    for objective in range(MEASURE_COUNT):
        front.values[size, objective] = values[objective]
    front.size[0] = size + 1
    return int(front.storage[size])


@routine
def _is_new(dominance: DominanceFilter, key: Array) -> bool:
    recent = dominance.recent
    row = _find_cover(recent, 1, len(recent), key)
    if row > 1:
        for column in range(TIE + 1):
            recent[row, column], recent[row // 2, column] = recent[row // 2, column], recent[row, column]
    if row >= 0:
        return False
    keys = dominance.finds.keys
    plan = _find_cover(keys, 0, dominance.finds.size[0], key)
    if plan < 0:
        keys = dominance.known
        plan = _find_cover(keys, 0, dominance.known_size[0], key)
    if plan >= 0:
        for row in range(len(recent) - 1, 1, -1):
            _copy(recent[row - 1], recent[row])
        _copy(keys[plan], recent[1])
    return plan < 0


@kernel
def offer(dominance: DominanceFilter, schedule: ScheduleState, values: Values) -> bool:
    """Add the plan in the schedule to the finds, unless a known plan is as good. True if it was added."""
    key = dominance.recent[0]
    _write_key(dominance.blend, values, key)
    if not _is_new(dominance, key):
        return False
    storage = _admit(dominance.finds, 0, key, values)
    if storage >= 0:
        store_encoding(schedule, dominance.finds.encodings[storage])
    return storage >= 0


@kernel
def mark_beaten(dominance: DominanceFilter) -> None:
    """Flag the known plans that the finds cover. Threads do this side by side, before they merge."""
    for plan in range(dominance.known_size[0]):
        dominance.beaten[plan] = False
        for find in range(dominance.finds.size[0]):
            dominance.beaten[plan] |= _no_worse(dominance.finds.keys[find], dominance.known[plan])


@kernel
def drop_flagged(front: Front, flags: Array) -> None:
    """Take plans out of the front."""
    for plan in range(front.size[0] - 1, -1, -1):
        if flags[plan]:
            _drop(front, plan)


@kernel
def absorb(front: Front, first_rival: int, blend: Array, batch: Front, begin: int, key: Array) -> int:
    """Add the batch's plans from `begin` on, comparing them with the front's from `first_rival` on.

    Returns how far it got before the front was full.
    """
    for plan in range(begin, batch.size[0]):
        row = batch.values[plan]
        values = (row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7])
        _write_key(blend, values, key)
        if _find_cover(front.keys, first_rival, front.size[0], key) >= 0:
            continue
        storage = _admit(front, first_rival, key, values)
        if storage < 0:
            return plan
        for part in range(front.encodings.shape[1]):
            _copy(batch.encodings[batch.storage[plan], part], front.encodings[storage, part])
    return int(batch.size[0])


@kernel
def spread_out(points: Array, chosen: Array, already: int, nearest: Array) -> None:
    """Fill `chosen` after its first `already` places, each time with the point farthest from all so far.

    A negative `nearest` on entry rules a point out; give the others infinity.
    """
    farthest = 0
    for place in range(len(chosen)):
        if place >= already:
            chosen[place] = farthest
        latest = chosen[place]
        nearest[latest] = -1.0
        for point in range(len(points)):
            distance = 0.0
            for axis in range(points.shape[1]):
                distance += (points[point, axis] - points[latest, axis]) ** 2
            nearest[point] = min(nearest[point], distance)
            if point == 0 or nearest[point] > nearest[farthest]:
                farthest = point
