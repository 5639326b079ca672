"""A changed shop as tables, with as much as possible left as the planner typed it."""

from dashboard.workspace.parts import Draft
from solver.model.shop import Shop
from solver.tables.writing import shop_to_tables


def draft_of(shop: Shop, earlier: Draft) -> Draft:
    """Only the tables that the change touches are written anew, if the whole then reads as `shop`."""
    written, was = shop_to_tables(shop), earlier.reading[0]
    if was is not None:
        before = shop_to_tables(was)
        changed = {
            name: table
            for name, table in written.items()
            if name not in before or not table.equals(before[name])
        }
        if before.keys() <= written.keys():
            sparing = Draft.of(earlier.tables | changed)
            if sparing.reading[0] == shop:
                return sparing
    return Draft.of(written)
