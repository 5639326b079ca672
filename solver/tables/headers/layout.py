"""Where a table sits in its sheet: the header, and the rows that are data."""

import re

from solver.model.problems import Problem, listing
from solver.tables import limits
from solver.tables.report import Report
from solver.tables.schema.header_row import HEADER_DEPTH, known_columns
from solver.tables.schema.headings import split_header, unit_in
from solver.tables.schema.shop_tables import STEP_TABLES, TABLES
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.time_basis import parse_basis
from solver.tables.schema.vocabulary import SETTINGS, TOTALS
from solver.tables.sheet import Sheet, is_blank, plain
from solver.tables.table import Table
from solver.tables.values.numbers import looks_like_time

_MARGIN = 20
_FLOOR_TABLES = ("shifts", "downtime", "changeovers", "progress", "plans")
_UNIT_LABEL = re.compile(
    r"[(\[].*[)\]]|(eur|usd|gbp|cny|rmb|[$€£¥元])(/\w+)?|pcs?|pieces|件|kg|%|#|text|number|date|"
    r"units?|[dmyh:/.\- ]+"
)


def cut_table(sheet: Sheet, kind: str, at: int, report: Report) -> Table:
    """The table whose header is the sheet's row `at`, with no meaning given to its columns yet."""
    header, rows = list(sheet.rows[at]), sheet.rows[at + 1 :]
    width = max(len(header), max(map(len, rows), default=0))
    if width > (margin := max(map(len, [header, *rows[:1]])) + _MARGIN) and not sheet.separator:
        width, rows = margin, _without_strays(sheet, at + 1, margin, report)
    limits.require_within(width * len(rows), limits.MAX_CELLS, "cells", sheet.source)
    table = Table(
        kind,
        sheet,
        header + [""] * (width - len(header)),
        sheet.numbers[at],
        [row if len(row) == width else row + [""] * (width - len(row)) for row in rows],
        sheet.numbers[at + 1 :],
        report,
        title=" ".join(cell for row in sheet.rows[:at] for cell in row if cell),
    )
    if not sheet.is_grid:
        if sheet.separator:
            _check_widths(table, len(header), rows)
        _join_second_header(table)
        _drop_furniture(table, header)
    return table


def _without_strays(sheet: Sheet, first: int, width: int, report: Report) -> list[list[str]]:
    """One cell in a sheet's far corner must not make every row that wide."""
    at = next(at for at in range(first, len(sheet.rows)) if len(sheet.rows[at]) > width)
    message, fix = "Cells far to the right of the table were left out.", "Delete them."
    report.add(Problem(message, fix, rows=(sheet.numbers[at],), source=sheet.source, severity="warning"))
    return [row[:width] for row in sheet.rows[first:]]


def _check_widths(table: Table, width: int, rows: list[list[str]]) -> None:
    if rows and not rows[0][0] and len(rows[0]) > width:
        width = len(rows[0])  # a second header row may be longer than the first
    is_regular = sum(len(row) == width for row in rows) * 2 >= len(rows)
    for position, row in enumerate(rows):
        if len(row) > width and is_regular and row[width - 1] and not any(row[width:]):
            message = (
                "This row has more separators than the others, so its values may have slipped to the right."
            )
            fix = "Check it, and put quotation marks around a value such as 1,5."
            table.warn(position, width - 1, message, fix)
        elif len(row) > width and any(row[width:]) and not row[0].startswith("#"):
            column = next(column for column in range(width, len(row)) if row[column])
            message = f"This row has {len(row)} cells, but the header has {width}."
            fix = (
                f'Put quotation marks around a value that holds "{table.sheet.separator}", or head '
                "the column."
            )
            table.fail(position, column, message, fix)
    is_last_short = len(rows) > 1 and len(rows[-1]) < width and all(len(row) >= width for row in rows[:-1])
    if table.sheet.lacks_last_line_end and is_last_short and not _is_remark(rows[-1], is_last=True):
        message = "The file stops in the middle of this row: it seems to be cut short (truncated)."
        fix = "Export or copy it again. If the row is complete, end it with a line break."
        table.fail(len(rows) - 1, len(rows[-1]) - 1, message, fix)


def _join_second_header(table: Table) -> None:
    """Take in a row of machine names under a spanning heading, then a row of units."""
    if table.rows and _is_lower_header(table):
        spanning = ""
        for column, (upper, lower) in enumerate(zip(table.header, table.rows[0], strict=True)):
            spanning = upper or spanning
            if lower:
                table.take_unit(column, split_header(spanning).unit, parse_basis(spanning))
            table.header[column] = lower or upper
        table.keep_rows(list(range(1, len(table.rows))))
    if table.rows and _is_unit_row(table):
        table.report.note(f"{table.label}: row {table.numbers[0]} gives units.")
        for column, cell in enumerate(table.rows[0]):
            table.take_unit(column, unit_in(cell), parse_basis(cell))
        table.keep_rows(list(range(1, len(table.rows))))


def _is_lower_header(table: Table) -> bool:
    pairs = list(zip(table.header, table.rows[0], strict=True))
    keys = [
        (upper, lower)
        for upper, lower in pairs
        if known_columns(table.kind, [upper]) & {table.owner, "operation"}
    ]
    return (
        bool(keys)
        and all(lower in ("", upper) for upper, lower in keys)
        and any(lower and (not upper or lower == upper) for upper, lower in pairs)
        and (table.kind in STEP_TABLES or not any(map(looks_like_time, table.rows[0])))
        and not _is_unit_row(table)
    )


def _is_unit_row(table: Table) -> bool:
    pairs = zip(table.header, table.rows[0], strict=True)
    cells = [(upper, plain(lower)) for upper, lower in pairs if not is_blank(lower) and lower != upper]
    names = [
        lower
        for upper, lower in cells
        if known_columns(table.kind, [upper]) & {table.owner, "machine", "key"}
    ]
    return (
        bool(cells)
        and all(name in ("text", "unit", "units") or name[0] in "([" for name in names)
        and len(names) < len(cells)
        and all(_is_unit_label(cell) for _, cell in cells)
    )


def _is_unit_label(cell: str) -> bool:
    if not cell[0].isdigit() and (basis := parse_basis(cell)) and basis.unit:
        return True
    return not re.search(r"\d", cell) and bool(_UNIT_LABEL.fullmatch(cell) or unit_in(cell))


def _is_remark(row: list[str], is_last: bool) -> bool:
    cells = [cell for cell in row if cell]
    if not cells:
        return True
    if row[0].startswith(("# ", "//")) and not any(map(looks_like_time, cells[1:])):
        return True
    is_prose = len(cells[0].split()) > 2 or bool(re.search(r"\D[:：]|^[(*]", cells[0])) or is_total(cells[0])
    return is_last and len(cells) == 1 and is_prose


def _drop_furniture(table: Table, header: list[str]) -> None:
    """Leave out headers repeated on each page, ruled lines, comments, and remarks below the table."""
    end = len(table.rows)
    while table.kind in STEP_TABLES and end and _is_remark(table.rows[end - 1], is_last=True):
        end -= 1
    for position in range(1, len(table.rows) if table.kind not in STEP_TABLES else 0):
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
        if not any(row)
        or (position == len(table.rows) - 1 and table.kind in _FLOOR_TABLES and _is_sum(row))
        or (row[0] == first and row[: len(header)] == header)
        or (row[0].startswith(("#", "/")) and _is_remark(row, is_last=False) and sum(map(bool, row)) == 1)
        or (row[0][:1] in "-=_:—" and not any(cell.strip("-=_:—") for cell in row))
    }
    if dropped:
        numbers = [str(table.numbers[position]) for position in sorted(dropped)]
        table.report.note(
            f"{table.label}: skipped row {listing(numbers)} (remarks, lines or repeated headers)."
        )
        table.keep_rows([position for position in range(len(table.rows)) if position not in dropped])


def _is_sum(row: list[str]) -> bool:
    """A label such as "Total", then nothing but numbers, with gaps where names would stand."""
    label, *rest = filter(None, row)
    return squeeze(label) in TOTALS and all(map(looks_like_time, rest)) and "" in row


def is_total(text: str) -> bool:
    """Such as "Total", "Grand total:" and "J1 Total"."""
    words = text.split() or [""]
    return any(squeeze(part) in TOTALS for part in (text, words[0], words[-1]))


def missing_columns(sheet: Sheet, kind: str) -> Problem:
    """Says which required columns the likeliest header lacks."""
    rows = sheet.rows[:HEADER_DEPTH]
    at = max(range(len(rows)), key=lambda position: len(known_columns(kind, rows[position])))
    missing = [key for key in TABLES[kind].required if key not in known_columns(kind, rows[at])]
    return Problem(
        f"The {kind} table has no {' or '.join(missing)} column.",
        f"Head the table with the column names {', '.join(TABLES[kind].usual_keys)}, as far as they apply.",
        table=kind,
        rows=(sheet.numbers[at],) if sheet.numbers[at] else (),
        text=listing([cell[:40] for cell in rows[at] if cell]),
        source=sheet.source,
    )


def setting_named(text: str) -> str | None:
    return SETTINGS.get(squeeze(text.partition("(")[0]))


def with_settings_header(sheet: Sheet) -> Sheet:
    """Settings come with no header too, or with the keys across the top."""
    for at, row in enumerate(sheet.rows):
        keys = [column for column, cell in enumerate(row) if setting_named(cell)]
        if not keys:
            continue
        is_across = len(sheet.rows) == at + 2 and (len(keys) > 1 or len(row) == 1)
        if is_across:
            sheet.rows = [list(pair) for pair in zip(row, sheet.rows[-1], strict=False)]
            sheet.numbers = sheet.numbers[-1:] * len(sheet.rows)
        else:
            sheet.rows, sheet.numbers = [row[keys[0] :] for row in sheet.rows[at:]], sheet.numbers[at:]
        sheet.rows.insert(0, ["key", "value"])
        sheet.numbers.insert(0, 0)
        break
    return sheet
