"""A workbook's stored number as the text that it means, given the cell's format."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta

from openpyxl.styles.numbers import BUILTIN_FORMATS

from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import Midnight, Stored, Unreadable

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)

# East Asian Excel has built-in date and time formats that the file does not spell out.
FORMATS: dict[int, str] = {
    **dict.fromkeys([*range(27, 32), 36, *range(50, 59)], "yyyy-mm-dd"),
    **dict.fromkeys(range(32, 36), "h:mm"),
    **BUILTIN_FORMATS,
}
_DECORATION = re.compile(r'"[^"]*"|\\.|[_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]|general|e[+-]')
_LONGEST_CLOCK_DAYS = 3000

Shower = Callable[[str], str]


def shower(number_format: str, epoch: datetime) -> Shower:
    """The function that words every number in this format."""
    section = number_format.lower().split(";")[0]
    code = _DECORATION.sub("", section).strip()
    has_clock = bool(re.search(r"[hs]|\[m", code))
    if re.search("[dy]", code) or (not has_clock and "m" in code and not re.search("[0#]", code)):
        return lambda value: _moment(float(value), epoch, has_clock)
    if has_clock and not re.match("[0#]", code):
        return lambda value: _clock(float(value), epoch, "[" in code)
    if re.fullmatch("00+", code):
        return lambda value: Stored(_number(value).zfill(len(code)))
    unit = re.sub(r'[0#.,"\\ ]', "", section)
    if unit in UNIT_SECONDS:
        return lambda value: Stored(f"{_number(value)} {unit}")
    return _number


def _number(value: str) -> str:
    # Excel shows 15 digits; the rest is noise from binary fractions.
    return Stored(value if value.isdigit() else f"{float(value):.15g}")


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
