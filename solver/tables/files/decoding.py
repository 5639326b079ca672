"""Bytes to text. A mark or valid UTF-8 settles the encoding; a code page must clearly fit best."""

import codecs
import re
from collections.abc import Callable
from statistics import fmean

from charset_normalizer.constant import COMMON_CHINESE_CHARACTERS

from solver.tables.questions import Question
from solver.tables.report import BadCell
from solver.tables.schema.vocabulary import CHINESE_CHARACTERS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8 with a byte-order mark"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_SAVE_AS_UTF8 = 'Save the file as "CSV UTF-8", or name its encoding with --encoding.'
_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_WESTERN_LETTERS = frozenset("àáâãäåæçèéêëìíîïñòóôõöøùúûüýßœšžðþÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝŒŠŽ")
_WESTERN_SIGNS = frozenset("€£¥–—°µ‘’“”„«»…×½¼¾²³±§ºª®©™·•´\xa0")
_FAMILIAR = frozenset(COMMON_CHINESE_CHARACTERS) | CHINESE_CHARACTERS | frozenset("，、（）：；－—～￥\u3000")
_SAMPLE_LINES = 400
_GOOD_FIT = 0.4
_CLEAR_LEAD = 0.1


def decode(data: bytes, encoding: str | None = None, hint: str | None = None) -> tuple[str, str]:
    """The text and the name of its encoding. `hint` is a code page that settles a close call."""
    for mark, codec, name in _MARKS:
        if data.startswith(mark):
            return _strictly(data, codec, name), name
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return _strictly(data, "utf-16-be" if even > odd else "utf-16-le", "UTF-16"), "UTF-16"
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50 + 2:
        raise BadCell("This is not a text file.", "Save the table as CSV or .xlsx.")
    try:
        return data.decode("utf-8"), "UTF-8"
    except UnicodeDecodeError:
        codec = encoding or _code_page(data, hint)
    name = CODE_PAGES[codec][0] if codec in CODE_PAGES else codec
    return _strictly(data, codec, name), name


def checked_encoding(name: str) -> str:
    """The name, if Python has a text encoding called that."""
    try:
        b"job,1234".decode(name, "replace")
    except (LookupError, ValueError):
        raise BadCell("There is no such encoding.", "Try cp1252, gbk or big5.") from None
    return name


def _strictly(data: bytes, codec: str, name: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"Line {line} is not {name} text: the file is cut short, damaged or mixes encodings."
        raise BadCell(message, _SAVE_AS_UTF8) from None


def _code_page(data: bytes, hint: str | None) -> str:
    lines = [line for line in data.splitlines() if not line.isascii()][:_SAMPLE_LINES]
    sample = b"\n".join(line.rstrip(b"\x1a") for line in lines)
    as_utf8 = "".join(_FOREIGN.findall(sample.decode("utf-8", "replace")))
    sound = [char for char in as_utf8 if char in _WESTERN_LETTERS or char in _FAMILIAR]
    if len(sound) >= len(as_utf8) / 3:
        _strictly(data, "utf-8", "UTF-8")

    readings = {}
    for codec in CODE_PAGES:
        try:
            readings[codec] = sample.decode(codec)
        except UnicodeDecodeError:
            continue
    fits = {codec: _fit(text, CODE_PAGES[codec][1]) for codec, text in readings.items()}
    ranked = sorted(fits, key=lambda codec: -fits[codec])
    close = [codec for codec in ranked if fits[codec] > fits[ranked[0]] - _CLEAR_LEAD]
    # Any Korean is also well-formed GBK, so only familiar Chinese rules it out. Korean spaces its words.
    plainly_chinese = 0.95 if re.search(rb"[\x80-\xff] [\x80-\xff]", sample) else 0.74
    if fits.get("cp949", 0) >= 0.49 and fits[ranked[0]] < plainly_chinese and "cp949" not in close:
        close.append("cp949")
    # Everyday GBK often passes for Big5, and one familiar character may be chance.
    if close == ["cp950"] and fits["cp950"] < 0.8 and fits.get("gb18030", 0) >= 0.49:
        close.append("gb18030")
    if len(close) == 1 and fits[close[0]] >= _GOOD_FIT:
        return close[0]
    if hint in close:
        return hint
    labels = tuple(f"{CODE_PAGES[codec][0]}: {_example(readings[codec])}" for codec in ranked)
    question = Question("encoding", "Which of these shows your text rightly?", tuple(ranked), labels)
    shown = "; ".join(f'{codec} gives "{_example(readings[codec])}"' for codec in ranked[:3])
    message = f"The file is not UTF-8, and its encoding is unclear{': ' if shown else ''}{shown}."
    raise BadCell(message, _SAVE_AS_UTF8, question if ranked else None)


def _example(text: str) -> str:
    cells = [cell for cell in re.split(r"[,;\t\n]", text[:5000]) if not cell.isascii()]
    return " ".join(cells[:3])[:30]


def _fit(text: str, judge: Callable[[str, str], float]) -> float:
    """From 0 to 1: how like real writing the text's non-ASCII runs are, given the letters beside them."""
    runs = {
        (run[0], text[max(run.start() - 1, 0) : run.start()] + text[run.end() : run.end() + 1])
        for run in _FOREIGN.finditer(text[:200_000])
    }
    return fmean([judge(*run) for run in runs] or [0], [len(run) for run, _ in runs] or [1])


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


CODE_PAGES: dict[str, tuple[str, Callable[[str, str], float]]] = {
    "cp1252": ("Windows-1252", _western),
    "gb18030": ("GBK", _double_byte("gb2312", 0xB0A1, 0xD7F9)),
    "cp950": ("Big5", _double_byte("big5", 0xA440, 0xC67E)),
    "cp932": ("Shift JIS", _double_byte("shift_jis", 0x889F, 0x9872)),
    "cp949": ("Korean", _double_byte("euc_kr", 0xB0A1, 0xC8FE)),
    "cp1251": ("Windows-1251", _cyrillic),
    "cp1250": ("Windows-1250", lambda run, beside: 0.0),  # offered as a choice, never assumed
}
