"""What the priorities mean in the shop's own terms: how much of one measure buys a unit of another."""

from solver.decision.scoring import Floats, Scale
from solver.model.objectives import MEASURES


def exchange_rate(scale: Scale, weights: Floats, gained: str, paid: str) -> float | None:
    """How much more of `paid` leaves the score as it is when `gained` falls by 1. None if either is free."""
    gain, price = ((weights / scale.yardstick)[MEASURES.index(name)] for name in (gained, paid))
    return float(gain / price) if gain and price else None
