"""Whether a column that is headed like one of our rare ones is that, or a machine, or something else."""

import re
from collections.abc import Collection

from solver.model.shop import ROLES
from solver.tables.schema.header_row import known_columns
from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import is_rare
from solver.tables.schema.spelling import squeeze, words
from solver.tables.schema.statuses import state_named
from solver.tables.schema.synonyms import PART
from solver.tables.sheet import Stored, is_blank
from solver.tables.table import Table
from solver.tables.values.numbers import looks_like_time

_TICKS = frozenset(words("yes no y n x true false ja nein oui non si sim não 是 否"))


def rare_meaning(table: Table, column: int) -> str | None:
    """The key of the rare column that it is, if the header and the cells both fit."""
    header = table.header[column]
    found = meaning(table.kind, header)
    if found is None or not is_rare(table.kind, found[0]) or header.startswith("#"):
        return None
    cells = {cell for cell in table.filled(column) if not is_blank(cell)}
    return found[0] if header == found[0] or _cells_fit(found[0], header, cells) else None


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
    for column in sorted(columns, key=lambda at: (meaning(table.kind, table.header[at]) or ("", 0))[1]):
        header = table.header[column]
        is_part = squeeze(header) in PART and "job" in known_columns(table.kind, [header])
        key = "part" if is_part else rare_meaning(table, column)
        if key and key not in table.columns and key not in declined:
            table.columns[key] = column
            table.others.remove(column)
