"""Which units the times were read in, with a warning where a bare number may be in another."""

import re
from typing import cast

from solver.model.problems import listing
from solver.model.shop import DAY, HOUR, SECONDS_PER_UNIT, WEEK, TimeUnit
from solver.tables.headers.layout import setting_named
from solver.tables.questions import Question
from solver.tables.report import Report
from solver.tables.schema.description import LENGTHS, POINTS
from solver.tables.schema.shop_tables import STEP_TABLES, keys_of
from solver.tables.schema.spelling import squeeze, words_of
from solver.tables.schema.time_basis import parse_basis
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import is_blank, plain
from solver.tables.table import Table
from solver.tables.values.numbers import number_readings
from solver.tables.values.run_times import row_basis

_UNIT_WORDS = {HOUR: "hours", 60: "minutes", 1: "seconds", DAY: "days", WEEK: "weeks"}
_LENGTHS, _POINTS = keys_of(LENGTHS), keys_of(POINTS)
_FIX = 'Put the unit in the header, as in "setup (min)", or set time_unit in the settings table.'
_OWN_UNIT = re.compile(r"[\d.,' ]+([^\W\d]+)\.?(/.*)?")


def describe_units(tables: list[Table], shop_unit: int, is_unit_set: bool, report: Report) -> None:
    """Once the planner has set the time unit, only a table's own headers can cast doubt on it."""
    tables = [table for table in tables if table.kind != "shifts"]
    named = {unit for table in tables for unit in _foreign_units(table, shop_unit).values() if unit <= HOUR}
    question = None if is_unit_set else _unit_question(named | {shop_unit})
    for table in tables:
        _note_conversions(table, shop_unit)
        doubtful = _bare_columns(table, _LENGTHS + _POINTS) if named and not is_unit_set else []
        if _foreign_units(table, shop_unit):
            doubtful += _bare_columns(table, _LENGTHS)
        for column in doubtful:
            message = (
                f"This column names no unit though others do, so it was read in {_UNIT_WORDS[shop_unit]}."
            )
            report.add(table.problem((), column, message, _FIX, "warning"), question)
        _check_title(table, shop_unit, is_unit_set)


def _unit_question(units: set[int]) -> Question | None:
    choices = {name: _UNIT_WORDS[seconds] for name, seconds in SECONDS_PER_UNIT.items() if seconds in units}
    labels = tuple(word.capitalize() for word in choices.values())
    wording = "What are the times in, where no unit is named?"
    return Question("time_unit", wording, tuple(choices), labels) if len(choices) > 1 else None


def _foreign_units(table: Table, shop_unit: int) -> dict[int, int]:
    return {
        column: unit
        for column, unit in table.units.items()
        if unit != shop_unit and column != table.position("rate") and not table.holds_rates(column)
    }


def _bare_columns(table: Table, keys: tuple[str, ...]) -> list[int]:
    """The columns that name no unit and hold a number. One speaks for all of a wide table's machines."""

    def is_bare(column: int) -> bool:
        return column not in table.units and any(
            any(number_readings(cell).values()) for cell in set(table.filled(column)) if len(cell) != 8
        )  # eight digits are a date

    by_row = _LENGTHS if "time_unit" in table.columns else ()
    columns = [table.columns[key] for key in keys if key in table.columns and key not in by_row]
    return [*filter(is_bare, columns), *[*filter(is_bare, () if by_row else table.machine_columns)][:1]]


def _note_conversions(table: Table, shop_unit: int) -> None:
    foreign = _foreign_units(table, shop_unit)
    for unit in sorted(set(foreign.values())):
        headers = listing([table.header[column] for column in foreign if foreign[column] == unit])
        table.report.note(
            f"{table.label}: {headers} converted from {_UNIT_WORDS[unit]} to {_UNIT_WORDS[shop_unit]}."
        )


def _check_title(table: Table, shop_unit: int, is_unit_set: bool) -> None:
    if table.kind not in ("operations", "routings", "changeovers", "jobs") or table.units:
        return
    if (basis := parse_basis(table.title)) and basis.is_rate:
        message = "The title mentions a rate, but the numbers were read as times."
        table.warn((), "", message, 'For rates, put "(pcs/h)" in the headers.')
    titled = {UNIT_SECONDS[word] for word in words_of(table.title) if word in UNIT_SECONDS and len(word) > 2}
    titled |= {60} if "分钟" in table.title or "分鐘" in table.title else set()
    if shop_unit not in titled and (named := titled & {HOUR, 60, 1}):
        message = (
            f"The title mentions {_UNIT_WORDS[min(named)]}, but times were read in {_UNIT_WORDS[shop_unit]}."
        )
        question = None if is_unit_set else _unit_question(named | {shop_unit})
        table.report.add(table.problem((), "", message, _FIX, "warning"), question)


def unit_of_run_times(tables: list[Table]) -> TimeUnit | None:
    """The one unit that headers, rows or cells give them all. None if the settings choose a unit."""
    by_kind = {table.kind: table for table in tables}
    if "settings" in by_kind and "time_unit" in map(setting_named, by_kind["settings"].filled("key")):
        return None
    table = next((table for table in tables if table.kind in STEP_TABLES and table.rows), None)
    if table is None:
        return None
    columns = table.machine_columns or [table.columns[key] for key in ("time",) if key in table.columns]
    row_units = [table.text(row, "time_unit") for row in range(len(table.rows))]
    written = {
        (column, row[column], row_unit)
        for column in columns
        for row, row_unit in zip(table.rows, row_units, strict=True)
        if row[column]
    }
    units = {_unit(table, *each) for each in written if not is_blank(each[1]) and each[1] != "0"}
    return next((cast(TimeUnit, name) for name, size in SECONDS_PER_UNIT.items() if units == {size}), None)


def _unit(table: Table, column: int, text: str, row_unit: str) -> int | None:
    if own := _OWN_UNIT.fullmatch(plain(text)):
        return UNIT_SECONDS.get(own[1])
    if not row_unit:
        return table.units.get(column)
    basis = row_basis(row_unit, table.heading("time_unit"))
    return (basis.unit or table.units.get(column)) if basis else UNIT_SECONDS.get(squeeze(row_unit))
