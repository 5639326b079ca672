"""What the planner asks of a search. Stored in the workspace, so new fields need a default."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from solver.model.objectives import OBJECTIVES
from solver.model.shop import Shop
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.solve import DEFAULT_SECONDS, default_seconds

ObjectiveName = Literal[
    "makespan", "mean_flow_time", "total_tardiness", "total_workload", "max_workload", "cost"
]
MeasureName = Literal[ObjectiveName, "late_jobs", "moved", "expected_late", "expected_tardiness"]
LONGEST_SEARCH = 86_400.0
MOST_GENERATIONS = 1_000_000
MOST_PLANS = 20_000
LARGEST_SEED = 2**31 - 1
LONGEST_FREEZE = 8760.0


class SolveSettings(Struct, frozen=True):
    """A scenario's settings for the search.

    `generations`, if set, replaces the time limit. No `threads` means a fair share of the cores.
    `freeze`, in hours, and `most_moves` count only where there is a baseline."""

    time_limit: Annotated[float, Meta(gt=0, le=LONGEST_SEARCH)] = 10.0
    generations: Annotated[int, Meta(ge=1, le=MOST_GENERATIONS)] | None = None
    algorithm: Literal["hybrid", "nsga2"] = "hybrid"
    objectives: Annotated[tuple[ObjectiveName, ...], Meta(min_length=1)] = OBJECTIVES  # type: ignore[assignment]
    seed: Annotated[int, Meta(ge=0, le=LARGEST_SEED)] = 0
    threads: Annotated[int, Meta(ge=1)] | None = None
    max_plans: Annotated[int, Meta(ge=0, le=MOST_PLANS)] = 500
    warm_start: bool = True
    nsga2: Nsga2Parameters = Nsga2Parameters()
    freeze: Annotated[float, Meta(ge=0, le=LONGEST_FREEZE)] = 0.0
    most_moves: Annotated[int, Meta(ge=0)] | None = None
    is_time_chosen: bool = False

    def seconds(self, shop: Shop) -> float:
        """Until the planner chooses a time, it grows with the shop."""
        is_default = self.time_limit == DEFAULT_SECONDS and not self.is_time_chosen
        return default_seconds(shop) if is_default else self.time_limit

    def solve_arguments(self, shop: Shop) -> dict[str, Any]:
        """Those keywords of `solve` that do not depend on the priorities or on other searches."""
        return {
            "algorithm": self.algorithm,
            "time_limit": None if self.generations else self.seconds(shop),
            "generations": self.generations,
            "seed": self.seed,
            "objectives": self.objectives,
            "max_plans": self.max_plans,
            "nsga2": self.nsga2 if self.algorithm == "nsga2" else None,
        }
