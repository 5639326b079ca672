"""Says which files and sheets were left out, with a warning for each that may have been meant to count."""

from collections.abc import Collection

from solver.model.problems import Problem, listing
from solver.tables.files.sources import ABOUT_THE_SHOP
from solver.tables.headers.sheet_kinds import Clue, header_kind, named_kind
from solver.tables.report import Report
from solver.tables.schema.header_row import known_columns
from solver.tables.schema.headings import mentions
from solver.tables.schema.shop_tables import TABLES
from solver.tables.schema.unmodelled import UNMODELLED
from solver.tables.sheet import Sheet

_NAME_IT = f"If it should count, name it as one of the tables: {', '.join(TABLES)}."
_HEADER_DEPTH = 5
_RESULTS = frozenset(["schedule", "results", "dispatch", "utilisation", "plans", "summary"])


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
