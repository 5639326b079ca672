"""The loop over generations, and the result made from the archive."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from solver.decision.limits import best_first
from solver.model.checks import require_possible
from solver.model.measure import value_rows
from solver.model.objectives import Objectives, objectives_from_seconds
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.search.archive import Archive
from solver.search.bounds import lower_bounds
from solver.search.brief import Algorithm, Brief
from solver.search.drafting import Drafter
from solver.search.floor import flatten
from solver.search.goal import Goal
from solver.search.hybrid.search import Hybrid
from solver.search.kernels.records import LATE_JOBS, Array
from solver.search.nsga2 import Nsga2
from solver.search.parameters import Nsga2Parameters
from solver.search.rehearsal import rehearse
from solver.search.result import Ending, Result, SearchReport, scale_of
from solver.search.stop_rule import StopRule
from solver.search.thinning import thin
from solver.search.yardsticks import shown_yardsticks


def run_search(
    shop: Shop,
    goal: Goal,
    stop_rule: StopRule,
    *,
    nsga2: Nsga2Parameters | None,
    seed: int,
    threads: int,
    max_plans: int,
    warm_start: Sequence[Plan],
    on_progress: Callable[[SearchReport], None] | None,
) -> Result:
    """`solve` with its arguments checked. The algorithm is the hybrid unless `nsga2` is given."""
    require_possible(shop)
    with stop_rule.paused():
        rehearse("nsga2" if nsga2 else "hybrid")
    bounds = lower_bounds(shop)
    archive = Archive(goal, len(flatten(shop).free), bounds.values)
    with ThreadPoolExecutor(max(threads - 1, 1), "shopfront-search") as pool:
        brief = Brief(
            shop, goal, bounds, archive, stop_rule, warm_start, np.random.default_rng(seed), threads, pool
        )
        try:
            search = _Search(brief, Nsga2(brief, nsga2) if nsga2 else Hybrid(brief))
            ending = search.run(on_progress)
            return search.result(max_plans, ending)
        finally:
            stop_rule.abandon()


class _Search:
    def __init__(self, brief: Brief, algorithm: Algorithm) -> None:
        self.brief, self.algorithm = brief, algorithm
        self.generation = 0

    def run(self, on_progress: Callable[[SearchReport], None] | None) -> Ending:
        self.algorithm.begin()
        while True:
            ending = self._ending()
            if on_progress:
                on_progress(self._report(finished=ending is not None))
            if ending:
                return ending
            self.algorithm.advance()
            self.generation += 1

    def result(self, max_plans: int, ending: Ending) -> Result:
        shop, archive, goal = self.brief.shop, self.brief.archive, self.brief.goal
        seconds, kept = self.brief.stop_rule.seconds, thin(archive.values, goal, max_plans)
        kept = kept[np.lexsort(archive.values[kept].T[::-1])]  # so that ties do not follow the archive
        kept = kept[goal.best_first(archive.values[kept])]
        plans = Drafter(shop).plans(map(archive.layout, kept), into_gaps=self.algorithm.fills_gaps)
        values, allowed = value_rows(plans), goal.allows(archive.values[kept])
        result = Result(
            (),
            (),
            goal.objectives,
            self._in_units(self.brief.bounds.values),
            self.generation,
            seconds,
            ending,
            "shop" if goal.shop_scale else "range",
            shown_yardsticks(shop),
            bool(allowed[0]),
        )
        scores = scale_of(result, result.scale, values).scores(values, goal.weights)
        # The scores of the rounded values could order two near ties the other way.
        order = best_first(scores, np.cumsum(~allowed))
        return replace(
            result, plans=tuple(plans[place] for place in order), scores=tuple(scores[order].tolist())
        )

    def _ending(self) -> Ending | None:
        archive, bounds = self.brief.archive, self.brief.bounds.values
        # A plan that meets every bound dominates all others, so it stands alone.
        if len(archive) == 1 and (archive.values[0] <= bounds + 1e-6)[self.brief.goal.in_play].all():
            return "optimal"
        return self.brief.stop_rule.ending(self.generation) if archive.operations else "optimal"

    def _report(self, finished: bool) -> SearchReport:
        archive, stop_rule = self.brief.archive, self.brief.stop_rule
        top = archive.values[self.brief.goal.top(archive.values)]
        return SearchReport(
            self.generation,
            stop_rule.seconds,
            1.0 if finished else stop_rule.fraction(self.generation),
            len(archive),
            self._in_units(archive.values.min(axis=0)),
            self._in_units(self.brief.bounds.values),
            partial(self.result, ending="stop"),
            self._in_units(top),
            int(top[LATE_JOBS]),
        )

    def _in_units(self, values: Array) -> Objectives:
        return objectives_from_seconds(values[:LATE_JOBS].tolist(), self.brief.shop.unit_seconds)
