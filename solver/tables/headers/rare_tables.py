"""Which sheets hold routings, resources, precedence, or orders alone for a shop that has the routings.

"Routings" is also a name for the operations, and "resources" for the machines. What the rest of the upload
does with a sheet's names tells which it is.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.shop import ROLES
from solver.tables.headers.exports import header_with
from solver.tables.headers.glance import Glance, glances
from solver.tables.headers.mapping import TABLE_FIELDS, ColumnMapping
from solver.tables.headers.sheet_kinds import is_export, named_kind
from solver.tables.schema.header_row import find_header, known_columns
from solver.tables.schema.headings import machine_heading, stem_of
from solver.tables.schema.shop_tables import PRECEDENCE, RESOURCES, TABLES
from solver.tables.schema.spelling import squeeze, words_of
from solver.tables.schema.synonyms import PART
from solver.tables.sheet import Sheet
from solver.tables.values.names import loose

_MOST_SHEETS = 60


class Claim(NamedTuple):
    """A sheet whose kind is settled, with the headers of those columns that are settled too."""

    kind: str
    sheet: Sheet
    columns: dict[str, str] | None = None


def find_unreadable(sheets: list[Sheet]) -> list[Claim]:
    """A file with a rare table's own name must not be passed over because it cannot be read."""
    named = ((squeeze(sheet.name), sheet) for sheet in sheets if sheet.faults and len(sheets) > 1)
    return [Claim(name, sheet) for name, sheet in named if name in TABLES and TABLES[name].is_rare]


def find_routings(sheets: list[Sheet]) -> list[Claim]:
    """Steps by part, beside orders that name those parts or beside the jobs' own operations."""
    seen = glances(sheets[:_MOST_SHEETS]) if len(sheets) > 1 else []
    named = [each for each in seen if squeeze(each.sheet.name) == "routings"]
    for steps in dict.fromkeys([*named, *seen]):
        if not steps.headed("routings", "operation") or not (key := _key_of(steps)):
            continue
        claim = Claim("routings", steps.sheet, {"part": key})
        others = [each for each in seen if each is not steps]
        is_ours = steps in named and stem_of(key) in PART
        names = {squeeze(each.sheet.name) for each in others}
        for orders in (
            []
            if is_ours and names >= {"operations", "jobs"}
            else sorted(others, key=lambda each: named_kind(each.sheet)[0] != "jobs")
        ):
            if columns := _order_columns(orders, steps, key):
                return [claim, Claim("jobs", orders.sheet, columns)]
        if is_ours and "operations" in names:
            return [claim]
    return []


def _key_of(steps: Glance) -> str | None:
    """Its column of parts. A table that names orders as well is the operations."""
    parts = steps.headed("routings", "part") or [text for text in steps.header if stem_of(text) == "material"]
    are_orders = any(stem_of(text) not in PART for text in steps.headed("operations", "job"))
    return parts[0] if parts and not are_orders else None


def _order_columns(orders: Glance, steps: Glance, key: str) -> dict[str, str] | None:
    if named_kind(orders.sheet)[0] not in ("jobs", None) or orders.headed("operations", "operation"):
        return None
    parts = steps.names(key)
    links = [text for text in orders.header if stem_of(text) in (*PART, stem_of(key))]
    link = max(links, key=lambda text: len(orders.names(text) & parts), default=None)
    names = [text for text in orders.headed("jobs", "job") if stem_of(text) not in PART]
    if not link or not names or not orders.names(link) & parts:
        return None
    is_order_column = "job" in known_columns("operations", names[:1])
    # A list of parts with their names or ids is no list of orders.
    if orders.names(names[0]) <= parts or not (
        is_order_column or (named_kind(orders.sheet)[0] and not orders.is_key(link))
    ):
        return None
    return {"job": names[0], "part": link}


def find_precedence(sheets: list[Sheet]) -> Iterator[Claim]:
    for sheet in sheets[:_MOST_SHEETS] if len(sheets) > 1 else ():
        is_named = squeeze(sheet.name) in ("precedence", *PRECEDENCE.synonyms)
        if sheet.is_hidden or (at := find_header(sheet, "precedence")) is None:
            continue
        header = sheet.rows[at]
        is_ours = "afterjob" in map(squeeze, header) and named_kind(sheet)[0] is None
        if (is_ours and "machine" not in known_columns("operations", header)) or (
            is_named and _names_jobs(sheet, sheets)
        ):
            yield Claim("precedence", sheet)


def _names_jobs(sheet: Sheet, sheets: list[Sheet]) -> bool:
    """Predecessors may as well be steps of the same job."""
    links = Glance(sheet)
    jobs = [
        each.entries(each.headed("operations", "job")[:1])
        for each in glances(sheets)
        if each.sheet is not sheet
    ]
    after = links.entries(links.headed("precedence", "after_job")[:1])
    has_steps = links.headed("precedence", "operation") and not links.headed("precedence", "after_operation")
    return any(after & names for names in jobs) and not (has_steps and all(map(str.isdecimal, after)))


def find_resources(sheets: list[Sheet], mapping: ColumnMapping | None) -> tuple[list[Claim], list[Sheet]]:
    """The tables of people and tools, and the other sheets. One list of machines and people is split."""
    candidates = [sheet for sheet in sheets if _may_list_resources(sheet)] if len(sheets) > 1 else []
    if not candidates:
        return [], sheets
    others = glances([sheet for sheet in sheets if sheet not in candidates])
    needed, machines = _names_in_use(others, mapping.columns if mapping else {})
    has_machines = any(squeeze(each.sheet.name) == "machines" for each in others)
    claims, rest = [], [sheet for sheet in sheets if sheet not in candidates]
    for sheet in candidates:
        at = find_header(sheet, "resources") or 0
        columns = [
            p
            for p, text in enumerate(sheet.rows[at])
            if known_columns("resources", [text]) & {"resource", "group"}
        ]
        rows = [{loose(row[p]) for p in columns if p < len(row)} for row in sheet.rows[at + 1 :]]
        are_needed, are_machines = ([bool(names & used) for names in rows] for used in (needed, machines))
        is_ours = squeeze(sheet.name) == "resources" and (bool(needed) or has_machines)
        if any(are_needed) and any(are_machines) and not has_machines:
            claims.append(Claim("resources", _only(sheet, at, are_needed)))
            rest.append(_only(sheet, at, [not each for each in are_needed]))
        elif any(are_needed) or (is_ours and not any(are_machines)):
            claims.append(Claim("resources", sheet))
        else:
            rest.append(sheet)
    return claims, rest


def _may_list_resources(sheet: Sheet) -> bool:
    is_named = not {"resources", *RESOURCES.synonyms}.isdisjoint([squeeze(sheet.name), *words_of(sheet.name)])
    is_other = named_kind(sheet)[0] not in (None, "machines") or sheet.is_hidden or bool(sheet.faults)
    is_result = "utilisation" in words_of(sheet.name)  # as in our own workbook
    at = find_header(sheet, "resources") if is_named and not (is_other or is_result) else None
    return (
        at is not None
        and not known_columns("shifts", sheet.rows[at]) >= {"start", "end"}
        and find_header(sheet, "operations") is None
    )


def _names_in_use(seen: list[Glance], mapped: dict[str, str]) -> tuple[set[str], set[str]]:
    """Those that stand for an operator, setter or tool, and those that stand for a machine."""
    needed: set[str] = set()
    machines: set[str] = set()
    for each in seen:
        chosen = {key: text for key, text in mapped.items() if text in each.header}
        roles = [*each.headed("operations", *ROLES), *(chosen[role] for role in ROLES if role in chosen)]
        needed |= each.entries([text for text in roles if text != chosen.get("machine")])
        if named_kind(each.sheet)[0] not in ("shifts", "downtime"):
            machines |= each.entries(
                [chosen["machine"]] if "machine" in chosen else each.headed("operations", "machine")
            )
            machines |= {loose(machine_heading(text)[0]) for text in each.header if text not in roles}
    return needed - {""}, machines - {""}


def _only(sheet: Sheet, at: int, kept: list[bool]) -> Sheet:
    rows = [*range(at + 1), *(at + 1 + row for row, is_kept in enumerate(kept) if is_kept)]
    return replace(
        sheet, rows=[sheet.rows[row] for row in rows], numbers=[sheet.numbers[row] for row in rows]
    )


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
