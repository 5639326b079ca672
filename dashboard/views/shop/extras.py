"""The rare columns and tables, which a shop has only once the planner asks for them."""

from collections.abc import Sequence

from dashboard.views.shop.draft import EditError, is_wide, machine_names, table_of, text_table
from solver.model.shop import ROLES, Shop
from solver.tables.reading import Tables
from solver.tables.schema.description import Column
from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import RESOURCES, STEP_TABLES, TABLES
from solver.tables.values.names import loose
from solver.tables.writing.cell_text import CellText
from solver.tables.writing.shop_tables import records_table

EXTRA_TABLES = {
    "routings": "How each part is made, so that a repeat order needs only a part, a quantity and a date.",
    "resources": "Setters, operators and fixtures: how many there are, and their rates.",
    "precedence": "An operation that waits for one of another job, as in an assembly.",
}
_NAMED_IN = {"routings": ("jobs", ("part",)), "resources": ("operations", ROLES)}


def missing_columns(tables: Tables, name: str) -> list[Column]:
    taken = {*table_of(tables, name).columns}
    if name in STEP_TABLES and is_wide(tables, name):
        taken |= set(map(loose, machine_names(tables)))
    is_for_orders = ("earliest", "quantity_done") if name == "routings" else ()
    return [column for column in TABLES[name].addable if column.key not in {*taken, *is_for_orders}]


def with_columns(tables: Tables, name: str, keys: Sequence[str], own: str = "") -> Tables:
    """`own` heads a column of the jobs that is kept as text."""
    table, own = table_of(tables, name), own.strip()
    found = meaning(name, own) if own else None
    if own and (loose(own) in map(loose, [*table.columns, *keys]) or (found and found[0] != "priority")):
        raise EditError(f'"{own}" is a column already, or another word for one. Choose a different name.')
    if not (headers := [*keys, *filter(None, [own])]):
        raise EditError("Choose at least one column.")
    return tables | {name: table.assign(**dict.fromkeys(headers, "")).astype(str)}


def with_table(tables: Tables, name: str, shop: Shop | None) -> Tables:
    """With the columns that refer to it. Resources begin with the names in use, which all must be listed."""
    tables = tables | {name: text_table([], TABLES[name].usual_keys)}
    if name == "resources" and shop and shop.resources:
        return tables | {name: records_table(RESOURCES, shop.resources, CellText(shop))}
    other, keys = _NAMED_IN.get(name, (name, ()))
    missing = [column.key for column in missing_columns(tables, other) if column.key in keys]
    return with_columns(tables, other, missing) if missing else tables
