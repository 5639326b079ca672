"""Where a table sits in its sheet: the header, and the rows that are data."""

import re
from collections.abc import Collection

from solver.model.problems import Problem
from solver.tables import limits
from solver.tables.headers import meaning, split_header, squeeze, unit_in
from solver.tables.numbers import looks_like_time
from solver.tables.report import Report, listing
from solver.tables.sheet import Sheet, is_blank, plain
from solver.tables.table import Table
from solver.tables.vocabulary import COLUMNS, REQUIRED, SEQUENCE, TOTALS, WORK_CENTRE

HEADER_DEPTH = 60
_UNIT_LABEL = re.compile(
    r"[(\[].*[)\]]|(eur|usd|gbp|cny|rmb|[$€£¥元])(/\w+)?|pcs?|pieces|件|kg|%|#|text|number|date|"
    r"units?|[dmyh:/.\- ]+"
)


def known_columns(kind: str, row: list[str]) -> set[str]:
    return {found[0] for cell in row if cell and (found := meaning(kind, cell))}


def find_header(sheet: Sheet, kind: str) -> int | None:
    """The position of the row that names most columns of this kind of table, the required ones included."""
    found = [known_columns(kind, row) for row in sheet.rows[: 1 if sheet.is_grid else HEADER_DEPTH]]
    complete = [position for position, keys in enumerate(found) if keys.issuperset(REQUIRED[kind])]
    return max(complete, key=lambda at: (len(found[at]), sum(map(bool, sheet.rows[at])) > 1), default=None)


def cut_table(sheet: Sheet, kind: str, at: int, report: Report) -> Table:
    """The table whose header is the sheet's row `at`, with no meaning given to its columns yet."""
    header, rows = list(sheet.rows[at]), sheet.rows[at + 1 :]
    width = max(len(header), max(map(len, rows), default=0))
    limits.require_within(width * len(rows), limits.MAX_CELLS, "cells", sheet.source)
    table = Table(
        kind,
        sheet,
        header + [""] * (width - len(header)),
        sheet.numbers[at],
        [row if len(row) == width else row + [""] * (width - len(row)) for row in rows],
        sheet.numbers[at + 1 :],
        title=" ".join(cell for row in sheet.rows[:at] for cell in row if cell),
    )
    if not sheet.is_grid:
        if sheet.separator:
            _check_widths(table, len(header), rows, report)
        _join_second_header(table, report)
        _drop_furniture(table, header, report)
    return table


def _check_widths(table: Table, width: int, rows: list[list[str]], report: Report) -> None:
    if rows and not rows[0][0] and len(rows[0]) > width:
        width = len(rows[0])  # a second header row may be longer than the first
    for position, row in enumerate(rows):
        if len(row) > width and any(row[width:]) and not row[0].startswith("#"):
            column = next(column for column in range(width, len(row)) if row[column])
            message = f"This row has {len(row)} cells, but the header has {width}."
            fix = (
                f'Put quotation marks around a value that holds "{table.sheet.separator}", or head '
                f"the column."
            )
            report.add(table.problem(position, column, message, fix))
    is_last_short = len(rows) > 1 and len(rows[-1]) < width and all(len(row) >= width for row in rows[:-1])
    if table.sheet.lacks_last_line_end and is_last_short and not _is_remark(rows[-1], is_last=True):
        message = "The file stops in the middle of this row: it seems to be cut short (truncated)."
        fix = "Export or copy it again. If the row is complete, end it with a line break."
        report.add(table.problem(len(rows) - 1, len(rows[-1]) - 1, message, fix))


def _join_second_header(table: Table, report: Report) -> None:
    """Take in a row of machine names under a spanning heading, then a row of units."""
    if table.rows and _is_lower_header(table):
        unit = None
        for column, (upper, lower) in enumerate(zip(table.header, table.rows[0], strict=True)):
            unit = split_header(upper).unit if upper else unit
            if lower and unit:
                table.units[column] = unit
            table.header[column] = lower or upper
        table.keep_rows(list(range(1, len(table.rows))))
    if table.rows and _is_unit_row(table):
        report.note(f"{table.label}: row {table.numbers[0]} gives units.")
        table.units |= {column: unit for column, cell in enumerate(table.rows[0]) if (unit := unit_in(cell))}
        table.keep_rows(list(range(1, len(table.rows))))


def _is_lower_header(table: Table) -> bool:
    pairs = list(zip(table.header, table.rows[0], strict=True))
    keys = [
        (upper, lower) for upper, lower in pairs if known_columns(table.kind, [upper]) & {"job", "operation"}
    ]
    return (
        bool(keys)
        and all(lower in ("", upper) for upper, lower in keys)
        and any(lower and (not upper or lower == upper) for upper, lower in pairs)
        and not _is_unit_row(table)
    )


def _is_unit_row(table: Table) -> bool:
    pairs = zip(table.header, table.rows[0], strict=True)
    cells = [(upper, plain(lower)) for upper, lower in pairs if not is_blank(lower) and lower != upper]
    names = [
        lower for upper, lower in cells if known_columns(table.kind, [upper]) & {"job", "machine", "key"}
    ]
    return (
        bool(cells)
        and all(name in ("text", "unit", "units") or name[0] in "([" for name in names)
        and len(names) < len(cells)
        and all(
            not re.search(r"\d", cell) and (_UNIT_LABEL.fullmatch(cell) or unit_in(cell)) for _, cell in cells
        )
    )


def _is_remark(row: list[str], is_last: bool) -> bool:
    cells = [cell for cell in row if cell]
    if row[0].startswith(("# ", "//")) and not any(map(looks_like_time, cells[1:])):
        return True
    is_prose = len(cells[0].split()) > 2 or bool(re.search(r"\D[:：]|^[(*]", cells[0])) or is_total(cells[0])
    return is_last and len(cells) == 1 and is_prose


def _drop_furniture(table: Table, header: list[str], report: Report) -> None:
    """Leave out headers repeated on each page, ruled lines, comments, and remarks below the table."""
    end = len(table.rows)
    while table.kind == "operations" and end and _is_remark(table.rows[end - 1], is_last=True):
        end -= 1
    for position in range(1, len(table.rows) if table.kind != "operations" else 0):
        is_apart = table.numbers[position] > table.numbers[position - 1] + 1 and len(table.header) > 1
        if (
            is_apart
            and len(table.rows) - position < 10
            and all(_is_remark(r, True) for r in table.rows[position:])
        ):
            end = min(end, position)
    first = header[0]
    dropped = set(range(end, len(table.rows))) | {
        position
        for position, row in enumerate(table.rows)
        if (row[0] == first and row[: len(header)] == header)
        or (row[0].startswith(("#", "/")) and _is_remark(row, is_last=False) and sum(map(bool, row)) == 1)
        or (row[0][:1] in "-=_:—" and not any(cell.strip("-=_:—") for cell in row))
    }
    if dropped:
        numbers = [str(table.numbers[position]) for position in sorted(dropped)]
        report.note(f"{table.label}: skipped row {listing(numbers)} (remarks, lines or repeated headers).")
        table.keep_rows([position for position in range(len(table.rows)) if position not in dropped])


def is_total(text: str) -> bool:
    """Such as "Total", "Grand total:" and "J1 Total"."""
    words = text.split() or [""]
    return any(squeeze(part) in TOTALS for part in (text, words[0], words[-1]))


def name_columns(table: Table, report: Report, machines: Collection[str] = ()) -> dict[str, list[int]]:
    """Give the columns their meaning, and return every candidate for each, best first."""
    candidates: dict[str, list[tuple[int, int]]] = {}
    for column, text in enumerate(table.header):
        found = meaning(table.kind, text)
        if found is None or (text in machines and text not in COLUMNS[table.kind]):
            table.others.append(column)
            continue
        candidates.setdefault(found[0], []).append((found[1], column))
        if unit := split_header(text).unit:
            table.units[column] = unit
    ranked = {key: [column for _, column in sorted(found)] for key, found in candidates.items()}
    for key, columns in ranked.items():
        # An empty column does not hide a filled one.
        columns.sort(key=lambda column: len(columns) > 1 and not table.filled(column))
        table.columns[key] = columns[0]
    _settle_rivals(table, ranked)
    for key, (best, *rivals) in ranked.items():
        for rival in (column for column in rivals if column not in table.columns.values()):
            _report_rival(table, key, best, rival, report)
    return ranked


def _stem(table: Table, column: int) -> str:
    return squeeze(split_header(table.header[column]).stem)


def _settle_rivals(table: Table, ranked: dict[str, list[int]]) -> None:
    """Where two columns could mean the same, the second often has a meaning of its own."""
    centres = [column for column in ranked.get("machine", [])[1:] if _stem(table, column) in WORK_CENTRE]
    if centres:
        table.columns.setdefault("group", centres[0])
    best, *rivals = ranked.get("operation", [0])
    for rival in rivals:
        numbers = table.filled(rival)
        is_sequence = _stem(table, rival) in SEQUENCE and numbers and all(map(looks_like_time, numbers))
        if all(map(looks_like_time, table.filled(best))):
            if not any(map(looks_like_time, numbers)):
                table.columns.setdefault("name", rival)
        elif is_sequence and table.kind == "operations":
            table.columns["operation"] = rival
            table.columns.setdefault("name", best)
            break


def _report_rival(table: Table, key: str, best: int, rival: int, report: Report) -> None:
    if all(row[best] == row[rival] for row in table.rows) or not table.filled(rival):
        return
    if _stem(table, best) == _stem(table, rival):
        message = (
            f'Two columns give the {key}, "{table.header[best]}" and "{table.header[rival]}", '
            f"and they differ."
        )
        report.add(table.problem((), rival, message, "Delete or rename one of them."))
    else:
        message = f'This column was not used: "{table.header[best]}" gives the {key}.'
        fix = f'To use this one instead, head it "{key}" and rename the other.'
        if key in ("job", "name", "reason") or _stem(table, rival) in ("name", "id"):
            report.note(str(table.problem((), rival, message, "")))
        else:
            report.add(table.problem((), rival, message, fix, "warning"))


def missing_columns(sheet: Sheet, kind: str) -> Problem:
    """Says which required columns the likeliest header lacks."""
    rows = sheet.rows[:HEADER_DEPTH]
    at = max(range(len(rows)), key=lambda position: len(known_columns(kind, rows[position])))
    missing = [key for key in REQUIRED[kind] if key not in known_columns(kind, rows[at])]
    return Problem(
        f"The {kind} table has no {' or '.join(missing)} column.",
        f"Head the table with the column names {', '.join(COLUMNS[kind])}, as far as they apply.",
        table=kind,
        rows=(sheet.numbers[at],) if sheet.numbers[at] else (),
        text=listing([cell[:40] for cell in rows[at] if cell]),
        source=sheet.source,
    )
