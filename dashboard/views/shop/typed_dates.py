"""Dates typed in a grid without a year. In a dated shop 30.12 may be a day, or that many hours.

Such a cell is saved with a question mark after it. The reader refuses that, so the shop cannot be solved
until the planner has answered, and the question outlasts a reload.
"""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime
from typing import NamedTuple

import pandas as pd

from dashboard.views.shop.draft import settings_of, table_of
from solver.tables.reading import Tables
from solver.tables.schema.description import POINTS
from solver.tables.schema.shop_tables import TABLES
from solver.tables.values.numbers import number_readings
from solver.tables.values.short_dates import short_dates

_MARK = "?"
AS_TIME = "time"

Place = tuple[int, str]  # a row's position, and a column


class Doubt(NamedTuple):
    """A typed text, and what to write for each reading of it: a date order, or AS_TIME."""

    text: str
    readings: dict[str, str]


def today_in(tables: Tables) -> date | None:
    """The day from which the shop is planned. None if it has no dates."""
    settings = settings_of(tables)
    for key in ("now", "start") if settings.get("start") else ():
        with suppress(ValueError):
            return datetime.fromisoformat(settings.get(key, "")).date()
    return None


def date_columns(name: str, table: pd.DataFrame) -> list[str]:
    return [column.key for column in TABLES[name].columns if column.kind in POINTS and column.key in table]


def with_doubts_marked(tables: Tables, name: str, before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """Only what has just been typed: numbers from before the shop had a start still mean what they did."""
    if (today := today_in(tables)) is None or len(after) < len(before):
        return after
    marks = {
        (row, column): text.strip() + _MARK
        for column in date_columns(name, after)
        for row, (old, text) in enumerate(
            zip([*before[column], *[""] * len(after)], after[column], strict=False)
        )
        if text != old and short_dates(text, today)
    }
    return with_cells(after, marks) if marks else after


def doubts_in(tables: Tables, name: str) -> dict[Place, Doubt]:
    table, today = table_of(tables, name), today_in(tables)
    unit = settings_of(tables).get("time_unit", "h")
    doubts = {}
    for column in date_columns(name, table):
        for row, cell in enumerate(table[column]):
            if today and cell.endswith(_MARK) and (dates := short_dates(text := cell[:-1], today)):
                readings = {order: day.isoformat() for order, day in dates.items()}
                if number_readings(text) and not text.endswith("."):
                    readings[AS_TIME] = f"{text} {unit}"
                doubts[row, column] = Doubt(text, readings)
    return doubts


def with_cells(table: pd.DataFrame, texts: Mapping[Place, str]) -> pd.DataFrame:
    changed = table.reset_index(drop=True)
    for (row, column), text in texts.items():
        changed.loc[row, column] = text
    return changed
