"""Gives a table's columns their meaning, and settles between two that could mean the same."""

from collections.abc import Collection

from solver.tables.headers.split_dates import join_split_dates
from solver.tables.headers.time_columns import find_unit_columns, take_unit
from solver.tables.report import Report
from solver.tables.schema.description import LENGTHS, POINTS, Kind
from solver.tables.schema.header_row import known_columns
from solver.tables.schema.headings import meaning, stem_of
from solver.tables.schema.languages import LONG_TABLE_ONLY
from solver.tables.schema.shop_tables import HEADERS, keys_of
from solver.tables.schema.synonyms import SEQUENCE, WORK_CENTRE
from solver.tables.table import Table
from solver.tables.values.numbers import looks_like_time

_TIMED = keys_of({*LENGTHS, *POINTS, Kind.RATE})


def name_columns(table: Table, report: Report, machines: Collection[str] = ()) -> dict[str, list[int]]:
    """Give the columns their meaning, and return every candidate for each, best first."""
    candidates: dict[str, list[tuple[int, int]]] = {}
    is_wide = table.kind == "operations" and "machine" not in known_columns(table.kind, table.header)
    for column, text in enumerate(table.header):
        found = None if is_wide and stem_of(text) in LONG_TABLE_ONLY else meaning(table.kind, text)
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
    _settle_rivals(table, ranked)
    join_split_dates(table, ranked)
    if table.kind == "operations":
        find_unit_columns(table)
    _drop_side_notes(table)
    for key, (best, *rivals) in ranked.items():
        for rival in (column for column in rivals if column not in table.columns.values()):
            _report_rival(table, key, best, rival, report)
    return ranked


def _drop_side_notes(table: Table) -> None:
    """A legend beside the table may fill rows that hold nothing else."""
    own = list(table.columns.values())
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
        elif is_sequence and table.kind == "operations" and not all(map(looks_like_time, table.filled(best))):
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
