"""The operations of jobs, or the routings of parts, as a wide or a long table."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Literal

import pandas as pd

from solver.model.problems import Problem, ShopError
from solver.model.shop import Job, Operation, Option, Shop
from solver.tables.headers.exports import export_fields
from solver.tables.headers.layout import is_total
from solver.tables.schema.description import Column, TableDescription
from solver.tables.schema.headings import is_known, meaning
from solver.tables.schema.shop_tables import OPERATIONS
from solver.tables.shop.operation_rows import is_rate_label
from solver.tables.values.names import loose, step_number
from solver.tables.writing.cell_text import CellText

Layout = Literal["auto", "wide", "long"]

_WIDEST_AUTO = 20
_Rows = list[tuple[Job, Operation, Sequence[Option]]]
_ON_MACHINE = [
    column for column in OPERATIONS.columns if not column.record and column.key not in ("machine", "time")
]


def steps_table(table: TableDescription, jobs: Sequence[Job], layout: Layout, text: CellText) -> pd.DataFrame:
    """Long wherever the wide layout would lose something. A routing is given as a job named for its part."""
    shop = text.shop
    _require_ascending(table, jobs)
    is_wide = layout != "long" and fits_wide(shop, jobs)
    if is_wide and layout == "auto":
        is_wide = len(shop.machines) <= _WIDEST_AUTO and _options_follow_machines(shop, jobs)
    steps = [(job, step) for job in jobs for step in job.operations]
    rows: _Rows = [
        (job, step, step.options[:1] if is_wide else step.options)
        for job, step in steps
        if is_wide or step.options
    ]
    owner, *columns = (column for column in table.columns if column.is_written(_records(column, rows)))
    cells = {owner.key: [job.name for job, _, ways in rows for _ in range(max(len(ways), 1))]}
    for column in columns:
        if not is_wide or column.key not in ("machine", "time"):
            cells[column.key] = _column_cells(column, rows, text)
    if table is OPERATIONS and any(_is_all_made(job, step) for job, step in steps):
        # With no status, an operation whose pieces are all made would read back as done.
        cells["status"] = [
            "open" * _is_all_made(job, step) for job, step, ways in rows for _ in range(max(len(ways), 1))
        ]
    return pd.DataFrame(cells | (_times(rows, text) if is_wide else {}), dtype=str)


def _is_all_made(job: Job, step: Operation) -> bool:
    return step.quantity_done >= job.quantity > 0


def _records(column: Column, rows: _Rows) -> Iterable[object]:
    steps = (step for _, step, _ in rows)
    return steps if column.record is Operation else (way for step in steps for way in step.options)


def _column_cells(column: Column, rows: _Rows, text: CellText) -> list[str]:
    """A cell for each of the given options. A 0 is spelt out only where another machine has more."""
    cells: list[str] = []
    for _, step, ways in rows:
        if column.record is not None:
            cells += [text.of(step, column)] * max(len(ways), 1)
        elif column.key in ("machine", "time") or not all(column.is_default(way) for way in step.options):
            cells += [text.of(way, column) for way in ways]
        else:
            cells += [""] * max(len(ways), 1)
    return cells


def _times(rows: _Rows, text: CellText) -> dict[str, list[str]]:
    times = {machine.name: [""] * len(rows) for machine in text.shop.machines}
    for row, (_, step, _) in enumerate(rows):
        for way in step.options:
            times[way.machine][row] = text.length(way.time)
    return times


def _require_ascending(table: TableDescription, jobs: Sequence[Job]) -> None:
    for job in jobs:
        numbers = [number for step in job.operations if (number := step_number(step.label)) is not None]
        if len(numbers) == len(job.operations) and numbers != sorted(numbers):
            message = (
                f"The operations of {table.keys[0]} {job.name} are numbered out of order, so they would "
                f"read back reordered."
            )
            raise ShopError([Problem(message, "Number them in ascending order.", table.name)])


def fits_wide(shop: Shop, jobs: Sequence[Job] | None = None) -> bool:
    """A wide row has one setup, wait and crew, and no machine may be named like another column."""
    jobs = shop.jobs if jobs is None else jobs
    names = [machine.name for machine in shop.machines]
    shared = attrgetter(*(column.attribute for column in _ON_MACHINE))
    return (
        not any(is_known(name) or meaning("operations", name) for name in names)
        and not export_fields(names)
        and len(set(map(loose, names))) == len(names)
        and not any(is_rate_label(job.name) or is_total(job.name) for job in jobs)
        and all(len(set(map(shared, step.options))) <= 1 for job in jobs for step in job.operations)
    )


def _options_follow_machines(shop: Shop, jobs: Sequence[Job]) -> bool:
    orders = (
        [shop.machine_index.get(way.machine, -1) for way in step.options]
        for job in jobs
        for step in job.operations
    )
    return all(order == sorted(order) for order in orders)
