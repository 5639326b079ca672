"""A day and a month with no year, such as 30.12, which may just as well be a number."""

import re
from contextlib import suppress
from datetime import date, datetime, time

from solver.tables.questions import Question
from solver.tables.report import BadCell
from solver.tables.sheet import Stored, plain
from solver.tables.values.cells import Cell
from solver.tables.values.dates import Moment
from solver.tables.values.numbers import number_readings

_DAY_AND_MONTH = re.compile(r"(\d\d?)[.,/-] ?(\d\d?)\.?")
_LONGEST_PAST_DAYS = 60


def short_dates(text: str, near: date) -> dict[str, date]:
    """The dates that the text can be, by date order, from two months before `near` on."""
    if not (found := _DAY_AND_MONTH.fullmatch(plain(text))):
        return {}
    first, second = int(found[1]), int(found[2])
    dates: dict[str, date] = {}
    for order, (day, month) in {"day-first": (first, second), "month-first": (second, first)}.items():
        for year in range(near.year - 1, near.year + 2):
            with suppress(ValueError):
                if (near - date(year, month, day)).days <= _LONGEST_PAST_DAYS:
                    dates.setdefault(order, date(year, month, day))
    return dates


def short_date(cell: Cell) -> Moment | None:
    """In a dated shop's file, a column whose numbers are all like 30.12 or 05.01 is asked about."""
    start, text = cell.cells.start, cell.text
    if start is None or "." not in text or cell.table.sheet.is_grid or cell.table.kind == "settings":
        return None
    # A workbook stores 30.10 as 30.1.
    is_october = isinstance(text, Stored) and text.endswith(".1")
    day = short_dates(text + "0" * is_october, start.date()).get("day-first")
    if day is None or not number_readings(text):
        return None
    if answer := cell.cells.report.answers.get("short_dates"):
        return Moment(datetime.combine(day, time()), True) if answer == "date" else None
    if cell.cells.report.is_new(cell.table, cell.column, "short dates") and _holds_short_dates(cell, start):
        labels = (f"The date {day}", "A time after the plan's start")
        question = Question("short_dates", f"What is {text}?", ("date", "time"), labels)
        fix = f"Write a date with its year, as {day}, or a time with its unit, as {text} h."
        raise BadCell("This could be a day and a month, or a time after the start.", fix, question)
    return None


def _holds_short_dates(cell: Cell, start: datetime) -> bool:
    """12.5 alone is taken for a number: a month is written with two digits, or beside real dates."""
    cells = set(cell.table.filled(cell.column))
    numbers = {text for text in cells if len(text) < 8 and number_readings(text)}
    has_dates = any(re.search(r"\d[-./]\d+[-./]\d", text) for text in cells)
    return all("day-first" in short_dates(text, start.date()) for text in numbers) and (
        has_dates or any(re.search(r"\.\d\d$", text) for text in numbers)
    )
