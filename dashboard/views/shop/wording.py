"""The hints above a grid and on its columns."""

from solver.tables.schema.shop_tables import STEP_TABLES, TABLES

TAB_TITLES = {
    "operations": "Operations",
    "routings": "Routings",
    "jobs": "Jobs",
    "machines": "Machines",
    "resources": "People and tools",
    "settings": "Units and dates",
    "optional": "Shifts and more",
}
WIDE_HINT = "Type the {unit} a piece under each machine that can do the operation. Blank means it cannot."


def column_help(table: str, column: str) -> str | None:
    if column in TABLES[table].accepted:
        return TABLES[table].accepted[column].help or None
    if table in STEP_TABLES:
        return "The time for one piece on this machine. You can also type 90 min or 1:30."
    return "Kept as text. Plans do not use it." if table == "jobs" else None
