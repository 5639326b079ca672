"""The columns of an order that plans do not use, kept as text for the planner."""

from collections.abc import Mapping

from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import JOB_DETAILS
from solver.tables.shop.steps import StepList
from solver.tables.table import Table

Details = dict[str, str]


def keep_other_columns(table: Table) -> None:
    """Of the jobs table: all that have a header."""
    columns = [*table.others, *(table.columns[key] for key in ("priority",) if key in table.columns)]
    table.kept = [at for at in sorted(columns) if table.header[at] and not table.header[at].startswith("#")]


def keep_order_columns(table: Table, jobs: Mapping[str, StepList]) -> None:
    """Of an export with orders and operations in one table: those that each order repeats on its steps."""
    keep_other_columns(table)
    has_orders = table.is_mapped or any(column.key in table.columns for column in JOB_DETAILS)

    def is_of_the_order(column: int) -> bool:
        cells = [[table.rows[step.row][column] for step in job.steps.values()] for job in jobs.values()]
        is_repeated = any(len(own) > 1 and all(own) for own in cells)
        return is_repeated and all(len(set(own)) <= 1 for own in cells)

    table.kept = [
        column
        for column in table.kept
        if column == table.columns.get("priority")
        or (has_orders and not meaning("jobs", table.header[column]) and is_of_the_order(column))
    ]


def details_in(table: Table, rows: list[int]) -> Details:
    details: Details = {}
    for column in table.kept:
        if text := next(filter(None, (table.rows[row][column] for row in rows)), ""):
            details.setdefault(str(table.header[column]), str(text))
    return details
