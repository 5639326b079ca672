"""The hybrid's generations: threads search side by side, then pool what they found."""

import math
from itertools import chain, islice, takewhile

from solver.search.carry_over import carried_encodings, in_old_order, places_in
from solver.search.context import SearchContext
from solver.search.hybrid.local_search import LocalSearch
from solver.search.hybrid.parameters import GENERATION
from solver.search.hybrid.portfolio import effort_shares
from solver.search.hybrid.weight_sampler import WeightSampler
from solver.search.hybrid.worker import SharedState, Worker
from solver.search.kernels.archive.dominance import mark_beaten
from solver.search.rules import RuleFactory


class Hybrid:
    """The default algorithm. Threads share nothing that changes during a generation, so a run repeats."""

    fills_gaps = False

    def __init__(self, context: SearchContext) -> None:
        self.context, rule = context, context.stop_rule
        budget = (
            rule.time_limit * GENERATION.effort_per_second
            if rule.generations is None
            else rule.generations * GENERATION.effort
        )
        rules = RuleFactory(context.flat.arrays, context.bounds)
        self.shared = SharedState(context, WeightSampler(context), rules, budget, budget)
        self.workers = [
            Worker(self.shared, LocalSearch(context, rng), effort_shares(context, budget), number)
            for number, rng in enumerate(context.rng.spawn(context.threads))
        ]
        self.spent = 0.0

    def begin(self) -> None:
        """Plans from the warm start and from dispatching rules."""
        context, rules = self.context, self.shared.rules

        def open_with(number: int) -> None:
            search, blends = self.workers[number].search, rules.openings[number :: context.threads]
            earlier = carried_encodings(context.warm_start[number :: context.threads], search.builder)
            if context.stop_rule.generations is None:
                in_time = takewhile(
                    lambda _: context.stop_rule.fraction(0) < GENERATION.warm_start_share, earlier
                )
                earlier = chain(islice(earlier, 1), in_time)  # the best one, however long it took
            by_rule = (search.builder.follow_rule(rules.rule(blend)) for blend in blends)
            unmoved = (
                [in_old_order(places_in(context.baseline, search.builder), search.builder)]
                if context.baseline and not number
                else []
            )
            for encoding in chain(unmoved, earlier, by_rule):
                search.submit(encoding)
                if context.stop_rule.interrupts():
                    break

        context.on_threads(open_with, range(context.threads))
        self._pool_finds()

    def advance(self) -> None:
        """A counted generation is a fixed effort; a timed one ends for all threads at the same moment."""
        rule, shared = self.context.stop_rule, self.shared
        is_timed = rule.generations is None
        shortest, longest = GENERATION.seconds
        length = min(max(rule.seconds * GENERATION.share_of_elapsed, shortest), longest)
        ends_at = rule.seconds + length if is_timed else math.inf

        def work(worker: Worker) -> int:
            spent = 0
            while not rule.interrupts() and (
                rule.seconds < ends_at if is_timed else spent < GENERATION.effort
            ):
                spent += next(worker.slices)
            mark_beaten(worker.search.dominance)
            return spent

        self.spent += sum(self.context.on_threads(work, self.workers)) / len(self.workers)
        if is_timed:
            shared.budget = self.spent / rule.seconds * rule.time_limit
        shared.left = max(shared.budget - self.spent, 0.0)
        self._pool_finds()

    def _pool_finds(self) -> None:
        shared = self.shared
        self.context.archive.take([worker.search.dominance for worker in self.workers])
        for worker in self.workers:
            for elite, member in worker.new_members:
                elite.admit(member, 1 - shared.left / max(shared.budget, 1))
            worker.new_members.clear()
        shared.sampler.measure_front()
