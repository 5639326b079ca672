"""Suggests which other sheets of an upload hold the orders and the machines of an export's steps."""

from dataclasses import replace

from solver.tables.headers.columns import name_columns
from solver.tables.headers.exports import export_fields, mapping_request, preview_of, sample_of
from solver.tables.headers.glance import Glance, glances
from solver.tables.headers.mapping import ROUTING_FIELDS, TABLE_FIELDS, ColumnMapping, NeedsMapping
from solver.tables.headers.profiles import Profile
from solver.tables.headers.sheet_kinds import header_kind, named_kind
from solver.tables.schema.headings import mentions
from solver.tables.schema.spelling import words
from solver.tables.schema.synonyms import PART, RATE
from solver.tables.sheet import Sheet

_MOST_SHEETS = 30
_ORDER_WORDS = frozenset(words("order job wo mo so lot batch auftrag commande orden pedido 订单 工单"))


def with_linked_sheets(needs: NeedsMapping, sheets: list[Sheet]) -> NeedsMapping:
    """The same request, with previews of the other sheets, and a suggestion that covers them."""
    seen = glances(sheets[:_MOST_SHEETS])
    steps = next((each for each in seen if each.sheet.source == needs.source), None)
    others = [each for each in seen if each is not steps and len(each.sheet.rows) > 1]
    if steps is None or not others:
        return needs
    suggestion = _with_machines(_with_orders(needs.suggestion, steps, others), steps, others)
    request = mapping_request(needs.source, needs.cause, needs.problems[0].rows[0], needs.preview, suggestion)
    request.others = {each.sheet.source: preview_of(sample_of(each.sheet, "jobs")) for each in others}
    return request


def _with_orders(mapping: ColumnMapping, steps: Glance, others: list[Glance]) -> ColumnMapping:
    """What the steps belong to is an order, or else a part that the orders name."""
    key = mapping.columns.get("job", "")
    if key not in steps.header or not (link := _best_link(steps.names(key), key, others, has_orders=True)):
        return mapping
    orders, heading = link
    own = _order_column(orders, heading)
    if own and (not orders.is_key(heading) or mentions(heading, frozenset(PART))):
        columns = {field: text for field, text in mapping.columns.items() if field in ROUTING_FIELDS}
        jobs = _guess(orders, "jobs", {"job": own, "part": heading})
        return replace(mapping, columns=columns | {"part": key}, tables={"jobs": jobs})
    if not orders.is_key(heading):
        return mapping
    return replace(mapping, tables={"jobs": _guess(orders, "jobs", {"job": heading})})


def _with_machines(mapping: ColumnMapping, steps: Glance, others: list[Glance]) -> ColumnMapping:
    """Only a sheet that would not be understood by itself, and that lists every machine."""
    key = mapping.columns.get("machine", "")
    unknown = [
        each
        for each in others
        if header_kind(each.sheet) is None and named_kind(each.sheet)[0] in (None, "machines")
    ]
    link = _best_link(steps.names(key), key, unknown) if key in steps.header else None
    if link is None:
        return mapping
    machines, heading = link
    if not machines.is_key(heading) or not steps.names(key) <= machines.names(heading):
        return mapping
    return replace(
        mapping, tables=mapping.tables | {"machines": _guess(machines, "machines", {"machine": heading})}
    )


def _best_link(
    names: set[str], header: str, others: list[Glance], has_orders: bool = False
) -> tuple[Glance, str] | None:
    """The column that holds mostly these names. Numbers match by chance, so then the header must too."""
    scores = {
        (each, text): (text == header, len(shared), each.is_key(text))
        for each in others
        if not each.headed("operations", "operation")
        and not each.headed("shifts", "days")
        and not each.headed("changeovers", "from")
        for text in each.header
        if len(shared := each.names(text) & names) * 2 > (len(each.names(text)) if has_orders else len(names))
        and (
            text == header
            or not all(map(str.isdecimal, shared))
            or mentions(text, frozenset(PART) | _ORDER_WORDS)
        )
    }
    return max(scores, key=scores.__getitem__, default=None)


def _order_column(orders: Glance, link: str) -> str | None:
    keys = [text for text in orders.header if text != link and orders.is_key(text)]
    named = [text for text in keys if mentions(text, _ORDER_WORDS) or text in orders.headed("jobs", "job")]
    return next(iter(named or [text for text in keys if text == orders.header[0]]), None)


def _guess(glance: Glance, kind: str, sure: dict[str, str]) -> dict[str, str]:
    table = sample_of(glance.sheet, kind)
    name_columns(table, chosen=sure)
    found = export_fields(table.header) | {key: str(table.header[at]) for key, at in table.columns.items()}
    for profile in (Profile(table, at) for at in table.others if table.header[at] not in found.values()):
        is_rate = profile.is_numeric and mentions(profile.header, frozenset((*RATE, "cost")))
        hints = ["rate"] * is_rate + profile.hints
        if key := next((hint for hint in hints if hint in TABLE_FIELDS[kind]), None):
            found.setdefault(key, profile.header)
    return {key: found[key] for key in TABLE_FIELDS[kind] if key in found}
