"""Bytes to text. A mark or valid UTF-8 settles the encoding; a code page must clearly fit best."""

import codecs
import re
from itertools import islice

from solver.tables.files.text.code_pages import CODE_PAGES, USUAL, judge
from solver.tables.files.text.scripts import is_mostly_utf8
from solver.tables.questions import Question
from solver.tables.report import BadCell

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8 with a byte-order mark"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
_SAVE_AS_UTF8 = 'Save the file as "CSV UTF-8", or name its encoding with --encoding.'
_SAMPLE_LINES = 400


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
    return _strictly(data, codec, code_page_name(codec)), code_page_name(codec)


def codec_of(text: bytes, encoding: str | None, hint: str | None) -> str:
    """For text that has no mark, by the same rules."""
    return "UTF-8" if is_utf8(text) else encoding or _code_page(text, hint)


def code_page_name(codec: str) -> str:
    return CODE_PAGES[codec][0] if codec in CODE_PAGES else codec


def checked_encoding(name: str) -> str:
    """The name, if Python has a text encoding called that."""
    try:
        b"job,1234".decode(name, "replace")
    except (LookupError, ValueError):
        raise BadCell(
            "There is no such encoding.", "Try cp1252, cp1250, cp850, mac_roman, gbk or big5."
        ) from None
    return name


def _strictly(data: bytes, codec: str, name: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        message = f"Line {line} is not {name} text: the file is cut short, damaged or mixes encodings."
        raise BadCell(message, _SAVE_AS_UTF8) from None


def shared_code_page(files: list[bytes]) -> str | None:
    """What several files show together: one with plenty of text speaks for another with a word or two."""
    samples = [_sample(data) for data in files if not is_utf8(data)]
    if len(samples) < 2:
        return None
    verdict = judge(b"\n".join(samples))
    return verdict.possible[0] if verdict.is_clear else None


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _sample(data: bytes) -> bytes:
    lines = (line.rstrip(b"\x1a") for line in data.splitlines() if not line.isascii())
    return b"\n".join(islice(lines, _SAMPLE_LINES))


def _code_page(data: bytes, hint: str | None) -> str:
    sample = _sample(data)
    if is_mostly_utf8(sample):
        _strictly(data, "utf-8", "UTF-8")
    verdict = judge(sample)
    if verdict.is_clear and verdict.possible[0] != USUAL:
        return verdict.possible[0]
    if hint in verdict.possible:
        return hint
    if verdict.is_clear:
        return USUAL
    raise _unclear(verdict.readings)


def _unclear(readings: dict[str, str]) -> BadCell:
    """Each different reading is a choice, shown by the words on which the likeliest two disagree."""
    distinct: dict[str, str] = {}
    for codec, text in readings.items():
        if text not in distinct.values():
            distinct[codec] = text
    examples = _examples(distinct)
    labels = tuple(f"{CODE_PAGES[codec][0]}: {example}" for codec, example in examples.items())
    question = Question("encoding", "Which of these shows your text rightly?", tuple(examples), labels)
    shown = "; ".join(f'{codec} gives "{example}"' for codec, example in list(examples.items())[:4])
    return BadCell(f"The file is not UTF-8, and its encoding is unclear: {shown}.", _SAVE_AS_UTF8, question)


def _examples(readings: dict[str, str]) -> dict[str, str]:
    cells = {codec: re.split(r"[,;\t\n]", text[:100_000]) for codec, text in readings.items()}
    first, second, *_ = *cells.values(), []
    telling = {
        cell: at for at, cell in enumerate(first) if not cell.isascii() and [cell] != second[at : at + 1]
    }
    places = list(telling.values())[:3]
    return {
        codec: " ".join(each[at][:40] for at in places if at < len(each))[:60]
        for codec, each in cells.items()
    }
