"""The plan on show, brought up to date with a changed shop without a new search."""

from functools import lru_cache

from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.replanning.quick_edits import reprice
from solver.replanning.repair import refitted
from solver.replanning.validity import still_standing


@lru_cache(maxsize=4)
def plan_for(plan: Plan, shop: Shop) -> tuple[Plan, bool]:
    """The plan for `shop`, and whether its times had to be worked out again."""
    repriced = still_standing(plan, shop) or reprice(plan, shop)
    return (repriced, False) if repriced else (refitted(plan, shop), True)
