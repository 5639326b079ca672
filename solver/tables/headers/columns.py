"""Gives a table's columns their meaning, and settles between two that could mean the same."""

from collections.abc import Collection, Mapping

from solver.tables.headers.rare_columns import may_be_a_machine, rare_meaning
from solver.tables.headers.split_dates import join_split_dates
from solver.tables.headers.time_columns import find_unit_columns, take_unit
from solver.tables.report import Report
from solver.tables.schema.description import LENGTHS, POINTS, Kind
from solver.tables.schema.header_row import known_columns
from solver.tables.schema.headings import meaning, stem_of
from solver.tables.schema.languages import LONG_TABLE_ONLY
from solver.tables.schema.shop_tables import HEADERS, STEP_TABLES, is_rare, keys_of
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.synonyms import PART, SEQUENCE, WORK_CENTRE
from solver.tables.table import Table
from solver.tables.values.numbers import looks_like_time

_TIMED = keys_of({*LENGTHS, *POINTS, Kind.RATE})


def name_columns(
    table: Table, report: Report, machines: Collection[str] = (), chosen: Mapping[str, str] | None = None
) -> dict[str, list[int]]:
    """Give the columns their meaning, and return every candidate for each, best first.

    `chosen` has the header for each key that is settled already.
    """
    keys = {squeeze(text): key for key, text in (chosen or {}).items() if text}
    candidates: dict[str, list[tuple[int, int]]] = {}
    is_wide = table.kind in STEP_TABLES and "machine" not in known_columns(table.kind, table.header)
    for column, text in enumerate(table.header):
        found = None if is_wide and stem_of(text) in LONG_TABLE_ONLY else meaning(table.kind, text)
        if key := keys.pop(squeeze(text), None):
            found = key, -1
        elif found and (found[0] in (chosen or ()) or not _fits(table, column, found[0], is_wide, machines)):
            found = None
        if found is None or (text in machines and text not in HEADERS[table.kind]):
            table.others.append(column)
            continue
        candidates.setdefault(found[0], []).append((found[1], column))
        if found[0] in _TIMED:
            take_unit(table, found[0], column, report)
    ranked = {key: [column for _, column in sorted(found)] for key, found in candidates.items()}
    for key, columns in ranked.items():
        # An empty column does not hide a filled one.
        columns.sort(key=lambda column: len(columns) > 1 and not table.filled(column))
        table.columns[key] = columns[0]
    if table.kind == "routings" and "part" in ranked:
        table.columns["job"], ranked["job"] = ranked["part"][0], ranked["part"][:1]
    _settle_rivals(table, ranked)
    join_split_dates(table, ranked)
    if table.kind in STEP_TABLES:
        find_unit_columns(table)
    _drop_side_notes(table)
    for key, (best, *rivals) in ranked.items():
        for rival in (column for column in rivals if column not in table.columns.values()):
            if is_rare(table.kind, key) or (table.kind, key) == ("jobs", "job"):
                table.others.append(rival)
            if not is_rare(table.kind, key):
                _report_rival(table, key, best, rival, report)
    return ranked


def _fits(table: Table, column: int, key: str, is_wide: bool, machines: Collection[str]) -> bool:
    if not is_rare(table.kind, key):
        return True
    return bool(rare_meaning(table, column)) and not (is_wide and may_be_a_machine(table, column, machines))


def _drop_side_notes(table: Table) -> None:
    """A legend beside the table may fill rows that hold nothing else."""
    own = [column for key, column in table.columns.items() if key not in ("status", "priority")]
    if table.others and not table.sheet.is_grid:
        table.keep_rows(
            [
                at
                for at, row in enumerate(table.rows)
                if any(row[column] for column in own) or any(map(looks_like_time, filter(None, row)))
            ]
        )


def _settle_rivals(table: Table, ranked: dict[str, list[int]]) -> None:
    """Where two columns could mean the same, the second often has a meaning of its own."""
    parts = [column for column in ranked.get("job", [])[1:] if stem_of(table.header[column]) in PART]
    if parts and table.kind in ("operations", "jobs"):
        table.columns["part"] = min(parts, key=lambda column: PART.index(stem_of(table.header[column])))
    centres = [
        column for column in ranked.get("machine", [])[1:] if stem_of(table.header[column]) in WORK_CENTRE
    ]
    if centres:
        table.columns.setdefault("group", centres[0])
    best, *rivals = ranked.get("operation", [0])
    for rival in rivals:
        numbers = table.filled(rival)
        is_sequence = (
            stem_of(table.header[rival]) in SEQUENCE and numbers and all(map(looks_like_time, numbers))
        )
        if not any(map(looks_like_time, numbers)) and stem_of(table.header[rival]) != "operation":
            table.columns.setdefault("name", rival)
        elif is_sequence and table.kind in STEP_TABLES and not all(map(looks_like_time, table.filled(best))):
            table.columns["operation"] = rival
            table.columns.setdefault("name", best)
            break


def _report_rival(table: Table, key: str, best: int, rival: int, report: Report) -> None:
    if all(row[best] == row[rival] for row in table.rows) or not table.filled(rival):
        return
    if stem_of(table.header[best]) == stem_of(table.header[rival]):
        message = (
            f'Two columns give the {key}, "{table.header[best]}" and "{table.header[rival]}", '
            "and they differ."
        )
        report.add(table.problem((), rival, message, "Delete or rename one of them."))
    else:
        message = f'This column was not used: "{table.header[best]}" gives the {key}.'
        fix = f'To use this one instead, head it "{key}" and rename the other.'
        if key in ("job", "name", "reason") or stem_of(table.header[rival]) in ("name", "id", "machinename"):
            report.note(str(table.problem((), rival, message, "")))
        else:
            report.add(table.problem((), rival, message, fix, "warning"))
