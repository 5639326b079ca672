"""The settings table, and the options that stand in for it."""

from dataclasses import dataclass
from datetime import datetime
from difflib import get_close_matches
from functools import partial
from typing import cast

from solver.model.problems import Problem
from solver.model.shop import SECONDS_PER_UNIT, TimeUnit
from solver.tables.headers.layout import setting_named
from solver.tables.questions import FIXED_CHOICES
from solver.tables.report import BadCell
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import SETTINGS, UNIT_SECONDS
from solver.tables.sheet import is_blank
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells, variation
from solver.tables.values.dates import order_evidence, parse_moment, serial_date
from solver.tables.values.notation import CHOICES
from solver.tables.values.points import moment, point

_SPELLINGS = {
    "date_order": {
        **dict.fromkeys(["dayfirst", "dmy", "ddmmyyyy", "ddmmyy"], "day-first"),
        **dict.fromkeys(["monthfirst", "mdy", "mmddyyyy", "mmddyy"], "month-first"),
    },
    "short_dates": {"date": "date", "time": "time"},
    "date_numbers": {"excel": "excel", "time": "time"},
    "decimal": {"point": "point", "dot": "point", ".": "point", "comma": "comma", ",": "comma"},
    **{
        option: {squeeze(choice): choice for choice in choices}
        for option, choices in {"time_unit": tuple(SECONDS_PER_UNIT), **FIXED_CHOICES}.items()
    },
}
_YEARS = range(1900, 9000)


@dataclass
class Settings:
    """The fields of a Shop that the settings table gives."""

    time_unit: TimeUnit = "h"
    start: datetime | None = None
    now: int = 0
    currency: str = ""
    variation: float = 0.0


def choice_of(option: str, text: str) -> str:
    """The choice for an option, such as the date order, that the text names. Other options take any text."""
    if (spellings := _SPELLINGS.get(option)) is None:
        return text
    if choice := spellings.get(squeeze(text) or text):
        return choice
    choices = " or ".join(dict.fromkeys(spellings.values()))
    raise BadCell(f"This is not a choice for {option}.", f"Use {choices}.")


def read_settings(table: Table | None, cells: Cells, time_unit: TimeUnit) -> Settings:
    """Also tells `cells` the time unit and the start. An option beats the table, except for `start`."""
    settings, answers = Settings(time_unit), cells.report.answers
    rows = _rows_by_key(table, cells) if table else {}
    if table:
        for option in CHOICES.keys() & rows.keys():
            if choice := cells.read(table, rows[option], "value", partial(_choice, option)):
                answers.setdefault(option, choice)
        if "time_unit" in rows:
            settings.time_unit = cells.read(table, rows["time_unit"], "value", _time_unit) or time_unit
        if "currency" in rows:
            settings.currency = str(table.text(rows["currency"], "value"))
        if "variation" in rows:
            settings.variation = cells.read(table, rows["variation"], "value", variation) or 0.0
        if "start" in rows:
            settings.start = cells.read(table, rows["start"], "value", _start)
    if "time_unit" in answers and "time_unit" not in rows:
        settings.time_unit = cast(TimeUnit, answers["time_unit"])
    cells.is_unit_set = "time_unit" in rows or "time_unit" in answers
    if "start" in answers and "start" not in rows:
        settings.start = _start_option(answers["start"], cells)
    elif "start" in answers:
        cells.report.note("The start in the settings table was used, not the one given as an option.")
    cells.unit, cells.start = SECONDS_PER_UNIT[settings.time_unit], settings.start
    cells.is_start_broken = settings.start is None and ("start" in rows or "start" in answers)
    if table and "now" in rows:
        settings.now = cells.read(table, rows["now"], "value", point) or 0
    return settings


def has_setting(table: Table, key: str) -> bool:
    """Whether a row gives it a value."""
    rows = (row for row in range(len(table.rows)) if setting_named(table.text(row, "key")) == key)
    return not all(is_blank(table.text(row, "value")) for row in rows)


def _rows_by_key(table: Table, cells: Cells) -> dict[str, int]:
    rows: dict[str, int] = {}
    for row in range(len(table.rows)):
        text, value = table.text(row, "key"), table.text(row, "value")
        key = setting_named(text)
        if is_blank(value):
            continue
        if key is None:
            # A misspelt key would silently change the meaning of every time.
            near = get_close_matches(squeeze(text[:100]), SETTINGS, 1, 0.8)
            usual = "Use time_unit, start, now, currency or variation."
            fix = f'Did you mean "{SETTINGS[near[0]]}"?' if near else usual
            cells.report.add(
                table.problem(row, "key", "There is no such setting.", fix, "error" if near else "warning")
            )
        elif table.text(rows.setdefault(key, row), "value") != value:
            message = f"The setting {key} is given twice, with different values."
            table.fail((rows[key], row), "value", message, "Keep one of the rows.")
    return rows


def _choice(option: str, cell: Cell) -> str:
    return choice_of(option, cell.text)


def _time_unit(cell: Cell) -> TimeUnit:
    for unit, seconds in SECONDS_PER_UNIT.items():
        if UNIT_SECONDS.get(squeeze(cell.text)) == seconds:
            return cast(TimeUnit, unit)
    raise BadCell("This is not a time unit that a shop can have.", "Use h, min or s.")


def _checked_start(when: datetime | None) -> datetime:
    if when is None or when.year not in _YEARS:
        raise BadCell("The start must be a date, from 1900 on.", "Write it as 2026-03-14 08:00.")
    return when


def _start(cell: Cell) -> datetime:
    found = moment(cell)
    if found is None and (found := serial_date(cell.text)):
        cell.note_once("serial", f"the start {cell.text} is Excel's number for {found.when:%Y-%m-%d %H:%M}.")
    return _checked_start(found.when if found else None)


def _start_option(text: str, cells: Cells) -> datetime | None:
    def order(_: str) -> str:
        if not (found := order_evidence(text) or cells.report.answers.get("date_order")):
            raise BadCell("The start could be day first or month first.", "Write it as 2026-03-14 08:00.")
        return found

    try:
        found = parse_moment(text, order)
        return _checked_start(found.when if found else None)
    except BadCell as fault:
        cells.report.add(Problem(fault.message, fault.fix, text=text, source="the start option"))
        return None
