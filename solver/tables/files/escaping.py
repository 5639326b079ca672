"""Keeps a spreadsheet from running a name such as `=1+1`, and undoes that on reading."""

import re

# A name that already starts with apostrophes gets one more, so that undoing the escape is exact.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
_HARMLESS = re.compile(r"-+|[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?( (h|min|s))?")
_DIGITS_AS_FORMULA = re.compile(r'="(\d[\w.\-]*)"')


def escape_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run. Signed numbers are left alone."""
    return "'" + text if FORMULA.match(text) and not _HARMLESS.fullmatch(text) else text


def unescape_cell(text: str) -> str:
    """Undo `escape_cell`, and the `="007"` with which other exporters keep leading zeros."""
    if text.startswith("'") and FORMULA.match(text):
        return text[1:]
    wrapped = _DIGITS_AS_FORMULA.fullmatch(text)
    return wrapped[1] if wrapped else text
