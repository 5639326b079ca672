"""The hybrid's generations: threads search side by side, then pool what they found."""

import math
from collections.abc import Iterator

from solver.model.plan import Plan
from solver.search.brief import Brief
from solver.search.carry_over import carried_layouts
from solver.search.drafting import Drafter
from solver.search.floor import flatten
from solver.search.hybrid.aiming import Compass
from solver.search.hybrid.elite import Elite
from solver.search.hybrid.knobs import K
from solver.search.hybrid.rules import OPENING_RECIPES, RuleBook
from solver.search.hybrid.scout import Campaign, Scout
from solver.search.hybrid.workbench import Workbench
from solver.search.kernels.records import Array

GENERATION_EFFORT = 10_000_000  # for each thread, when generations are counted
EFFORT_PER_SECOND = 150_000_000  # a first guess, until it has been measured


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
        self.campaign = Campaign(brief, Compass(brief), book, Elite(K.get("pop", 12)), budget, budget)
        self.scouts = [
            Scout(self.campaign, Workbench(brief, rng), number)
            for number, rng in enumerate(brief.rng.spawn(brief.threads))
        ]
        self.tasks = [scout.search() for scout in self.scouts]
        self.spent = 0.0

    def begin(self) -> None:
        """Plans from the warm start and from dispatching rules."""
        bench, book = self.scouts[0].bench, self.campaign.book
        bench.submit(bench.drafter.follow_rule(book.rule(OPENING_RECIPES[0])))
        earlier = carried_layouts(self.brief.warm_start, bench.drafter)
        by_rule = (bench.drafter.follow_rule(book.rule(recipe)) for recipe in OPENING_RECIPES[1:])
        for layouts in (earlier, by_rule):
            for layout in layouts:
                bench.submit(layout)
                self.brief.archive.take(bench.sieve.finds)
                if self.brief.stop_rule.interrupts():
                    break
        self.campaign.compass.survey()

    def advance(self) -> None:
        """A counted generation is a fixed effort; a timed one ends for all threads at the same moment."""
        rule, campaign = self.brief.stop_rule, self.campaign
        is_timed = rule.generations is None
        ends_at = rule.seconds + min(max(rule.seconds / 10, 0.02), 0.1) if is_timed else math.inf

        def work(task: Iterator[int]) -> int:
            spent = 0
            while not rule.interrupts() and (
                rule.seconds < ends_at if is_timed else spent < GENERATION_EFFORT
            ):
                spent += next(task)
            return spent

        self.spent += sum(self.brief.on_threads(work, self.tasks)) / len(self.tasks)
        if is_timed:
            campaign.budget = self.spent / rule.seconds * rule.time_limit
        campaign.left = max(campaign.budget - self.spent, 0.0)
        for scout in self.scouts:
            self.brief.archive.take(scout.bench.sieve.finds)
            while scout.recruits:
                campaign.elite.admit(scout.recruits.pop(0), 1 - campaign.left / max(campaign.budget, 1))
        campaign.compass.survey()
