"""The one reader behind the dashboard, the commands and the API."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

import pandas as pd

from solver.model.problems import Problem, ShopError
from solver.model.shop import Shop, TimeUnit
from solver.tables.files.benchmarks.recognising import benchmark_text, read_benchmark
from solver.tables.files.sources import Source, Upload, load_files, read_sheets
from solver.tables.files.text.decoding import checked_encoding
from solver.tables.headers.exports import needs_mapping
from solver.tables.headers.finding import find_tables, open_table, operations_sheet
from solver.tables.headers.linked_sheets import with_linked_sheets
from solver.tables.headers.mapping import ColumnMapping, NeedsMapping
from solver.tables.questions import Question
from solver.tables.report import BadCell, Report
from solver.tables.schema.shop_tables import STEP_TABLES, TABLES
from solver.tables.sheet import Sheet, Stored, clean
from solver.tables.shop.assembly import assemble
from solver.tables.shop.export_facts import ExportFacts
from solver.tables.shop.settings import choice_of
from solver.tables.shop.units import unit_of_run_times
from solver.tables.table import Table
from solver.tables.values.numbers import number_text

__all__ = ["Reading", "Tables", "Upload", "preview_mapping", "read", "read_for", "read_shop", "read_tables"]

Tables = dict[str, pd.DataFrame]
DateOrder = Literal["day-first", "month-first"]
DecimalMark = Literal["point", "comma"]


@dataclass(frozen=True)
class Reading:
    """A shop, with `notes` on how it was read and `warnings` that deserve a look.

    `questions` offer another reading of what some warnings are about. They need no answer.
    `file_unit` is the unit of all the file's run times, if it names one and its settings choose none.
    `export` is internal.
    """

    shop: Shop
    notes: tuple[str, ...] = ()
    warnings: tuple[Problem, ...] = ()
    questions: tuple[Question, ...] = ()
    file_unit: TimeUnit | None = None
    export: ExportFacts = field(default_factory=ExportFacts, compare=False, repr=False)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of small objects; searching them for cycles would add half to its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def read_shop(
    source: Source,
    *,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    start: str | datetime | None = None,
    mapping: ColumnMapping | None = None,
) -> Shop:
    """Read a folder or zip of CSV files, a workbook, the operations table alone, or a benchmark file.

    The options settle what a file leaves open: whether 03/04/2026 is day first, its code page, its
    decimal mark, the date and time of time 0, and the columns of another system's export. Raises
    `ShopError` with every problem found.
    """
    return read(
        source, date_order=date_order, encoding=encoding, decimal=decimal, start=start, mapping=mapping
    ).shop


def read(
    source: Source,
    *,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    start: str | datetime | None = None,
    mapping: ColumnMapping | None = None,
    saved_mappings: Sequence[ColumnMapping] = (),
    answers: Mapping[str, str] | None = None,
) -> Reading:
    """As `read_shop`, and says how. `answers` replies to the questions of an `AmbiguousInput`."""
    given = {**(answers or {}), **as_answers(date_order, encoding, decimal, start)}
    return read_for(None, source, mapping=mapping, saved_mappings=saved_mappings, answers=given)


def as_answers(
    date_order: DateOrder | None,
    encoding: str | None,
    decimal: DecimalMark | None,
    start: str | datetime | None,
) -> dict[str, str]:
    """The options that are set, as replies to the reader's questions."""
    options = {"date_order": date_order, "encoding": encoding, "decimal": decimal, "start": start}
    return {name: str(value) for name, value in options.items() if value}


@_collector_paused()
def read_for(
    known: Shop | None,
    source: Source,
    *,
    mapping: ColumnMapping | None = None,
    saved_mappings: Sequence[ColumnMapping] = (),
    answers: Mapping[str, str] | None = None,
) -> Reading:
    """As `read`, with its options among the `answers`, for an export that is to update a `known` shop.

    It may be a list of orders alone: they take the known routings, whose machines and resources come along.
    Its links may name the known jobs, and all its jobs may be finished, so it need not be a shop to solve.
    """
    report = _report_for(answers or {})
    if mapping and (problems := mapping.problems()):
        raise ShopError(problems)
    files = load_files(source, report)
    if len(files) == 1 and (text := benchmark_text(files[0])) is not None:
        return _reading(read_benchmark(text, files[0].name, report), ExportFacts(), report)
    sheets = read_sheets(files, report.answers.get("encoding"))
    try:
        tables, used = find_tables(sheets, report, mapping, saved_mappings, may_be_orders=known is not None)
    except NeedsMapping as needs:
        raise with_linked_sheets(needs, sheets) from None
    reading = _reading(*assemble(tables, report, used.time_unit if used else "h", known), report)
    return reading if "time_unit" in report.answers else replace(reading, file_unit=unit_of_run_times(tables))


@_collector_paused()
def read_tables(tables: Mapping[str, pd.DataFrame]) -> Reading:
    """Read the dashboard's grids. Problems count rows from 1, below the header."""
    report = Report()
    opened: list[Table] = []
    for kind in sorted(TABLES, key=lambda kind: kind in STEP_TABLES):
        if table := open_table(_grid(kind, tables.get(kind, pd.DataFrame())), kind, opened, report):
            opened.append(table)
    if all(table.kind != "operations" for table in opened):
        report.stop_on_errors()
    return _reading(*assemble(opened, report), report)


def preview_mapping(source: Source, answers: Mapping[str, str] | None = None) -> NeedsMapping:
    """The preview and suggestion for a planner who wants to map the columns in any case."""
    report = _report_for(answers or {})
    sheets = read_sheets(load_files(source, report), report.answers.get("encoding"))
    return with_linked_sheets(
        needs_mapping(operations_sheet(sheets, report), "you asked to choose them"), sheets
    )


def _report_for(answers: Mapping[str, str]) -> Report:
    report = Report({option: answer for option, answer in answers.items() if answer})
    for option, answer in report.answers.items():
        try:
            report.answers[option] = choice_of(option, answer)
            if option == "encoding":
                checked_encoding(answer)
        except BadCell as fault:
            raise ShopError([Problem(fault.message, fault.fix, text=answer, source=option)]) from None
    return report


def _reading(shop: Shop, facts: ExportFacts, report: Report) -> Reading:
    return Reading(
        shop, tuple(report.notes), tuple(report.warnings), tuple(report.offers.values()), export=facts
    )


def _grid(kind: str, frame: pd.DataFrame) -> Sheet:
    sheet = Sheet(kind, "", is_grid=True)
    rows = [list(frame.columns), *frame.to_numpy(dtype=object).tolist()]
    for number, row in enumerate(rows):
        cells = [(cell and clean(cell)) if isinstance(cell, str) else _grid_text(cell) for cell in row]
        if any(cells):
            sheet.rows.append(cells)
            sheet.numbers.append(number)
    return sheet


def _grid_text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if cell != cell else Stored(number_text(cell))
    return "" if cell is None or cell is pd.NA or cell is pd.NaT else str(cell)
