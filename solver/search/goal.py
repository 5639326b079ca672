"""What the planner asks of a search."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solver.decision.ahp import ahp_weights
from solver.decision.scoring import score_plans, weight_vector
from solver.model.objectives import OBJECTIVES
from solver.search.kernels.records import Array


@dataclass(frozen=True)
class Goal:
    """The arrays follow `OBJECTIVES`. `limits` has times in seconds, and infinity for none."""

    objectives: tuple[str, ...]
    weights: Mapping[str, float]
    limits: Array
    focus: bool

    @staticmethod
    def checked(
        objectives: Sequence[str],
        weights: Mapping[str, float] | None,
        limits: Mapping[str, float] | None,
        focus: bool,
        unit_seconds: int,
    ) -> "Goal":
        """Raises `ValueError` for a name or number that makes no sense."""
        objectives = [objectives] if isinstance(objectives, str) else list(objectives)
        weights, limits = ahp_weights() if weights is None else weights, limits or {}
        if unknown := [name for name in (*objectives, *weights, *limits) if name not in OBJECTIVES]:
            raise ValueError(f"{unknown[0]!r} is not an objective. Choose from {', '.join(OBJECTIVES)}.")
        if not objectives:
            raise ValueError("Name at least one objective.")
        weight_vector(weights, objectives)
        if any(math.isnan(limit) for limit in limits.values()):
            raise ValueError("Limits must be numbers.")
        # The allowance undoes the rounding of the values from which a limit is usually copied.
        in_seconds = [
            (limits.get(name, math.inf) + 1e-9) * (1 if name == "cost" else unit_seconds)
            for name in OBJECTIVES
        ]
        return Goal(
            tuple(name for name in OBJECTIVES if name in objectives or name in limits),
            {name: float(weights.get(name, 0)) for name in OBJECTIVES},
            np.array(in_seconds),
            focus or bool(limits),
        )

    @property
    def in_play(self) -> Array:
        """True for each objective that counts."""
        return np.array([name in self.objectives for name in OBJECTIVES])

    @property
    def shares(self) -> Array:
        """The weights of the objectives in play, summing to 1."""
        return weight_vector(self.weights, self.objectives)

    def scores(self, values: Array) -> Array:
        """Each plan's score, scaled over these plans."""
        return score_plans(values, self.weights, self.objectives)

    def allows(self, values: Array) -> Array:
        """Which plans are within the limits."""
        return (values <= self.limits).all(axis=1)
