"""Reads a cell as a point in time: a date, or a number of time units after time 0."""

import re
from dataclasses import replace
from datetime import date, datetime, timedelta

from solver.model.shop import DAY, HOUR, LARGEST_TIME
from solver.tables.questions import Question
from solver.tables.report import BadCell
from solver.tables.sheet import Midnight, plain
from solver.tables.values import numbers
from solver.tables.values.cells import TOO_LONG, Cell
from solver.tables.values.dates import Moment, parse_moment, serial_date
from solver.tables.values.notation import CHOICES
from solver.tables.values.short_dates import short_date

_NO_DATE = re.compile(r"00[./-]?00[./-]?0000|0000-00-00")


def moment(cell: Cell) -> Moment | None:
    """None if the cell is not a date. In seconds, 20260314 is a likely number, so there it is no date."""
    if cell.text.isdecimal() and (cell.unit == 1 or not cell.text.startswith(("19", "20", "9999"))):
        return None
    try:
        found = parse_moment(cell.text, cell.order)
    except BadCell:
        if cell.text.isdecimal():
            return None
        raise
    if found and found.has_zone:
        cell.warn_once(
            "The time zone was left out: the time is taken as written.", "Give the shop's local time."
        )
    return found


def point(cell: Cell) -> int | None:
    """Seconds after time 0. A bare date is the start of that day."""
    return _within_reach(_seconds(cell, bare_adds=0))


def deadline(cell: Cell) -> int | None:
    """A bare date is the end of that day."""
    if "9999" in cell.text and (found := moment(cell)) and found.when.year == 9999:
        cell.note_once("no due", f"{cell.text} is read as no due date.")
        return None
    if isinstance(cell.text, Midnight) and not cell.table.has_due_times:
        cell.note_once(
            "all midnight", "every due date is at 00:00, so each is read as a bare date: due by its end."
        )
        cell = replace(cell, text=cell.text.removesuffix(" 00:00"))
    if re.search(r"[ T]0?0:00(:00)?$", cell.text):
        cell.note_once("midnight", f"{cell.text} is the start of that day; a bare date would mean its end.")
    return _within_reach(_seconds(cell, bare_adds=DAY))


def open_end(cell: Cell) -> int | None:
    """The end of a downtime, which may be for ever."""
    seconds = _seconds(cell, bare_adds=DAY)
    if seconds is not None and seconds > LARGEST_TIME:
        cell.note_once("for ever", f"an end of {cell.text} is read as for ever.")
        return LARGEST_TIME
    return _within_reach(seconds)


def _within_reach(seconds: float | None) -> int | None:
    if seconds is not None and abs(seconds) > LARGEST_TIME:
        raise BadCell(f"This is too far from time 0: the limit is {TOO_LONG}.", "Check the date or number.")
    return None if seconds is None else int((seconds + 0.5) // 1)


def _seconds(cell: Cell, bare_adds: int) -> float | None:
    if _NO_DATE.fullmatch(cell.text):
        return None
    start = cell.cells.start
    if found := moment(cell) or _serial(cell) or short_date(cell):
        if start is None and not cell.cells.is_start_broken:
            raise _needs_start(found.when)
        if start and abs(found.when.year - start.year) > 3 and not re.search(r"\d{4}", cell.text):
            message = f"This was read as {found.when:%Y-%m-%d}, years from the start."
            cell.warn_once(message, "If that is wrong, write the year in full.")
        return None if start is None else (found.when - start).total_seconds() + bare_adds * found.is_bare
    text = plain(cell.text)
    if start and ":" in text:
        raise BadCell(
            "This is not a full date.", "Write it as 2026-03-14 08:00, or as a number after time 0."
        )
    if not numbers.looks_like_time(text):
        fix = "Write it as 2026-03-14 or 2026-03-14 08:00, or as a number of time units after time 0."
        raise BadCell("This is neither a date nor a number.", fix)
    seconds = numbers.parse_duration(text.removeprefix("-"), cell.mark, cell.unit)
    return -seconds if text.startswith("-") else seconds


def _serial(cell: Cell) -> Moment | None:
    """A number is a time after time 0, unless it is so like an Excel date that we must ask."""
    found, start = serial_date(cell.text), cell.cells.start
    answer = cell.cells.report.answers.get("date_numbers")
    if found is None or answer:
        return found if answer == "excel" else None
    message = f"This may be Excel's number for the date {found.when:%Y-%m-%d}"
    fix = (
        "Write it as a date, or set date_numbers in the settings table to excel (dates) or time (time units)."
    )
    is_near = start is not None and abs(found.when - start) < timedelta(days=730)
    if is_near and cell.unit >= HOUR:
        labels = (f"The date {found.when:%Y-%m-%d}", "A time after the plan's start")
        question = Question("date_numbers", f"What is {cell.text}?", CHOICES["date_numbers"], labels)
        raise BadCell(message + ".", fix, question)
    if is_near or (start is None and cell.unit >= HOUR):
        cell.warn_once(message + ", but was read as a time after time 0.", fix)
    return None


def _needs_start(first: datetime) -> BadCell:
    today = date.today()
    days = {today: "Today", today + timedelta(days=1): "Tomorrow"}
    if first.date() < today:
        days[first.date()] = "The first date in the file"
    labels = tuple(f"{words}, {day} 00:00" for day, words in days.items())
    return BadCell(
        "This is a date, but the shop has no start, so there is no time 0 to count from.",
        "Set start in the settings table, or give --start, to the date and time at which the plan begins.",
        Question("start", "The file has dates. When does the plan begin?", tuple(map(str, days)), labels),
    )
