"""A small, varied population for the search for the least of one value."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.schedule.records import CHOICE, Array

LEAST_GAP = 2  # between members, at the end
FIRST_GAP = 0.4  # more at the start, as a share of the first members' distance


class Member(NamedTuple):
    """A schedule in the elite. `before` is each task's predecessor on its machine."""

    value: tuple[float, ...]  # compared in order, so later figures break ties
    encoding: Array
    before: Array
    starts: Array
    done: Array  # for each job


def distance(first: Member, second: Member) -> int:
    """Differences of machine, plus differences of predecessor."""
    moved = np.count_nonzero(first.encoding[CHOICE] != second.encoding[CHOICE])
    return int(moved + np.count_nonzero(first.before != second.before))


class Elite:
    """A population whose members keep a distance that shrinks with time (Constantino and Segura 2022)."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.members: list[Member] = []
        self._first_distance = 0.0

    @property
    def is_full(self) -> bool:
        """Until then, newcomers are built from rules rather than bred."""
        return len(self.members) >= self.size

    def admit(self, newcomer: Member, fraction_done: float) -> None:
        """The newcomer competes with those close to it or, if there are none, with the worst."""
        gaps = [distance(newcomer, member) for member in self.members]
        if not self.is_full:
            self._first_distance = float(np.mean(gaps)) if gaps else 0.0
            self.members.append(newcomer)
            return
        least_gap = LEAST_GAP + FIRST_GAP * self._first_distance * (1 - fraction_done)
        rivals = [place for place, gap in enumerate(gaps) if gap < least_gap] or range(self.size)
        values = [self.members[place].value for place in rivals]
        if newcomer.value <= (min(values) if min(gaps) < least_gap else max(values)):
            self.members[rivals[values.index(max(values))]] = newcomer

    def parents(self, rng: np.random.Generator) -> tuple[Member, Member]:
        """Any two members."""
        first, second = rng.choice(len(self.members), 2, replace=False)
        return self.members[first], self.members[second]
