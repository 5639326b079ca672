"""A Shop to tables and files that read back as the same shop."""

import io
import os
import re
import zipfile
from collections.abc import Iterable, Mapping
from datetime import timedelta
from pathlib import Path
from typing import Literal

import pandas as pd

from solver.model.problems import Problem, ShopError
from solver.model.shop import DAY, HOUR, Job, Machine, Operation, Option, Shop
from solver.tables.headers.exports import export_fields
from solver.tables.headers.layout import is_total
from solver.tables.schema.headings import is_known
from solver.tables.shop.operation_rows import is_rate_label
from solver.tables.values.dates import days_text
from solver.tables.values.names import loose, step_number
from solver.tables.values.numbers import number_text, significant
from solver.tables.writing.safe_output import csv_bytes, workbook_bytes

Layout = Literal["auto", "wide", "long"]

COLUMNS: dict[str, tuple[str, ...]] = {
    "operations": ("job", "operation", "machine", "time", "name", "setup", "wait"),
    "jobs": ("job", "release", "due", "material_cost", "quantity", "weight", "family"),
    "machines": ("machine", "rate", "group"),
    "settings": ("key", "value"),
    "shifts": ("machine", "days", "start", "end"),
    "downtime": ("machine", "start", "end", "reason"),
    "changeovers": ("machine", "from", "to", "time"),
    "progress": ("job", "operation", "status", "machine", "start", "end"),
}
_TEXT_COLUMNS = frozenset(
    ["job", "machine", "name", "family", "group", "key", "value", "days", "reason", "from", "to", "status"]
)
# Only what Excel shows back unchanged: no leading or trailing zeros, and at most 15 digits.
_PLAIN_NUMBER = re.compile(r"(?=.{1,15}$)(0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9])", re.ASCII)
_WIDEST_AUTO = 20


def shop_to_tables(shop: Shop, layout: Layout = "auto") -> dict[str, pd.DataFrame]:
    """Every table, as text. Operations are long wherever the wide layout would lose something."""
    _require_ascending(shop)
    is_wide = layout != "long" and fits_wide(shop)
    if is_wide and layout == "auto":
        is_wide = len(shop.machines) <= _WIDEST_AUTO and _options_follow_machines(shop)
    words = _Words(shop)
    rows: dict[str, Iterable[list[str]]] = {
        "operations": () if is_wide else _long_rows(shop, words),
        "jobs": (_job_row(job, words) for job in shop.jobs),
        "machines": ([machine.name, number_text(machine.rate), machine.group] for machine in shop.machines),
        "settings": [
            ["time_unit", shop.time_unit],
            ["start", words.point(0) if shop.start else ""],
            ["now", words.point(shop.now) if shop.now else ""],
            ["currency", shop.currency],
        ],
        "shifts": (
            [shift.machine or "", days_text(shift.days), _clock(shift.start), _clock(shift.end)]
            for shift in shop.shifts
        ),
        "downtime": (
            [stop.machine or "", words.point(stop.start), words.end(stop.end), stop.reason]
            for stop in shop.downtime
        ),
        "changeovers": (
            [change.machine or "", change.from_family, change.to_family, words.length(change.time)]
            for change in shop.changeovers
        ),
        "progress": (
            [row.job, row.operation, row.status, row.machine, words.point(row.start), words.point(row.end)]
            for row in shop.progress
        ),
    }
    tables = {
        kind: pd.DataFrame(list(rows[kind]), columns=list(COLUMNS[kind]), dtype=str) for kind in COLUMNS
    }
    if is_wide:
        tables["operations"] = _wide_table(shop, words)
    return tables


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
    return (
        not any(map(is_known, names))
        and not export_fields(names)
        and len(set(map(loose, names))) == len(names)
        and not any(is_rate_label(job.name) or is_total(job.name) for job in shop.jobs)
        and all(len({(way.setup, way.wait) for way in step.options}) <= 1 for _, step in shop.operations)
    )


def _options_follow_machines(shop: Shop) -> bool:
    orders = (
        [shop.machine_index.get(way.machine, -1) for way in step.options] for _, step in shop.operations
    )
    return all(order == sorted(order) for order in orders)


class _Words:
    """Times as a planner would type them, exact to the second."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self._lengths: dict[float, str] = {}

    def length(self, seconds: float) -> str:
        """A number in the shop's unit or, for a third of an hour, "20 min"."""
        if seconds not in self._lengths:
            self._lengths[seconds] = f"{number_text(seconds)} s"
            for unit, suffix in ((60, " min"), (self.shop.unit_seconds, "")):
                value = round(seconds / unit, 6)
                if significant(value * unit) == seconds:
                    self._lengths[seconds] = number_text(value) + suffix
        return self._lengths[seconds]

    def point(self, seconds: int | None) -> str:
        if seconds is None:
            return ""
        if self.shop.start:
            return self.shop.describe_time(seconds)
        text = self.length(seconds)
        # With its unit, a long number cannot be taken for a date.
        return (
            f"{text} {self.shop.time_unit}"
            if re.fullmatch(r"\d{5,}(\.\d+)?", text) and self.shop.time_unit != "s"
            else text
        )

    def end(self, seconds: int | None) -> str:
        """Midnight is the bare date of the day that it ends."""
        text = self.point(seconds)
        if seconds is None or not self.shop.start or not text.endswith(" 00:00"):
            return text
        return (self.shop.start + timedelta(seconds=seconds - DAY)).date().isoformat()


def _clock(seconds: int) -> str:
    return f"{seconds // HOUR:02}:{seconds // 60 % 60:02}" + (f":{seconds % 60:02}" if seconds % 60 else "")


def _job_row(job: Job, words: _Words) -> list[str]:
    release = words.point(job.release) if job.release or not words.shop.start else ""
    amounts = map(number_text, (job.material_cost, job.quantity, job.weight))
    return [job.name, release, words.end(job.due), *amounts, job.family]


def _setup_and_wait(operation: Operation, option: Option, words: _Words) -> list[str]:
    """A 0 is spelt out only where the operation's other machines have more."""
    return [
        words.length(option.setup) if any(way.setup for way in operation.options) else "",
        words.length(option.wait) if any(way.wait for way in operation.options) else "",
    ]


def _long_rows(shop: Shop, words: _Words) -> Iterable[list[str]]:
    for job, step in shop.operations:
        is_plain = not any(way.setup or way.wait for way in step.options)
        for way in step.options:
            extras = ["", ""] if is_plain else _setup_and_wait(step, way, words)
            yield [job.name, step.label, way.machine, words.length(way.time), step.name, *extras]


def _wide_table(shop: Shop, words: _Words) -> pd.DataFrame:
    rows = []
    for job, step in shop.operations:
        times = [""] * len(shop.machines)
        for way in step.options:
            times[shop.machine_index[way.machine]] = words.length(way.time)
        extras = _setup_and_wait(step, step.options[0], words) if step.options else ["", ""]
        rows.append([job.name, step.label, step.name, *extras, *times])
    columns = ["job", "operation", "name", "setup", "wait", *(machine.name for machine in shop.machines)]
    return pd.DataFrame(rows, columns=columns, dtype=str)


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
    path = Path(path)
    if path.suffix.lower() in (".csv", ".fjs", ".xls"):
        raise ValueError(f"A shop is written as .xlsx, as .zip or as a folder, not as {path.suffix}.")
    if path.suffix.lower() == ".xlsx":
        path.write_bytes(shop_workbook(shop))
        return
    # Empty tables are written too: they replace those of a shop that was there before.
    files = {f"{kind}.csv": csv_bytes(frame, for_excel=True) for kind, frame in shop_to_tables(shop).items()}
    if path.suffix.lower() == ".zip":
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, data in files.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        path.write_bytes(buffer.getvalue())
        return
    path.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (path / name).write_bytes(data)


_GUIDE = {
    "operations": "Required. A row for each step of each job, and a column for each machine. Enter "
    "the time per "
    "piece under every machine that can do the step; leave the others blank.",
    "jobs": "Optional. When each job may start and is due, its material cost, quantity, weight and family.",
    "machines": "Optional. Every machine, its cost per hour and its work centre (group).",
    "settings": "time_unit is h, min or s. To use dates and shifts, set start, such as 2027-01-04 06:00.",
    "shifts": "Optional. Such as Mon-Fri, 08:00, 12:00. Leave the machine blank for all machines.",
    "downtime": "Optional. Holidays and repairs. Leave the machine blank for all machines.",
    "changeovers": "Optional. The extra setup time from one job family to another.",
    "progress": "Optional. Operations that are done, running or pinned, with their machine and times.",
}


def template_workbook() -> bytes:
    """Every table with its columns, two example jobs to overwrite, and a sheet of guidance."""

    def step(label: str, name: str, **hours: float) -> Operation:
        return Operation(label, tuple(Option(machine, time * HOUR) for machine, time in hours.items()), name)

    jobs = (
        Job("Order 1", (step("10", "Cut", Saw=1), step("20", "Turn", Lathe=3, Mill=4.5)), due=8 * HOUR),
        Job("Order 2", (step("10", "Cut", Saw=0.5), step("20", "Mill", Mill=2)), due=6 * HOUR),
    )
    shop = Shop(jobs, (Machine("Saw", 30), Machine("Lathe", 55), Machine("Mill", 70)))
    guide = pd.DataFrame(list(_GUIDE.items()), columns=["sheet", "what to enter"])
    return workbook_bytes({**shop_sheets(shop), "Read me": guide})
