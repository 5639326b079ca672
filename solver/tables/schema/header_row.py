"""Which row of a sheet is the header of one of our tables, and how many operations may follow it."""

from collections.abc import Callable
from typing import Any

from solver.tables import limits
from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import TABLES, is_rare
from solver.tables.sheet import Sheet

HEADER_DEPTH = 60


def known_columns(kind: str, row: list[str]) -> set[str]:
    """The usual columns that the row names."""
    keys = {found.key for cell in row if cell and (found := meaning(kind, cell))}
    return {key for key in keys if not is_rare(kind, key)}


def find_header(sheet: Sheet, kind: str) -> int | None:
    """The position of the row that names most columns of this kind of table, the required ones included."""
    found = [known_columns(kind, row) for row in sheet.rows[: 1 if sheet.is_grid else HEADER_DEPTH]]
    complete = [position for position, keys in enumerate(found) if keys.issuperset(TABLES[kind].required)]
    return max(complete, key=lambda at: (len(found[at]), sum(map(bool, sheet.rows[at])) > 1), default=None)


def best_header(sheets: list[Sheet], merit: Callable[[Sheet, list[str]], Any]) -> tuple[Sheet, int]:
    """The sheet and the position of the row with most merit. With no rows at all, an empty sheet."""
    places = ((sheet, at) for sheet in sheets for at in range(len(sheet.rows))[:HEADER_DEPTH])
    merits = {(sheet, at): merit(sheet, sheet.rows[at]) for sheet, at in places}
    return max(merits, key=merits.__getitem__, default=(Sheet("", ""), 0))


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
