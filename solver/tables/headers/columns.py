"""Gives a table's columns their meaning, and settles between two that could mean the same."""

import re
from collections.abc import Collection, Mapping

from solver.model.shop import ROLES
from solver.tables.headers.profiles import Profile
from solver.tables.headers.time_columns import find_unit_columns, take_unit
from solver.tables.report import BadCell
from solver.tables.schema.description import LENGTHS, POINTS, Kind
from solver.tables.schema.header_row import known_columns
from solver.tables.schema.headings import Meaning, meaning, stem_of
from solver.tables.schema.languages import LONG_TABLE_ONLY
from solver.tables.schema.shop_tables import HEADERS, STEP_TABLES, TABLES, is_rare, keys_of
from solver.tables.schema.spelling import squeeze, words
from solver.tables.schema.statuses import state_named
from solver.tables.schema.synonyms import PART, SEQUENCE, WORK_CENTRE
from solver.tables.sheet import Stored, is_blank
from solver.tables.table import Table
from solver.tables.values.dates import parse_time_of_day, time_of_day_text
from solver.tables.values.numbers import looks_like_time

_TIMED = keys_of({*LENGTHS, *POINTS, Kind.RATE})
_TICKS = frozenset(words("yes no y n x true false ja nein oui non si sim não 是 否"))


def name_columns(
    table: Table, machines: Collection[str] = (), chosen: Mapping[str, str] | None = None
) -> dict[str, list[int]]:
    """Give the columns their meaning, and return every candidate for each, best first.

    `chosen` has the header for each key that is settled already.
    """
    keys = {squeeze(text): key for key, text in (chosen or {}).items() if text}
    candidates: dict[str, list[tuple[int, int]]] = {}
    is_wide = table.kind in STEP_TABLES and "machine" not in known_columns(table.kind, table.header)

    def fits(column: int, key: str) -> bool:
        return not is_rare(table.kind, key) or bool(
            rare_meaning(table, column) and not (is_wide and may_be_a_machine(table, column, machines))
        )

    for column, text in enumerate(table.header):
        found = None if is_wide and stem_of(text) in LONG_TABLE_ONLY else meaning(table.kind, text)
        if key := keys.pop(squeeze(text), None):
            found = Meaning(key, -1)
        elif found and (found.key in (chosen or ()) or not fits(column, found.key)):
            found = None
        if found is None or (text in machines and text not in HEADERS[table.kind]):
            table.others.append(column)
            continue
        candidates.setdefault(found.key, []).append((found.rank, column))
        if found.key in _TIMED:
            take_unit(table, found.key, column)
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
                _report_rival(table, key, best, rival)
    return ranked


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


def _report_rival(table: Table, key: str, best: int, rival: int) -> None:
    if all(row[best] == row[rival] for row in table.rows) or not table.filled(rival):
        return
    if stem_of(table.header[best]) == stem_of(table.header[rival]):
        message = (
            f'Two columns give the {key}, "{table.header[best]}" and "{table.header[rival]}", '
            "and they differ."
        )
        table.fail((), rival, message, "Delete or rename one of them.")
    else:
        message = f'This column was not used: "{table.header[best]}" gives the {key}.'
        fix = f'To use this one instead, head it "{key}" and rename the other.'
        if key in ("job", "name", "reason") or stem_of(table.header[rival]) in ("name", "id", "machinename"):
            table.report.note(str(table.problem((), rival, message, "")))
        else:
            table.warn((), rival, message, fix)


def rare_meaning(table: Table, column: int) -> str | None:
    """The key of the rare column that it is, if the header and the cells both fit."""
    header = table.header[column]
    found = meaning(table.kind, header)
    if found is None or not is_rare(table.kind, found.key) or header.startswith("#"):
        return None
    cells = {cell for cell in table.filled(column) if not is_blank(cell)}
    return found.key if header == found.key or _cells_fit(found.key, header, cells) else None


def _cells_fit(key: str, header: str, cells: set[str]) -> bool:
    """A "State" may be an address, an "Operator" a tick or a share, and "Units" kilograms."""
    if not cells:
        return True
    if key == "status":
        return "status" in squeeze(header) or any(map(state_named, cells))
    if key == "count":
        return all(map(looks_like_time, cells))
    if key in ROLES and any(re.fullmatch(r"\d+[.,]\d+|\d+ ?%", cell) for cell in cells):
        return False
    return key not in (*ROLES, "transfer") or not _TICKS.issuperset(map(squeeze, cells))


def may_be_a_machine(table: Table, column: int, machines: Collection[str]) -> bool:
    """In a wide table. It is settled along with the other columns of times."""
    cells = [cell for cell in table.filled(column) if not is_blank(cell)]
    times = sum(isinstance(cell, Stored) or looks_like_time(cell) for cell in cells)
    return table.header[column] in machines or times * 2 >= len(cells) > 0


def claim_rare_columns(table: Table, columns: Collection[int], declined: Collection[str] = ()) -> None:
    """Give their meaning to those of these unused columns that have one."""
    for column in sorted(
        columns, key=lambda at: (meaning(table.kind, table.header[at]) or Meaning("", 0)).rank
    ):
        header = table.header[column]
        is_part = squeeze(header) in PART and "job" in known_columns(table.kind, [header])
        key = "part" if is_part else rare_meaning(table, column)
        if key and key not in table.columns and key not in declined:
            table.columns[key] = column
            table.others.remove(column)


def join_split_dates(table: Table, ranked: dict[str, list[int]]) -> None:
    """Such as "Date" and "From", or "Due date" and "Due time". The column of dates takes both."""
    for key, columns in ranked.items():
        if len(columns) < 2 or TABLES[table.kind].accepted[key].kind not in POINTS:
            continue
        dates = next((column for column in columns if Profile(table, column).is_dates), None)
        clocks = next(
            (column for column in columns if column != dates and _holds_clocks(table, column)), None
        )
        if dates is None or clocks is None or any(":" in _day(cell) for cell in table.filled(dates)):
            continue
        for row in table.rows:
            if row[dates] and not is_blank(row[clocks]):
                row[dates] = f"{_day(row[dates])} {time_of_day_text(parse_time_of_day(row[clocks]))}"
        table.columns |= {key: dates, f"{key} time": clocks}


def _day(text: str) -> str:
    return text.removesuffix(" 00:00")


def _holds_clocks(table: Table, column: int) -> bool:
    try:
        return bool([parse_time_of_day(cell) for cell in set(table.filled(column)) if not is_blank(cell)])
    except BadCell:
        return False
