"""Tells the code pages of the Latin alphabet apart, by how much each reading looks like some language.

The same byte is è in one and č in another. Scores are log2 likelihoods, so a lead of 7 is about 100 to 1.
"""

import re
import unicodedata
from functools import cache
from importlib.resources import files

_WEST = ("ca", "da", "de", "es", "et", "fi", "fr", "is", "it", "nb", "nl", "pt", "sv")
_CENTRE = ("cs", "de", "hu", "pl", "ro", "sh", "sk", "sl")
LANGUAGES = {
    "cp1252": _WEST,
    "cp1250": _CENTRE,
    "cp1254": ("tr",),
    "cp850": _WEST,
    "mac_roman": _WEST,
    "cp1257": ("et", "lt", "lv"),
    "cp852": _CENTRE,
}

_IMPOSSIBLE = -16.0
_UNKNOWN_LETTER = -11.0
_OTHER_LANGUAGE = -4.0  # for each word, such as a foreign customer's name
_SELDOM = {"is": -3.0}  # its ð, þ and ý are Turkish ğ, ş and ı far more often
_WRONG_CASE = -7.0
_SIGN = -1.0
_STRAY_SIGN = -6.0
_ELISION = 3.0
_LONE_LETTER = -3.0
_ONE_LETTER_WORDS = {"à", "è", "é", "á", "í", "å", "č.", "ł."}
# The weights of the places 2 and 1 before a letter, and 1 and 2 after. Far ones repeat much of the near.
_PLACES = ((-2, 0.6), (-1, 1.0), (1, 1.0), (2, 0.6))
_NEIGHBOURS = {char: index for index, char in enumerate(" abcdefghijklmnopqrstuvwxyz")}
_UNACCENTED = str.maketrans("øłıßæœðþđ", "olisaodtd")
_WORD = re.compile(r"[0-9A-Za-z\x80-\U0010ffff]+\.?")
_LETTER = r"[^\W\d_ºª²³¹½¼¾µ]"
# Where each sign may stand.
_SIGNS = re.compile(
    rf"^[–—]$|(?<=\d)[–—’´]|[–—](?=\d)|(?<=\w\w)…$|(?<=\d)\xa0|\xa0(?![a-z])|(?<!{_LETTER})[µ©•×]"
    rf"|(?<!{_LETTER})[£¥§±½¼¾](?![a-z]{{3}})"
    rf"|^[„¿¡“‘«»](?=\w)|(?<=\w)[“‘’«»”®™]\.?$|(?<!{_LETTER})€(?!{_LETTER})"
    rf"|(?<=[\dmM])[²³](?!{_LETTER})|(?<=[\dNnMm])[ºª](?!{_LETTER})|(?<=[\dNn])°|(?<!{_LETTER})°(?=[CF]?\.?$)"
    rf"|(?<=l)·(?=l)|^·$|(?<!{_LETTER})(?<!\d)[Øø](?!{_LETTER})|(?<=\dx)Ø"
)
_APOSTROPHE = re.compile(r"(?i)(?<=^[dl])’(?=[aeéiouh])|(?<=\w\w)’(?=s$)")
_MOST_WORDS = 300


def score(text: str, codec: str) -> tuple[float, int]:
    """How likely the text is in the best of the code page's languages, and how many characters tell."""
    words = list(dict.fromkeys(word for word in _WORD.findall(text) if not word.isascii()))[:_MOST_WORDS]
    scores = [
        [_word_score(word[:60], language) + _SELDOM.get(language, 0) for language in LANGUAGES[codec]]
        for word in words
    ]
    mixed = [[max(own, max(row) + _OTHER_LANGUAGE) for own in row] for row in scores]
    best = max(map(sum, zip(*mixed, strict=True)), default=0.0)
    return best, sum(not char.isascii() for word in words for char in word[:60])


def _word_score(word: str, language: str) -> float:
    signs = {found.start(): _SIGN for found in _SIGNS.finditer(word)}
    signs |= {found.start(): _ELISION for found in _APOSTROPHE.finditer(word)}
    if not signs and len(word.rstrip(".")) == 1:
        return _LONE_LETTER if word.lower() in _ONE_LETTER_WORDS else _STRAY_SIGN
    return sum(
        signs[at] if at in signs else _letter_score(word, at, language)
        for at, char in enumerate(word)
        if not char.isascii()
    )


def _letter_score(word: str, at: int, language: str) -> float:
    letter = "ı" if word[at] == "İ" else word[at].lower()
    if letter not in _all_letters():
        return _STRAY_SIGN if letter in "’´–—…«»" else _IMPOSSIBLE
    case = _WRONG_CASE * _breaks_case(word, at)
    if (language, letter) not in _table():
        return _UNKNOWN_LETTER + case
    share, places = _table()[language, letter]
    beside = (
        weight * (int(digits[_neighbour(word, at + offset)]) - 6)
        for (offset, weight), digits in zip(_PLACES, places, strict=True)
    )
    return max(share + sum(beside), _UNKNOWN_LETTER) + case


def _breaks_case(word: str, at: int) -> bool:
    """Such as "FrÄse" or "FRäSE"."""
    before, after = word[max(at - 2, 0) : at], word[at + 1 : at + 3]
    if word[at].isupper():
        return before[-1:].islower() or (before[-1:].isupper() and after[:1].islower())
    is_among_capitals = any(len(part) == 2 and part.isupper() and part.isalpha() for part in (before, after))
    return word[at] != "ß" and (is_among_capitals or (after[:1].isupper() and not before[-1:].islower()))


def _neighbour(word: str, at: int) -> int:
    char = word[at] if 0 <= at < len(word) else " "
    return _NEIGHBOURS.get(unicodedata.normalize("NFD", char.lower())[0].translate(_UNACCENTED), 0)


@cache
def _table() -> dict[tuple[str, str], tuple[float, list[str]]]:
    lines = files(__package__).joinpath("letters.txt").read_text(encoding="utf-8").splitlines()
    rows = (line.split() for line in lines if not line.startswith("#"))
    return {(language, letter): (float(share), places) for language, letter, share, *places in rows}


@cache
def _all_letters() -> frozenset[str]:
    return frozenset(letter for _, letter in _table()) | frozenset("ùÿœŕ")
