"""Names stay as typed, but another spelling of one in case or spacing still finds it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from functools import lru_cache

from solver.tables.report import Report
from solver.tables.sheet import plain
from solver.tables.values.numbers import number_readings

_MOST_NAMES_TO_COMPARE = 2_000


def loose(name: str) -> str:
    return plain(name).casefold().replace(" ", "")


def step_number(label: str) -> float | None:
    """The value of an operation's label, if it is a number."""
    if label.isdecimal():
        return float(label)
    text = plain(label)
    value = next(iter(number_readings(text.removeprefix("-")).values()), None)
    return -value if value and text.startswith("-") else value


@lru_cache(maxsize=4096)
def label_key(label: str) -> str:
    """Operations 10, 0010 and 10.0 are one and the same."""
    number = step_number(label) if len(label) < 15 else None
    return str(int(number)) if number is not None and number.is_integer() else loose(label)


def respelt(texts: Iterable[str], names: Collection[str]) -> dict[str, str]:
    """For each unknown text, the one name like it, as 007 is like 7, that no other text has."""
    given, alike = set(texts), defaultdict(list)
    for name in names:
        if name not in given:
            alike[label_key(name)].append(name)
    return {
        text: found[0] for text in given if text not in names and len(found := alike[label_key(text)]) == 1
    }


def natural_order(name: str) -> list[tuple[int, str]]:
    """A sort key that puts M2 before M10."""
    return [(len(part) * (at % 2), part) for at, part in enumerate(re.split(r"(\d+)", name.casefold()))]


class Names:
    """The names of one kind of thing, in the order added."""

    def __init__(self, noun: str, report: Report, names: Iterable[str] = ()) -> None:
        self.noun, self.report = noun, report
        self.exact: dict[str, str] = {}
        self._loose: dict[str, list[str]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> str:
        if name not in self.exact:
            self.exact[name] = name
            self._loose.setdefault(loose(name), []).append(name)
        return name

    def alike(self, text: str) -> list[str]:
        return self._loose.get(loose(text), [])

    def find(self, text: str) -> str | None:
        """The one name that the text spells, if there is one."""
        if text in self.exact:
            return self.exact[text]
        if len(matches := self.alike(text)) != 1:
            return None
        self.report.note(
            f'"{text}" was matched to the {self.noun} "{matches[0]}": only case or spacing differs.'
        )
        return matches[0]

    def nearest(self, text: str) -> str | None:
        """The name that the text may be a slip for."""
        names = list(self.exact) if len(self.exact) <= _MOST_NAMES_TO_COMPARE else []
        # Excel drops the zeros of 007 when it opens a CSV file.
        near = self.alike(text) or [name for name in names if name.lstrip("0") == text.lstrip("0")]
        near = near or get_close_matches(text[:100], names[:200], 1, 0.75)
        return near[0] if near else None

    def advice(self, text: str, otherwise: str) -> str:
        """What to do about a name that was not found."""
        near = self.nearest(text)
        return (f'Did you mean "{near}"? ' if near else "") + f"Correct the name, or {otherwise}."
