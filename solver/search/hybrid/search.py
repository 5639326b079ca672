"""The hybrid's generations: threads search side by side, then pool what they found."""

import math
from itertools import chain, takewhile

from solver.search.brief import Brief
from solver.search.carry_over import carried_layouts
from solver.search.floor import flatten
from solver.search.hybrid.aiming import Compass
from solver.search.hybrid.elite import Elite
from solver.search.hybrid.scout import Campaign, Scout
from solver.search.hybrid.workbench import Workbench
from solver.search.kernels.front import mark_beaten
from solver.search.rules import OPENING_RECIPES, RuleBook

GENERATION_EFFORT = 10_000_000  # for each thread, when generations are counted
EFFORT_PER_SECOND = 100_000_000  # a first guess, until it has been measured
ELITE_SIZE = 12
WARM_START_SHARE = 0.3  # of the time limit; the best plans come first


class Hybrid:
    """Threads share nothing that changes during a generation, which is what makes a run repeat."""

    fills_gaps = False

    def __init__(self, brief: Brief) -> None:
        self.brief, rule = brief, brief.stop_rule
        budget = (
            rule.time_limit * EFFORT_PER_SECOND
            if rule.generations is None
            else rule.generations * GENERATION_EFFORT
        )
        book = RuleBook(flatten(brief.shop).floor, brief.bounds)
        self.campaign = Campaign(brief, Compass(brief), book, Elite(ELITE_SIZE), budget, budget)
        self.scouts = [
            Scout(self.campaign, Workbench(brief, rng), number)
            for number, rng in enumerate(brief.rng.spawn(brief.threads))
        ]
        self.spent = 0.0

    def begin(self) -> None:
        """Plans from the warm start and from dispatching rules."""
        brief, book = self.brief, self.campaign.book

        def open_with(number: int) -> None:
            bench, recipes = self.scouts[number].bench, OPENING_RECIPES[number :: brief.threads]
            earlier = carried_layouts(brief.warm_start[number :: brief.threads], bench.drafter)
            if brief.stop_rule.generations is None:
                earlier = takewhile(lambda _: brief.stop_rule.fraction(0) < WARM_START_SHARE, earlier)
            by_rule = (bench.drafter.follow_rule(book.rule(recipe)) for recipe in recipes)
            for layout in chain(earlier, by_rule):
                bench.submit(layout)
                if brief.stop_rule.interrupts():
                    break

        brief.on_threads(open_with, range(brief.threads))
        self._pool_finds()

    def advance(self) -> None:
        """A counted generation is a fixed effort; a timed one ends for all threads at the same moment."""
        rule, campaign = self.brief.stop_rule, self.campaign
        is_timed = rule.generations is None
        ends_at = rule.seconds + min(max(rule.seconds / 10, 0.02), 0.1) if is_timed else math.inf

        def work(scout: Scout) -> int:
            spent = 0
            while not rule.interrupts() and (
                rule.seconds < ends_at if is_timed else spent < GENERATION_EFFORT
            ):
                spent += next(scout.slices)
            mark_beaten(scout.bench.sieve)
            return spent

        self.spent += sum(self.brief.on_threads(work, self.scouts)) / len(self.scouts)
        if is_timed:
            campaign.budget = self.spent / rule.seconds * rule.time_limit
        campaign.left = max(campaign.budget - self.spent, 0.0)
        self._pool_finds()

    def _pool_finds(self) -> None:
        campaign = self.campaign
        self.brief.archive.take([scout.bench.sieve for scout in self.scouts])
        for scout in self.scouts:
            for recruit in scout.recruits:
                campaign.elite.admit(recruit, 1 - campaign.left / max(campaign.budget, 1))
            scout.recruits.clear()
        campaign.compass.survey()
