"""What a column's header means, and the unit that it names."""

import re
from functools import lru_cache
from typing import NamedTuple

from solver.tables.sheet import plain
from solver.tables.vocabulary import COLUMNS, UNIT_SECONDS

_RANKS = {
    kind: {
        word: (key, words.index(word))
        # A work centre is a machine's group only where another column names the machine.
        for key, words in reversed(columns.items())
        for word in words
    }
    for kind, columns in COLUMNS.items()
}
_KNOWN = frozenset(word for words in _RANKS.values() for word in words)
_BRACKETED = re.compile(r"(.+?)\s*[(\[（【]([^()\[\]（）]*)[)\]）】][\s*:]*", re.DOTALL)
_FILLERS = frozenset(
    [
        "in",
        "per",
        "pc",
        "pcs",
        "piece",
        "unit",
        "each",
        "ea",
        "件",
        "每",
        "eur",
        "usd",
        "gbp",
        "cny",
        "rmb",
        "元",
    ]
)
_LONGEST_HEADER = 200


class Header(NamedTuple):
    """`stem` is the text without its `remark`, such as "Time" and "min" for "Time (min)"."""

    stem: str
    remark: str

    @property
    def unit(self) -> int | None:
        """Seconds in the time unit that the remark, or else the last word, names."""
        return unit_in(self.remark) or unit_in(
            next(reversed(re.findall("hours$|hrs$|minutes$|mins$|seconds$", squeeze(self.stem))), "")
        )


def squeeze(text: str) -> str:
    """Letters and digits only, in lower case."""
    return re.sub(r"[\W_]+", "", plain(text))


def words_of(text: str) -> list[str]:
    """Split at punctuation and inside CamelCase."""
    return re.findall(r"[^\W\d_]+|\d+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))


def unit_in(text: str) -> int | None:
    """Seconds in the one time unit that the text mentions. The clock form `h:mm` mentions none."""
    units = {UNIT_SECONDS[word] for word in words_of(text) if word in UNIT_SECONDS}
    return units.pop() if len(units) == 1 and not re.search(r":|\by+\b", text) else None


@lru_cache(maxsize=4096)
def split_header(text: str) -> Header:
    """Understands "Time (min)", "time_min", "Time in minutes", "Time/min" and "Rate per hour"."""
    if len(text) > _LONGEST_HEADER:
        return Header(text, "")
    if bracketed := _BRACKETED.fullmatch(text):
        inner = split_header(bracketed[1])
        return Header(inner.stem, f"{inner.remark} {bracketed[2]}".strip())
    if squeeze(text) not in _KNOWN:
        words = words_of(text)
        for cut in range(len(words) - 1, 0, -1):
            if words[cut] not in UNIT_SECONDS and words[cut] not in _FILLERS:
                break
            if "".join(words[:cut]) in _KNOWN:
                return Header(" ".join(words[:cut]), " ".join(words[cut:]))
    return Header(text, "")


def meaning(kind: str, text: str) -> tuple[str, int] | None:
    """The column of this kind of table that the header names, and how far down its synonyms it is."""
    if len(text) > _LONGEST_HEADER:
        return None
    header = split_header(text)
    found = _RANKS.get(kind, {}).get(squeeze(header.stem))
    if found and found[0] == "weight" and {"kg", "g", "t", "lb", "lbs"} & set(words_of(header.remark)):
        return None
    if found and found[0] in ("job", "operation", "machine") and re.search(r"\d", header.remark):
        return None  # "Machine (2)" heads a column of times
    return found


def is_known(text: str) -> bool:
    """Whether the text is a header of any of our tables."""
    return len(text) <= _LONGEST_HEADER and squeeze(split_header(text).stem) in _KNOWN
