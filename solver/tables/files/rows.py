"""Adds rows to a sheet, refusing a huge file before it is all read."""

from solver.tables import limits
from solver.tables.schema.header_row import HEADER_DEPTH, find_header, known_columns
from solver.tables.sheet import Sheet


def append_row(sheet: Sheet, cells: list[str], number: int) -> None:
    """Looks now and then for too many operations, so that a huge file is refused before it is all read."""
    sheet.rows.append(cells)
    sheet.numbers.append(number)
    if (
        len(sheet.rows) % (limits.MAX_OPERATIONS + HEADER_DEPTH + 1)
        or (at := find_header(sheet, "operations")) is None
    ):
        return
    places = [
        column
        for column, text in enumerate(sheet.rows[at])
        if known_columns("operations", [text]) & {"job", "operation"}
    ]
    steps = {hash(tuple(row[place] for place in places if place < len(row))) for row in sheet.rows[at + 1 :]}
    limits.require_within(len(steps), limits.MAX_OPERATIONS, "operations", sheet.source)
