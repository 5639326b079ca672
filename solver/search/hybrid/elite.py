"""A small, varied population for the hunt for the least makespan."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.records import CHOICE, ORDER, Array


class Member(NamedTuple):
    """`before` is each operation's predecessor on its machine."""

    verdict: float
    layout: Array
    before: Array


def distance(first: Member, second: Member) -> int:
    """Differences of machine, plus differences of predecessor."""
    moved = np.count_nonzero(first.layout[CHOICE] != second.layout[CHOICE])
    return int(moved + np.count_nonzero(first.before != second.before))


class Elite:
    """Members must keep a distance that shrinks as time runs out (Constantino and Segura 2022)."""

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
        least_gap = 2 + 0.4 * self._first_distance * (1 - fraction_done)
        rivals = [place for place, gap in enumerate(gaps) if gap < least_gap] or range(self.size)
        verdicts = [self.members[place].verdict for place in rivals]
        if newcomer.verdict <= (min(verdicts) if min(gaps) < least_gap else max(verdicts)):
            self.members[rivals[int(np.argmax(verdicts))]] = newcomer

    def child(self, rng: np.random.Generator) -> Array:
        """A layout on the way from one member to another."""
        first, second = rng.choice(len(self.members), 2, replace=False)
        return between(self.members[first].layout, self.members[second].layout, rng)


def between(first: Array, second: Array, rng: np.random.Generator) -> Array:
    """Averaging positions keeps every precedence on which the two agree, the jobs' own included."""
    size, share = first.shape[1], rng.uniform(0.3, 0.7)
    position = np.zeros(size)
    position[first[ORDER]] = share * np.arange(size)
    position[second[ORDER]] += (1 - share) * np.arange(size)
    choices = np.where(rng.random(size) < share, first[CHOICE], second[CHOICE])
    return np.array([np.argsort(position, kind="stable"), choices], np.int32)
