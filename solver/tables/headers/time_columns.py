"""The unit of a column of times, from its header or from a column that gives each row's."""

import re

from solver.tables.schema.description import LENGTHS
from solver.tables.schema.headings import mentions, split_header, stem_of
from solver.tables.schema.shop_tables import STEP_TABLES, keys_of
from solver.tables.schema.spelling import squeeze, words
from solver.tables.schema.synonyms import WHOLE_LOT
from solver.tables.schema.time_basis import parse_basis
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.sheet import is_blank, plain
from solver.tables.table import Table
from solver.tables.values.run_times import row_basis

_LENGTHS = keys_of(LENGTHS)
_UNIT_HEADER = re.compile(r"unit|uom|单位|單位|einheit|unidad|birim")
_METHOD_HEADER = re.compile(r"method|basis|stdformat|(rate|run|time)type|per$")
_STRANGE_UNIT = re.compile(r"%|\b(ms|msec|milliseconds?|months?|years?|shifts?|cmin|tmu)\b|(/|per) ?10+\b|班")
_RATE_NAMES = frozenset(
    words("rate speed output throughput capacity cadence cadencia leistung 产能 產能 速度")
)


def take_unit(table: Table, key: str, column: int) -> None:
    """Note the unit that the header names, and refuse one that cannot be converted."""
    text = table.header[column]
    header = split_header(text)
    basis = parse_basis(header.remark) or parse_basis(text)
    if key == "time" and table.kind in STEP_TABLES and basis and (basis.is_rate or basis.pieces > 1):
        table.take_unit(column, basis.unit or header.unit, basis)
    elif key in _LENGTHS and (_STRANGE_UNIT.search(plain(header.remark)) or is_strange_rate(text)):
        message = f'The unit "{header.remark or text}" is not one that can be read.'
        fix = "Convert the column to h, min or s for one piece, or to pcs/h."
        table.fail((), column, message, fix)
    elif unit := header.unit or (basis and basis.unit):
        table.units[column] = unit


def is_strange_rate(header: str) -> bool:
    """Such as "kg/hr", "cycles per hour", "pcs/day" and "hrs/M", but not "Time/min" or "min/m"."""
    remark = split_header(header).remark
    below = re.findall(r"(?:/|\b(?:per|pro|par|por) ) ?\d* ?([^\W\d]+)", remark)
    below += re.findall(r"(?i)\bper ([a-z]+)", header)
    return any(word in ("M", "K", "C") or (word != "m" and squeeze(word) in UNIT_SECONDS) for word in below)


def check_rate_without_unit(table: Table) -> None:
    """A "Run rate" is minutes a piece in one system, and pieces an hour in another."""
    header = table.heading("time")
    if mentions(header, _RATE_NAMES) and not parse_basis(header) and "time_unit" not in table.columns:
        fix = 'If it is pieces an hour, put "(pcs/h)" in its header.'
        table.warn((), "time", "This was read as a time, not as a rate.", fix)


def find_unit_columns(table: Table) -> None:
    """A column "Unit" gives each row's time unit if it holds "min" or "h", and not if it holds "pcs"."""
    for column in table.others:
        cells, header = set(table.filled(column)), squeeze(table.header[column])
        if _UNIT_HEADER.search(header) and cells and all(squeeze(cell) in UNIT_SECONDS for cell in cells):
            table.columns.setdefault("setup_unit" if "setup" in header else "time_unit", column)
    table.others = [column for column in table.others if column not in table.columns.values()]
    find_method_column(table)


def find_method_column(table: Table) -> None:
    """A column of texts such as "Parts/Hr" and "Min/Part" says what each row's run time means."""
    if "time_unit" in table.columns or stem_of(table.heading("time")) in WHOLE_LOT[:-1]:
        return
    names_unit = split_header(table.heading("time")).unit is not None
    for column in table.others:
        header = table.header[column]
        is_named = bool(_METHOD_HEADER.search(squeeze(header)))
        cells = {cell for cell in table.filled(column) if not is_blank(cell) and len(cell) < 30}
        if not is_named and any(cell[0].isdigit() for cell in cells):
            continue  # a machine's times, such as "90 min/pc"
        if not cells or _describes_another(table, column):
            continue
        if is_named or _UNIT_HEADER.search(squeeze(header)):
            cells = {cell for cell in cells if squeeze(cell) not in UNIT_SECONDS or row_basis(cell, header)}
        bases = [
            basis for cell in cells if (basis := row_basis(cell, header) if is_named else parse_basis(cell))
        ]
        is_method = len(bases) * 2 >= len(cells) if is_named else len(bases) == len(cells)
        # Beside "Run hours", a method with units of its own belongs to some other column.
        is_for_time = not (names_unit and any(basis.unit for basis in bases)) and "setup" not in squeeze(
            header
        )
        if bases and is_method and is_for_time and (is_named or any(basis.unit for basis in bases)):
            table.columns["time_unit"] = column
            table.others.remove(column)
            return


def _describes_another(table: Table, column: int) -> bool:
    """As "Speed unit" does "Speed"."""
    header = squeeze(table.header[column])
    others = (squeeze(table.header[other]) for other in table.others if other != column)
    return any(len(other) > 3 and header.startswith(other) for other in others)
