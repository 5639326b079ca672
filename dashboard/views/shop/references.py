"""The cells of other tables that name a job, machine, resource or part, and changes to all of them."""

from collections.abc import Collection, Iterator, Mapping

from dashboard.views.shop.draft import is_wide, step_tables
from solver.tables.reading import Tables
from solver.tables.schema.description import Kind
from solver.tables.schema.shop_tables import OPERATIONS, TABLES
from solver.tables.values.lists import split_names

_KINDS = {
    "job": {Kind.JOB, Kind.JOBS},
    "machine": {Kind.MACHINE},
    "resource": {Kind.RESOURCE, Kind.RESOURCES},
}
_MORE = {
    "resource": {("shifts", "machine"), ("downtime", "machine")},
    "part": {("jobs", "part"), ("routings", "part")},
}


def columns_naming(tables: Tables, what: str) -> Iterator[tuple[str, str]]:
    """Pairs of table and column, where `what` is job, machine, resource or part."""
    for name, table in tables.items():
        for column in TABLES[name].columns:
            is_naming = column.kind in _KINDS.get(what, ()) or (name, column.key) in _MORE.get(what, ())
            if is_naming and column.key in table:
                yield name, column.key


def renamed(tables: Tables, what: str, names: Mapping[str, str], known: Collection[str]) -> Tables:
    """Also within lists. A `known` name is no list, whatever commas it has. A name mapped to "" goes."""
    whole = {*known, *names}

    def rewritten(cell: str, is_list: bool) -> str:
        entries = split_names(cell.strip(), whole.__contains__) if is_list else [cell.strip()]
        if names.keys().isdisjoint(entries):
            return cell
        return "; ".join(filter(None, (names.get(entry, entry) for entry in entries)))

    changed = dict(tables)
    for name, key in columns_naming(tables, what):
        is_list = key not in ("job", "part", "resource")
        texts = {cell: rewritten(cell, is_list) for cell in set(changed[name][key])}
        changed[name] = changed[name].assign(**{key: changed[name][key].map(texts)}).astype(str)
    for name in step_tables(tables) if what == "machine" else ():
        if is_wide(tables, name):
            headers = {old: new for old, new in names.items() if old not in OPERATIONS.usual_keys}
            changed[name] = changed[name].rename(columns=headers)
    return changed
