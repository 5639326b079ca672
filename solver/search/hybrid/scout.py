"""How one thread divides its effort."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from solver.search.brief import Brief
from solver.search.hybrid.aiming import Compass, log_uniform
from solver.search.hybrid.elite import Elite, Member
from solver.search.hybrid.knobs import K
from solver.search.hybrid.rules import FOR_MAKESPAN, OPENING_RECIPES, RuleBook
from solver.search.hybrid.workbench import Work, Workbench
from solver.search.kernels.aims import CAP, FINE, PRICE, best_for
from solver.search.kernels.records import MAKESPAN, MAX_WORKLOAD, WORKLOAD, Array


@dataclass
class Campaign:
    """What all threads read. `budget` is each one's effort for the whole search, and `left` its remainder."""

    brief: Brief
    compass: Compass
    book: RuleBook
    elite: Elite
    budget: float
    left: float


class Scout:
    """Takes turns among kinds of search, always the one furthest behind its share."""

    def __init__(self, campaign: Campaign, bench: Workbench, number: int) -> None:
        self.campaign, self.bench, self.rng = campaign, bench, bench.rng
        self.compass, self.archive = campaign.compass, campaign.brief.archive
        self.recruits: list[Member] = []
        self._turn = number * 6 // campaign.brief.threads

    def search(self) -> Iterator[int]:
        """Search for ever, yielding the effort of each slice."""
        shares = self._shares()
        spent = dict.fromkeys(shares, 0)
        while True:
            kind = min(shares, key=lambda kind: spent[kind] / shares[kind])
            for effort in kind():
                spent[kind] += effort
                yield effort

    def _shares(self) -> dict[Callable[[], Work[None]], float]:
        goal, plain = self.campaign.brief.goal, self.bench.floor.is_plain
        can_hunt = plain and "makespan" in goal.objectives
        can_level = "max_workload" in goal.objectives
        if len(goal.objectives) == 1:
            return {self._breed: 1.0} if can_hunt else {self._push_extreme: 1.0, **({self._level: 2.0} if can_level else {})}
        shares = {
            self._follow_priorities: 8.0 if goal.focus else K.get("s_pri", 0.15),
            self._push_extreme: K.get("s_ext", 0.25),
            self._try_blend: K.get("s_blend", 0.3),
            self._browse: K.get("s_browse", 0.6 if self.bench.size < 100 else 0.1),
            self._try_corner: K.get("s_corner", 0.3),
        }
        if self.compass.ignores_job_times() and can_hunt:
            shares = {kind: share / 3 for kind, share in shares.items()}
        if can_level:
            shares[self._level] = K.get("s_level", 3.0 if self.compass.ignores_job_times() else 0.05)
        if can_hunt:
            shares[self._breed] = K.get("s_breed", 0.07)
        if can_hunt and self.compass.ignores_job_times():
            shares[self._hunt_corner] = K.get("s_hunt", 2.0)
        return {kind: share for kind, share in shares.items() if share}

    def _effort(self, wanted: float, most_share: float) -> int:
        """Short enough to be over, and so cooled down, before the search is."""
        return int(max(min(wanted, most_share * self.campaign.budget, 0.9 * self.campaign.left), 20_000))

    def _start(self, aim: Array) -> Array:
        return self.archive.layout(best_for(aim, self.archive.values)).copy()

    def _anneal(self, aim: Array, patience: float = 1.0) -> Work[None]:
        size = self.bench.size
        if size >= 150 and self.campaign.left > 0.7 * self.campaign.budget:
            tries = min(K.get("tries", 200), self._effort(np.inf, K.get("rshare",0.01)) // self.bench.dispatch_effort)
            ruled = yield from self.bench.tune_rule(
                self.campaign.book, OPENING_RECIPES[: max(tries, 1)], aim, tries
            )
            rivals = np.array(
                [self.bench.submit(ruled), self.archive.values[best_for(aim, self.archive.values)]]
            )
            layout = self._start(aim) if best_for(aim, rivals) else ruled
        else:
            layout = self._start(aim)
        effort = self._effort(
            patience * (size + 10) ** 2 * log_uniform(self.rng, *K.get("len", (50, 500))),
            K.get("most", 0.03) * patience,
        )
        warmest = K.get("hot", 0.6) * min(1, 35 / size) ** K.get("hp", 0.3)
        temperature = self.compass.unit(aim) * warmest * log_uniform(self.rng, K.get("lo", 0.08), 1)
        yield from self.bench.anneal(layout, aim, temperature, effort)

    def _follow_priorities(self) -> Work[None]:
        yield from self._anneal(self.compass.priorities(self.rng, self.rng.choice([0.0, 0.2, 0.6])), 2)

    def _push_extreme(self) -> Work[None]:
        in_play, bounds = self.compass.in_play, self.campaign.brief.bounds.values
        open_ones = (in_play & (self.compass.least > bounds + 1e-6)).nonzero()[0]
        candidates = open_ones if len(open_ones) else in_play.nonzero()[0]
        self._turn += 1
        yield from self._anneal(self.compass.extreme(self.rng, candidates[self._turn % len(candidates)]), 2)

    def _try_blend(self) -> Work[None]:
        yield from self._anneal(self.compass.blend(self.rng))

    def _try_corner(self) -> Work[None]:
        yield from self._anneal(self.compass.corner(self.rng))

    def _browse(self) -> Work[None]:
        """A short stroll from any known plan: neighbours of good plans fill the front's gaps."""
        aim, layout = self.compass.blend(self.rng), self.rng.integers(len(self.archive))
        aim[CAP] = self.archive.values[layout]
        aim[FINE] = self.compass.in_play * K.get("bf", 4) / self.compass.spread
        effort = self._effort(self.bench.size * K.get("blen2", 1000), 0.002)
        yield from self.bench.anneal(self.archive.layout(layout).copy(), aim, self.compass.unit(aim) * K.get("bt", 0.05), effort)

    def _level(self) -> Work[None]:
        """Choose machines for a level of max workload first, and the order of work afterwards."""
        compass, bench, rng = self.compass, self.bench, self.rng
        aim = compass.level(rng)
        temperature = compass.typical_run * log_uniform(rng, *K.get("btemp", (0.01, 0.08)))
        effort = self._effort(bench.size * log_uniform(rng, *K.get("blen", (2000, 8000))), 0.005)
        layout = yield from bench.balance(self._start(aim), aim, temperature, effort)
        aim = compass.holding_loads(rng, bench.submit(layout))
        if bench.floor.is_plain and compass.ignores_job_times():
            effort = self._effort(bench.size**2 * log_uniform(rng, *K.get("llen", (5, 30))), 0.01)
            yield from bench.tabu(layout, aim, aim, effort, K.get("by", 10))
        else:
            yield from bench.anneal(layout, aim, compass.unit(aim) * 0.02, 3 * effort)

    def _hunt_corner(self) -> Work[None]:
        aim = self.compass.corner(self.rng)
        effort = self._effort(self.bench.size**2 * log_uniform(self.rng, *K.get("hlen", (8, 80))), 0.02)
        yield from self.bench.tabu(self._start(aim), aim, aim, effort, K.get("by", 10))

    def _breed(self) -> Work[None]:
        elite, compass = self.campaign.elite, self.compass
        judge = np.zeros((3, 6))
        judge[PRICE, MAKESPAN], judge[PRICE, WORKLOAD] = 1.0, K.get("jw", 0.1) / compass.machines
        aim = judge.copy()
        aim[PRICE, WORKLOAD] = log_uniform(self.rng, *K.get("lam", (0.5, 8))) / compass.machines
        aim[CAP, MAX_WORKLOAD] = compass.least[MAKESPAN] - self.campaign.brief.bounds.grain
        aim[FINE, MAX_WORKLOAD] = self.rng.uniform(*K.get("beta", (0, 1)))
        if elite.is_full:
            layout = elite.child(self.rng)
        else:
            layout = yield from self.bench.tune_rule(self.campaign.book, FOR_MAKESPAN, judge, 20)
        effort = self._effort(self.bench.size**2 * 1000, K.get("bshare", 0.005))
        layout = yield from self.bench.tabu(layout, aim, judge, effort)
        self.recruits.append(
            Member(float(self.bench.hunt.state[0]["least"]), layout, self.bench.board.steps["before"].copy())
        )
