"""One thread of the hybrid, and the steps from which its strategies are built."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from solver.search.context import SearchContext
from solver.search.hybrid.elite import Elite, Member
from solver.search.hybrid.local_search import LocalSearch, Work
from solver.search.hybrid.parameters import (
    ANNEALING,
    LEAST_EFFORT,
    MOST_OF_REST,
    RULE_TUNING,
    SMALL_SHOP,
    Span,
)
from solver.search.hybrid.weight_sampler import WeightSampler
from solver.search.kernels.moves.scalarisation import best_for
from solver.search.kernels.schedule.records import Array
from solver.search.rules import RuleFactory, log_uniform


class Strategy(Protocol):
    """One way to choose a target and search for it. It must be hashable, and keep no state."""

    def run(self, worker: "Worker") -> Work[None]:
        """Search once, yielding the effort of each short slice."""


@dataclass
class SharedState:
    """What all threads read. `budget` is a thread's effort for the whole search; `left` is what remains."""

    context: SearchContext
    sampler: WeightSampler
    rules: RuleFactory
    budget: float
    left: float
    elites: dict[Strategy, Elite] = field(default_factory=dict)

    def elite_of(self, strategy: Strategy, size: int) -> Elite:
        """Each strategy that breeds has its own, which is empty at first."""
        return self.elites.setdefault(strategy, Elite(size))


class Worker:
    """One thread's search. `slices` goes on for ever, with the strategy that is furthest behind its share."""

    def __init__(
        self, shared: SharedState, search: LocalSearch, shares: Mapping[Strategy, float], number: int
    ) -> None:
        self.shared, self.search, self.rng = shared, search, search.rng
        self.sampler, self.archive = shared.sampler, shared.context.archive
        self.new_members: list[tuple[Elite, Member]] = []  # to admit when the generation ends
        self.turn = number  # for strategies that take the objectives in turn
        self._finished: set[Strategy] = set()
        self.slices = self._run(shares)

    def _run(self, shares: Mapping[Strategy, float]) -> Iterator[int]:
        spent = dict.fromkeys(shares, 0)
        while True:
            strategy = min(shares, key=lambda strategy: spent[strategy] / shares[strategy])
            for effort in strategy.run(self):
                spent[strategy] += effort
                yield effort
            self._finished.add(strategy)

    def has_run(self, strategy: Strategy) -> bool:
        """Whether this thread has been through the strategy before."""
        return strategy in self._finished

    def propose(self, elite: Elite, value: tuple[float, ...], encoding: Array) -> None:
        """Put a schedule forward for the elite."""
        starts, steps = self.search.builder.starts_in_order(encoding), self.search.schedule.steps
        done = steps["done"][self.search.arrays.jobs["last"]]
        self.new_members.append((elite, Member(value, encoding, steps["before"].copy(), starts, done)))

    def effort(self, wanted: float, most_share: float) -> int:
        """As much as wanted, but no more than this share of the whole, and over before the search is."""
        shared = self.shared
        return int(max(min(wanted, most_share * shared.budget, MOST_OF_REST * shared.left), LEAST_EFFORT))

    def known_start(self, scalarisation: Array) -> Array:
        """The archive's best encoding for the scalarisation."""
        return self.archive.encoding(best_for(scalarisation, self.archive.values)).copy()

    def best_start(self, scalarisation: Array, afresh: bool, rule_effort: float = 1) -> Work[Array]:
        """Early on in a larger shop, a tuned dispatching rule often beats every plan known."""
        search, is_early = self.search, self.shared.left > RULE_TUNING.while_left * self.shared.budget
        if search.size < SMALL_SHOP or not (is_early or afresh):
            return self.known_start(scalarisation)
        affordable = self.effort(np.inf, RULE_TUNING.most_share * rule_effort) // search.dispatch_effort
        tries = min(int(RULE_TUNING.most_tries * rule_effort), affordable)
        ruled = yield from search.tune_rule(
            self.shared.rules, self.shared.rules.openings[: tries + 1], scalarisation, tries
        )
        known = self.known_start(scalarisation)
        rivals = np.array([search.submit(known), search.submit(ruled)])
        return ruled if afresh or best_for(scalarisation, rivals) else known

    def anneal(self, scalarisation: Array, length: float = 1.0, afresh: bool = False) -> Work[None]:
        """One run of simulated annealing from the best start."""
        yield from self.anneal_from(
            (yield from self.best_start(scalarisation, afresh)), scalarisation, length
        )

    def anneal_from(
        self,
        encoding: Array,
        scalarisation: Array,
        length: float,
        warmth: Span = ANNEALING.warmth,
        cooling: float = ANNEALING.cooling,
    ) -> Work[None]:
        """One run of `length` times the usual effort."""
        size, given = self.search.size, ANNEALING
        wanted = length * (size + given.size_offset) ** 2 * log_uniform(self.rng, *given.effort_per_pair)
        effort = self.effort(wanted, given.most_share * length)
        warmest = given.warmest * min(1, given.warmest_size / size) ** given.size_exponent
        temperature = warmest * self.sampler.unit(scalarisation) * log_uniform(self.rng, *warmth)
        yield from self.search.anneal(encoding, scalarisation, temperature, effort, cooling)
