"""A workbook's stored value as the text that it means: a date, a time, or a labelled number."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta

from openpyxl.styles.numbers import BUILTIN_FORMATS

from solver.tables.sheet import Labelled, Midnight, Stored, Unreadable, clean

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)

_LONGEST_CLOCK_DAYS = 3000
_LONGEST_FORMAT = 255
# East Asian and Thai Excel have built-in date and time formats that the file does not spell out.
# 52, 53, 55 and 56 are times in Chinese and dates in Japanese or Korean, so there the value decides.
_BUILT_IN: dict[int, str] = {
    **dict.fromkeys([*range(27, 32), 36, *range(50, 59), *range(71, 75), 81], "yyyy-mm-dd"),
    **dict.fromkeys([52, 53, 55, 56], f"[<{_LONGEST_CLOCK_DAYS}]h:mm;yyyy-mm-dd"),
    **dict.fromkeys([*range(32, 36), *range(75, 81)], "h:mm"),
    **BUILTIN_FORMATS,
}
_DECORATION = re.compile(r'"[^"]*"|\\.|[_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]|general|e[+-]')
_SURE_DATE_OR_TIME = re.compile(r"[^0#]*(yy|dd|mm|ss|\[[hms]|h:|[dm][/.-][dm]|^s\.)")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?\d+\.?\d*)\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}

Shower = Callable[[str], str]
TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[+-]0+|.', re.IGNORECASE | re.DOTALL)
_PLACEHOLDER = re.compile(r"[0#?]|general|e[+-]0+", re.IGNORECASE)
_GROUPING = re.compile(r"[\s,.'’]*")
# Padding, brackets and a currency sign say nothing that the number does not.
_NO_NEWS = re.compile(r"[\s$€£¥￥₹₩₽₺%()+*~,.-]*")


class CellFormats:
    """The number formats of an Excel workbook, by the index of a cell's style."""

    def __init__(self, styles: Sequence[int], own: Mapping[int, str], is_1904: bool) -> None:
        """`styles` has each style's format number, and `own` the codes that the file spells out."""
        codes = {number: own.get(number, _BUILT_IN.get(number, "General")) for number in styles}
        showers = {
            number: shower(code, EPOCH_1904 if is_1904 else EPOCH_1900) for number, code in codes.items()
        }
        patterns = {number: _text_pattern(code) for number, code in codes.items()}
        self._showers = {style: showers[number] for style, number in enumerate(styles)}
        self._patterns = {style: patterns[number] for style, number in enumerate(styles) if patterns[number]}
        self._numbers: dict[tuple[int, str | float], str] = {}
        self.adds_to_text = bool(self._patterns)

    def number(self, style: int, value: str | float) -> str:
        if (style, value) not in self._numbers:
            digits = value if isinstance(value, str) else repr(value).removesuffix(".0")
            self._numbers[style, value] = self._showers.get(style, bare_number)(digits)
        return self._numbers[style, value]

    def text(self, style: int, text: str) -> str:
        return clean(text.join(self._patterns[style])) if text and style in self._patterns else text


def _sections(number_format: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in TOKEN.findall(number_format[:_LONGEST_FORMAT]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _text_pattern(number_format: str) -> list[str]:
    """What stands before and after a text, as in "WO-"@. Empty if that is no more than decoration."""
    tokens = _sections(number_format)[-1]
    if tokens.count("@") != 1:
        return []
    at = tokens.index("@")
    pattern = ["".join(map(literal, part)) for part in (tokens[:at], tokens[at + 1 :])]
    return pattern if any(map(str.isalnum, "".join(pattern))) else []


def shower(number_format: str, epoch: datetime) -> Shower:
    """The function that words every number in this format. Later sections count only after a condition."""
    first, *others = _sections(number_format)
    show = _section_shower(first, epoch)
    condition = next(filter(None, map(_CONDITION.fullmatch, first)), None)
    if condition is None:
        return show
    holds, limit = _COMPARISONS[condition[1]], float(condition[2])
    otherwise = shower(";".join(map("".join, others)), epoch)
    return lambda value: show(value) if holds(float(value), limit) else otherwise(value)


def _section_shower(tokens: list[str], epoch: datetime) -> Shower:
    code = _DECORATION.sub("", "".join(tokens).lower()).strip()
    has_clock = bool(re.search(r"[hs]|\[m", code))
    # Programs write 0.0 days and WO-0000 without the quotation marks that Excel would add.
    has_digits = bool(re.search("[0#]", code)) or "general" in map(str.lower, tokens)
    has_digits = has_digits and not _SURE_DATE_OR_TIME.match(code)
    if not has_digits and (re.search("[dy]", code) or (not has_clock and "m" in code)):
        return lambda value: _moment(float(value), epoch, has_clock)
    if not has_digits and has_clock:
        return lambda value: _clock(float(value), epoch, "[" in code)
    return labelled(tokens)


def _moment(days: float, epoch: datetime, has_clock: bool) -> str:
    if 0 <= days < 1 and has_clock:
        return _clock(days, epoch, True)
    try:
        moment = epoch + timedelta(seconds=round(days * 86400))
    except (OverflowError, ValueError):
        return Unreadable("#####")
    text = moment.isoformat(" ", "seconds" if moment.second else "minutes")
    if not text.endswith(" 00:00"):
        return text
    return Midnight(text) if has_clock else text.removesuffix(" 00:00")


def _clock(days: float, epoch: datetime, is_elapsed: bool) -> str:
    if not abs(days) < (1e9 if is_elapsed else _LONGEST_CLOCK_DAYS):
        return _moment(days, epoch, True)
    minutes, seconds = divmod(round(abs(days) * 86400, 3), 60)
    padding = "0" if seconds < 10 else ""
    return f"{'-' * (days < 0)}{int(minutes // 60)}:{int(minutes % 60):02}:{padding}{round(seconds, 3):g}"


def bare_number(value: str) -> str:
    # Excel shows 15 digits; the rest is noise from binary fractions.
    return Stored(value if value.isdigit() else f"{float(value):.15g}")


def literal(token: str) -> str:
    """What a token of a format puts on the screen, apart from digits."""
    if token.startswith('"'):
        return token[1:-1]
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if len(token) > 1:
        return token[1] if token[0] == "\\" else ""
    return "" if token in "0#?.,@" else token


def labelled(tokens: list[str]) -> Callable[[str], str]:
    """The function that words a number as this section shows it, but never rounded."""
    places = [at for at, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if not places:
        return bare_number
    before = "".join(map(literal, tokens[: places[0]]))
    after = "".join(map(literal, tokens[places[-1] + 1 :]))
    digits = _digits(tokens[places[0] : places[-1] + 1])
    if "%" in tokens or _NO_NEWS.fullmatch(before + after):
        before = after = ""

    def show(value: str) -> str:
        number = bare_number(value)
        text = clean(before + digits(number) + after)
        if number.startswith("-"):
            return number
        return (
            Stored(text)
            if text == number or text == number.zfill(len(text))
            else Labelled(text, number, before, after)
        )

    return show


def _digits(pattern: list[str]) -> Callable[[str], str]:
    """Only a whole number takes leading zeros and inner signs, as in 00-000."""
    is_whole = all(len(token) > 1 or token not in ".,/?" for token in pattern)
    if not is_whole or any(token.lower().startswith(("general", "e")) for token in pattern):
        return str
    if "#" in pattern and _GROUPING.fullmatch("".join(map(literal, pattern))):
        return lambda number: number.zfill(pattern.count("0"))

    def fill(number: str) -> str:
        left, text = list(number), ""
        for token in reversed(pattern):
            if token in ("0", "#"):
                text = (left.pop() if left else token.strip("#")) + text
            else:
                text = literal(token) + text
        return "".join(left) + text

    return lambda number: fill(number) if number.isdigit() else number
