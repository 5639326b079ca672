"""The loop over generations, and the result made from the archive."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from solver.decision.ranking import Ranking
from solver.decision.scoring import ScaleName
from solver.model.baseline import MoveCounter, Schedule
from solver.model.checks.verify import require_all_valid
from solver.model.objectives import Objectives, objectives_from_seconds
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.model.shop import Shop
from solver.search.archive import Archive
from solver.search.arrays.flat_shop import flatten
from solver.search.bounds import lower_bounds
from solver.search.budget import StopRule
from solver.search.context import Algorithm, SearchContext
from solver.search.freezing import frozen_shop
from solver.search.goal import Goal
from solver.search.hybrid.algorithm import Hybrid
from solver.search.kernels.schedule.records import LATE_JOBS, UNITS, Array
from solver.search.nsga2.algorithm import Nsga2
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.plan_builder import PlanBuilder
from solver.search.result import Ending, Result, SearchReport, scale_of
from solver.search.thinning import thin
from solver.search.yardsticks import seconds_per_unit, shop_scale, shown_yardsticks

# A search is still improving if the first plan's loss fell by so much in this last share of it.
CLEAR_GAIN, LAST_STRETCH = 0.004, 0.3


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
    baseline: Schedule | None,
    freeze: float,
) -> Result:
    """`solve` with its arguments checked. The algorithm is the hybrid unless `nsga2` is given."""
    flat = flatten(frozen_shop(shop, baseline, freeze) if baseline and freeze else shop)
    flat = flat.against(baseline) if baseline else flat
    starts: Sequence[Plan | Schedule] = [baseline, *warm_start] if baseline else warm_start
    bounds = lower_bounds(flat.shop)
    archive = Archive(goal, len(flat.free), bounds.values, UNITS if nsga2 else flat.arrays.encoding_rows)
    with ThreadPoolExecutor(max(threads - 1, 1), "shopfront-search") as pool:
        context = SearchContext(
            flat,
            goal,
            bounds,
            archive,
            stop_rule,
            starts,
            np.random.default_rng(seed),
            threads,
            pool,
            baseline,
        )
        try:
            search = _Search(shop, context, Nsga2(context, nsga2) if nsga2 else Hybrid(context))
            ending = search.run(on_progress)
            return search.result(max_plans, ending)
        finally:
            stop_rule.abandon()


class _Search:
    """One run of an algorithm, from its first plans to its result."""

    def __init__(self, shop: Shop, context: SearchContext, algorithm: Algorithm) -> None:
        """The context's shop is `shop` with any frozen work pinned."""
        self.shop, self.context, self.algorithm = shop, context, algorithm
        self.counter = MoveCounter(shop, context.baseline) if context.baseline else None
        self.generation = 0
        self._loss_before_the_end = np.inf

    def run(self, on_progress: Callable[[SearchReport], None] | None) -> Ending:
        self.algorithm.begin()
        while True:
            ending = self._ending()
            if self.context.stop_rule.fraction(self.generation) <= 1 - LAST_STRETCH:
                self._loss_before_the_end = self._top_loss()
            if on_progress:
                on_progress(self._report(finished=ending is not None))
            if ending:
                return ending
            self.algorithm.advance()
            self.generation += 1

    def result(self, max_plans: int, ending: Ending) -> Result:
        shop, archive, goal = self.shop, self.context.archive, self.context.goal
        seconds, kept = self.context.stop_rule.seconds, thin(archive.values, goal, max_plans)
        kept = kept[np.lexsort(archive.values[kept].T[::-1])]  # so that ties do not follow the archive
        builder = PlanBuilder(self.context.flat)
        plans = builder.plans(map(archive.encoding, kept), into_gaps=self.algorithm.fills_gaps)
        if builder.shop is not shop:
            plans = [replace(plan, shop=shop) for plan in plans]
            require_all_valid(plans)
        moved = [len(self.counter.moved(plan)) for plan in plans] if self.counter else []
        scale_name: ScaleName = "shop" if goal.shop_scale else "range"
        bounds = self._in_units(lower_bounds(shop).values)
        result = Result(
            (),
            (),
            goal.objectives,
            bounds,
            self.generation,
            seconds,
            ending,
            scale_name,
            shown_yardsticks(shop),
        )
        values = value_rows(plans, moved)
        ranking = Ranking(
            values, scale_of(result, scale_name, values), goal.weights, goal.limits / seconds_per_unit(shop)
        )
        return replace(
            result,
            plans=tuple(plans[place] for place in ranking.order),
            scores=tuple(ranking.scores[ranking.order].tolist()),
            still_improving=ending in ("time", "generations")
            and self._loss_before_the_end - self._top_loss() > CLEAR_GAIN,
            within_limits=bool(ranking.within.any()),
            moved=tuple(moved[place] for place in ranking.order) if moved else (),
        )

    def _top_loss(self) -> float:
        goal, values = self.context.goal, self.context.archive.values
        return float(values[goal.top(values)] @ (goal.weights / shop_scale(self.shop).yardstick))

    def _ending(self) -> Ending | None:
        archive, bounds = self.context.archive, self.context.bounds.values
        # A plan that meets every bound dominates all others, so it stands alone.
        if len(archive) == 1 and (archive.values[0] <= bounds + 1e-6)[self.context.goal.in_play].all():
            return "optimal"
        return self.context.stop_rule.ending(self.generation) if archive.tasks else "optimal"

    def _report(self, finished: bool) -> SearchReport:
        archive, stop_rule = self.context.archive, self.context.stop_rule
        top = archive.values[self.context.goal.top(archive.values)]
        return SearchReport(
            self.generation,
            stop_rule.seconds,
            1.0 if finished else stop_rule.fraction(self.generation),
            len(archive),
            self._in_units(archive.values.min(axis=0)),
            self._in_units(lower_bounds(self.shop).values),
            partial(self.result, ending="stop"),
            self._in_units(top),
            int(top[LATE_JOBS]),
        )

    def _in_units(self, values: Array) -> Objectives:
        return objectives_from_seconds(values[:LATE_JOBS].tolist(), self.shop.unit_seconds)
