"""What the planner asks of a search."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from solver.decision.ahp import ahp_weights
from solver.decision.ranking import ROUNDING, best_first, limit_vector, overshoot
from solver.decision.scoring import SCALES, Scale, weight_vector
from solver.decision.shortlist import outlooks
from solver.model.objectives import EXPECTED, MEASURES, OBJECTIVES, ON_PAPER
from solver.model.shop import Shop
from solver.search.kernels.schedule.records import TARDINESS, Array
from solver.search.yardsticks import seconds_per_unit, shop_scale, varied_yardsticks


@dataclass(frozen=True)
class Goal:
    """The measures that count, with their weights and limits. Times are seconds.

    With no `shop_scale`, plans are scaled over each other, as in the paper. A search keeps only the measures
    `ON_PAPER`, so its arrays end there; `expected_limits` has the limits on the others.
    """

    measures: tuple[str, ...]
    weights: Array
    limits: Array = field(default_factory=lambda: limit_vector({})[:ON_PAPER])
    focus: bool = False
    shop_scale: Scale | None = None
    expected_limits: Array = field(default_factory=lambda: limit_vector({})[ON_PAPER:])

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
        in_play = [*objectives, *(name for name in limits if name in OBJECTIVES)]
        upper = (limit_vector(limits) + ROUNDING) * seconds_per_unit(shop)
        return Goal(
            tuple(name for name in MEASURES if name in counted),
            weight_vector(weights, in_play, move_weight or 0.0)[:ON_PAPER],
            upper[:ON_PAPER],
            focus or bool(limits),
            shop_scale(shop) if scale == "shop" else None,
            upper[ON_PAPER:],
        )

    @property
    def minds_lateness(self) -> bool:
        """Whether any measure of it is in play."""
        return not {"total_tardiness", "late_jobs", *EXPECTED}.isdisjoint(self.measures)

    def with_variation(self, shop: Shop) -> "Goal":
        """For a search whose tardiness is what can be expected, with the charge for late orders in it.

        That is never less than either part, so it can carry the limits on both.
        """
        *yardstick, late, tardiness = varied_yardsticks(shop)
        limits, (most_late, most_tardiness) = self.limits.copy(), self.expected_limits
        limits[TARDINESS] = min(limits[TARDINESS], most_late * tardiness / late, most_tardiness)
        yardstick[TARDINESS] = tardiness
        scale = self.shop_scale and replace(self.shop_scale, yardstick=np.array(yardstick))
        return replace(
            self,
            measures=tuple(
                name for name in MEASURES[:ON_PAPER] if name in (*self.measures, "total_tardiness")
            ),
            limits=limits,
            shop_scale=scale,
        )

    @property
    def objectives(self) -> tuple[str, ...]:
        """The measures in play, without the counts."""
        return tuple(name for name in self.measures if name in OBJECTIVES)

    @property
    def in_play(self) -> Array:
        """True for each measure that counts."""
        return np.array([name in self.measures for name in MEASURES[:ON_PAPER]])

    @cached_property
    def outlooks(self) -> Array:
        """The weights, then others that the planner might turn to."""
        return outlooks(self.weights, self.objectives)

    def scale_for(self, values: Array) -> Scale:
        """The scale on which to score these plans."""
        if self.shop_scale:
            return self.shop_scale
        scale = Scale.over(values)
        return replace(scale, best=scale.best[:ON_PAPER], yardstick=scale.yardstick[:ON_PAPER])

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
