"""Changeovers laid out as a matrix: a row for each family before, a column for each family after."""

import re
from dataclasses import replace

from solver.tables.schema.headings import unit_in
from solver.tables.sheet import Sheet, is_blank
from solver.tables.values.names import loose

_DEPTH = 10


def unfold_changeovers(sheet: Sheet) -> Sheet:
    """The same changeovers, one to a row; or the sheet as it is, if it is no such matrix."""
    for at, (corner, *families) in enumerate(sheet.rows[:_DEPTH]):
        body = sheet.rows[at + 1 :]
        columns, rows = {loose(name) for name in families if name}, {loose(row[0]) for row in body}
        if len(columns) < 2 or len(columns & rows) < max(len(columns), len(rows)) / 2:
            continue
        unit = unit_in(corner)
        header = ["from", "to", {60: "time (min)", 1: "time (s)", 3600: "time (h)"}.get(unit or 0, "time")]
        if re.match(r"(?i)to\b", corner):
            header[:2] = "to", "from"
        cells = [
            (number, [row[0], family, time])
            for number, row in zip(sheet.numbers[at + 1 :], body, strict=True)
            for family, time in zip(families, row[1:], strict=False)
            if not is_blank(time)
        ]
        return replace(
            sheet,
            rows=[header, *(row for _, row in cells)],
            numbers=[sheet.numbers[at], *(number for number, _ in cells)],
        )
    return sheet
