"""Sheets to Tables: ours by their headers, another system's export by a mapping."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from solver.model.problems import Problem, ShopError, listing
from solver.model.shop import SECONDS_PER_UNIT, TimeUnit
from solver.tables.headers import exports
from solver.tables.headers.column_pairs import unfold_pairs
from solver.tables.headers.columns import name_columns
from solver.tables.headers.layout import cut_table, missing_columns, with_settings_header
from solver.tables.headers.mapping import ColumnMapping
from solver.tables.headers.matrices import unfold_changeovers, unfold_matrices, with_jobs_down
from solver.tables.headers.rare_tables import (
    Claim,
    find_precedence,
    find_resources,
    find_routings,
    find_unreadable,
    mapping_for_orders,
    orders_alone,
)
from solver.tables.headers.sheet_kinds import Clue, choose_sheets, is_export, named_kind, report_unused
from solver.tables.questions import is_about_words
from solver.tables.report import Report
from solver.tables.schema.header_row import find_header, known_columns
from solver.tables.schema.headings import is_machine_like, meaning, split_header
from solver.tables.schema.shop_tables import STEP_TABLES, TABLES, is_rare
from solver.tables.schema.spelling import squeeze
from solver.tables.sheet import Sheet
from solver.tables.table import Table


class Export(NamedTuple):
    """Another system's sheet, the position of its header, and how to read it."""

    sheet: Sheet
    at: int
    mapping: ColumnMapping


def find_tables(
    sheets: list[Sheet],
    report: Report,
    mapping: ColumnMapping | None,
    saved: Sequence[ColumnMapping],
    *,
    may_be_orders: bool = False,
) -> tuple[list[Table], ColumnMapping | None]:
    """The tables, and the mapping that they were read with. With `may_be_orders`, none need hold steps."""
    if mapping:
        report.answers = mapping.answers | report.answers
    mapping = mapping if mapping and (mapping.columns or mapping.tables) else None
    if may_be_orders:
        mapping = mapping_for_orders(sheets, mapping, saved)
    sheets, mapping = _unfold(sheets, mapping, report)
    export = _find_export(sheets, mapping, saved, report)
    used = export.mapping if export else mapping
    for each in (*filter(None, [used]), *reversed(saved)):
        kept = {
            option: answer
            for option, answer in each.answers.items()
            if each is used or is_about_words(option)
        }
        report.answers = kept | report.answers
    claims, rest = _claims(sheets, export, used, report)
    if may_be_orders and not claims and not export and (orders := orders_alone(sheets)):
        claims, rest = [orders], [sheet for sheet in rest if sheet is not orders.sheet]
    if export and export.mapping.kind == "routings":
        rest = [sheet for sheet in rest if sheet is not export.sheet]
    chosen = choose_sheets(rest, report, is_alone=len(sheets) == 1)
    if export:
        chosen = {
            kind: [sheet for sheet in found if sheet is not export.sheet] for kind, found in chosen.items()
        }
        chosen[export.mapping.kind] = [export.sheet]
    kinds = {claim.kind for claim in claims}
    claims += [Claim(kind, sheet) for kind, found in chosen.items() if kind not in kinds for sheet in found]
    wanted = (*STEP_TABLES, "jobs") if may_be_orders and "jobs" in kinds else STEP_TABLES
    if not any(claim.kind in wanted for claim in claims):
        report.stop_on_errors()
        raise exports.needs_mapping(
            operations_sheet(sheets, report), "no header names the job and the operation"
        )

    tables = _open_all(claims, export, report)
    sources = {claim.sheet.source for claim in claims}
    report_unused(sheets, {sheet for sheet in sheets if sheet.source in sources}, report)
    if sum(table.kind in wanted for table in tables) < sum(claim.kind in wanted for claim in claims):
        report.stop_on_errors()
    return tables, used


def _open_all(claims: list[Claim], export: Export | None, report: Report) -> list[Table]:
    """The steps come last, since their columns may be named for the machines."""
    tables: list[Table] = []
    for kind, sheet, columns in sorted(
        claims, key=lambda c: (c.kind in STEP_TABLES, list(TABLES).index(c.kind))
    ):
        report.note(f"{sheet.source}: the {kind} table{''.join(f'; {note}' for note in sheet.notes)}.")
        if _has_faults(sheet, report):
            continue
        if export and sheet is export.sheet:
            tables.append(exports.apply_mapping(*export, report))
        elif table := open_table(sheet, kind, tables, report, columns):
            tables.append(table)
    return tables


def _claims(
    sheets: list[Sheet], export: Export | None, mapping: ColumnMapping | None, report: Report
) -> tuple[list[Claim], list[Sheet]]:
    """The sheets that are told by a mapping or by what the others hold, and the remaining ones."""
    free = [sheet for sheet in sheets if not export or sheet is not export.sheet]
    claims = []
    for kind, columns in (mapping.tables if mapping else {}).items():
        if sheet := _sheet_with(columns, free, kind):
            claims.append(Claim(kind, sheet, columns))
            free.remove(sheet)
        else:
            headers = listing([*filter(None, columns.values())])
            message = f"The mapping needs a {kind} table with the columns {headers}."
            report.add(Problem(message, "Upload it too, or use the mapping made for this export.", kind))
    report.stop_on_errors()
    claims += find_unreadable(sheets)
    claims += find_precedence([sheet for sheet in sheets if all(sheet is not each.sheet for each in claims)])
    free = [sheet for sheet in sheets if all(sheet is not each.sheet for each in claims)]
    if not mapping:
        claims += find_routings(free)
    resources, free = find_resources(free, mapping)
    return claims + resources, [sheet for sheet in free if all(sheet is not each.sheet for each in claims)]


def _sheet_with(columns: dict[str, str], sheets: list[Sheet], kind: str) -> Sheet | None:
    fitting = [sheet for sheet in sheets if exports.header_with(sheet, columns) is not None]
    return min(fitting, key=lambda sheet: named_kind(sheet)[0] != kind, default=None)


def _unfold(
    sheets: list[Sheet], mapping: ColumnMapping | None, report: Report
) -> tuple[list[Sheet], ColumnMapping | None]:
    """Other shapes become a long table, unless the planner has mapped a machine column of the file itself."""
    sheets = [with_jobs_down(sheets[0])] if len(sheets) == 1 else sheets
    is_long = bool(mapping and mapping.columns.get("machine"))
    if (
        mapping
        and is_long
        and any(exports.header_with(sheet, mapping.columns) is not None for sheet in sheets)
    ):
        return sheets, mapping
    unfolded = [unfold_pairs(sheet, report) for sheet in unfold_matrices(sheets, report)]
    new = next((sheet for sheet in unfolded if sheet not in sheets), None)
    if mapping and new and not is_long:
        header = new.rows[exports.likeliest_header(new)[1]]
        ours = {
            found.key: text
            for text in header
            if (found := meaning("operations", text)) and not is_rare("operations", found.key)
        }
        kept = {key: text for key, text in mapping.columns.items() if text in header}
        unit = split_header(ours["time"]).unit
        time_unit = next((name for name, each in SECONDS_PER_UNIT.items() if each == unit), mapping.time_unit)
        mapping = replace(mapping, columns=ours | kept, time_unit=cast(TimeUnit, time_unit))
    return unfolded, mapping


def open_table(
    sheet: Sheet, kind: str, earlier: list[Table], report: Report, chosen: dict[str, str] | None = None
) -> Table | None:
    """None for an empty sheet, and after reporting a missing column. `chosen` has settled headers."""
    if not sheet.rows and kind != "operations":
        return None
    if not sheet.rows:
        report.add(
            Problem("The operations table is empty.", "Add a header and a row.", kind, source=sheet.source)
        )
        return None
    if find_header(sheet, kind) is None:
        sheet = with_settings_header(sheet) if kind == "settings" else sheet
        sheet = unfold_changeovers(sheet) if kind == "changeovers" else sheet
    if (at := exports.header_with(sheet, chosen) if chosen else find_header(sheet, kind)) is None:
        if kind == "operations" and not sheet.is_grid and max(map(len, sheet.rows)) > 2:
            raise exports.needs_mapping(
                sheet, missing_columns(sheet, kind).message[:-1].replace("The", "the", 1)
            )
        report.add(missing_columns(sheet, kind))
        return None
    table = cut_table(sheet, kind, at, report)
    machines = {name for other in earlier if other.kind == "machines" for name in other.filled("machine")}
    ranked = name_columns(table, machines if kind in STEP_TABLES else (), chosen)
    if kind in STEP_TABLES:
        _require_our_layout(table, ranked, machines)
    return table


def _require_our_layout(table: Table, ranked: dict[str, list[int]], machines: set[str]) -> None:
    headers = [table.header[column] for column in table.others]
    listed = {squeeze(name) for name in machines}
    is_listed = "machine" not in table.columns and any(squeeze(text) in listed for text in headers)
    if (
        "time" in table.columns
        and "machine" not in table.columns
        and (is_listed or sum(map(is_machine_like, headers)) > 1)
    ):
        table.others.append(table.columns.pop("time"))  # a sum beside the machines' columns
    if table.sheet.is_grid:
        if ("machine" in table.columns) != ("time" in table.columns):
            table.fail((), "", "A long table needs both machine and time.", "Add the other column.")
    elif not is_listed and (cause := exports.why_not_ours(table, ranked, machines)):
        raise exports.needs_mapping(table.sheet, cause, machines)


def _has_faults(sheet: Sheet, report: Report) -> bool:
    for fault in sheet.faults:
        report.add(fault, sheet.question)
    return bool(sheet.faults)


def operations_sheet(sheets: list[Sheet], report: Report) -> Sheet:
    """The sheet that most likely holds operations, whatever its columns are called."""
    usable = [
        sheet
        for sheet in sheets
        if not sheet.faults and any(len(row) > 2 for row in sheet.rows[:100]) and not _is_another_table(sheet)
    ]
    best = max(usable, key=lambda sheet: (exports.likeliest_header(sheet)[0], len(sheet.rows)), default=None)
    if best is None or not exports.likeliest_header(best)[0]:
        for sheet in sheets:
            _has_faults(sheet, report)
        report.stop_on_errors()
    if best is None:
        message = "No operations table was found" + ("." if any(s.rows for s in sheets) else ": it is empty.")
        fix = "Give a file or sheet called operations, with the columns job, operation, machine and time."
        source = listing([sheet.source for sheet in sheets], 5)
        raise ShopError([Problem(message, fix, "operations", source=source)])
    return best


def _is_another_table(sheet: Sheet) -> bool:
    kind, clue = named_kind(sheet)
    if kind in (None, "operations") or clue != Clue.NAME or is_export(sheet):
        return False
    header = sheet.rows[exports.likeliest_header(sheet)[1]]
    return kind != "jobs" or not {"operation", "machine", "time"} & known_columns("operations", header)


def _find_export(
    sheets: list[Sheet], mapping: ColumnMapping | None, saved: Sequence[ColumnMapping], report: Report
) -> Export | None:
    """The sheet and header row that the given mapping, or else a saved one, was made for."""
    candidates = [each for each in ([mapping] if mapping else saved) if each.columns]
    if not candidates:
        return None
    chosen = choose_sheets(sheets, Report(dict(report.answers)), is_alone=len(sheets) == 1)
    for candidate in candidates:
        if mapping or all(_sheet_with(columns, sheets, kind) for kind, columns in candidate.tables.items()):
            for sheet in [*chosen["operations"], *sheets]:
                at = exports.header_with(sheet, candidate.columns)
                if at is not None and (
                    mapping or (candidate.fits(sheet.rows[at]) and not candidate.problems())
                ):
                    return Export(sheet, at, candidate)
    if mapping:
        sheet = next(iter(chosen["operations"]), None) or operations_sheet(sheets, report)
        if not _has_faults(sheet, report):
            present = {squeeze(text) for row in sheet.rows[:100] for text in row}
            absent = [text for text in mapping.columns.values() if squeeze(text) not in present]
            message = f"The mapping needs columns that the header lacks: {listing(absent) or 'in one row'}."
            report.add(
                Problem(message, "Use the mapping made for this export.", "operations", source=sheet.source)
            )
        report.stop_on_errors()
    return None
