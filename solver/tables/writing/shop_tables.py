"""A Shop to tables of text that read back as the same shop."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import pandas as pd

from solver.model.shop import Job, Shop
from solver.tables.schema.description import TableDescription
from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import JOBS, OPERATIONS, ROUTINGS, SETTINGS, TABLES
from solver.tables.values.numbers import percent_text
from solver.tables.writing.cell_text import CellText
from solver.tables.writing.step_tables import Layout, steps_table

_LABELS = ("part", "customer")


def shop_to_tables(shop: Shop, layout: Layout = "auto") -> dict[str, pd.DataFrame]:
    """The usual tables, and the rare ones that the shop uses, as text.

    A job whose operations are its part's routing has none written.
    """
    text = CellText(shop)
    routings = {routing.part: routing.operations for routing in shop.routings}
    own = [job for job in shop.jobs if not job.part or routings.get(job.part) != job.operations]
    special = {
        "operations": steps_table(OPERATIONS, own, layout, text),
        "routings": steps_table(ROUTINGS, [Job(*routing) for routing in routings.items()], layout, text),
        "jobs": _jobs_table(shop, text),
        "settings": _settings_table(shop, text),
    }
    return {
        name: special[name] if name in special else records_table(table, getattr(shop, name), text)
        for name, table in TABLES.items()
        if not table.is_rare or getattr(shop, name)
    }


def records_table(table: TableDescription, records: Sequence[object], text: CellText) -> pd.DataFrame:
    """A row for each record."""
    columns = [column for column in table.columns if column.is_written(records)]
    rows = [[text.of(record, column) for column in columns] for record in records]
    return pd.DataFrame(rows, columns=[column.key for column in columns], dtype=str)


def _settings_table(shop: Shop, text: CellText) -> pd.DataFrame:
    rows = [
        ["time_unit", shop.time_unit],
        ["start", text.point(0) if shop.start else ""],
        ["now", text.point(shop.now) if shop.now else ""],
        ["currency", shop.currency],
        *([["variation", percent_text(shop.variation)]] if shop.variation else []),
    ]
    return pd.DataFrame(rows, columns=list(SETTINGS.keys), dtype=str)


def _jobs_table(shop: Shop, text: CellText) -> pd.DataFrame:
    table = records_table(JOBS, shop.jobs, text)
    details = [dict(job.details) for job in shop.jobs]
    for header in _detail_headers(shop):
        found = meaning("jobs", header)
        # Under a header of ours, a text would be read back as a value.
        is_safe = header not in table and (not found or found[0] in ("job", "priority", *_LABELS))
        table[header if is_safe else f"{header} as text"] = [each.get(header, "") for each in details]
    return table.astype(str)


def _detail_headers(shop: Shop) -> list[str]:
    """In an order that agrees with every job's own, where there is one."""
    orders = dict.fromkeys(tuple(header for header, _ in job.details) for job in shop.jobs)
    headers = dict.fromkeys(header for order in orders for header in order)
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(headers, ()))
    for before, after in (pair for order in orders for pair in pairwise(order)):
        sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError:
        return list(headers)
