"""The unit that a file's run times are written in, where that is not simply the shop's."""

import re
from typing import cast

from solver.model.shop import SECONDS_PER_UNIT, TimeUnit
from solver.tables.headers.settings_layout import setting_named
from solver.tables.schema.shop_tables import STEP_TABLES
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import is_blank, plain
from solver.tables.table import Table
from solver.tables.values.run_times import row_basis

_OWN_UNIT = re.compile(r"[\d.,' ]+([^\W\d]+)\.?(/.*)?")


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
