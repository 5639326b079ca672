"""Columns that plans do not use: an order's are kept as text, and any that would matter get a warning."""

from collections.abc import Mapping

from solver.model.problems import listing
from solver.tables.headers.profiles import Profile
from solver.tables.schema.headings import meaning, mentions, resembles_ours
from solver.tables.schema.shop_tables import JOB_DETAILS, is_rare
from solver.tables.schema.spelling import squeeze, words_of
from solver.tables.schema.unmodelled import UNMODELLED
from solver.tables.sheet import is_blank
from solver.tables.shop.steps import StepList
from solver.tables.table import Table
from solver.tables.values.numbers import looks_like_time

_NEAR_OURS = {
    "operations": {"machine", "machines", "method", "basis"},
    "routings": {"machine", "machines", "method", "basis"},
    "resources": {"shift", "shifts", "calendar", "days", "hours"},
    "jobs": {"cost", "date"},
    "machines": {"shift", "shifts", "calendar", "days", "hours"},
    "downtime": {"repeat", "repeats", "recurring", "recurrence", "every", "frequency", "status"},
}
Details = dict[str, str]


def describe_columns(table: Table) -> None:
    """Say which columns were taken for what, and which were left out."""
    renamed = [
        f'"{table.header[column]}" as {key}'
        for key, column in table.columns.items()
        if (
            squeeze(table.header[column]) != squeeze(key)
            or (is_rare(table.kind, key) and table.header[column] != key)
        )
        and (table.kind, key) != ("routings", "job")
    ]
    if renamed:
        table.report.note(f"{table.label}: read {', '.join(renamed)}.")
    unused = [column for column in table.others if table.filled(column)]
    for what, is_kept in (("not used", False), ("kept as text", True)):
        if headers := [table.heading(column) for column in unused if (column in table.kept) == is_kept]:
            table.report.note(f"{table.label}: columns {what}: {listing(headers)}.")
    # The editor's other columns were warned of when their file was read.
    for column in () if table.sheet.is_grid and table.kind == "jobs" else unused:
        if not table.header[column].startswith("#") and (loss := _loss(table, column)):
            table.report.add(table.problem((), column, *loss, "warning"))


def _loss(table: Table, column: int) -> tuple[str, str] | None:
    """What is lost with the column, and the remedy."""
    header = table.header[column]
    if not header and table.sheet.separator and column and any(map(str.isdecimal, table.filled(column))):
        return (
            "This column holds numbers but has no header, and was not used.",
            "Check for a value split at its comma.",
        )
    for entry in UNMODELLED.values():
        if table.kind in entry.tables and mentions(header, entry.vocabulary("headers")):
            harmless = entry.vocabulary("harmless")
            cells = [cell for cell in dict.fromkeys(table.filled(column)) if not is_blank(cell)]
            if values := [cell[:30] for cell in cells if squeeze(cell) not in harmless]:
                return (
                    f"This column was not used, so {entry.effect}. It holds {listing(values, 5)}.",
                    entry.fix,
                )
            return None
    if _may_matter(table, column):
        return (
            "This column was not used, though it looks like one that matters.",
            "If it does, give it our name for it.",
        )
    return None


def _may_matter(table: Table, column: int) -> bool:
    """Such as a misspelt header, an alternative machine, a shift's break or a number of machines."""
    header = table.header[column]
    if table.kind in ("machines", "resources", "shifts", "changeovers") and any(
        map(looks_like_time, table.filled(column))
    ):
        return True
    if table.kind in ("operations", "routings", "jobs"):
        profile = Profile(table, column)
        hint = profile.hints[:1]
        if table.machine_columns and hint == ["machine"] and profile.holds_machine_names:
            return True
        if (
            hint
            and hint[0] in ("time", "setup", "wait", "due", "release", "quantity")
            and hint[0] not in table.columns
        ):
            return True
    return resembles_ours(header, table.kind) or not _NEAR_OURS.get(table.kind, set()).isdisjoint(
        words_of(header)
    )


def keep_other_columns(table: Table) -> None:
    """Of the jobs table: all that have a header."""
    columns = [*table.others, *(table.columns[key] for key in ("priority",) if key in table.columns)]
    table.kept = [at for at in sorted(columns) if table.header[at] and not table.header[at].startswith("#")]


def keep_order_columns(table: Table, jobs: Mapping[str, StepList]) -> None:
    """Of an export with orders and operations in one table: those that each order repeats on its steps."""
    keep_other_columns(table)
    has_orders = table.is_mapped or any(column.key in table.columns for column in JOB_DETAILS)

    def is_of_the_order(column: int) -> bool:
        cells = [[table.rows[step.row][column] for step in job.steps.values()] for job in jobs.values()]
        is_repeated = any(len(own) > 1 and all(own) for own in cells)
        return is_repeated and all(len(set(own)) <= 1 for own in cells)

    table.kept = [
        column
        for column in table.kept
        if column == table.columns.get("priority")
        or (has_orders and not meaning("jobs", table.header[column]) and is_of_the_order(column))
    ]


def details_in(table: Table, rows: list[int]) -> Details:
    details: Details = {}
    for column in table.kept:
        if text := next(filter(None, (table.rows[row][column] for row in rows)), ""):
            details.setdefault(str(table.header[column]), str(text))
    return details
