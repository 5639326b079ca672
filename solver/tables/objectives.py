"""Tables headed by objectives: plans, such as pareto.csv, and the square of pairwise comparisons."""

import math
import os
from itertools import combinations

import pandas as pd

from solver.model.objectives import OBJECTIVES
from solver.model.problems import Problem, listing
from solver.tables.files.sources import load_files, read_sheets
from solver.tables.headers.layout import cut_table
from solver.tables.report import BadCell, Report
from solver.tables.schema.header_row import best_header
from solver.tables.schema.headings import stem_of
from solver.tables.schema.spelling import squeeze
from solver.tables.sheet import is_blank, plain
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.dates import parse_moment
from solver.tables.values.notation import Notation
from solver.tables.values.numbers import parse_money, parse_number

_NAMES = {
    **{squeeze(name): name for name in OBJECTIVES},
    **dict.fromkeys(["flowtime", "averageflowtime"], "mean_flow_time"),
    "tardiness": "total_tardiness",
    "workload": "total_workload",
    **dict.fromkeys(["maximumworkload", "bottleneckworkload"], "max_workload"),
    **dict.fromkeys(["totalcost", "productioncost"], "cost"),
}
_NAME_THEM = f"Use the names {', '.join(OBJECTIVES)}."
_LARGEST_VALUE = 1e100
_ROUNDING = 0.12  # lets 0.1 stand for 1/9
_SCALE_FIX = "Enter a number from 1/9 to 9, such as 3 or 1/7."


def _objective_named(text: str) -> str | None:
    return _NAMES.get(stem_of(text))


def _open(path: str | os.PathLike[str], kind: str, report: Report) -> Table:
    """The table whose header names the most objectives, which become its `columns`."""
    sheets = read_sheets(load_files(path, report), None)
    sheet, at = best_header(sheets, lambda _, row: len(set(map(_objective_named, row)) - {None}))
    header = sheet.rows[at] if sheet.rows else []
    if sheet.faults or not any(map(_objective_named, header)):
        found = listing([text[:40] for text in header if text])
        unnamed = Problem("No header names an objective.", _NAME_THEM, text=found, source=sheets[0].source)
        for fault in [fault for each in sheets for fault in each.faults] or [unnamed]:
            report.add(fault)
        report.stop_on_errors()
    table = cut_table(sheet, kind, at, report)
    for column, text in enumerate(table.header):
        name = _objective_named(text)
        if name is None:
            table.others.append(column)
        elif table.columns.setdefault(name, column) != column:
            table.fail((), column, f"There are two columns for {name}.", "Delete one of them.")
    return table


def read_plans(path: str | os.PathLike[str]) -> pd.DataFrame:
    """The objectives that the file has, as numbers under our names, and its other columns as text."""
    report = Report()
    table = _open(path, "plans", report)
    if not table.rows:
        table.fail((), "", "The table has no plans.", "Add a row for each plan.")
    cells = Cells(report, Notation([table], report))
    names = {column: name for name, column in table.columns.items()}
    columns: dict[str, pd.Series] = {}
    for column in range(len(table.header)):
        if column in names:
            values = [cells.require(table, row, names[column], _value) for row in range(len(table.rows))]
            columns[names[column]] = pd.Series(values, dtype=float)
        elif table.header[column] or table.filled(column):
            name = "plan" if squeeze(table.header[column]) == "plan" else str(table.heading(column))
            name += f" ({column + 1})" if name in columns else ""
            columns[name] = pd.Series([str(row[column]) for row in table.rows], dtype=str)
    report.stop_on_errors()
    return pd.DataFrame(columns)


def _value(cell: Cell) -> float:
    value = parse_money(cell.text, cell.mark)
    if value > _LARGEST_VALUE:
        raise BadCell("The value is infinite or far too large.", "Correct the number.")
    return value


def read_comparisons(path: str | os.PathLike[str]) -> pd.DataFrame:
    """How many times more the row's objective matters than the column's, both in the order of OBJECTIVES.

    The file may name any two or more objectives, in any order. A blank is the inverse of its mirror cell.
    """
    report = Report()
    table = _open(path, "comparisons", report)
    rows = _rows_by_objective(table)
    report.stop_on_errors()
    cells = Cells(report, Notation([table], report))
    names = [name for name in OBJECTIVES if name in rows]
    given = {
        (row, column): cells.read(table, rows[row], column, _judgement) for row in names for column in names
    }
    matrix = pd.DataFrame(1.0, index=names, columns=names)
    for name in names:
        if given[name, name] not in (None, 1):
            table.fail(rows[name], name, f"This compares {name} with itself.", "Enter 1.")
    for first, second in combinations(names, 2):
        above, below = given[first, second], given[second, first]
        if above and below and not math.isclose(above * below, 1, rel_tol=_ROUNDING):
            message = (
                f"{first} against {second} is {above:.3g}, so the reverse must be its inverse (reciprocal)."
            )
            fix = f"Enter {1 / above:.3g} here, or leave one of the two blank."
            table.fail(rows[second], first, message, fix)
        elif above or below:
            # Of 7 and 0.14, the larger is the one that was meant.
            value = above if above and (not below or above >= below) else 1 / (below or 1)
            matrix.loc[first, second], matrix.loc[second, first] = value, 1 / value
        elif is_blank(table.text(rows[first], second) + table.text(rows[second], first)):
            table.fail(rows[first], second, f"{first} is not compared with {second}.", _SCALE_FIX)
    report.stop_on_errors()
    return matrix


def _rows_by_objective(table: Table) -> dict[str, int]:
    if not table.others:
        table.fail((), "", "The first column must name each row's objective.", _NAME_THEM)
        return {}
    labels = max(table.others, key=lambda column: sum(map(bool, map(_objective_named, table.filled(column)))))
    for column in table.others:
        if column != labels and (table.header[column] or table.filled(column)):
            table.fail((), column, "This is not an objective.", _NAME_THEM)
    rows: dict[str, int] = {}
    for row in range(len(table.rows)):
        name = _objective_named(table.text(row, labels))
        if name is None:
            table.fail(row, labels, "This is not an objective.", _NAME_THEM)
        elif rows.setdefault(name, row) != row:
            table.fail((rows[name], row), labels, f"There are two rows for {name}.", "Delete one.")
    for name in OBJECTIVES:
        if (name in rows) != (name in table.columns):
            message = f"The table is not square: {name} has no {'column' if name in rows else 'row'}."
            table.fail((), "", message, "Give each objective a row and a column.")
    if len(rows) < 2:
        table.fail((), "", "At least two objectives must be compared.", _NAME_THEM)
    return rows


def _judgement(cell: Cell) -> float:
    text = plain(cell.text).replace("⁄", "/").removeprefix("=")
    if parse_moment(text, lambda _: "day-first") or (text[:1].isdigit() and text[-3:].isalpha()):
        raise BadCell("Excel has turned a fraction into a date.", "Type it as =1/7, or as a decimal.")
    try:
        parts = [
            parse_number(part, lambda digits: "comma" if "," in digits else "point")
            for part in text.split("/")
        ]
    except BadCell as fault:
        raise BadCell(fault.message, _SCALE_FIX) from None
    value = parts[0] / parts[1] if len(parts) == 2 and parts[1] else parts[0] if len(parts) == 1 else 0
    if not (1 - _ROUNDING) / 9 <= value <= 9 + 1e-6:
        raise BadCell("This is outside the scale of comparisons.", _SCALE_FIX)
    return value
