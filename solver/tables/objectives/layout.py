"""What the tables of comparisons and of plans share: one sheet, headed by objectives."""

import os

from solver.model.objectives import OBJECTIVES
from solver.model.problems import Problem, listing
from solver.tables.files.sources import load_files, read_sheets
from solver.tables.headers.layout import cut_table
from solver.tables.report import Report
from solver.tables.schema.header_row import HEADER_DEPTH
from solver.tables.schema.headings import stem_of
from solver.tables.schema.spelling import squeeze
from solver.tables.sheet import Sheet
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

    def merit(place: tuple[Sheet, int]) -> int:
        return len({objective_named(text) for text in place[0].rows[place[1]]} - {None})

    places = [(sheet, at) for sheet in sheets for at in range(len(sheet.rows))[:HEADER_DEPTH]]
    best = max(places, key=merit, default=None)
    if best is None or not merit(best) or best[0].faults:
        faults = [fault for sheet in sheets for fault in sheet.faults]
        found = listing([text[:40] for text in best[0].rows[best[1]] if text]) if best else ""
        for fault in faults or [
            Problem("No header names an objective.", NAME_THEM, text=found, source=sheets[0].source)
        ]:
            report.add(fault)
        report.stop_on_errors()
    assert best is not None
    table = cut_table(best[0], kind, best[1], report)
    for column, text in enumerate(table.header):
        name = objective_named(text)
        if name is None:
            table.others.append(column)
        elif table.columns.setdefault(name, column) != column:
            report.add(table.problem((), column, f"There are two columns for {name}.", "Delete one of them."))
    return table
