"""The model counts rows in its own tuples. The planner needs the file's row and column."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.model.problems import Problem, Severity
from solver.tables.table import Table


class Place(NamedTuple):
    """A record's row. `column` stands in for one that the table does not have."""

    table: Table
    row: int
    column: str | int = ""

    def problem(self, message: str, fix: str, severity: Severity = "error") -> Problem:
        return self.table.problem(self.row, self.column, message, fix, severity)


# From a record's position in the shop, and a column, to its place if it came from a file.
Finder = Callable[[int, str], Place | None]


def in_the_file(problem: Problem, finders: Mapping[str, Finder]) -> Problem:
    find = finders.get(problem.table)
    places = [place for row in problem.rows if find and (place := find(row - 1, problem.column))]
    if not places:
        return replace(problem, rows=()) if find else problem
    table, _, stand_in = places[0]
    rows = tuple(sorted(place.row for place in places if place.table is table))
    column = problem.column if problem.column in table.columns else stand_in
    if table.kind != problem.table and stand_in != "":
        column = stand_in
    placed = table.problem(rows, column, problem.message, problem.fix, problem.severity)
    return replace(placed, text=placed.text or problem.text)
