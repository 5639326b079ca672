"""What a column's header means, and the unit that it names."""

import re
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from solver.model.shop import ROLES
from solver.tables.schema.languages import ARTICLES
from solver.tables.schema.shop_tables import HEADERS, STEP_TABLES, USUAL_TABLES, is_rare
from solver.tables.schema.spelling import squeeze, words, words_of
from solver.tables.schema.time_basis import parse_basis
from solver.tables.schema.vocabulary import (
    MACHINE_WORDS,
    MACHINE_WORDS_CHINESE,
    UNIT_SECONDS,
    UNRELATED,
    UNRELATED_CHINESE,
)

_RANKS = {
    kind: {
        word: (key, headers.index(word))
        # A work centre is a machine's group only where another column names the machine.
        for key, headers in reversed(columns.items())
        for word in headers
    }
    for kind, columns in HEADERS.items()
}
_KNOWN = frozenset(
    word for kind in USUAL_TABLES for word, (key, _) in _RANKS[kind].items() if not is_rare(kind, key)
)
_BRACKETED = re.compile(r"(.+?)\s*[(\[（【]([^()\[\]（）]*)[)\]）】][\s*:]*", re.DOTALL)
_FILLERS = frozenset(
    words("in en em per pro par por pc pcs piece unit part each ea stk stück pièce pieza peça pezzo pz adet")
    + words("件 每 eur usd gbp cny rmb 元")
)
_OUR_WORDS = frozenset(words("due release setup wait time qty quantity weight deadline family job rate"))
_MACHINE_WORD = re.compile(rf"({'|'.join(MACHINE_WORDS)})(.?(ing|er|ers)|e|en|s|y|ion|bank|maschine)?")
_RATE_WORDS = frozenset(
    words("rate speed output capacity throughput production standard std leistung cadence cadencia 产能 產能")
)
_RATE_SUFFIX = re.compile(r"(?i)(.+?)[ _]((?:pcs|pieces|parts|units)(?:/|[ _]per[ _])\w+|uph|pph)")
_LONGEST_HEADER = 200


class Header(NamedTuple):
    """A header split into its `stem` and its `remark`, such as "Time" and "min" for "Time (min)"."""

    stem: str
    remark: str

    @property
    def unit(self) -> int | None:
        """Seconds in the time unit that the remark, or else the last word, names."""
        return unit_in(self.remark) or unit_in(
            next(
                reversed(
                    re.findall(
                        "hours$|hrs$|minutes$|mins$|seconds$|minut(?:en|os|i)$|分[钟鐘]$|小[时時]$",
                        squeeze(self.stem),
                    )
                ),
                "",
            )
        )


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
    if _key(text) not in _KNOWN:
        parts = words_of(text)
        for cut in range(len(parts) - 1, 0, -1):
            if parts[cut] not in UNIT_SECONDS and parts[cut] not in _FILLERS:
                break
            if _key(" ".join(parts[:cut])) in _KNOWN:
                return Header(" ".join(parts[:cut]), " ".join(parts[cut:]))
    return Header(text, "")


def _key(text: str) -> str:
    """The spelling under which a header is looked up: "Temps de réglage" is "tempsreglage"."""
    key, parts = squeeze(text), words_of(text)
    if key in _KNOWN or len(parts) < 3:
        return key
    return "".join([parts[0], *(part for part in parts[1:-1] if part not in ARTICLES), parts[-1]])


def mentions(text: str, vocabulary: frozenset[str]) -> bool:
    """Whether a word of the text, or a few in a row, are in the vocabulary. Chinese has no spaces."""
    parts = words_of(text[:_LONGEST_HEADER])
    for spelt in (parts, [part for part in parts if part not in ARTICLES]):
        if any("".join(spelt[at : at + n]) in vocabulary for at in range(len(spelt)) for n in (1, 2, 3)):
            return True
    return any(
        part[at : at + n] in vocabulary
        for part in parts
        if part[0] >= "\u3000"
        for at in range(len(part) - 1)
        for n in (2, 3, 4)
    )


def stem_of(text: str) -> str:
    """The header without its unit, case, spaces or punctuation."""
    return _key(split_header(text).stem)


class Meaning(NamedTuple):
    """The column that a header names, and how far down its synonyms the header is."""

    key: str
    rank: int


@lru_cache(maxsize=16384)
def meaning(kind: str, text: str) -> Meaning | None:
    """In this kind of table."""
    if len(text) > _LONGEST_HEADER:
        return None
    header = split_header(text)
    if squeeze(text) in ("timeunit", "setupunit", "setuptimeunit"):
        return None
    if kind == "machines" and re.fullmatch(r"(?i)([$€£¥元]|eur|usd|gbp) ?(/|per) ?(h|hr|hour|小时)", text):
        return Meaning("rate", len(HEADERS[kind]["rate"]))
    ranked = _RANKS.get(kind, {}).get(_key(header.stem))
    found = Meaning(*ranked) if ranked else None
    if kind in STEP_TABLES and _is_output_rate(text) and not (found and found.key == "time"):
        return Meaning("time", len(HEADERS[kind]["time"]))
    is_length = len(header.remark) > 1 and unit_in(header.remark)  # as in "Machine hours"
    if kind in STEP_TABLES and found and found.key in ("machine", "operation") and is_length:
        return Meaning("time", len(HEADERS[kind]["time"]))
    if found and found.key in ROLES and header.remark not in ("", "s"):
        return None  # as in "Operator (min)"
    if found and found.key == "transfer" and header.unit:
        return None
    if found and found.key == "weight" and {"kg", "g", "t", "lb", "lbs"} & set(words_of(header.remark)):
        return None
    if found and found.key in ("job", "operation", "machine") and re.search(r"\d|^.$", header.remark):
        return found if text.endswith("(s)") else None  # "Machine D" heads a column of times
    return found


def _is_output_rate(text: str) -> bool:
    """Such as "Pieces per hour" and "Rate (pcs/h)", but not "Lathe (pcs/h)", which names its machine."""
    basis = parse_basis(text)
    if basis is None or not basis.is_rate:
        return False
    name = machine_heading(text)[0]
    return name == text or not _RATE_WORDS.isdisjoint(words_of(name))


def is_known(text: str) -> bool:
    """Whether the text is a usual header of any of our tables."""
    return len(text) <= _LONGEST_HEADER and (stem_of(text) in _KNOWN or _is_output_rate(text))


def machine_heading(header: str) -> tuple[str, int | None]:
    """The machine and the unit in "M1 (min)" or "Lathe hours". In "Saw (S)" the S is part of the name."""
    if bracketed := _BRACKETED.fullmatch(header[:_LONGEST_HEADER]):
        remark = bracketed[2].strip()
        if (basis := parse_basis(remark)) and (basis.is_rate or basis.pieces > 1):
            return bracketed[1], basis.unit
        unit = unit_in(remark) if len(remark) > 1 or remark in "hs分时時秒" else None
        if unit and all(
            word in UNIT_SECONDS or word in _FILLERS or word == "time" for word in words_of(remark)
        ):
            return bracketed[1], unit
    if (rated := _RATE_SUFFIX.fullmatch(header[:_LONGEST_HEADER])) and (basis := parse_basis(rated[2])):
        return rated[1], basis.unit
    suffixed = re.fullmatch(r"(?i)(.+?)[ _](time|hours|hrs|min|mins|minutes)", header[:_LONGEST_HEADER])
    if suffixed and (suffixed[1][-1].isdigit() or has_machine_word(suffixed[1])):
        return suffixed[1], unit_in(suffixed[2])
    return header, None


def has_machine_word(header: str) -> bool:
    return any(_MACHINE_WORD.fullmatch(word) for word in words_of(header)) or any(
        word in header for word in MACHINE_WORDS_CHINESE
    )


def is_unrelated(header: str) -> bool:
    """Such as "Order no." and "Customer", but not "Machine no. 3" or "No. 2"."""
    if header.startswith("#"):
        return not header[1:2].isdecimal()
    parts = {*words_of(header), squeeze(header)}
    if re.search(r"\d", header):
        parts -= {"no", "nr", "num", "number", "mm", "kg"}
    return not UNRELATED.isdisjoint(parts) or any(word in header for word in UNRELATED_CHINESE)


def resembles_ours(header: str, kind: str = "operations") -> bool:
    """Such as "Setup tme" and "Customer due"."""
    keys = [squeeze(key) for key in HEADERS[kind] if key != "machine" and not is_rare(kind, key)]
    is_misspelt = bool(get_close_matches(squeeze(header)[:50], keys, 1, 0.85))
    return is_misspelt or not _OUR_WORDS.isdisjoint(words_of(header))


def is_machine_like(header: str) -> bool:
    """Such as "M7", "Lathe" or "B"."""
    name, _ = machine_heading(header)
    is_coded = len(squeeze(name)) == 1 or bool(re.search(r"\d", name))
    return (is_coded or has_machine_word(name)) and not is_unrelated(name) and not resembles_ours(name)
