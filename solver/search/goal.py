"""What the planner asks of a search."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.decision.ahp import ahp_weights
from solver.decision.ranking import ROUNDING, best_first, limit_vector, overshoot
from solver.decision.scoring import SCALES, Scale, weight_vector
from solver.decision.shortlist import outlooks
from solver.model.objectives import MEASURES, OBJECTIVES
from solver.model.shop import Shop
from solver.search.kernels.schedule.records import Array
from solver.search.yardsticks import seconds_per_unit, shop_scale


@dataclass(frozen=True)
class Goal:
    """The measures that count, with their weights and limits. Arrays follow `MEASURES`; times are seconds.

    With no `shop_scale`, plans are scaled over each other, as in the paper.
    """

    measures: tuple[str, ...]
    weights: Array
    limits: Array = field(default_factory=lambda: limit_vector({}))
    focus: bool = False
    shop_scale: Scale | None = None

    @staticmethod
    def checked(
        shop: Shop,
        objectives: Sequence[str] = OBJECTIVES,
        weights: Mapping[str, float] | None = None,
        limits: Mapping[str, float] | None = None,
        focus: bool = False,
        scale: str = "shop",
        move_weight: float | None = None,
    ) -> "Goal":
        """Raises `ValueError` for a senseless name or number. A `move_weight` implies a baseline."""
        objectives = [objectives] if isinstance(objectives, str) else list(objectives)
        weights, limits = ahp_weights() if weights is None else weights, limits or {}
        if unknown := [name for name in (*objectives, *weights) if name not in OBJECTIVES]:
            raise ValueError(f"{unknown[0]!r} is not an objective. Choose from {', '.join(OBJECTIVES)}.")
        if not objectives:
            raise ValueError("Name at least one objective.")
        if scale not in SCALES:
            raise ValueError(f"scale must be {' or '.join(SCALES)}, not {scale!r}.")
        if "moved" in limits and move_weight is None:
            raise ValueError("A limit on moved needs a baseline to count the moves from.")
        counted = {*objectives, *limits, *([] if move_weight is None else ["moved"])}
        return Goal(
            tuple(name for name in MEASURES if name in counted),
            weight_vector(
                weights, [*objectives, *(name for name in limits if name in OBJECTIVES)], move_weight or 0.0
            ),
            (limit_vector(limits) + ROUNDING) * seconds_per_unit(shop),
            focus or bool(limits),
            shop_scale(shop) if scale == "shop" else None,
        )

    @property
    def objectives(self) -> tuple[str, ...]:
        """The measures in play, without the counts."""
        return tuple(name for name in self.measures if name in OBJECTIVES)

    @property
    def in_play(self) -> Array:
        """True for each measure that counts."""
        return np.array([name in self.measures for name in MEASURES])

    @cached_property
    def outlooks(self) -> Array:
        """The weights, then others that the planner might turn to."""
        return outlooks(self.weights, self.objectives)

    def scale_for(self, values: Array) -> Scale:
        """The scale on which to acceptance these plans."""
        return self.shop_scale or Scale.over(values)

    def allows(self, values: Array) -> Array:
        """Which plans are within the limits."""
        return (values <= self.limits).all(axis=1)

    def best_first(self, values: Array) -> Array:
        """The plans' positions, in the order in which to offer them."""
        scale = self.scale_for(values)
        return best_first(scale.scores(values, self.weights), overshoot(values, scale, self.limits))

    def top(self, values: Array) -> int:
        """The first of `best_first`, quickly enough to ask in every generation."""
        scale = self.scale_for(values)
        losses = values @ (self.weights / scale.yardstick)
        if np.isfinite(self.limits).any():
            beyond = overshoot(values, scale, self.limits)
            losses[beyond > beyond.min()] = np.inf
        return int(losses.argmin())
