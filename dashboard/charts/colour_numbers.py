"""Which of the job colours each order takes."""

import re

from solver.model.caching import per_shop
from solver.model.shop import Shop

_LAST_DIGITS = 9


@per_shop
def colour_numbers(shop: Shop) -> list[int]:
    """From the digits of its name, so that an order keeps its colour while others come and go.

    One with no digits, or with those of an earlier order, takes the first that is free.
    """
    owners: dict[int, int] = {}
    for position, job in enumerate(shop.jobs):
        if number := int("0" + re.sub(r"\D", "", job.name)[-_LAST_DIGITS:]):
            owners.setdefault(number - 1, position)
    numbers = {position: number for number, position in owners.items()}
    free = (number for number in range(len(shop.jobs)) if number not in owners)
    return [numbers[position] if position in numbers else next(free) for position in range(len(shop.jobs))]
