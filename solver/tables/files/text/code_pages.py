"""Which code pages some bytes may be in: first the alphabet, then the language."""

import re
from contextlib import suppress
from typing import NamedTuple

from solver.tables.files.text import latin, scripts

USUAL = "cp1252"
# Those that neither `latin` nor `scripts` judges are offered as choices, and never assumed.
CODE_PAGES = {
    "cp1252": ("Windows-1252", "Western European"),
    "cp1250": ("Windows-1250", "Central European"),
    "cp1254": ("Windows-1254", "Turkish"),
    "cp1257": ("Windows-1257", "Baltic"),
    "cp850": ("DOS 850", "Western European"),
    "cp852": ("DOS 852", "Central European"),
    "mac_roman": ("Mac Roman", "Western European"),
    "gb18030": ("GBK", "Simplified Chinese"),
    "cp950": ("Big5", "Traditional Chinese"),
    "cp932": ("Shift JIS", "Japanese"),
    "cp949": ("Windows-949", "Korean"),
    "cp1251": ("Windows-1251", "Cyrillic"),
    "cp866": ("DOS 866", "Cyrillic"),
    "cp1253": ("Windows-1253", "Greek"),
}

# On the scale of `scripts.fit`, from 0 to 1.
_GOOD_FIT = 0.4
_CLEAR_LEAD = 0.1
_LATIN_FIT = 0.95
# On the scale of `latin.score`.
_LIKE_A_LANGUAGE = -3.0  # for each accented letter
_UNLIKE_ANY_LANGUAGE = -7.0
_RARITY = {"cp1252": 0, "cp1250": 4, "cp1254": 4, "cp850": 6, "mac_roman": 6, "cp1257": 7, "cp852": 8}
_LEAD_FOR_USUAL = 4.0
_LEAD_FOR_OTHERS = 5.0
_OUT_OF_REACH = 14.0  # not even the shop's other files could make up for this


class Verdict(NamedTuple):
    """What some bytes say of their code page."""

    readings: dict[str, str]  # the likeliest first
    possible: list[str]
    is_clear: bool  # the first of `possible` can be taken without asking


def judge(sample: bytes) -> Verdict:
    readings = {}
    for codec in CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[codec] = sample.decode(codec)
    in_latin, quality = _judge_latin(readings)
    fits = {codec: scripts.fit(readings[codec], codec) for codec in scripts.JUDGES if codec in readings}
    may_be_latin = quality > _UNLIKE_ANY_LANGUAGE and _has_latin_words(sample)
    fits[USUAL] = max(fits.get(USUAL, 0), _LATIN_FIT * (may_be_latin and quality > _LIKE_A_LANGUAGE))
    ranked = sorted(fits, key=lambda codec: -fits[codec])
    close = _close_scripts(fits, sample)
    if may_be_latin and USUAL not in close:
        close.append(USUAL)
    is_clear = len(close) == 1 and fits[close[0]] >= _GOOD_FIT and (close != [USUAL] or in_latin.is_clear)

    def with_latin(codecs: list[str], latin_codecs: list[str]) -> list[str]:
        return [each for codec in codecs for each in (latin_codecs if codec == USUAL else [codec])]

    order = [*with_latin(ranked, list(in_latin.readings)), *readings]
    return Verdict(
        {codec: readings[codec] for codec in order}, with_latin(close, in_latin.possible), is_clear
    )


def _has_latin_words(sample: bytes) -> bool:
    """Half of a two-byte character may be one ASCII letter, but only its second half."""
    beside_letters = re.findall(rb"(?<=[^\x80-\xff][A-Za-z])[\x80-\xff]|[\x80-\xff](?=[A-Za-z]{2})", sample)
    return 2 * len(beside_letters) >= len(re.findall(rb"[\x80-\xff]", sample)) - 1 and bool(beside_letters)


def _close_scripts(fits: dict[str, float], sample: bytes) -> list[str]:
    best = max(fits.values())
    close = sorted((codec for codec in fits if fits[codec] > best - _CLEAR_LEAD), key=lambda c: -fits[c])
    # Any Korean is also well-formed GBK, so only familiar Chinese rules it out. Korean spaces its words.
    plainly_chinese = 0.95 if re.search(rb"[\x80-\xff] [\x80-\xff]", sample) else 0.74
    if fits.get("cp949", 0) >= 0.49 and best < plainly_chinese and "cp949" not in close:
        close.append("cp949")
    # Everyday GBK often passes for Big5, and one familiar character may be chance.
    if close == ["cp950"] and fits["cp950"] < 0.8 and fits.get("gb18030", 0) >= 0.49:
        close.append("gb18030")
    return close


def _judge_latin(all_readings: dict[str, str]) -> tuple[Verdict, float]:
    """The verdict if the text is in Latin letters, and the best reading's score for each accented one."""
    readings = {codec: all_readings[codec] for codec in latin.LANGUAGES if codec in all_readings}
    own = {codec: latin.score(text, codec) for codec, text in readings.items()}
    # Code pages that give the same text are one reading, with the languages of them all.
    same = {text: [codec for codec in readings if readings[codec] == text] for text in readings.values()}
    scores = {
        codec: max(own[other][0] - _RARITY[other] for other in same[text]) for codec, text in readings.items()
    }
    ranked = sorted(scores, key=lambda codec: -scores[codec])
    best = ranked[0]
    quality = max(own[codec][0] for codec in same[readings[best]]) / max(own[best][1], 1)
    lead = _LEAD_FOR_USUAL if best == USUAL and quality > _LIKE_A_LANGUAGE else _LEAD_FOR_OTHERS
    close = [codec for codec in ranked if scores[codec] > scores[best] - lead]
    is_clear = len({readings[codec] for codec in close}) == 1 and quality > _UNLIKE_ANY_LANGUAGE
    possible = [codec for codec in ranked if scores[codec] > scores[best] - _OUT_OF_REACH]
    return Verdict({codec: readings[codec] for codec in ranked}, possible, is_clear), quality
