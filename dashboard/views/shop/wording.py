"""The hints above a grid and on its columns."""

from solver.tables.schema.shop_tables import TABLES

WIDE_HINT = "Type the {unit} a piece under each machine that can do the operation. Blank means it cannot."


def column_help(table: str, column: str) -> str | None:
    if column in TABLES[table].keys:
        return TABLES[table].accepted[column].help or None
    if table == "operations":
        return "The time for one piece on this machine. You can also type 90 min or 1:30."
    return None
