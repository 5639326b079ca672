"""Tells alphabets apart: how much a reading looks like Western, Cyrillic or East Asian writing."""

import re
from collections.abc import Callable
from statistics import fmean

from charset_normalizer.constant import COMMON_CHINESE_CHARACTERS

from solver.tables.schema.vocabulary import CHINESE_CHARACTERS

_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_WESTERN_LETTERS = frozenset("àáâãäåæçèéêëìíîïñòóôõöøùúûüýßœšžðþÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝŒŠŽ")
_WESTERN_SIGNS = frozenset("€£¥–—°µ‘’“”„«»…×½¼¾²³±§ºª®©™·•´\xa0")
_FAMILIAR = frozenset(COMMON_CHINESE_CHARACTERS) | CHINESE_CHARACTERS | frozenset("，、（）：；－—～￥\u3000")


def is_mostly_utf8(sample: bytes) -> bool:
    """Whether it is UTF-8 with stray bytes, and so in no code page at all."""
    text = "".join(_FOREIGN.findall(sample.decode("utf-8", "replace")))
    return sum(char in _WESTERN_LETTERS or char in _FAMILIAR for char in text) >= len(text) / 3


def fit(text: str, codec: str) -> float:
    """From 0 to 1: how like real writing the text's non-ASCII runs are, given the letters beside them."""
    runs = {
        (run[0], text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1])
        for run in _FOREIGN.finditer(text[:200_000])
    }
    return fmean([JUDGES[codec](*run) for run in runs] or [0], [len(run) for run, _ in runs] or [1])


def _western(run: str, beside: str) -> float:
    touches_word = any(char.isalpha() for char in beside)
    if len(run) == 1 or all(char in "\xa0€£" for char in run):
        if run in "£¥³¼½¾" and len(beside) == 2 and beside.isalpha():
            return 0.0  # inside a word these are Central European letters
        return 0.9 if run[0] in _WESTERN_SIGNS or run in _WESTERN_LETTERS else 0.0
    if len(run) <= 3 and all(char in _WESTERN_LETTERS or char in "\xa0’«»“”„" for char in run):
        return 0.8 if touches_word else 0.3
    return 0.0


def _cyrillic(run: str, beside: str) -> float:
    if len(run) < 3 or not re.fullmatch("[А-яЁёІіЇїЄє]+", run):
        return 0.0
    return 0.75 if run[1:].islower() else 0.35 if run.isupper() else 0.0


def _double_byte(codec: str, first: int, last: int) -> Callable[[str, str], float]:
    """A national standard keeps its everyday characters together, from code `first` to `last`."""

    def judge_one(char: str) -> float:
        code = int.from_bytes(char.encode(codec, "ignore"))
        if codec == "shift_jis" and "ぁ" <= char <= "ー":
            return 1.0
        if (code or codec == "gb2312") and char in _FAMILIAR and (codec != "euc_kr" or not char.isalpha()):
            return 1.0
        return 0.5 if first <= code <= last else 0.15 if code > 0xFF else 0.0

    def judge(run: str, beside: str) -> float:
        # One character among Latin letters is more often an accent that swallowed its neighbour.
        doubt = 0.5 if len(run) == 1 and any(char.islower() for char in beside) else 1.0
        return doubt * fmean(map(judge_one, run))

    return judge


JUDGES: dict[str, Callable[[str, str], float]] = {
    "cp1252": _western,
    "gb18030": _double_byte("gb2312", 0xB0A1, 0xD7F9),
    "cp950": _double_byte("big5", 0xA440, 0xC67E),
    "cp932": _double_byte("shift_jis", 0x889F, 0x9872),
    "cp949": _double_byte("euc_kr", 0xB0A1, 0xC8FE),
    "cp1251": _cyrillic,
}
