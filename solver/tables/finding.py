"""Which sheet or file is which table: by its name, or else by its header."""

from collections.abc import Sequence
from dataclasses import replace

from solver.model.problems import Problem
from solver.tables import exports
from solver.tables.headers import is_known, squeeze, words_of
from solver.tables.layout import cut_table, find_header, known_columns, missing_columns, name_columns
from solver.tables.mapping import ColumnMapping
from solver.tables.matrix import unfold_changeovers
from solver.tables.questions import Question
from solver.tables.report import Report, listing
from solver.tables.settings import setting_named, with_settings_header
from solver.tables.sheet import Sheet
from solver.tables.table import Table
from solver.tables.vocabulary import COLUMNS, TABLE_NAMES
from solver.tables.wide import is_machine_like

_EXACT, _SYNONYM, _IN_THE_NAME, _BY_HEADER = range(4)


def find_tables(
    sheets: list[Sheet], report: Report, mapping: ColumnMapping | None, saved: Sequence[ColumnMapping]
) -> tuple[list[Table], ColumnMapping | None]:
    """The tables, and the mapping that the operations were read with."""
    chosen = _choose(sheets, report)
    export = _find_export(sheets, chosen, mapping, saved, report)
    if export:
        chosen = {
            kind: [sheet for sheet in found if sheet is not export[0]] for kind, found in chosen.items()
        }
        chosen["operations"] = [export[0]]
    if not chosen["operations"]:
        report.stop_on_errors()
        raise exports.needs_mapping(
            operations_sheet(sheets, report), "no header names the job and the operation"
        )

    tables: list[Table] = []
    for kind in sorted(chosen, key=lambda kind: kind == "operations"):
        for sheet in chosen[kind]:
            report.note(f"{sheet.source}: the {kind} table{''.join(f'; {note}' for note in sheet.notes)}.")
            if _has_faults(sheet, report):
                continue
            if export and sheet is export[0]:
                tables.append(exports.apply_mapping(*export, report))
            elif table := open_table(sheet, kind, tables, report):
                tables.append(table)
    used = {sheet for found in chosen.values() for sheet in found}
    if unused := [sheet.source for sheet in sheets if sheet not in used and (sheet.rows or sheet.faults)]:
        report.note(f"Not used: {listing(unused)}.")
    if all(table.kind != "operations" for table in tables):
        report.stop_on_errors()
    return tables, export[2] if export else None


def open_table(sheet: Sheet, kind: str, earlier: list[Table], report: Report) -> Table | None:
    """None for an empty sheet, and after reporting a missing column."""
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
    if (at := find_header(sheet, kind)) is None:
        if kind == "operations" and not sheet.is_grid and max(map(len, sheet.rows)) > 2:
            raise exports.needs_mapping(
                sheet, missing_columns(sheet, kind).message[:-1].replace("The", "the", 1)
            )
        report.add(missing_columns(sheet, kind))
        return None
    table = cut_table(sheet, kind, at, report)
    machines = {name for other in earlier if other.kind == "machines" for name in other.filled("machine")}
    ranked = name_columns(table, report, machines if kind == "operations" else ())
    if kind == "operations":
        _require_our_layout(table, ranked, machines, report)
    return table


def _require_our_layout(
    table: Table, ranked: dict[str, list[int]], machines: set[str], report: Report
) -> None:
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
            report.add(
                table.problem((), "", "A long table needs both machine and time.", "Add the other column.")
            )
    elif not is_listed and (cause := exports.why_not_ours(table, ranked)):
        raise exports.needs_mapping(table.sheet, cause)


def _has_faults(sheet: Sheet, report: Report) -> bool:
    for fault in sheet.faults:
        report.add(fault, sheet.question)
    return bool(sheet.faults)


def operations_sheet(sheets: list[Sheet], report: Report) -> Sheet:
    """The sheet that most likely holds operations, whatever its columns are called."""
    usable = [sheet for sheet in sheets if not sheet.faults and any(len(row) > 2 for row in sheet.rows[:100])]
    usable = [sheet for sheet in usable if len(sheets) == 1 or _named_kind(sheet)[0] in ("operations", None)]
    best = max(usable, key=lambda sheet: (exports.likeliest_header(sheet)[0], len(sheet.rows)), default=None)
    if best is None or not exports.likeliest_header(best)[0]:
        for sheet in sheets:
            _has_faults(sheet, report)
        report.stop_on_errors()
    if best is None:
        message = "No operations table was found" + ("." if any(s.rows for s in sheets) else ": it is empty.")
        fix = "Give a file or sheet called operations, with the columns job, operation, machine and time."
        report.add(Problem(message, fix, "operations", source=listing([sheet.source for sheet in sheets], 5)))
        report.stop_on_errors()
    assert best is not None
    return best


def _named_kind(sheet: Sheet) -> tuple[str | None, int]:
    if kind := TABLE_NAMES.get(name := squeeze(sheet.name)):
        return kind, _EXACT if name == kind else _SYNONYM
    kinds = {TABLE_NAMES[word] for word in words_of(sheet.name) if word in TABLE_NAMES}
    return (kinds.pop() if len(kinds) == 1 else None), _IN_THE_NAME


def _header_kind(sheet: Sheet) -> str | None:
    """The kind of table that the header alone proves."""
    found = {}
    for kind in COLUMNS:
        if (at := find_header(sheet, kind)) is not None:
            found[kind] = (known_columns(kind, sheet.rows[at]), [cell for cell in sheet.rows[at] if cell])
    if "operations" in found:
        keys, header = found["operations"]
        if (
            "time" not in keys
            and {"start", "end", "status"} & known_columns("progress", header)
            and "machine" in keys
        ):
            return "progress" if "progress" in found else None  # or else a schedule that we wrote
        return "operations"
    for kind in ("changeovers", "shifts", "jobs", "machines", "downtime", "settings"):
        keys, header = found.get(kind, (set(), []))
        is_plain = all(map(is_known, header)) and len(keys) == len(header)
        if kind == "settings":
            is_plain = is_plain and any(setting_named(row[0]) for row in sheet.rows)
        is_export = len(exports.export_fields(header)) > 1 or (
            kind == "jobs" and known_columns("machines", header) > {"rate"}
        )
        names_itself = kind not in ("jobs", "machines") or bool(
            known_columns("operations", header) & {kind[:-1]}
        )
        if (
            len(keys) > 1
            and names_itself
            and not is_export
            and (is_plain or kind not in ("downtime", "settings"))
        ):
            return kind
    return None


def _classify(sheet: Sheet, is_alone: bool, report: Report) -> tuple[str | None, int]:
    kind, certainty = _named_kind(sheet)
    if is_alone and (sheet.faults or not kind or _header_kind(sheet) == "operations"):
        return (
            "operations" if sheet.faults or find_header(sheet, "operations") is not None else None
        ), _EXACT
    if sheet.is_hidden and certainty != _EXACT:
        return None, _BY_HEADER
    if kind and certainty == _EXACT and (kind != "jobs" or _header_kind(sheet) != "operations"):
        return kind, certainty
    by_header = None if sheet.faults else _header_kind(sheet)
    if kind and (sheet.faults or (by_header in (kind, None) and _has_header(sheet, kind))):
        return kind, certainty
    if kind and certainty == _SYNONYM and sheet.rows and not by_header and kind != "operations":
        report.add(replace(missing_columns(sheet, kind), severity="warning"))
    return by_header, _BY_HEADER


def _has_header(sheet: Sheet, kind: str) -> bool:
    if kind == "settings" and any(setting_named(cell) for row in sheet.rows[:20] for cell in row[:2]):
        return True
    return find_header(unfold_changeovers(sheet) if kind == "changeovers" else sheet, kind) is not None


def _choose(sheets: list[Sheet], report: Report) -> dict[str, list[Sheet]]:
    """The surest sheet for each table. Holidays may stand apart from other downtime."""
    claims: dict[str, list[tuple[int, Sheet]]] = {kind: [] for kind in COLUMNS}
    for sheet in sheets:
        kind, certainty = _classify(sheet, len(sheets) == 1, report)
        if kind:
            claims[kind].append((certainty, sheet))
    chosen = {}
    for kind, found in claims.items():
        surest = min((certainty for certainty, _ in found), default=0)
        surest = max(surest, _SYNONYM) if kind == "downtime" else surest
        chosen[kind] = [sheet for certainty, sheet in found if certainty <= surest]
        if len(chosen[kind]) > 1 and (kind != "downtime" or surest > _SYNONYM):
            chosen[kind] = _ask_which(kind, chosen[kind], report)
    return chosen


def _ask_which(kind: str, sheets: list[Sheet], report: Report) -> list[Sheet]:
    sources = tuple(sheet.source for sheet in sheets)
    if (answer := report.answers.get(f"table:{kind}")) in sources:
        return [sheets[sources.index(answer)]]
    if all(sheet.rows == sheets[0].rows for sheet in sheets):
        return sheets[:1]
    message = f"More than one could be the {kind} table: {'; '.join(sources[:10])}."
    fix = f'Call the right one "{kind}" and rename or remove the others.'
    report.add(
        Problem(message, fix, kind), Question(f"table:{kind}", f"Which holds the {kind}?", sources, sources)
    )
    return []


def _find_export(
    sheets: list[Sheet],
    chosen: dict[str, list[Sheet]],
    mapping: ColumnMapping | None,
    saved: Sequence[ColumnMapping],
    report: Report,
) -> tuple[Sheet, int, ColumnMapping] | None:
    """The sheet and header row that the given mapping, or else a saved one, was made for."""
    for candidate in [mapping] if mapping else saved:
        for sheet in [*chosen["operations"], *sheets]:
            at = exports.mapped_header(sheet, candidate)
            if at is not None and (mapping or (candidate.fits(sheet.rows[at]) and not candidate.problems())):
                return sheet, at, candidate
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
