"""A date in one column and its time of day in another, joined into one cell."""

from solver.tables.headers.profiles import Profile
from solver.tables.report import BadCell
from solver.tables.schema.description import POINTS
from solver.tables.schema.shop_tables import TABLES
from solver.tables.sheet import is_blank
from solver.tables.table import Table
from solver.tables.values.dates import parse_time_of_day, time_of_day_text


def join_split_dates(table: Table, ranked: dict[str, list[int]]) -> None:
    """Such as "Date" and "From", or "Due date" and "Due time". The column of dates takes both."""
    for key, columns in ranked.items():
        if len(columns) < 2 or TABLES[table.kind].accepted[key].kind not in POINTS:
            continue
        dates = next((column for column in columns if Profile(table, column).is_dates), None)
        clocks = next(
            (column for column in columns if column != dates and _holds_clocks(table, column)), None
        )
        if dates is None or clocks is None or any(":" in _day(cell) for cell in table.filled(dates)):
            continue
        for row in table.rows:
            if row[dates] and not is_blank(row[clocks]):
                row[dates] = f"{_day(row[dates])} {time_of_day_text(parse_time_of_day(row[clocks]))}"
        table.columns |= {key: dates, f"{key} time": clocks}


def _day(text: str) -> str:
    return text.removesuffix(" 00:00")


def _holds_clocks(table: Table, column: int) -> bool:
    try:
        return bool([parse_time_of_day(cell) for cell in set(table.filled(column)) if not is_blank(cell)])
    except BadCell:
        return False
