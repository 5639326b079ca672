"""A run's plans in the light of one set of priorities and limits."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.decision.limits import best_first, limit_vector, overshoot
from solver.decision.scoring import Floats, Scale


@dataclass(frozen=True, eq=False)
class Ranking:
    """Scores and order for rows of `MEASURES`. `weights` and the limits have a value for each measure."""

    values: Floats
    scale: Scale
    weights: Floats
    upper: Floats = field(default_factory=lambda: limit_vector({}))
    lower: Floats = field(default_factory=lambda: limit_vector({}, -np.inf))

    @cached_property
    def scores(self) -> Floats:
        """Limits change no score."""
        return self.scale.scores(self.values, self.weights)

    @cached_property
    def _overshoot(self) -> Floats:
        return overshoot(self.values, self.scale, self.upper, self.lower)

    @property
    def within(self) -> NDArray[np.bool_]:
        """Which plans keep the limits."""
        return np.asarray(self._overshoot == 0)

    @cached_property
    def order(self) -> NDArray[np.intp]:
        """Positions, best first."""
        return best_first(self.scores, self._overshoot)
