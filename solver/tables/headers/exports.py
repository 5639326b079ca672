"""Other systems' exports: telling them from our tables, suggesting a mapping, and applying one."""

import json
from collections.abc import Collection
from typing import cast

import pandas as pd

from solver.model.problems import Problem, listing
from solver.model.shop import ROLES, SECONDS_PER_UNIT, TimeUnit
from solver.tables.headers.columns import claim_rare_columns, may_be_a_machine, name_columns
from solver.tables.headers.guessing import guess_columns, why_not_wide
from solver.tables.headers.layout import cut_table
from solver.tables.headers.mapping import FIELDS, ColumnMapping, NeedsMapping
from solver.tables.headers.profiles import SAMPLE_ROWS
from solver.tables.headers.time_columns import check_rate_without_unit, find_method_column, take_unit
from solver.tables.report import Report
from solver.tables.schema.description import POINTS, Kind
from solver.tables.schema.header_row import HEADER_DEPTH, known_columns
from solver.tables.schema.headings import (
    split_header,
    stem_of,
)
from solver.tables.schema.shop_tables import is_rare, keys_of
from solver.tables.schema.spelling import squeeze, words_of
from solver.tables.schema.synonyms import PER_PIECE, WHOLE_LOT
from solver.tables.schema.time_basis import parse_basis, unit_among
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import Sheet
from solver.tables.table import Table
from solver.tables.values.numbers import looks_like_time

# SAP, Odoo, ERPNext, Epicor and JobBOSS. These are only ever suggested.
_EXPORT_NAMES = {
    key: names.split()
    for key, names in {
        "job": "aufnr manufacturingorder",
        "operation": "vornr operationactivity oprseq activity",
        "machine": "arbpl primaryresourcegrpid resourcegrpid workcentername",
        "time": "vgw02 expectedduration estprodhours estrunhrs totaltime lottime",
        "name": "ltxa1 operationshorttext opdesc",
        "setup": "vgw01 estsethours estsetuphrs",
        "quantity": "mgvrg quantitytobeproduced quantitytoproduce runqty estrequiredqty "
        "qtytomanufacture operationquantity",
        "due": "gltrp basicfinishdate reqduedate expecteddeliverydate",
        "job_suffix": "assemblyseq",
        "base_quantity": "bmsch basequantity",
        "time_unit": "vge02",
        "setup_unit": "vge01",
    }.items()
}
_IN_MINUTES = ("expectedduration", "operationtime")
_PREVIEW_ROWS = 20


def export_fields(header: list[str]) -> dict[str, str]:
    """The headers that only another system uses, by our field."""
    stems = {stem_of(text): text for text in reversed(header)}
    return {
        key: stems[name] for key, names in _EXPORT_NAMES.items() for name in reversed(names) if name in stems
    }


def why_not_ours(table: Table, ranked: dict[str, list[int]], machines: Collection[str]) -> str:
    """Empty if the operations table can be read without a mapping."""
    columns, time = table.columns, stem_of(table.heading("time"))
    for key, text in export_fields(table.header).items():
        is_ours = key in columns and stem_of(table.heading(key)) == key
        is_unused = key != "name" and text in [table.header[column] for column in table.others]
        is_long = "machine" in columns or key == "machine"
        if is_unused and not is_ours and (is_long or stem_of(text) not in ("totaltime", "activity")):
            return f'"{text}" is a column of another system'
    if ("machine" in columns) != ("time" in columns):
        return f"there is no {'time' if 'machine' in columns else 'machine'} column"
    job, *rivals = ranked["job"]
    for rival in rivals if stem_of(table.header[job]) != "job" else ():
        pairs = {(row[job], row[rival]) for row in table.rows if row[job] and row[rival]}
        if len(pairs) > len(dict(pairs)):
            return f'either "{table.header[job]}" or "{table.header[rival]}" could be the job'
    remark = split_header(table.heading("time")).remark.lower()
    if "quantity" in columns and (
        time in WHOLE_LOT or any(word in remark for word in ("lot", "total", "batch"))
    ):
        return f'"{table.heading("time")}" may be for the whole lot or for one piece'
    return "" if "machine" in columns else why_not_wide(table, machines)


def likeliest_header(sheet: Sheet) -> tuple[int, int]:
    """How many of its names are familiar, and the position of the row that looks most like a header."""

    def merit(at: int) -> tuple[int, int]:
        row = sheet.rows[at][:200]
        familiar = known_columns("operations", row) | set(export_fields(row))
        return len(familiar) * (len(familiar) > 1), sum(
            bool(text) and not looks_like_time(text) for text in row
        )

    at = max(range(min(len(sheet.rows), HEADER_DEPTH)), key=merit)
    return merit(at)[0], at


def needs_mapping(sheet: Sheet, cause: str, machines: Collection[str] = ()) -> NeedsMapping:
    """The request to confirm a mapping, with a preview and our best suggestion."""
    table = sample_of(sheet, "operations")
    return mapping_request(
        sheet.source, cause, table.header_number, preview_of(table), _suggest(table, machines)
    )


def sample_of(sheet: Sheet, kind: str) -> Table:
    table = cut_table(sheet, kind, likeliest_header(sheet)[1], Report())
    table.keep_rows(list(range(min(len(table.rows), SAMPLE_ROWS))))
    return table


def preview_of(table: Table) -> pd.DataFrame:
    headers = {
        table.header[column]: column for column in reversed(range(len(table.header))) if table.header[column]
    }
    order = sorted(headers.values())
    return pd.DataFrame(
        [[str(row[column]) for column in order] for row in table.rows[:_PREVIEW_ROWS]],
        columns=[str(table.header[column]) for column in order],
        dtype=str,
    )


def mapping_request(
    source: str, cause: str, row: int, preview: pd.DataFrame, suggestion: ColumnMapping
) -> NeedsMapping:
    short = {"columns": suggestion.columns, "time_unit": suggestion.time_unit, "per": suggestion.per}
    more = {"tables": suggestion.tables} if suggestion.tables else {}
    problem = Problem(
        f"The columns need a mapping: {cause}.",
        "Head them job, operation, machine and time; or confirm a mapping on the Shop page; or give one with "
        f"--mapping FILE.json. A suggestion to check: {json.dumps(short | more, ensure_ascii=False)}",
        table="operations",
        rows=(row,),
        text=listing([text[:40] for text in preview.columns]),
        source=source,
    )
    return NeedsMapping([problem], source, preview, suggestion, cause)


def _suggest(table: Table, machines: Collection[str]) -> ColumnMapping:
    name_columns(table)
    header = [str(text) for text in table.header]
    stems = {stem_of(text): text for text in reversed(header)}
    ours = {key: header[column] for key, column in table.columns.items() if key in FIELDS}
    exact = {
        key: text for key, text in ours.items() if stem_of(text) == key and key in ("job", "machine", "time")
    }
    rare = {key: ours.pop(key) for key in list(ours) if is_rare("operations", key)}
    columns = ours | export_fields(header) | exact
    if "manufacturingorder" in stems and "workorder" in stems:  # in Odoo a work order is a step
        columns["name"] = stems["workorder"]
    is_erpnext = "id" in stems and "workstation" in stems
    for name in ("id", "product", "item", "partname", "material", "article"):
        if name in stems:
            columns.setdefault("job", stems[name])
    sure = {
        key: text
        for key, text in rare.items()
        if key not in ("part", *ROLES) and text not in columns.values()
    }
    columns = guess_columns(table, sure | columns, machines)
    columns |= {key: text for key, text in rare.items() if text not in columns.values()}
    if "oprseq" in stems and stem_of(columns.get("due", "")) == "duedate":
        del columns["due"]  # in Epicor, a result of scheduling
    if "operation" in columns and not _tells_steps_apart(table, columns):
        columns.setdefault("name", columns["operation"])
        del columns["operation"]
    time = stem_of(columns.get("time", ""))
    unit = _unit_of(table, columns, "time") or ("min" if time in _IN_MINUTES or is_erpnext else "h")
    basis = parse_basis(columns.get("time", ""))
    is_lot = basis.per == "lot" if basis else time in WHOLE_LOT or (is_erpnext and time not in PER_PIECE[1:])
    return ColumnMapping(
        {key: columns[key] for key in FIELDS if key in columns},
        unit,
        "lot" if is_lot else "piece",
        _unit_of(table, columns, "setup"),
        header=tuple(filter(None, header)),
    )


def _tells_steps_apart(table: Table, columns: dict[str, str]) -> bool:
    """ERPNext and Odoo may leave every sequence number blank, or the same."""
    labels = set(table.filled(table.header.index(columns["operation"])))
    names = set(table.filled(table.header.index(columns["name"]))) if "name" in columns else set()
    return not table.rows or len(labels) > 1 or (len(labels) == 1 and len(names) <= 1)


def _unit_of(table: Table, columns: dict[str, str], key: str) -> TimeUnit | None:
    seconds = None
    if f"{key}_unit" in columns:
        first = next(iter(table.filled(table.header.index(columns[f"{key}_unit"]))), "")
        seconds = UNIT_SECONDS.get(squeeze(first))
    if key in columns:
        seconds = (
            seconds
            or table.units.get(table.header.index(columns[key]))
            or split_header(columns[key]).unit
            or unit_among([word for word in words_of(columns[key]) if len(word) > 1])
        )
    return next((cast(TimeUnit, unit) for unit, each in SECONDS_PER_UNIT.items() if each == seconds), None)


def header_with(sheet: Sheet, columns: dict[str, str]) -> int | None:
    """The position of the first row that has all these headers."""
    wanted = {squeeze(text) for text in columns.values() if text}
    return next(
        (at for at, row in enumerate(sheet.rows[:HEADER_DEPTH]) if wanted <= set(map(squeeze, row))), None
    )


def apply_mapping(sheet: Sheet, at: int, mapping: ColumnMapping, report: Report) -> Table:
    table = cut_table(sheet, mapping.kind, at, report)
    header = sheet.rows[at]
    squeezed = [squeeze(text) for text in header]
    for key, text in mapping.columns.items():
        if text:
            table.columns[key] = header.index(text) if text in header else squeezed.index(squeeze(text))
    unmapped = [column for column in range(len(table.header)) if column not in table.columns.values()]
    table.others = list(unmapped)
    if mapping.kind == "routings":
        table.columns["job"] = table.columns["part"]
    # An export gains such columns as work begins, and an older mapping knows nothing of them.
    is_wide = "machine" not in table.columns
    claim_rare_columns(
        table, [at for at in unmapped if not (is_wide and may_be_a_machine(table, at, ()))], mapping.columns
    )
    table.is_mapped, table.is_per_lot = True, mapping.per == "lot"
    unit = SECONDS_PER_UNIT[mapping.time_unit]
    table.units |= dict.fromkeys([table.columns["time"]] if "time" in table.columns else unmapped, unit)
    if "time" in table.columns:
        _check_run_times(table, unit)
    find_method_column(table)
    check_rate_without_unit(table)
    for key in table.columns.keys() & set(keys_of({Kind.DURATION, *POINTS})) - {"time"}:
        named = split_header(table.heading(key)).unit
        chosen = SECONDS_PER_UNIT[mapping.setup_unit] if key == "setup" and mapping.setup_unit else None
        table.units.setdefault(table.columns[key], chosen or named or unit)
    called = f' "{mapping.name}"' if mapping.name else ""
    report.note(
        f"{table.label}: read with the mapping{called}; times in {mapping.time_unit} per {mapping.per}."
    )
    return table


def _check_run_times(table: Table, unit: int) -> None:
    """The mapping's unit beats the header's, but a rate is no time in any unit."""
    column = table.columns["time"]
    if "base_quantity" not in table.columns:
        take_unit(table, "time", column)
    if column not in table.bases:
        table.units[column] = unit
