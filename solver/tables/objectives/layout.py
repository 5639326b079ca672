"""What the tables of comparisons and of plans share: one sheet, headed by objectives."""

import os

from solver.model.objectives import OBJECTIVES
from solver.model.problems import Problem, listing
from solver.tables.files.sources import load_files, read_sheets
from solver.tables.headers.layout import cut_table
from solver.tables.report import Report
from solver.tables.schema.header_row import best_header
from solver.tables.schema.headings import stem_of
from solver.tables.schema.spelling import squeeze
from solver.tables.table import Table

_NAMES = {
    **{squeeze(name): name for name in OBJECTIVES},
    **dict.fromkeys(["flowtime", "averageflowtime"], "mean_flow_time"),
    "tardiness": "total_tardiness",
    "workload": "total_workload",
    **dict.fromkeys(["maximumworkload", "bottleneckworkload"], "max_workload"),
    **dict.fromkeys(["totalcost", "productioncost"], "cost"),
}
NAME_THEM = f"Use the names {', '.join(OBJECTIVES)}."


def objective_named(text: str) -> str | None:
    return _NAMES.get(stem_of(text))


def open_objective_table(path: str | os.PathLike[str], kind: str, report: Report) -> Table:
    """The table whose header names the most objectives, which become its `columns`."""
    sheets = read_sheets(load_files(path, report), None)
    sheet, at = best_header(sheets, lambda _, row: len(set(map(objective_named, row)) - {None}))
    header = sheet.rows[at] if sheet.rows else []
    if sheet.faults or not any(map(objective_named, header)):
        found = listing([text[:40] for text in header if text])
        unnamed = Problem("No header names an objective.", NAME_THEM, text=found, source=sheets[0].source)
        for fault in [fault for each in sheets for fault in each.faults] or [unnamed]:
            report.add(fault)
        report.stop_on_errors()
    table = cut_table(sheet, kind, at, report)
    for column, text in enumerate(table.header):
        name = objective_named(text)
        if name is None:
            table.others.append(column)
        elif table.columns.setdefault(name, column) != column:
            report.add(table.problem((), column, f"There are two columns for {name}.", "Delete one of them."))
    return table
