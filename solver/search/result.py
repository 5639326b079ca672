"""What a search reports while it runs and when it ends."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from solver.model.objectives import Objectives
from solver.model.plan import Plan
from solver.model.shop import Shop

Ending = Literal["time", "generations", "stop", "optimal"]


@dataclass(frozen=True)
class Result:
    """Verified plans, best score first, of which none dominates another on `objectives`.

    No plan for this shop can get below `bounds`. A search ends as "optimal" when one plan meets the
    bound on every objective asked for.
    """

    plans: tuple[Plan, ...]
    scores: tuple[float, ...]
    objectives: tuple[str, ...]
    bounds: Objectives
    generations: int
    seconds: float
    ended_by: Ending

    @property
    def best(self) -> Plan:
        """The plan with the highest score."""
        return self.plans[0]

    @property
    def shop(self) -> Shop:
        """The shop that was solved."""
        return self.best.shop


@dataclass(frozen=True)
class SearchReport:
    """Sent after each generation. `fraction` runs from 0 to 1; `best` is the least of each objective.

    `snapshot(max_plans)` gives the result so far. Call it only inside the callback.
    """

    generation: int
    seconds: float
    fraction: float
    plan_count: int
    best: Objectives
    bounds: Objectives
    snapshot: Callable[[int], Result] = field(repr=False)
