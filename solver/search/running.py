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
from solver.search.arrays import flatten
from solver.search.bounds import lower_bounds
from solver.search.context import Algorithm, SearchContext
from solver.search.goal import Goal
from solver.search.hybrid.algorithm import Hybrid
from solver.search.kernels.schedule.records import LATE_JOBS, Array
from solver.search.nsga2.algorithm import Nsga2
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.plan_builder import PlanBuilder
from solver.search.result import Ending, Result, SearchReport, scale_of
from solver.search.stop_rule import StopRule
from solver.search.thinning import thin
from solver.search.warm_up import compile_kernels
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
        compile_kernels("nsga2" if nsga2 else "hybrid")
    bounds = lower_bounds(shop)
    archive = Archive(goal, len(flatten(shop).free), bounds.values)
    with ThreadPoolExecutor(max(threads - 1, 1), "shopfront-search") as pool:
        context = SearchContext(
            shop, goal, bounds, archive, stop_rule, warm_start, np.random.default_rng(seed), threads, pool
        )
        try:
            search = _Search(context, Nsga2(context, nsga2) if nsga2 else Hybrid(context))
            ending = search.run(on_progress)
            return search.result(max_plans, ending)
        finally:
            stop_rule.abandon()


class _Search:
    """One run of an algorithm, from its first plans to its result."""

    def __init__(self, context: SearchContext, algorithm: Algorithm) -> None:
        self.context, self.algorithm = context, algorithm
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
        shop, archive, goal = self.context.shop, self.context.archive, self.context.goal
        seconds, kept = self.context.stop_rule.seconds, thin(archive.values, goal, max_plans)
        kept = kept[np.lexsort(archive.values[kept].T[::-1])]  # so that ties do not follow the archive
        kept = kept[goal.best_first(archive.values[kept])]
        plans = PlanBuilder(shop).plans(map(archive.encoding, kept), into_gaps=self.algorithm.fills_gaps)
        values, allowed = value_rows(plans), goal.allows(archive.values[kept])
        result = Result(
            (),
            (),
            goal.objectives,
            self._in_units(self.context.bounds.values),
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
        archive, bounds = self.context.archive, self.context.bounds.values
        # A plan that meets every bound dominates all others, so it stands alone.
        if len(archive) == 1 and (archive.values[0] <= bounds + 1e-6)[self.context.goal.in_play].all():
            return "optimal"
        return self.context.stop_rule.ending(self.generation) if archive.operations else "optimal"

    def _report(self, finished: bool) -> SearchReport:
        archive, stop_rule = self.context.archive, self.context.stop_rule
        top = archive.values[self.context.goal.top(archive.values)]
        return SearchReport(
            self.generation,
            stop_rule.seconds,
            1.0 if finished else stop_rule.fraction(self.generation),
            len(archive),
            self._in_units(archive.values.min(axis=0)),
            self._in_units(self.context.bounds.values),
            partial(self.result, ending="stop"),
            self._in_units(top),
            int(top[LATE_JOBS]),
        )

    def _in_units(self, values: Array) -> Objectives:
        return objectives_from_seconds(values[:LATE_JOBS].tolist(), self.context.shop.unit_seconds)
