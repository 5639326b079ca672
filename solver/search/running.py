"""The loop over generations, and the result made from the archive."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from solver.decision.ranking import Ranking
from solver.decision.scoring import as_rows
from solver.model.baseline import MoveCounter, Schedule
from solver.model.checks.verify import require_all_valid
from solver.model.objectives import EXPECTED, ON_PAPER, Objectives, objectives_from_seconds
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.model.shop import Shop
from solver.search.archive import Archive
from solver.search.arrays.flat_shop import flatten
from solver.search.bounds import lower_bounds
from solver.search.budget import StopRule
from solver.search.carry_over import carried_encodings
from solver.search.context import Algorithm, SearchContext
from solver.search.freezing import frozen_shop
from solver.search.goal import Goal
from solver.search.hybrid.algorithm import Hybrid
from solver.search.kernels.schedule.records import LATE_JOBS, TARDINESS, UNITS, Array
from solver.search.nsga2.algorithm import Nsga2
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.plan_builder import PlanBuilder
from solver.search.replayer import expected_lateness
from solver.search.result import Ending, Result, SearchReport, scale_of
from solver.search.thinning import thin, thin_for_replays
from solver.search.variation import machine_variations, with_variation
from solver.search.yardsticks import seconds_per_unit, shop_scale, shown_yardsticks

# A search is still improving if the first plan's loss fell by so much in this last share of it.
CLEAR_GAIN, LAST_STRETCH = 0.004, 0.3
# If times vary, the plans are replayed in this share of the time, which limits how many there can be.
REPLAY_SHARE, FEWEST_REPLAYED = 0.08, 8
SECONDS_A_PLAN, SECONDS_A_TASK = 0.004, 60e-6  # that its replays take, roughly
SECONDS_A_GENERATION = 0.1  # in place of the clock, so that a counted run repeats


@dataclass(frozen=True)
class SearchRequest:
    """`solve`'s arguments, checked. The algorithm is the hybrid unless `nsga2` is given.

    `freeze` is in seconds. There is no `variation` if all times are exact, or no order can be late.
    """

    shop: Shop
    goal: Goal
    nsga2: Nsga2Parameters | None
    seed: int
    threads: int
    max_plans: int
    warm_start: Sequence[Plan]
    baseline: Schedule | None
    freeze: float
    variation: float | None


def run_search(
    request: SearchRequest, stop_rule: StopRule, on_progress: Callable[[SearchReport], None] | None
) -> Result:
    """Search until the rule says stop."""
    if request.variation is not None:
        stop_rule.time_limit *= 1 - REPLAY_SHARE
    with ThreadPoolExecutor(max(request.threads - 1, 1), "shopfront-search") as pool:
        try:
            search = _Search(request, stop_rule, pool)
            return search.result(request.max_plans, search.run(on_progress))
        finally:
            stop_rule.abandon()


class _Search:
    """One run of an algorithm, from its first plans to its result."""

    def __init__(self, request: SearchRequest, stop_rule: StopRule, pool: ThreadPoolExecutor) -> None:
        """The context's shop has any frozen work pinned. If times vary, only the builder's are exact."""
        shop, goal, baseline = request.shop, request.goal, request.baseline
        flat = flatten(frozen_shop(shop, baseline, request.freeze) if baseline and request.freeze else shop)
        flat = flat.against(baseline) if baseline else flat
        self.request = request
        self.shop = shop
        self.builder = PlanBuilder(flat)
        bounds = lower_bounds(flat.shop)
        if request.variation is not None and goal.minds_lateness and len(flat.free):
            flat = with_variation(flat, machine_variations(shop, request.variation))
            goal = goal.with_variation(shop)
        archive = Archive(
            goal, len(flat.free), bounds.values, UNITS if request.nsga2 else flat.arrays.encoding_rows
        )
        starts: Sequence[Plan | Schedule] = (
            [baseline, *request.warm_start] if baseline else request.warm_start
        )
        rng = np.random.default_rng(request.seed)
        self.context = SearchContext(
            flat, goal, bounds, archive, stop_rule, starts, rng, request.threads, pool, baseline
        )
        self.algorithm: Algorithm = (
            Nsga2(self.context, request.nsga2) if request.nsga2 else Hybrid(self.context)
        )
        self.counter = MoveCounter(shop, baseline) if baseline else None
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
        shop = self.shop
        goal = self.request.goal
        variation = self.request.variation
        stop_rule = self.context.stop_rule
        seconds, plans = stop_rule.seconds, self._plans(max_plans)
        moved = [len(self.counter.moved(plan)) for plan in plans] if self.counter else []
        expected = [] if variation is None else self._expected(plans, variation)
        values = value_rows(plans, moved, *zip(*expected, strict=True))
        result = Result(
            (),
            (),
            goal.objectives,
            self._in_units(lower_bounds(shop).values),
            self.generation,
            seconds if variation is None else stop_rule.seconds,
            ending,
            "shop" if goal.shop_scale else "range",
            shown_yardsticks(shop, varied=variation is not None),
            variation=variation or 0.0,
        )
        kept = np.flatnonzero(_undominated(values, goal)) if expected else np.arange(len(plans))
        weights, limits = as_rows([goal.weights])[0], np.append(goal.limits, goal.expected_limits)
        ranking = Ranking(
            values[kept],
            scale_of(result, result.scale, values[kept]),
            weights,
            limits / seconds_per_unit(shop),
        )
        best_first = ranking.order[: max_plans or None]
        order = kept[best_first].tolist()
        return replace(
            result,
            plans=tuple(plans[place] for place in order),
            scores=tuple(ranking.scores[best_first].tolist()),
            still_improving=ending in ("time", "generations")
            and self._loss_before_the_end - self._top_loss() > CLEAR_GAIN,
            within_limits=bool(ranking.within.any()),
            moved=tuple(moved[place] for place in order) if moved else (),
            expected_late=tuple(values[order, ON_PAPER].tolist()) if expected else (),
            expected_tardiness=tuple(values[order, ON_PAPER + 1].tolist()) if expected else (),
        )

    def _plans(self, most: int) -> list[Plan]:
        """Verified, in the shop as it was given."""
        archive, request, earlier = self.context.archive, self.request, []
        if request.variation is None:
            kept = thin(archive.values, self.context.goal, most)
        else:
            kept = thin_for_replays(archive.values, self.context.goal, self._replays_affordable())
            # The search's estimates may pass over a plan that the replays liked before.
            earlier = list(carried_encodings(request.warm_start[:1], self.builder))
        kept = kept[np.lexsort(archive.values[kept].T[::-1])]  # so that ties do not follow the archive
        plans = self.builder.plans(
            [*map(archive.encoding, kept), *earlier], into_gaps=self.algorithm.fills_gaps
        )
        if self.builder.shop is not self.shop:
            plans = [replace(plan, shop=self.shop) for plan in plans]
            require_all_valid(plans)
        return plans

    def _replays_affordable(self) -> int:
        rule = self.context.stop_rule
        seconds = rule.seconds if rule.generations is None else self.generation * SECONDS_A_GENERATION
        each = SECONDS_A_PLAN + SECONDS_A_TASK * len(self.shop.operations) / self.request.threads
        return max(int(REPLAY_SHARE * seconds / each), FEWEST_REPLAYED)

    def _expected(self, plans: list[Plan], variation: float) -> list[tuple[float, float]]:
        shares = np.array_split(np.arange(len(plans)), self.request.threads)
        found = self.context.on_threads(
            lambda share: [expected_lateness(plans[each], variation) for each in share], shares
        )
        return [figures for share in found for figures in share]

    def _top_loss(self) -> float:
        goal, values = self.context.goal, self.context.archive.values
        return float(
            values[goal.top(values)] @ (goal.weights / (goal.shop_scale or shop_scale(self.shop)).yardstick)
        )

    def _ending(self) -> Ending | None:
        archive, bounds = self.context.archive, self.context.bounds.values
        # A plan that meets every bound dominates all others, so it stands alone.
        if len(archive) == 1 and (archive.values[0] <= bounds + 1e-6)[self.context.goal.in_play].all():
            return "optimal"
        return self.context.stop_rule.ending(self.generation) if archive.tasks else "optimal"

    def _report(self, finished: bool) -> SearchReport:
        archive, stop_rule = self.context.archive, self.context.stop_rule
        values, top = archive.values, self.context.goal.top(archive.values)
        if len(self.context.flat.arrays.expectation):  # the archive's times have margins in them
            leaders = map(archive.encoding, (top, *values.argmin(axis=0)))
            values = np.array(
                [self.builder.load(each, into_gaps=self.algorithm.fills_gaps) for each in leaders]
            )
            top = 0
        return SearchReport(
            self.generation,
            stop_rule.seconds,
            1.0 if finished else stop_rule.fraction(self.generation),
            len(archive),
            self._in_units(values.min(axis=0)),
            self._in_units(lower_bounds(self.shop).values),
            partial(self.result, ending="stop"),
            self._in_units(values[top]),
            int(values[top, LATE_JOBS]),
        )

    def _in_units(self, values: Array) -> Objectives:
        return objectives_from_seconds(values[:LATE_JOBS].tolist(), self.shop.unit_seconds)


def _undominated(values: Array, goal: Goal) -> Array:
    """Which replayed plans no other beats. Tardiness on paper counts only if it has a limit."""
    counted = np.append(goal.in_play, [goal.minds_lateness] * len(EXPECTED))
    counted[TARDINESS] = np.isfinite(goal.limits[TARDINESS])
    points = values[:, counted]
    no_worse = (points[:, None] <= points[None, :]).all(axis=2)
    beats = no_worse & (~no_worse.T | np.triu(np.ones_like(no_worse), 1))  # of equal plans, the first stays
    return ~beats.any(axis=0)
