"""A table of plans and their objectives, such as pareto.csv."""

import os

import pandas as pd

from solver.tables.objectives.layout import open_objective_table
from solver.tables.report import BadCell, Report
from solver.tables.schema.spelling import squeeze
from solver.tables.values.cells import Cell, Cells
from solver.tables.values.notation import Notation
from solver.tables.values.numbers import parse_money

_LARGEST_VALUE = 1e100


def read_plans(path: str | os.PathLike[str]) -> pd.DataFrame:
    """The objectives that the file has, as numbers under our names, and its other columns as text."""
    report = Report()
    table = open_objective_table(path, "plans", report)
    if not table.rows:
        report.add(table.problem((), "", "The table has no plans.", "Add a row for each plan."))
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
