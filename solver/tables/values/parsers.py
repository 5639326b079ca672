"""How each kind of column is read, and a row's cells to the fields of its record."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from solver.tables.schema.description import Column, Kind
from solver.tables.schema.shop_tables import TABLES
from solver.tables.table import Table
from solver.tables.values.cells import (
    Cell,
    Cells,
    amount,
    count,
    duration,
    money,
    pieces,
    quantity,
    rate,
    share,
    variation,
    whole,
)
from solver.tables.values.dates import parse_days, parse_time_of_day
from solver.tables.values.points import deadline, open_end, point

Parser = Callable[[Cell], Any]


def _days(cell: Cell) -> tuple[int, ...]:
    if re.search(r"\d", cell.text):
        cell.note_once("weekdays", "days are numbered from 1, Monday, to 7, Sunday.")
    return parse_days(cell.text)


def time_of_day(cell: Cell) -> int:
    return parse_time_of_day(cell.text)


# The other kinds are names, which only the table that lists them can check.
PARSERS: dict[Kind, Parser] = {
    Kind.NUMBER: amount,
    Kind.QUANTITY: quantity,
    Kind.PIECES: pieces,
    Kind.COUNT: count,
    Kind.SHARE: share,
    Kind.VARIATION: variation,
    Kind.MONEY: money,
    Kind.RATE: rate,
    Kind.RUN_TIME: duration,
    Kind.DURATION: lambda cell: whole(duration(cell)),
    Kind.POINT: point,
    Kind.RELEASE: point,
    Kind.DEADLINE: deadline,
    Kind.OPEN_END: open_end,
    Kind.TIME_OF_DAY: time_of_day,
    Kind.DAYS: _days,
}


def read_value(table: Table, row: int, column: Column, cells: Cells) -> Any:
    """None for a blank cell, and for a bad one after reporting it. A name is its text as typed."""
    if parse := PARSERS.get(column.kind) or cells.name_parsers.get(column.kind):
        return cells.read(table, row, column.key, parse)
    return cells.name(table, row, column.key) or None


def read_fields(table: Table, row: int, columns: Iterable[Column], cells: Cells) -> dict[str, Any]:
    """Arguments for the row's record. A blank cell gives none, so that the model's default applies."""
    values = {column.attribute: read_value(table, row, column, cells) for column in columns}
    return {field: value for field, value in values.items() if value is not None}


def other_columns(table: Table, *taken: str, record: type | None = None) -> list[Column]:
    """The described columns that the table has, but for those that its reader has `taken` on itself."""
    described = TABLES[table.kind]
    return [
        column
        for column in described.columns
        if column.key in table.columns and column.key not in taken and column.record is record
    ]
