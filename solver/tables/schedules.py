"""A schedule.csv back to a Schedule, also after Excel has saved it."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import get_args

from solver.model.baseline import Placement, Schedule
from solver.model.problems import Problem, ShopError, listing
from solver.model.shop import ROLES, Shop, TimeUnit, run_time
from solver.tables.files.sources import Source, load_files, read_sheets
from solver.tables.headers.layout import cut_table
from solver.tables.report import Report
from solver.tables.schema.header_row import best_header
from solver.tables.schema.spelling import squeeze
from solver.tables.sheet import Sheet
from solver.tables.shop.operation_rows import drop_totals
from solver.tables.table import Table
from solver.tables.values.cells import Cells
from solver.tables.values.names import Names, label_key, respelt
from solver.tables.values.notation import CHOICES, Notation
from solver.tables.values.points import point

_NAMES = ("job", "operation", "machine")
_TIMES = ("setup_start", "start", "end", "setup_end")
_KEYS = {squeeze(key): key for key in (*_NAMES, *ROLES, *_TIMES, *(f"{name}_at" for name in _TIMES))}
_FEW = 0.25

_Times = dict[str, list[int | None]]


def read_schedule(
    source: Source, shop: Shop, *, date_order: str | None = None, encoding: str | None = None
) -> Schedule:
    """Read a schedule.csv, or a results.xlsx, as a baseline for the shop.

    The options count only where the file leaves them open.
    Raises `ShopError` if it is damaged, or has none of the shop's operations.
    """
    report = Report({"date_order": date_order} if date_order else {})
    files = load_files(source, report)
    sheets = read_sheets(files, None)
    if encoding and any(sheet.question for sheet in sheets):
        sheets = read_sheets(files, encoding)
    table = _open(sheets, shop, report)
    names = _names(table, shop, report)
    times = _times(table, shop, names, report)
    report.stop_on_errors()
    rows = [_placement(table, row, key, times) for row, key in enumerate(names)]
    schedule = Schedule(tuple(sorted(rows, key=lambda row: row.start)), shop.start)
    if not schedule.row_index.keys() & shop.operation_index.keys():
        jobs = listing(list(dict.fromkeys(row.job for row in rows)), 3)
        message = "None of the shop's operations is in this schedule" + (
            f", which has {jobs}." if rows else "."
        )
        raise ShopError([table.problem((), "", message, "Give this shop's own schedule, or no baseline.")])
    return schedule


def baseline_doubts(schedule: Schedule, shop: Shop) -> list[Problem]:
    """A warning if the schedule and the shop have little in common."""
    shared = len(schedule.row_index.keys() & shop.operation_index.keys())
    if shared >= _FEW * len(shop.operations):
        return []
    message = (
        f"Only {shared:,} of the shop's {len(shop.operations):,} operations are in the baseline, "
        "so the others count as new and are placed freely."
    )
    return [Problem(message, "Is it the latest schedule of this shop?", severity="warning")]


def _open(sheets: list[Sheet], shop: Shop, report: Report) -> Table:
    sheet, at = best_header(
        sheets, lambda sheet, row: (len(_KEYS.keys() & map(squeeze, row)), squeeze(sheet.name) == "schedule")
    )
    if not sheet.rows or sheet.faults:
        empty = Problem("The schedule is empty.", source=listing([sheet.source for sheet in sheets]))
        raise ShopError([fault for sheet in sheets for fault in sheet.faults] or [empty])
    table = cut_table(sheet, "schedule", at, report)
    for column, text in enumerate(table.header):
        if key := _KEYS.get(squeeze(text)):
            table.columns.setdefault(key, column)
    is_dated = shop.start and {"start_at", "end_at"} <= table.columns.keys()
    if absent := [
        key for key in (*_NAMES, *(() if is_dated else ("start", "end"))) if key not in table.columns
    ]:
        fix = "Give a schedule.csv that Shopfront wrote."
        table.fail((), "", f"This has no column for {listing(absent)}.", fix)
    report.stop_on_errors()
    table.others = [table.columns[key] for key in _TIMES if key in table.columns]  # which a last row may sum
    drop_totals(table)
    _drop_untimed(table)
    for role in table.columns.keys() & ROLES:
        spellings = _spellings(table.filled(role), shop.resource_index)
        for row in table.rows:
            row[table.columns[role]] = spellings.get(text := row[table.columns[role]], text)
    return table


def _drop_untimed(table: Table) -> None:
    """Work that was done with no times has no dates and takes no time. The shop knows all about it."""

    def is_untimed(row: int) -> bool:
        start, end, *dates = (table.text(row, key) for key in ("start", "end", "start_at", "end_at"))
        return "start_at" in table.columns and start == end != "" and not any(dates)

    table.keep_rows([row for row in range(len(table.rows)) if not is_untimed(row)])


def _spellings(texts: list[str], names: Collection[str]) -> dict[str, str]:
    """The shop's name for each text that differs from one only in case, spacing or leading zeros."""
    known = Names("", Report(), names)
    return respelt(texts, names) | {text: name for text in set(texts) if (name := known.find(text))}


def _names(table: Table, shop: Shop, report: Report) -> list[tuple[str, str, str]]:
    """Each row's job, operation and machine, as the shop spells them."""
    jobs = _spellings(table.filled("job"), shop.job_index)
    machines = _spellings(table.filled("machine"), shop.machine_index)
    labels = {(job, label_key(label)): label for job, label in shop.operation_index}
    typed = {(table.text(row, "job"), table.text(row, "operation")) for row in range(len(table.rows))}
    names, first_rows = [], dict[tuple[str, str], int]()
    for row in range(len(table.rows)):
        job, label, machine = (str(table.text(row, key)) for key in _NAMES)
        for key in _NAMES:
            if not table.text(row, key):
                table.fail(row, key, "This cell is empty.", "Fill it in, or delete the row.")
        # Where both spellings have this operation, one is another job, which has left the shop.
        job = job if (jobs.get(job), label) in typed else jobs.get(job, job)
        label = label if (job, label) in shop.operation_index else labels.get((job, label_key(label)), label)
        if (first := first_rows.setdefault((job, label), row)) != row and report.is_new("twice"):
            message = f"Job {job}, operation {label} is listed twice."
            fix = "A baseline is one plan: give schedule.csv, not schedules.csv, or delete a row."
            table.fail((first, row), "operation", message, fix)
        names.append((job, label, machines.get(machine, machine)))
    return names


def _times(table: Table, shop: Shop, names: list[tuple[str, str, str]], report: Report) -> _Times:
    if not (shop.start and {"start_at", "end_at"} <= table.columns.keys()):
        return _in_likeliest_unit(table, shop, names, report)
    numbers = _read(table, "", shop, Report())  # only a check, so Excel may have spoilt them
    for order in CHOICES["date_order"]:
        dates = _read(table, "_at", shop, Report({"date_order": order}))
        if all(map(_agree, dates["start"], numbers["start"])):
            report.answers["date_order"] = order
            break
    dates = _read(table, "_at", shop, report)
    return {
        name: [number if _agree(at, number) else at for at, number in zip(ats, numbers[name], strict=True)]
        for name, ats in dates.items()
    }


def _agree(at: int | None, number: int | None) -> bool:
    """Excel drops the seconds of a date, but the number still has them."""
    return at is not None and number is not None and abs(at - number) < 60


def _in_likeliest_unit(table: Table, shop: Shop, names: list[tuple[str, str, str]], report: Report) -> _Times:
    """The shop's unit, unless more runs have their exact length in another."""
    runs = {}
    for row, (job, label, machine) in enumerate(names):
        index = shop.operation_index.get((job, label))
        if index is not None and (option := shop.operations[index][1].option_on(machine)):
            runs[row] = run_time(shop, index, option)

    def exact_runs(unit: TimeUnit) -> tuple[int, bool]:
        times = _read(table, "", replace(shop, time_unit=unit), Report())
        lengths = [(end or 0) - (start or 0) for start, end in zip(times["start"], times["end"], strict=True)]
        return sum(lengths[row] == run for row, run in runs.items()), unit == shop.time_unit

    return _read(table, "", replace(shop, time_unit=max(get_args(TimeUnit), key=exact_runs)), report)


def _read(table: Table, suffix: str, shop: Shop, report: Report) -> _Times:
    report.answers["date_numbers"] = "excel" if suffix else "time"
    cells = Cells(report, Notation([table], report), shop.unit_seconds, shop.start)
    times: _Times = {name: [None] * len(table.rows) for name in _TIMES}
    with suppress(ShopError):  # too many faults to go on; they stay in the report
        for name, column in times.items():
            read = cells.require if name in ("start", "end") else cells.read
            column[:] = [read(table, row, name + suffix, point) for row in range(len(column))]
    return times


def _placement(table: Table, row: int, names: tuple[str, str, str], times: _Times) -> Placement:
    setup_start, start, end, setup_end = (times[name][row] for name in _TIMES)
    assert start is not None and end is not None
    begins, ready = (start if time is None else time for time in (setup_start, setup_end))
    return Placement(*names, begins, start, end, ready, *(str(table.text(row, role)) for role in ROLES))
