"""A change to the shop as the tables to store, which keep what the planner typed."""

from dataclasses import replace

from dashboard.workspace.packing import Tables
from dashboard.workspace.parts import Draft
from solver.model.shop import Origins, Shop
from solver.replanning.progress import changed_origins
from solver.tables.shop.progress import parse_origins
from solver.tables.values.numbers import significant
from solver.tables.writing.shop_tables import shop_to_tables


def draft_of(shop: Shop, earlier: Draft) -> Draft:
    """Only the tables that the change touches are written anew, if the whole then reads as `shop`."""
    shop = replace(shop, variation=0.0)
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


def split_variation(tables: Tables) -> tuple[Tables, float | None]:
    """The tables without the variation that `shop_to_tables` wrote, and its value."""
    settings = tables.get("settings")
    if settings is None or not (is_it := settings["key"] == "variation").any():
        return tables, None
    percent = float(settings["value"][is_it].iloc[0].removesuffix("%"))
    return tables | {"settings": settings[~is_it]}, significant(percent / 100)


def with_typed_progress(tables: Tables, earlier: Tables) -> Tables:
    """After an edit of the progress table alone, the origin of each changed cell says that it was typed."""
    changed = [
        name for name, table in tables.items() if name not in earlier or not table.equals(earlier[name])
    ]
    if changed != ["progress"] or not all("origin" in each.get("progress", ()) for each in (tables, earlier)):
        return tables
    old = {(row.get("job"), row.get("operation")): row for row in earlier["progress"].to_dict("records")}
    texts = []
    for row in tables["progress"].to_dict("records"):
        was = old.get((row.get("job"), row.get("operation")), row)
        facts = [fact for fact in Origins._fields if row.get(fact) != was.get(fact)]
        origins = parse_origins(row["origin"]) if facts and row["origin"] else None
        texts.append(str(changed_origins(origins, facts, "typed")) if origins else row["origin"])
    return tables | {"progress": tables["progress"].assign(origin=texts).astype(str)}
