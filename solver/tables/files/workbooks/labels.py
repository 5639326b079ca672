"""The text that a number format puts around a number, as in "WO-"0000 or 0.0" min"."""

import re
from collections.abc import Callable

from solver.tables.sheet import Labelled, Stored, clean

TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[+-]0+|.', re.IGNORECASE | re.DOTALL)
_PLACEHOLDER = re.compile(r"[0#?]|general|e[+-]0+", re.IGNORECASE)
_GROUPING = re.compile(r"[\s,.'’]*")
# Padding, brackets and a currency sign say nothing that the number does not.
_NO_NEWS = re.compile(r"[\s$€£¥￥₹₩₽₺%()+*~,.-]*")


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
