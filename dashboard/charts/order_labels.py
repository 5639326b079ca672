"""What tells an order's bars from the others: its colour, and its number cut down to fit."""

import re
from collections import Counter
from collections.abc import Sequence

from solver.model.shop import Shop, per_shop

_FEWEST_CHARACTERS = 3  # two digits would be taken for an operation's number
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


@per_shop
def short_names(shop: Shop) -> list[list[str]]:
    """For each job, its name and then ever shorter forms, none of which could mean another job.

    "WO-2027-0412 Shaft" gives "WO-2027-0412", "0412" and "412".
    """
    forms = [[job.name] for job in shop.jobs]
    taken = {job.name for job in shop.jobs}
    for shorten in (_numbered_words, _last_numbers, _endings):
        for position, form in enumerate(shorten([own[-1] for own in forms])):
            if form and form not in taken:
                taken.add(form)
                forms[position].append(form)
    return forms


def _numbered_words(names: Sequence[str]) -> list[str]:
    """The first word with a digit in it, or else the first word."""
    found = (re.search(r"\S*\d\S*", name) or re.search(r"\S+", name) for name in names)
    return _if_unique([word[0] if word else "" for word in found])


def _last_numbers(names: Sequence[str]) -> list[str]:
    """From the last long number on, which keeps a suffix such as the /2 of a split order."""
    found = (re.search(r".*(?<!\d)(\d{3,}.*)", name) for name in names)
    return _if_unique([number[1] if number else "" for number in found])


def _endings(names: Sequence[str]) -> list[str]:
    """The fewest last characters that tell all the numbers apart. Names that end in a word stay whole."""
    numbers = [name if re.search(r"\d\W?\w?$", name) else "" for name in names]
    count = sum(map(bool, numbers))
    for length in range(_FEWEST_CHARACTERS, max(map(len, numbers), default=0)):
        endings = [number[-length:].lstrip("-_/. ") for number in numbers]
        if len(set(endings) - {""}) == count:
            return endings
    return []


def _if_unique(forms: list[str]) -> list[str]:
    """Blank where two are alike."""
    counts = Counter(forms)
    return [form if counts[form] == 1 else "" for form in forms]
