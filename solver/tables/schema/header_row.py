"""Which row of a sheet is the header of one of our tables."""

from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import TABLES, is_rare
from solver.tables.sheet import Sheet

HEADER_DEPTH = 60


def known_columns(kind: str, row: list[str]) -> set[str]:
    """The usual columns that the row names."""
    keys = {found[0] for cell in row if cell and (found := meaning(kind, cell))}
    return {key for key in keys if not is_rare(kind, key)}


def find_header(sheet: Sheet, kind: str) -> int | None:
    """The position of the row that names most columns of this kind of table, the required ones included."""
    found = [known_columns(kind, row) for row in sheet.rows[: 1 if sheet.is_grid else HEADER_DEPTH]]
    complete = [position for position, keys in enumerate(found) if keys.issuperset(TABLES[kind].required)]
    return max(complete, key=lambda at: (len(found[at]), sum(map(bool, sheet.rows[at])) > 1), default=None)
