"""Which sheet or file is which table, by its name or else its header, and what is lost with the rest."""

from collections.abc import Collection
from dataclasses import replace
from enum import IntEnum

from solver.model.problems import Problem, listing
from solver.tables.files.sources import ABOUT_THE_SHOP
from solver.tables.headers.exports import export_fields, likeliest_header
from solver.tables.headers.layout import missing_columns, setting_named
from solver.tables.headers.matrices import unfold_changeovers
from solver.tables.questions import Question
from solver.tables.report import Report
from solver.tables.schema.header_row import find_header, known_columns
from solver.tables.schema.headings import is_known, meaning, mentions
from solver.tables.schema.shop_tables import TABLE_NAMES, TABLES, USUAL_TABLES
from solver.tables.schema.spelling import squeeze, words, words_of
from solver.tables.schema.unmodelled import UNMODELLED
from solver.tables.sheet import Sheet
from solver.tables.values.lists import split_list
from solver.tables.values.names import loose

_REPAIRS = frozenset(
    words("maintenance repairs breakdown breakdowns failures wartung störungen ausfälle pannes mantenimiento")
    + words("averías manutenção avarias manutenzione guasti arızalar 故障 维修 維修 保养 保養")
)
_NAME_IT = f"If it should count, name it as one of the tables: {', '.join(TABLES)}."
_HEADER_DEPTH = 5
_RESULTS = frozenset(["schedule", "results", "dispatch", "utilisation", "plans", "summary"])


class Clue(IntEnum):
    """What tells a sheet's kind, surest first."""

    NAME = 0
    SYNONYM = 1
    PART_OF_NAME = 2
    HEADER = 3


def choose_sheets(sheets: list[Sheet], report: Report, *, is_alone: bool) -> dict[str, list[Sheet]]:
    """The surest sheet for each table. Holidays may stand apart from other downtime."""
    claims: dict[str, list[tuple[Clue, Sheet]]] = {kind: [] for kind in USUAL_TABLES}
    for sheet in _without_copies(sheets):
        kind, clue = _classify(sheet, is_alone, report)
        if kind:
            claims[kind].append((clue, sheet))
    chosen: dict[str, list[Sheet]] = {}
    for kind, found in claims.items():
        surest = min((clue for clue, _ in found), default=Clue.NAME)
        can_be_several = kind == "downtime" and surest <= Clue.SYNONYM
        chosen[kind] = [
            sheet for clue, sheet in found if clue <= (Clue.SYNONYM if can_be_several else surest)
        ]
        if surest != Clue.NAME and kind in ("jobs", "machines", "progress") and chosen["operations"]:
            chosen[kind] = [s for s in chosen[kind] if _belongs(s, kind, chosen["operations"][0], report)]
        if len(chosen[kind]) > 1 and not can_be_several:
            chosen[kind] = _ask_which(kind, chosen[kind], report)
        if surest == Clue.HEADER and kind != "operations" and chosen[kind]:
            message = f"This was taken for the {kind} table because of its columns."
            fix = f'Call it "{kind}" if that is right; if not, remove it.'
            report.add(Problem(message, fix, kind, source=chosen[kind][0].source, severity="warning"))
    return chosen


def _without_copies(sheets: list[Sheet]) -> list[Sheet]:
    """Beside operations.csv, a workbook with its own operations is another shop or an earlier export."""
    named = [sheet for sheet in sheets if named_kind(sheet) == ("operations", Clue.NAME)]
    others = (
        {sheet.workbook for sheet in named} - {""} if any(not sheet.workbook for sheet in named) else set()
    )
    return [sheet for sheet in sheets if sheet.workbook not in others]


def named_kind(sheet: Sheet) -> tuple[str | None, Clue]:
    if kind := TABLE_NAMES.get(name := squeeze(sheet.name)):
        return kind, Clue.NAME if name == kind else Clue.SYNONYM
    kinds = {TABLE_NAMES[word] for word in words_of(sheet.name) if word in TABLE_NAMES}
    if len(kinds) == 2 and kinds & {"downtime", "shifts", "changeovers"}:
        kinds.discard("machines")  # as in "Machine breakdowns"
    return (kinds.pop() if len(kinds) == 1 else None), Clue.PART_OF_NAME


def is_export(sheet: Sheet) -> bool:
    """Whether the header is that of another system's operations, whatever the sheet is called."""
    fields = export_fields(sheet.rows[likeliest_header(sheet)[1]]) if sheet.rows else {}
    return "time" in fields or "operation" in fields


def _classify(sheet: Sheet, is_alone: bool, report: Report) -> tuple[str | None, Clue]:
    kind, clue = named_kind(sheet)
    if is_alone and (sheet.faults or not kind):
        return ("operations" if sheet.faults or find_header(sheet, "operations") is not None else None), clue
    if sheet.is_hidden and clue != Clue.NAME:
        return None, clue
    if (
        not kind
        and any(squeeze(sheet.name) in entry.vocabulary("sheets") for entry in UNMODELLED.values())
        and find_header(sheet, "operations") is None
    ):
        return None, clue  # a table of breaks has the columns of one of shifts
    may_hold_operations = is_alone or kind == "jobs"
    if clue == Clue.NAME and not may_hold_operations:
        return kind, clue
    by_header = None if sheet.faults else header_kind(sheet)
    if by_header == "operations" and kind != "operations":
        return by_header, Clue.HEADER
    if kind != "operations" and is_export(sheet):
        return None, clue
    if kind and (
        clue == Clue.NAME or sheet.faults or (by_header in (kind, None) and _has_header(sheet, kind))
    ):
        return kind, clue
    if kind and kind != "operations" and clue == Clue.SYNONYM and sheet.rows and not by_header:
        problem = missing_columns(sheet, kind)
        report.add(replace(problem, message=f"This was not read as the {kind} table.", severity="warning"))
    return by_header, Clue.HEADER


def header_kind(sheet: Sheet) -> str | None:
    """The kind of table that the header alone proves."""
    headers = {
        kind: [cell for cell in sheet.rows[at] if cell]
        for kind in USUAL_TABLES
        if (at := find_header(sheet, kind)) is not None
    }
    if header := headers.get("operations"):
        keys = known_columns("operations", header)
        if (
            "machine" in keys
            and "time" not in keys
            and {"start", "end", "status"} & known_columns("progress", header)
        ):
            return "progress" if "progress" in headers else None  # or else a schedule
        return "operations"
    for kind in ("changeovers", "shifts", "jobs", "machines", "downtime", "settings"):
        header = headers.get(kind, [])
        keys = known_columns(kind, header)
        if kind in ("jobs", "machines"):
            is_sure = kind[:-1] in known_columns("operations", header)
        elif kind == "settings":
            is_sure = any(setting_named(row[0]) for row in sheet.rows)
        else:
            is_sure = kind != "downtime" or (
                bool({"end", "duration"} & keys)
                and all(map(is_known, header))
                and len(keys) >= len(header) - 1
            )
        if is_sure and len(keys) > 1:
            return kind
    return None


def _has_header(sheet: Sheet, kind: str) -> bool:
    if kind == "settings":
        return any(setting_named(cell) for row in sheet.rows[:20] for cell in row[:2])
    at = find_header(unfold_changeovers(sheet) if kind == "changeovers" else sheet, kind)
    if kind == "downtime" and at is not None and mentions(sheet.name, _REPAIRS):
        # With no end, or with a length but only a date, it is a log of repairs.
        keys = known_columns(kind, sheet.rows[at])
        return "end" in keys or ("duration" in keys and "start" in known_columns("shifts", sheet.rows[at]))
    return at is not None


def _belongs(sheet: Sheet, kind: str, operations: Sheet, report: Report) -> bool:
    """A sheet of sales orders or an inventory may have our headers, but none of our names."""
    at = find_header(sheet, kind)
    if at is None or not operations.rows:
        return True
    keys = ("machine", "group") if kind == "machines" else ("job",)
    columns = [
        at for at, text in enumerate(sheet.rows[at]) if (found := meaning(kind, text)) and found.key in keys
    ]
    names = {
        loose(row[column]) for row in sheet.rows[at + 1 :] for column in columns if column < len(row)
    } - {""}
    cells = {cell for row in operations.rows for cell in row}
    if not names or any(loose(part) in names for cell in cells for part in {cell, *split_list(cell)}):
        return True
    message = (
        f"This looks like a {kind} table, but none of its names is in the operations, so it was not used."
    )
    fix = f'If it is one, call it "{kind}" and correct the names.'
    report.add(Problem(message, fix, kind, source=sheet.source, severity="warning"))
    return False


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


def report_unused(sheets: list[Sheet], used: Collection[Sheet], report: Report) -> None:
    """A workbook's other sheets are often unrelated, but a file is given for a reason."""
    unused = [sheet for sheet in sheets if sheet not in used and (sheet.rows or sheet.faults)]
    if unused:
        report.note(f"Not used: {listing([sheet.source for sheet in unused])}.")
    warned = {warning.source for warning in report.warnings}
    used_workbooks = {sheet.workbook for sheet in used} - {""}
    for sheet in unused:
        was_declined = f"table:{header_kind(sheet)}" in report.answers
        if was_declined or sheet.source in warned or ABOUT_THE_SHOP.search(sheet.name):
            continue
        source, loss = sheet.source, None if sheet.is_hidden else _loss(sheet)
        if loss is None and sheet.workbook not in used_workbooks:
            causes = "".join(f" {fault.message}" for fault in sheet.faults[:1])
            source, loss = sheet.workbook or source, (f"This file was not used.{causes}", _NAME_IT)
        if loss:
            report.add(Problem(*loss, source=source, severity="warning"))


def _loss(sheet: Sheet) -> tuple[str, str] | None:
    if len(sheet.rows) < 2 or mentions(sheet.name, _RESULTS):
        return None
    headers = [
        row for row in sheet.rows[:_HEADER_DEPTH] if {"job", "machine"} & known_columns("operations", row)
    ]
    for entry in UNMODELLED.values():
        is_in_header = any(
            mentions(text, entry.vocabulary("headers")) for row in headers for text in row[:50]
        )
        if mentions(sheet.name, entry.vocabulary("sheets")) or (is_in_header and entry.sheets):
            return f"This table was not used, so {entry.effect}.", entry.fix
    kind, clue = named_kind(sheet)
    if kind := (kind if clue <= Clue.SYNONYM else None) or header_kind(sheet):
        return (
            f"This looks like more of the {kind} table, but was not used.",
            "If it should count, add its rows to that table.",
        )
    if any({"start", "end"} & known_columns("downtime", row) for row in headers):
        return "This table gives times for machines or jobs, but was not used.", _NAME_IT
    return None
