"""A Shop to a workbook, a zip or a folder that reads back as the same shop."""

import io
import os
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from solver.model.shop import HOUR, Job, Machine, Operation, Option, Shop
from solver.tables.schema.description import WORDS
from solver.tables.schema.shop_tables import TABLES, USUAL_TABLES, keys_of
from solver.tables.writing.safe_output import csv_bytes, excel_notices, workbook_bytes
from solver.tables.writing.shop_tables import shop_to_tables

_TEXT_COLUMNS = frozenset(keys_of(WORDS))
# Only what Excel shows back unchanged: no leading or trailing zeros, and at most 15 digits.
_PLAIN_NUMBER = re.compile(r"(?=.{1,15}$)(0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9])", re.ASCII)


def _with_numbers(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Numbers as numbers, so that Excel can sum them; names stay text."""

    def typed(header: str, cell: object) -> object:
        is_number = (
            isinstance(cell, str) and cell and header not in _TEXT_COLUMNS and _PLAIN_NUMBER.fullmatch(cell)
        )
        return float(str(cell)) if is_number else cell

    return {
        kind: pd.DataFrame(
            [list(map(typed, frame.columns, row)) for row in frame.to_numpy(dtype=object).tolist()],
            columns=frame.columns,
            dtype=object,
        )
        for kind, frame in tables.items()
    }


def _empty(kind: str) -> pd.DataFrame:
    return pd.DataFrame(columns=list(TABLES[kind].usual_keys), dtype=str)


def shop_sheets(shop: Shop) -> dict[str, pd.DataFrame]:
    """The shop's tables for `workbook_bytes`, to which other sheets may be added."""
    return _with_numbers(shop_to_tables(shop))


def tables_workbook(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook of tables that need not be a valid shop yet."""
    return workbook_bytes(_with_numbers(tables))


def shop_workbook(shop: Shop) -> bytes:
    return workbook_bytes(shop_sheets(shop))


def write_shop(shop: Shop, path: str | os.PathLike[str]) -> None:
    """Write an .xlsx workbook, a .zip of CSV files or, with any other name, a folder of them."""
    files = shop_files(shop, Path(path))
    if Path(path) not in files:
        Path(path).mkdir(parents=True, exist_ok=True)
    for file, data in files.items():
        file.write_bytes(data)


def shop_files(shop: Shop, path: Path) -> dict[Path, bytes]:
    """What `write_shop` writes."""
    if path.suffix.lower() in (".csv", ".fjs", ".xls"):
        raise ValueError(f"A shop is written as .xlsx, as .zip or as a folder, not as {path.suffix}.")
    if path.suffix.lower() == ".xlsx":
        sheets = shop_sheets(shop)
        if notices := excel_notices(sheets):
            raise ValueError(
                f"Write a .zip or a folder: a workbook would not read back the same. {notices[0]}"
            )
        return {path: workbook_bytes(sheets)}
    # Empty tables are written too: they replace those of a shop that was there before.
    tables = shop_to_tables(shop)
    tables |= {kind: _empty(kind) for kind in TABLES.keys() - tables if (path / f"{kind}.csv").is_file()}
    files = {f"{kind}.csv": csv_bytes(frame, for_excel=True) for kind, frame in tables.items()}
    if path.suffix.lower() == ".zip":
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, data in files.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return {path: buffer.getvalue()}
    return {path / name: data for name, data in files.items()}


def template_workbook() -> bytes:
    """Every table with its columns, two example jobs to overwrite, and a sheet of guidance."""

    def step(label: str, name: str, **hours: float) -> Operation:
        return Operation(label, tuple(Option(machine, time * HOUR) for machine, time in hours.items()), name)

    jobs = (
        Job("Order 1", (step("10", "Cut", Saw=1), step("20", "Turn", Lathe=3, Mill=4.5)), due=8 * HOUR),
        Job("Order 2", (step("10", "Cut", Saw=0.5), step("20", "Mill", Mill=2)), due=6 * HOUR),
    )
    shop = Shop(jobs, (Machine("Saw", 30), Machine("Lathe", 55), Machine("Mill", 70)))
    rows = [(name, table.guide) for name, table in TABLES.items()]
    rows += [
        (name, f'You can add a column "{column.key}". {column.help}')
        for name, table in USUAL_TABLES.items()
        for column in table.addable
    ]
    rows.sort(key=lambda row: list(TABLES).index(row[0]))
    guide = pd.DataFrame(rows, columns=["sheet", "what to enter"])
    return workbook_bytes({**{kind: _empty(kind) for kind in TABLES}, **shop_sheets(shop), "Read me": guide})
