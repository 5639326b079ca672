"""How one thread divides its effort. The figures here come from tuning on the benchmarks as a whole."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from solver.search.brief import Brief
from solver.search.draws import log_uniform
from solver.search.hybrid.aiming import Compass
from solver.search.hybrid.elite import Elite, Member
from solver.search.hybrid.workbench import Work, Workbench
from solver.search.kernels.aims import best_for
from solver.search.kernels.records import Array
from solver.search.rules import FOR_MAKESPAN, OPENING_RECIPES, RuleBook

SMALL_SHOP = 100  # operations; up to here, annealing soon forgets its start and the front can be filled
LEAST_EFFORT = 20_000
BYSTANDERS = 10


@dataclass
class Campaign:
    """What all threads read. `budget` is a thread's effort for the whole search; `left` is what remains."""

    brief: Brief
    compass: Compass
    book: RuleBook
    elite: Elite
    budget: float
    left: float


class Scout:
    """`slices` searches for ever, always in the way that is furthest behind its share of the effort."""

    def __init__(self, campaign: Campaign, bench: Workbench, number: int) -> None:
        self.campaign, self.bench, self.rng = campaign, bench, bench.rng
        self.compass, self.archive = campaign.compass, campaign.brief.archive
        self.recruits: list[Member] = []
        self.slices = self._search()
        self._turn = number  # so that threads push different objectives
        self._can_tabu = bench.floor.is_plain and "makespan" in campaign.brief.goal.objectives
        self._prefers_tabu = self._can_tabu and self.compass.ignores_job_times()

    def _search(self) -> Iterator[int]:
        shares = {way: share for way, share in self._shares().items() if share}
        spent = dict.fromkeys(shares, 0)
        while True:
            way = min(shares, key=lambda way: spent[way] / shares[way])
            for effort in way():
                spent[way] += effort
                yield effort

    def _shares(self) -> dict[Callable[[], Work[None]], float]:
        brief = self.campaign.brief
        can_level = "max_workload" in brief.goal.objectives
        if len(brief.goal.measures) == 1:
            return {self._breed: 1} if self._can_tabu else {self._push_extreme: 1, self._level: 2 * can_level}
        shares = {
            # After an edit, the planner's next look is at the recommended plan.
            self._follow_priorities: 1.5 if brief.warm_start else 0.2,
            self._push_extreme: 0.25,
            self._try_blend: 0.3,
            self._try_corner: 0.3,
            self._browse: 0.6 if self.bench.size < SMALL_SHOP else 0.1,
            self._level: (8 if self._prefers_tabu else 0.05) * can_level,
            self._breed: (0.5 if self._prefers_tabu else 0.07) * self._can_tabu,
            self._hunt_corner: 6 * self._prefers_tabu,
        }
        if brief.goal.shop_scale and self.bench.size >= SMALL_SHOP and not self._prefers_tabu:
            # Such a front cannot be filled, so most of the effort goes where plans are chosen.
            rest = sum(shares.values())
            shares[self._follow_priorities] += 1.5 * rest
            shares[self._try_outlook] = 0.8 * rest
        if brief.goal.focus:
            shares[self._follow_priorities] = 5 * sum(shares.values())
        return shares

    def _effort(self, wanted: float, most_share: float) -> int:
        """Short enough to be over, and so cooled down, before the search is."""
        campaign = self.campaign
        return int(max(min(wanted, most_share * campaign.budget, 0.9 * campaign.left), LEAST_EFFORT))

    def _known_start(self, aim: Array) -> Array:
        return self.archive.layout(best_for(aim, self.archive.values)).copy()

    def _best_start(self, aim: Array, afresh: bool) -> Work[Array]:
        """Early on in a larger shop, a rule tuned to the aim often beats every plan known."""
        is_early = self.campaign.left > 0.7 * self.campaign.budget
        if self.bench.size < SMALL_SHOP or not (is_early or afresh):
            return self._known_start(aim)
        tries = min(300, self._effort(np.inf, 0.01) // self.bench.dispatch_effort)
        ruled = yield from self.bench.tune_rule(self.campaign.book, OPENING_RECIPES[: tries + 1], aim, tries)
        known = self._known_start(aim)
        rivals = np.array([self.bench.submit(known), self.bench.submit(ruled)])
        return ruled if afresh or best_for(aim, rivals) else known

    def _anneal(self, aim: Array, patience: float = 1.0, afresh: bool = False) -> Work[None]:
        layout, size = (yield from self._best_start(aim, afresh)), self.bench.size
        effort = self._effort(patience * (size + 10) ** 2 * log_uniform(self.rng, 50, 500), 0.03 * patience)
        # A large shop has no time to cool from as high as a small one.
        warmest = 0.6 * min(1, 35 / size) ** 0.3 * self.compass.unit(aim)
        yield from self.bench.anneal(layout, aim, warmest * log_uniform(self.rng, 0.08, 1), effort)

    def _follow_priorities(self) -> Work[None]:
        return self._anneal(self.compass.priorities(self.rng, self.rng.choice([0.0, 0.2, 0.6])), patience=2)

    def _push_extreme(self) -> Work[None]:
        in_play, bounds = self.compass.in_play, self.campaign.brief.bounds.values
        unproved = in_play & (self.compass.least > bounds + 1e-6)
        candidates = np.flatnonzero(unproved if unproved.any() else in_play)
        self._turn += 1
        aim = self.compass.extreme(self.rng, candidates[self._turn % len(candidates)])
        # The best plan known may sit in a hollow that no single move leaves, such as a night's delay.
        return self._anneal(aim, patience=2, afresh=self.rng.random() < 0.3)

    def _try_outlook(self) -> Work[None]:
        return self._anneal(self.compass.outlook(self.rng))

    def _try_blend(self) -> Work[None]:
        return self._anneal(self.compass.blend(self.rng))

    def _try_corner(self) -> Work[None]:
        return self._anneal(self.compass.corner(self.rng))

    def _browse(self) -> Work[None]:
        """A short stroll from any known plan: neighbours of good plans fill the front's gaps."""
        plan = int(self.rng.integers(len(self.archive)))
        aim = self.compass.around(self.rng, self.archive.values[plan])
        effort = self._effort(2000 * self.bench.size, 0.002)
        yield from self.bench.anneal(self.archive.layout(plan), aim, 0.05 * self.compass.unit(aim), effort)

    def _level(self) -> Work[None]:
        """Choose machines for a level of max workload first, and the order of work afterwards."""
        compass, bench, rng = self.compass, self.bench, self.rng
        aim = compass.level(rng)
        temperature = compass.typical_run * log_uniform(rng, 0.01, 0.08)
        effort = self._effort(bench.size * log_uniform(rng, 2000, 8000), 0.005)
        layout = yield from bench.balance(self._known_start(aim), aim, temperature, effort)
        aim = compass.holding_loads(rng, bench.submit(layout))
        if self._prefers_tabu:
            effort = self._effort(bench.size**2 * log_uniform(rng, 5, 30), 0.01)
            yield from bench.tabu(layout, aim, aim, effort, BYSTANDERS)
        else:
            yield from bench.anneal(layout, aim, 0.02 * compass.unit(aim), 3 * effort)

    def _hunt_corner(self) -> Work[None]:
        aim = self.compass.corner(self.rng)
        effort = self._effort(self.bench.size**2 * log_uniform(self.rng, 8, 80), 0.02)
        yield from self.bench.tabu(self._known_start(aim), aim, aim, effort, BYSTANDERS)

    def _breed(self) -> Work[None]:
        """Tabu search for the least makespan, from a child of the elite."""
        elite, bench = self.campaign.elite, self.bench
        aim, judge = self.compass.shortest(self.rng)
        if elite.is_full:
            layout = elite.child(self.rng)
        else:
            layout = yield from bench.tune_rule(self.campaign.book, FOR_MAKESPAN, judge, 20)
        layout = yield from bench.tabu(layout, aim, judge, self._effort(1000 * bench.size**2, 0.005))
        self.recruits.append(Member(bench.hunt.state[0]["least"], layout, bench.board.steps["before"].copy()))
