"""Tidies the rows of operations: totals and rates are set aside, jobs filled down, and routes unfolded."""

import math
import re
from dataclasses import replace

from solver.model.problems import listing
from solver.tables.headers.layout import is_total
from solver.tables.questions import STATIONS
from solver.tables.schema.headings import split_header, stem_of
from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import DITTO, RATE_ROW, TOTALS
from solver.tables.sheet import is_blank
from solver.tables.table import Table
from solver.tables.values.lists import split_list
from solver.tables.values.names import step_number


def is_rate_label(text: str) -> bool:
    return stem_of(text) in RATE_ROW


def take_rate_row(table: Table) -> Table | None:
    """Remove a wide table's row of rates, and return it as a table of its own."""
    for row in (*reversed(range(len(table.rows))[-5:]), *range(len(table.rows))[:1]):
        label = table.text(row, "job") or table.text(row, "operation")
        is_only_row = table.filled("job").count(table.text(row, "job")) <= 1
        is_no_step = row == len(table.rows) - 1 or step_number(table.text(row, "operation")) is None
        if is_rate_label(label) and is_only_row and is_no_step:
            units = dict.fromkeys(table.others, unit) if (unit := split_header(label).unit) else {}
            rates = replace(table, rows=[table.rows[row]], numbers=[table.numbers[row]], units=units)
            table.keep_rows([other for other in range(len(table.rows)) if other != row])
            return rates
    return None


def drop_totals(table: Table) -> None:
    if table.sheet.is_grid:
        return
    places = [table.columns[key] for key in ("job", "operation", "machine") if key in table.columns]
    labels = {text for text in {row[place] for row in table.rows for place in places} if is_total(text)}
    last = len(table.rows) - 1
    totals = {
        row
        for row, cells in enumerate(table.rows)
        if (row == last or (labels and any(cells[place] in labels for place in places)))
        and _is_totals(table, row)
    }
    if totals:
        numbers = [str(table.numbers[row]) for row in sorted(totals)]
        table.report.note(f"{table.label}: skipped the totals in row {listing(numbers)}.")
        table.keep_rows([row for row in range(len(table.rows)) if row not in totals])


def _is_totals(table: Table, row: int) -> bool:
    """A job may well be called Total, so the row must also fail to be an operation, or add up."""
    job, operation, machine = (table.text(row, key) for key in ("job", "operation", "machine"))
    is_labelled = any(map(is_total, table.rows[row]))
    if "machine" in table.columns:
        has_no_machine = is_blank(machine) or (
            not operation and (squeeze(machine) in TOTALS or machine.isdecimal())
        )
        if is_labelled and has_no_machine and not table.text(row, "group"):
            return is_blank(operation) or squeeze(operation) in TOTALS or squeeze(job) in TOTALS
    elif is_labelled and (is_blank(operation) or squeeze(operation) in TOTALS):
        return True
    if row < max(len(table.rows) - 1, 1):
        return False
    if squeeze(job) in TOTALS and job != table.text(row - 1, "job") and "machine" not in table.columns:
        return operation != table.text(0, "operation") or _adds_up(table, row)
    return not (job or operation or machine) and row > 1 and _adds_up(table, row)


def _adds_up(table: Table, row: int) -> bool:
    columns = [table.columns["time"]] if "time" in table.columns else table.others
    sums = [(step_number(table.rows[row][column]), column) for column in columns]
    return any(total for total, _ in sums) and all(
        math.isclose(total, sum(step_number(cells[column]) or 0 for cells in table.rows[:row]), rel_tol=1e-3)
        for total, column in sums
        if total
    )


def drop_float_zeros(table: Table) -> None:
    """A program that holds operation numbers as floats writes them all as 10.0, 20.0."""
    labels = set(table.filled("operation"))
    if labels and not table.sheet.is_grid and all(re.fullmatch(r"[1-9]\d*\.0", label) for label in labels):
        for row in table.rows:
            row[table.columns["operation"]] = row[table.columns["operation"]].removesuffix(".0")


def fill_down(table: Table) -> set[int]:
    """Fill in blank jobs, and the blank operation of a further machine. Returns the rows that continue one.

    A row with only a job's own columns may head that job's operations.
    """
    job, operation = table.columns["job"], table.columns.get("operation")
    continued, filled, is_repeated = set(), [], False
    for row, cells in enumerate(table.rows):
        above = table.rows[row - 1] if row else [""] * len(cells)
        was_blank = not cells[job] or (cells[job] in DITTO and not table.sheet.is_grid)
        if was_blank:
            cells[job] = above[job]
            filled.append(row)
        elif cells[job] == above[job]:
            is_repeated = True
        if operation is None or cells[job] != above[job]:
            continue
        if not cells[operation] and above[operation] and "machine" in table.columns:
            # Where only the job is repeated, the row may as well be a step that lacks its number.
            if was_blank and table.text(row, "machine"):
                cells[operation] = above[operation]
                continued.add(row)
        elif was_blank and _goes_back(above[operation], cells[operation]):
            message = (
                f"The job is blank, but this does not follow on from operation {above[operation]} above."
            )
            table.fail(row, "job", message, "Fill in the job.")
    if filled and is_repeated and not table.is_mapped:
        message = "The job was blank, and is taken from the row above."
        for row in filled[:10]:
            if table.rows[row][job]:
                table.warn(row, "job", message, "Fill it in if it is another job.")
    elif filled:
        table.report.note(f"{table.label}: a blank job continues the job above.")
    if continued:
        table.report.note(
            f"{table.label}: a row with no job and no operation is a further machine for the one above."
        )
    return continued


def _goes_back(above: str, below: str) -> bool:
    first, second = step_number(above), step_number(below)
    return first is not None and second is not None and second < first


def unfold_routes(table: Table) -> None:
    """With one row a job and no step numbers, ask whether the lists are steps, and split them if so."""
    if "operation" in table.columns or len(set(table.filled("job"))) < len(table.rows):
        return
    lists = [
        {key: _entries(table.text(row, key)) for key in ("machine", "time", "setup", "wait")}
        for row in range(len(table.rows))
    ]
    routes = [row for row, cells in enumerate(lists) if len(cells["machine"]) == len(cells["time"]) > 1]
    answer = table.report.answers.get(STATIONS.option)
    if routes and not answer:
        message = "These machines could be the job's steps, or alternatives for one step."
        fix = "Give each step a row of its own, with an operation column."
        table.report.add(table.problem(routes[0], "machine", message, fix), STATIONS)
    if routes and answer == "steps":
        steps = [(row, cells) for row, split in enumerate(lists) for cells in _steps(table, row, split)]
        table.rows, table.numbers = [cells for _, cells in steps], [table.numbers[row] for row, _ in steps]
        table.report.note(f"{table.label}: each job visits the machines in the order of its list.")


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
