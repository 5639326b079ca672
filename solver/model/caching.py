"""Remember what is derived from a shop for as long as the shop lives."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar, cast

from solver.model.shop import Shop

Derived = TypeVar("Derived")


def per_shop(derive: Callable[[Shop], Derived]) -> Callable[[Shop], Derived]:
    """Store the result on the shop, as `cached_property` does: hashing a large shop is slow."""
    key = f"{derive.__module__}.{derive.__qualname__}"

    @wraps(derive)
    def remembered(shop: Shop) -> Derived:
        if key not in vars(shop):
            vars(shop)[key] = derive(shop)
        return cast(Derived, vars(shop)[key])

    return remembered
