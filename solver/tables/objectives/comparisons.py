"""The square table of pairwise comparisons between objectives."""

import math
import os
from itertools import combinations

import pandas as pd

from solver.model.objectives import OBJECTIVES
from solver.tables.objectives.layout import NAME_THEM, objective_named, open_objective_table
from solver.tables.report import BadCell, Report
from solver.tables.sheet import is_blank, plain
from solver.tables.table import Table
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.dates import parse_moment
from solver.tables.values.notation import Notation
from solver.tables.values.numbers import parse_number

_ROUNDING = 0.12  # lets 0.1 stand for 1/9
_SCALE_FIX = "Enter a number from 1/9 to 9, such as 3 or 1/7."


def read_comparisons(path: str | os.PathLike[str]) -> pd.DataFrame:
    """How many times more the row's objective matters than the column's, both in the order of OBJECTIVES.

    The file may name any two or more objectives, in any order. A blank is the inverse of its mirror cell.
    """
    report = Report()
    table = open_objective_table(path, "comparisons", report)
    rows = _rows_by_objective(table, report)
    report.stop_on_errors()
    cells = Cells(report, Notation([table], report))
    names = [name for name in OBJECTIVES if name in rows]
    given = {
        (row, column): cells.read(table, rows[row], column, _judgement) for row in names for column in names
    }
    matrix = pd.DataFrame(1.0, index=names, columns=names)
    for name in names:
        if given[name, name] not in (None, 1):
            report.add(table.problem(rows[name], name, f"This compares {name} with itself.", "Enter 1."))
    for first, second in combinations(names, 2):
        above, below = given[first, second], given[second, first]
        if above and below and not math.isclose(above * below, 1, rel_tol=_ROUNDING):
            message = (
                f"{first} against {second} is {above:.3g}, so the reverse must be its inverse (reciprocal)."
            )
            fix = f"Enter {1 / above:.3g} here, or leave one of the two blank."
            report.add(table.problem(rows[second], first, message, fix))
        elif above or below:
            # Of 7 and 0.14, the larger is the one that was meant.
            value = above if above and (not below or above >= below) else 1 / (below or 1)
            matrix.loc[first, second], matrix.loc[second, first] = value, 1 / value
        elif is_blank(table.text(rows[first], second) + table.text(rows[second], first)):
            report.add(
                table.problem(rows[first], second, f"{first} is not compared with {second}.", _SCALE_FIX)
            )
    report.stop_on_errors()
    return matrix


def _rows_by_objective(table: Table, report: Report) -> dict[str, int]:
    if not table.others:
        report.add(table.problem((), "", "The first column must name each row's objective.", NAME_THEM))
        return {}
    labels = max(table.others, key=lambda column: sum(map(bool, map(objective_named, table.filled(column)))))
    for column in table.others:
        if column != labels and (table.header[column] or table.filled(column)):
            report.add(table.problem((), column, "This is not an objective.", NAME_THEM))
    rows: dict[str, int] = {}
    for row in range(len(table.rows)):
        name = objective_named(table.text(row, labels))
        if name is None:
            report.add(table.problem(row, labels, "This is not an objective.", NAME_THEM))
        elif rows.setdefault(name, row) != row:
            report.add(
                table.problem((rows[name], row), labels, f"There are two rows for {name}.", "Delete one.")
            )
    for name in OBJECTIVES:
        if (name in rows) != (name in table.columns):
            message = f"The table is not square: {name} has no {'column' if name in rows else 'row'}."
            report.add(table.problem((), "", message, "Give each objective a row and a column."))
    if len(rows) < 2:
        report.add(table.problem((), "", "At least two objectives must be compared.", NAME_THEM))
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
