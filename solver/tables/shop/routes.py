"""A job's whole routing in one row: a list of machines beside a list of times."""

import re

from solver.tables.questions import STATIONS
from solver.tables.report import Report
from solver.tables.table import Table
from solver.tables.values.lists import split_list


def unfold_routes(table: Table, report: Report) -> None:
    """With one row a job and no step numbers, ask whether the lists are steps, and split them if so."""
    if "operation" in table.columns or len(set(table.filled("job"))) < len(table.rows):
        return
    lists = [
        {key: _entries(table.text(row, key)) for key in ("machine", "time", "setup", "wait")}
        for row in range(len(table.rows))
    ]
    routes = [row for row, cells in enumerate(lists) if len(cells["machine"]) == len(cells["time"]) > 1]
    answer = report.answers.get(STATIONS.option)
    if routes and not answer:
        message = "These machines could be the job's steps, or alternatives for one step."
        fix = "Give each step a row of its own, with an operation column."
        report.add(table.problem(routes[0], "machine", message, fix), STATIONS)
    if routes and answer == "steps":
        steps = [(row, cells) for row, split in enumerate(lists) for cells in _steps(table, row, split)]
        table.rows, table.numbers = [cells for _, cells in steps], [table.numbers[row] for row, _ in steps]
        report.note(f"{table.label}: each job visits the machines in the order of its list.")


def _entries(text: str) -> list[str]:
    return split_list(re.sub(r"\s*(?:-+>|→|>)\s*", ";", text)) if type(text) is str else [text]


def _steps(table: Table, row: int, split: dict[str, list[str]]) -> list[list[str]]:
    """A cell that is no list of the route's length goes to every step as it is."""
    steps = [list(table.rows[row]) for _ in split["machine"]]
    for key, entries in split.items():
        if key in table.columns and len(entries) == len(steps):
            for cells, entry in zip(steps, entries, strict=True):
                cells[table.columns[key]] = entry
    return steps
