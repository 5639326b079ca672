"""What a search reports while it runs and when it ends."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from solver.decision.scoring import Floats, Scale, ScaleName, as_rows
from solver.model.objectives import MEASURES, Objectives
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.model.shop import Shop

Ending = Literal["time", "generations", "stop", "optimal"]


@dataclass(frozen=True)
class Result:
    """Verified plans, best first, of which none dominates another on the measures in play.

    No plan for this shop can get below `bounds`. A search ends as "optimal" when one plan meets the
    bound on every objective asked for. `within_limits` is false if even the first plan breaks a limit.
    `yardsticks` are the lengths of the shop's scale, whichever `scale` gave the scores. Given a baseline,
    `moved` counts each plan's moves. `still_improving` says that a longer search is likely to pay.

    If times vary, each plan has its `expected_late` and `expected_tardiness`, on which it is scored.
    """

    plans: tuple[Plan, ...]
    scores: tuple[float, ...]
    objectives: tuple[str, ...]
    bounds: Objectives
    generations: int
    seconds: float
    ended_by: Ending
    scale: ScaleName = "range"
    yardsticks: tuple[float, ...] = ()
    within_limits: bool = True
    moved: tuple[int, ...] = ()
    still_improving: bool = False
    variation: float = 0.0
    expected_late: tuple[float, ...] = ()
    expected_tardiness: tuple[float, ...] = ()

    @property
    def best(self) -> Plan:
        """The plan with the highest score within the limits or, if there is none, the nearest."""
        return self.plans[0]

    @property
    def shop(self) -> Shop:
        """The shop that was solved."""
        return self.best.shop


def result_rows(result: Result) -> Floats:
    """A row of `MEASURES` for each of its plans."""
    return value_rows(result.plans, result.moved, result.expected_late, result.expected_tardiness)


def scale_of(result: Result, name: ScaleName, values: Floats) -> Scale:
    """Either scale for the result's `values`, in the shop's units."""
    if name == "range":
        return Scale.over(values)
    yardsticks = result.yardsticks
    if not yardsticks:  # a stored result may be older than the shop's scale
        from solver.search.yardsticks import shown_yardsticks  # which loads numba

        yardsticks = shown_yardsticks(result.shop)
    lengths = np.pad(yardsticks, (0, len(MEASURES) - len(yardsticks)), constant_values=np.inf)
    return Scale("shop", as_rows([result.bounds])[0], lengths)


@dataclass(frozen=True)
class SearchReport:
    """A generation's report. `fraction` runs from 0 to 1; `best` is the least of each objective.

    `recommended` and `late_jobs` belong to the plan that would come first if the search ended now.
    `snapshot(max_plans)` gives the result so far. Call it only inside the callback.
    """

    generation: int
    seconds: float
    fraction: float
    plan_count: int
    best: Objectives
    bounds: Objectives
    snapshot: Callable[[int], Result] = field(repr=False)
    recommended: Objectives | None = None
    late_jobs: int = 0
