"""An export that lists only orders, for a shop that has the routings."""

from collections.abc import Sequence
from dataclasses import replace

from solver.tables.headers.exports import header_with
from solver.tables.headers.glance import Glance, glances
from solver.tables.headers.mapping import TABLE_FIELDS, ColumnMapping
from solver.tables.headers.rare_tables import Claim
from solver.tables.headers.sheet_kinds import is_export, named_kind
from solver.tables.sheet import Sheet


def orders_alone(sheets: list[Sheet]) -> Claim | None:
    """The list of orders, if no sheet holds steps."""
    seen = glances(sheets)
    if any(map(_holds_steps, seen)):
        return None
    for each in sorted(seen, key=lambda each: named_kind(each.sheet)[0] != "jobs"):
        parts = each.headed("routings", "part")
        names = [text for text in each.headed("jobs", "job") if text not in parts]
        has_orders = parts or each.headed("jobs", "status", "due", "quantity")
        if names and (named_kind(each.sheet)[0] == "jobs" or (has_orders and each.is_key(names[0]))):
            return Claim("jobs", each.sheet, dict(zip(("job", "part"), [names[0], *parts], strict=False)))
    return None


def _holds_steps(each: Glance) -> bool:
    has_times = all(each.headed("operations", key) for key in ("job", "machine", "time"))
    is_progress = named_kind(each.sheet)[0] == "progress"
    return has_times or is_export(each.sheet) or (each.has_job_steps and not is_progress)


def mapping_for_orders(
    sheets: list[Sheet], mapping: ColumnMapping | None, saved: Sequence[ColumnMapping]
) -> ColumnMapping | None:
    """The part of a mapping that is about orders, where only they were uploaded. Or else `mapping`."""

    def is_present(columns: dict[str, str]) -> bool:
        return any(header_with(sheet, columns) is not None for sheet in sheets)

    chosen = {key: text for key, text in (mapping.columns if mapping else {}).items() if text}
    if mapping and chosen.keys() >= {"job", "part"} and chosen.keys() <= TABLE_FIELDS["jobs"].keys():
        return replace(mapping, columns={}, tables={"jobs": chosen})
    if not mapping and any(map(_holds_steps, glances(sheets))):
        return None
    candidates = [mapping] if mapping else saved
    if any(each.columns and is_present(each.columns) for each in candidates):
        return mapping
    for each in candidates:
        if "jobs" in each.tables and is_present(each.tables["jobs"]):
            tables = {kind: columns for kind, columns in each.tables.items() if is_present(columns)}
            return replace(each, columns={}, tables=tables)
    return mapping
