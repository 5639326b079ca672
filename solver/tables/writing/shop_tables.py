"""A Shop to tables of text that read back as the same shop."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any, Literal

import pandas as pd

from solver.model.problems import Problem, ShopError
from solver.model.shop import Job, Operation, Option, Shop
from solver.tables.headers.exports import export_fields
from solver.tables.headers.layout import is_total
from solver.tables.schema.description import Column, TableDescription
from solver.tables.schema.headings import is_known
from solver.tables.schema.shop_tables import OPERATIONS, SETTINGS, TABLES
from solver.tables.shop.operation_rows import is_rate_label
from solver.tables.values.names import loose, step_number
from solver.tables.writing.cell_text import CellText

Layout = Literal["auto", "wide", "long"]

_WIDEST_AUTO = 20


_Rows = list[tuple[Job, Operation, Sequence[Option]]]
_ON_MACHINE = [
    column for column in OPERATIONS.columns if not column.record and column.key not in ("machine", "time")
]


def shop_to_tables(shop: Shop, layout: Layout = "auto") -> dict[str, pd.DataFrame]:
    """Every table, as text. Operations are long wherever the wide layout would lose something."""
    _require_ascending(shop)
    is_wide = layout != "long" and fits_wide(shop)
    if is_wide and layout == "auto":
        is_wide = len(shop.machines) <= _WIDEST_AUTO and _options_follow_machines(shop)
    text = CellText(shop)
    special = {
        "operations": _wide_table(shop, text) if is_wide else _long_table(shop, text),
        "settings": _settings_table(shop, text),
    }
    return {
        name: special[name] if name in special else records_table(table, getattr(shop, name), text)
        for name, table in TABLES.items()
    }


def records_table(table: TableDescription, records: Sequence[object], text: CellText) -> pd.DataFrame:
    """A row for each record."""
    columns = [column for column in table.columns if _is_written(column, records)]
    rows = [[text.of(record, column) for column in columns] for record in records]
    return pd.DataFrame(rows, columns=[column.key for column in columns], dtype=str)


def _is_written(column: Column, records: Iterable[Any]) -> bool:
    return not column.is_rare or any(not column.is_default(record) for record in records)


def _settings_table(shop: Shop, text: CellText) -> pd.DataFrame:
    rows = [
        ["time_unit", shop.time_unit],
        ["start", text.point(0) if shop.start else ""],
        ["now", text.point(shop.now) if shop.now else ""],
        ["currency", shop.currency],
    ]
    return pd.DataFrame(rows, columns=list(SETTINGS.keys), dtype=str)


def _operation_columns(shop: Shop) -> list[Column]:
    def records(column: Column) -> Iterable[object]:
        steps = (step for _, step in shop.operations)
        return steps if column.record is Operation else (way for step in steps for way in step.options)

    return [column for column in OPERATIONS.columns if _is_written(column, records(column))]


def _column_cells(column: Column, rows: _Rows, text: CellText) -> list[str]:
    """A cell for each of the given options. A 0 is spelt out only where another machine has more."""
    cells: list[str] = []
    for job, step, ways in rows:
        if column.record is not None:
            cells += [text.of(job if column.record is Job else step, column)] * max(len(ways), 1)
        elif column.key in ("machine", "time") or not all(column.is_default(way) for way in step.options):
            cells += [text.of(way, column) for way in ways]
        else:
            cells += [""] * max(len(ways), 1)
    return cells


def _long_table(shop: Shop, text: CellText) -> pd.DataFrame:
    rows: _Rows = [(job, step, step.options) for job, step in shop.operations if step.options]
    return pd.DataFrame(
        {column.key: _column_cells(column, rows, text) for column in _operation_columns(shop)}, dtype=str
    )


def _wide_table(shop: Shop, text: CellText) -> pd.DataFrame:
    rows: _Rows = [(job, step, step.options[:1]) for job, step in shop.operations]
    columns = [column for column in _operation_columns(shop) if column.key not in ("machine", "time")]
    times = {machine.name: [""] * len(rows) for machine in shop.machines}
    for row, (_, step) in enumerate(shop.operations):
        for way in step.options:
            times[way.machine][row] = text.length(way.time)
    return pd.DataFrame(
        {column.key: _column_cells(column, rows, text) for column in columns} | times, dtype=str
    )


def _require_ascending(shop: Shop) -> None:
    for job in shop.jobs:
        numbers = [number for step in job.operations if (number := step_number(step.label)) is not None]
        if len(numbers) == len(job.operations) and numbers != sorted(numbers):
            message = (
                f"The operations of job {job.name} are numbered out of order, so they would "
                f"read back reordered."
            )
            raise ShopError([Problem(message, "Number them in ascending order.", "operations")])


def fits_wide(shop: Shop) -> bool:
    """A wide row has one setup and one wait, and no machine may be named like another column."""
    names = [machine.name for machine in shop.machines]
    shared = attrgetter(*(column.attribute for column in _ON_MACHINE))
    return (
        not any(map(is_known, names))
        and not export_fields(names)
        and len(set(map(loose, names))) == len(names)
        and not any(is_rate_label(job.name) or is_total(job.name) for job in shop.jobs)
        and all(len(set(map(shared, step.options))) <= 1 for _, step in shop.operations)
    )


def _options_follow_machines(shop: Shop) -> bool:
    orders = (
        [shop.machine_index.get(way.machine, -1) for way in step.options] for _, step in shop.operations
    )
    return all(order == sorted(order) for order in orders)
