"""The open operations as a sheet on which the planner confirms or corrects what has happened."""

from dataclasses import replace
from typing import Any

import pandas as pd

from solver.model.baseline import Schedule
from solver.model.plan import Plan
from solver.model.problems import Problem, ShopError
from solver.model.shop import ROLES, Progress, Shop, pieces_done
from solver.model.tasks.translation import translate
from solver.replanning.names import ReplanError
from solver.replanning.progress import progress_by_operation, with_counts, with_origins
from solver.tables.reading import read_tables
from solver.tables.schema.shop_tables import PROGRESS
from solver.tables.values.numbers import number_text
from solver.tables.writing.cell_text import CellText
from solver.tables.writing.shop_tables import records_table, shop_to_tables

NOT_BEGUN = "not begun"
STATUSES = ("running", "done", "pinned", NOT_BEGUN)
TYPED = ("status", "quantity_done", "machine", "start", "end")
_PROBLEMS_SHOWN = 6

Cells = dict[str, str]


def progress_sheet(recorded: Shop, expected: Shop, plan: Plan | None) -> pd.DataFrame:
    """A row of text for each operation that is not on record as done, by position. Running work is first.

    `expected` has the progress to be confirmed, and `plan` suggests machines and an order for the rest.
    """
    on_record = progress_by_operation(recorded)
    rows = progress_by_operation(expected)
    text = CellText(expected)
    schedule = Schedule.of(plan) if plan else Schedule(())
    lines = []
    for key, index in expected.operation_index.items():
        if key in on_record and on_record[key].status == "done":
            continue
        (job, step), row, turn = expected.operations[index], rows.get(key), schedule.row_index.get(key)
        planned = step.option_on(schedule.rows[turn].machine) if turn is not None else None
        status, made = row.status if row else NOT_BEGUN, pieces_done(expected)[index]
        cells = {
            "job": job.name,
            "operation": f"{step.label} {step.name}".strip(),
            "status": status,
            "quantity_done": number_text(made) if made and status != "done" else "",
            "quantity": number_text(job.quantity),
            "machine": row.machine if row else (planned or step.options[0]).machine,
            "start": text.point(row.start) if row else "",
            "end": text.point(row.end) if row else "",
        }
        if expected.resources:
            cells["crew"] = ", ".join(dict.fromkeys(filter(None, (getattr(row, role, "") for role in ROLES))))
        lines.append((STATUSES.index(status), len(schedule.rows) if turn is None else turn, index, cells))
    lines.sort(key=lambda line: line[:3])
    return pd.DataFrame([line[3] for line in lines], [line[2] for line in lines], dtype=str)


def confirmed_shop(recorded: Shop, expected: Shop, offered: pd.DataFrame, typed: pd.DataFrame) -> Shop:
    """`expected`, with the planner's corrections to the sheet. Raises ReplanError if they cannot hold."""
    before, after = _by_position(offered), _by_position(typed)
    edits = {
        index: _corrected(before[index], cells) for index, cells in after.items() if cells != before[index]
    }
    if not edits:
        return expected
    table = _progress_table(expected, edits, _held_up(recorded, expected, edits))
    try:
        shop = read_tables(shop_to_tables(expected) | {"progress": table}).shop
    except ShopError as error:
        faults = (_in_words(problem, table) for problem in error.problems if problem.severity == "error")
        raise ReplanError("\n".join(list(dict.fromkeys(faults))[:_PROBLEMS_SHOWN])) from error
    shop = _with_counts_only(shop, [index for index, cells in edits.items() if cells["status"] == NOT_BEGUN])
    return with_origins(expected, shop, "typed")


def _by_position(sheet: pd.DataFrame) -> dict[int, Cells]:
    rows = sheet.fillna("").astype(str).to_dict("records")
    return {
        int(index): {name: row[name].strip() for name in TYPED}
        for index, row in zip(sheet.index, rows, strict=True)
    }


def _corrected(offered: Cells, typed: Cells) -> Cells:
    """An end that was only filled in for the planner does not outlast a new status or count."""
    if typed["status"] == NOT_BEGUN:
        return typed | {"start": "", "end": ""}
    is_outdated = typed["status"] != offered["status"] or (
        typed["status"] == "running" and typed["quantity_done"] != offered["quantity_done"]
    )
    cells = typed | {"end": ""} if is_outdated and typed["end"] == offered["end"] else typed
    return cells | {"quantity_done": ""} if cells["status"] == "done" else cells


def _held_up(recorded: Shop, expected: Shop, edits: dict[int, Cells]) -> set[int]:
    """Work that was only expected, and cannot have begun since what it follows is not done after all."""
    guessed = _begun(expected).keys() - _begun(recorded).keys() - edits.keys()
    offered = _begun(expected)
    behind = {index for index, cells in edits.items() if cells["status"] not in ("done", offered.get(index))}
    while more := {
        index for index in guessed - behind if behind.intersection(translate(expected).tasks[index].arcs)
    }:
        behind |= more
    return behind - edits.keys()


def _begun(shop: Shop) -> dict[int, str]:
    rows = (row for row in shop.progress if row.status != "pinned")
    return {shop.operation_index[row.job, row.operation]: row.status for row in rows}


def _progress_table(shop: Shop, edits: dict[int, Cells], dropped: set[int]) -> pd.DataFrame:
    written = records_table(PROGRESS, shop.progress, CellText(shop)).to_dict("records")
    rows: dict[int, dict[Any, Any]] = {
        shop.operation_index[row.job, row.operation]: cells
        for row, cells in zip(shop.progress, written, strict=True)
    }
    for index, cells in edits.items():
        job, step = shop.operations[index]
        old = rows.get(index, {})
        crew = {role: old.get(role, "") for role in ROLES} if old.get("machine") == cells["machine"] else {}
        # Work that has not begun is read as a pin, which can carry its count.
        status = "pinned" if cells["status"] == NOT_BEGUN else cells["status"]
        rows[index] = {"job": job.name, "operation": step.label, **crew, **cells, "status": status}
    table = pd.DataFrame([cells for index, cells in rows.items() if index not in dropped], dtype=str).fillna(
        ""
    )
    return table.loc[:, (table != "").any()]


def _with_counts_only(shop: Shop, not_begun: list[int]) -> Shop:
    """Turn these operations' rows into counts of pieces made."""
    keys = list(shop.operation_index)
    rows: dict[tuple[str, str], Progress] = progress_by_operation(shop)
    counts = {keys[index]: rows.pop(keys[index]).quantity_done or 0.0 for index in not_begun}
    return replace(with_counts(shop, counts), progress=tuple(rows.values()))


def _in_words(problem: Problem, table: pd.DataFrame) -> str:
    """By job and operation, since the sheet's rows are not the table's."""
    if problem.table != "progress" or not problem.rows:
        return str(problem)
    row = table.iloc[problem.rows[-1] - 1]
    found = f' (found "{problem.text}")' if problem.text and problem.text not in problem.message else ""
    return f"{row['job']} operation {row['operation']}{found}: {problem.message} {problem.fix}".strip()
