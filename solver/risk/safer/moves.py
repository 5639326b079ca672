"""Ways to end one task's wait behind another."""

import numpy as np

from solver.risk.safer.parameters import SAFER
from solver.search.kernels.schedule.records import BEST_FIT, CHOICE, ORDER, UNITS, Array
from solver.search.plan_builder import PlanBuilder


class Moves:
    """Changed copies of encodings. Each method gives None where its move cannot be made."""

    def __init__(self, builder: PlanBuilder, rng: np.random.Generator) -> None:
        self._builder, self._rng = builder, rng
        self._tasks = builder.arrays.tasks

    def propose(self, encoding: Array, waiting: int, ahead: int) -> Array | None:
        """Swap the two, or give either another machine or crew."""
        if self._rng.random() < SAFER.mode_share:
            return self._other_mode(encoding, waiting if self._rng.random() < 0.5 else ahead)
        return self._swapped(encoding, waiting, ahead)

    def _other_mode(self, encoding: Array, task: int) -> Array | None:
        details, place = self._tasks[task], _places(encoding)
        mode = self._rng.integers(details["first_mode"], details["mode_end"])
        if mode == encoding[CHOICE, task]:
            return None
        before = details["job_before"]
        soonest = place[before] if before >= 0 else max(place[task] - SAFER.reach, -1)
        place[task] = self._rng.uniform(soonest, place[task] + 1)
        moved = self._in_order(encoding, place)
        moved[CHOICE, task], moved[UNITS:, task] = mode, BEST_FIT
        return moved

    def _swapped(self, encoding: Array, waiting: int, ahead: int) -> Array | None:
        """Whichever of the two can pass the other without disturbing the rest of its job does so."""
        place = _places(encoding)
        before, after = self._tasks["job_before"][waiting], self._tasks["job_after"][ahead]
        if place[ahead] > place[waiting] or before == ahead:
            return None
        if before >= 0 and place[before] > place[ahead] and (after < 0 or place[after] > place[waiting]):
            place[ahead] = place[waiting] + 0.5
        else:
            place[waiting] = place[ahead] - 0.5
        return self._in_order(encoding, place)

    def _in_order(self, encoding: Array, places: Array) -> Array:
        moved = encoding.copy()
        moved[ORDER] = self._builder.workable(np.argsort(places))
        return moved


def _places(encoding: Array) -> Array:
    places = np.empty(encoding.shape[1])
    places[encoding[ORDER]] = np.arange(len(places))
    return places
