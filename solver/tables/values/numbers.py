"""Numbers, amounts and durations as people write them."""

import re
from collections.abc import Callable

from solver.model.shop import HOUR
from solver.tables.report import BadCell
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import Labelled, plain
from solver.tables.values.run_times import split_basis

# Called with a text such as "1,250", which is a number in two ways; answers "point" or "comma".
DecimalMark = Callable[[str], str]

_DIGITS = r"(?:\d(?:[\d.,']| (?=\d{3}(?!\d)))*|[.,]\d+)(?:e[+-]?\d+)?"
_WITH_POINT = re.compile(
    r"(?:(?:\d+|[1-9]\d{0,2}(?:(?:,\d{3})+|(?:[ ']\d{3})+)|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|"
    r"\.\d+)(?:e[+-]?\d+)?"
)
_SWAP_MARKS = str.maketrans(".,", ",.")
_CURRENCY = re.compile(
    r"(?:us|hk|nt|au|ca|nz|[acrs])?\$|[€£¥₹₩₽₺元円块]|人民币|zł|kč|(?<![a-z])(?:usd|eur|euros?|gbp|cny|rmb|yuan|jpy|"
    r"chf|cad|aud|nzd|inr|twd|ntd|hkd|sgd|krw|sek|nok|dkk|pln|czk|huf|brl|mxn|zar|dollars?|kr|rs)(?![a-z])\.?"
)
_PIECES = r"(?:pcs?|pieces?|ea|each|units?|parts?|stk?|stück|件|个|個|套|只)\.?"
_PER = re.compile(r"(.+?) ?(?:/|per|每) ?([^\W\d]+)\.?")
_CLOCK = re.compile(r"(?:(\d+) ?d(?:ays?)?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([^\W\d]*)")
_PART = re.compile(rf"({_DIGITS}) ?([^\W\d]+)?\.? ?")
_LONGEST_NUMBER = 60


def number_readings(digits: str) -> dict[str, float]:
    """The value under each decimal mark with which the digits are well formed."""
    spellings = {"point": digits, "comma": digits.translate(_SWAP_MARKS)}
    return {
        mark: float(re.sub("[, ']", "", spelling))
        for mark, spelling in spellings.items()
        if _WITH_POINT.fullmatch(spelling)
    }


def is_number(text: str) -> bool:
    """Whether the text is a number with no unit, however it is typed."""
    return bool(number_readings(plain(text).removeprefix("+")))


def decimal_evidence(text: str) -> str | None:
    """ "point" or "comma" if the text holds one number, which can be read with that mark only."""
    found = re.findall(_DIGITS, plain(text[:_LONGEST_NUMBER]))
    marks = list(number_readings(found[0])) if len(found) == 1 and found[0][-1].isdigit() else []
    return marks[0] if len(marks) == 1 else None


def parse_number(text: str, mark: DecimalMark) -> float:
    """A number that is not negative."""
    digits = _unsigned(text)
    readings = number_readings(digits)
    if not readings:
        raise BadCell("This is not a number.", "Enter a number such as 12 or 12.5.")
    return readings[mark(digits)] if len(set(readings.values())) > 1 else next(iter(readings.values()))


def _unsigned(text: str) -> str:
    text = plain(text)
    if len(text) > _LONGEST_NUMBER:
        raise BadCell("This is too long to be a number.", "Enter a number such as 12 or 12.5.")
    if re.fullmatch(r"[+-]?(inf|infinity|∞)", text):
        raise BadCell("The value is infinite.", "Enter a finite number, or leave the cell blank.")
    if re.fullmatch(r"-0+([.,]0+)?", text):
        return "0"
    if re.match(r"[-–] ?[\d.,]", text) or re.fullmatch(r"\([\d., ]+\)|[\d., ]+-", text):
        raise BadCell("The value is negative.", "Enter 0 or more.")
    return text.removeprefix("+")


def currency_of(text: str) -> str:
    found = _CURRENCY.search(plain(text))
    return found[0] if found else ""


def parse_money(text: str, mark: DecimalMark) -> float:
    """Takes currency signs and codes, and accounting's "$ -" for nothing."""
    amount = re.sub(r"(?<=\d)[.,]-+$", "", _CURRENCY.sub("", plain(text)).strip())
    return 0.0 if amount == "-" else parse_number(amount, mark)


def parse_rate(text: str, mark: DecimalMark, unit: int) -> float:
    """Money per hour, from money per `unit` seconds or per the unit that the text names."""
    if (per := _PER.fullmatch(plain(text)[:_LONGEST_NUMBER])) and per[2] in UNIT_SECONDS:
        text, unit = per[1], UNIT_SECONDS[per[2]]
    money = parse_money(text, mark)
    return money if unit == HOUR else significant(money * HOUR / unit)


def parse_quantity(text: str, mark: DecimalMark) -> float:
    return parse_number(re.sub(rf"(?<=\d) ?{_PIECES}$", "", plain(text)), mark)


def parse_duration(text: str, mark: DecimalMark, unit: int) -> float:
    """Seconds in "1.5" (of `unit`), "1:30", "90 min" or "1h 30m"."""
    text = re.sub(rf" ?(?:/|per) ?{_PIECES}$", "", _unsigned(text))
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds, suffix = clock.groups("0")
        total = ((int(days) * 24 + int(hours)) * 60 + int(minutes)) * 60 + float(seconds.replace(",", "."))
        if not suffix or UNIT_SECONDS.get(suffix) == HOUR:
            return total
        if UNIT_SECONDS.get(suffix) == 60 and not clock[4]:
            return total / 60
    total, position, last_unit = 0.0, 0, None
    text = text.removeprefix("pt")
    while part := _PART.match(text, position):
        # In "1h30" the last number is in the next smaller unit.
        seconds_each = (
            UNIT_SECONDS.get(part[2], 0) if part[2] else unit if last_unit is None else last_unit // 60
        )
        is_in_order = last_unit is None or (seconds_each < last_unit and (part[2] or last_unit in (HOUR, 60)))
        if not seconds_each or not is_in_order or not number_readings(part[1]):
            break
        total += parse_number(part[1], mark) * seconds_each
        position, last_unit = part.end(), seconds_each
        if position == len(text):
            return total
        if not part[2]:
            break
    raise BadCell("This is not a length of time.", "Enter a number, or a time such as 1:30, 90 min or 4 h.")


def looks_like_time(text: str) -> bool:
    """Whether the text is a number, a duration or a rate, even a negative one."""
    if isinstance(text, Labelled) and not text.before:
        return True
    try:
        return text.isdecimal() or parse_duration(text.lstrip("-"), lambda _: "point", 1) >= 0
    except BadCell:
        return text[:1].isdigit() and split_basis(text) is not None


def significant(value: float) -> float:
    """Twelve digits: enough for any time, and few enough to survive a change of unit and back."""
    return float(f"{value:.12g}")


def percent_text(share: float) -> str:
    return f"{number_text(significant(share * 100))}%"


def number_text(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")
