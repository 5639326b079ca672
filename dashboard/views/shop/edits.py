"""Adding, renaming and removing jobs, operations and machines, in every table that names them."""

from collections.abc import Collection, Mapping, Sequence

import pandas as pd

from dashboard.views.shop.draft import (
    EditError,
    is_wide,
    job_names,
    machine_names,
    names_in,
    operation_jobs,
    shown_table,
    with_rows,
    without,
    without_empty_rows,
)
from solver.tables.reading import Tables
from solver.tables.schema.headings import is_known
from solver.tables.schema.shop_tables import OPERATIONS
from solver.tables.values.names import loose


def add_job(tables: Tables, name: str, like: str | None = None) -> Tables:
    """A copy of the job `like`, or else a job with one operation to fill in."""
    name = _new_name(name, job_names(tables), "job")
    tables = tables | {table: without_empty_rows(tables[table]) for table in ("jobs", "operations")}
    jobs, operations = tables["jobs"], tables["operations"]
    details = _rows(jobs[jobs["job"].str.strip() == like])[:1] or [{}]
    routing = _rows(operations[operation_jobs(tables) == like]) or [{"operation": "1"}]
    return tables | {
        "jobs": with_rows(jobs, [row | {"job": name} for row in details]),
        "operations": with_rows(operations, [row | {"job": name} for row in routing]),
    }


def remove_jobs(tables: Tables, names: Collection[str]) -> Tables:
    operations = tables["operations"][~operation_jobs(tables).isin(names)].reset_index(drop=True)
    others = {name: without(table, "job", names) for name, table in tables.items() if "job" in table}
    return tables | others | {"operations": operations}


def operation_labels(tables: Tables, job: str) -> list[str]:
    return names_in(tables["operations"][operation_jobs(tables) == job], "operation")


def add_operation(tables: Tables, job: str, label: str, machines: Sequence[str], time: str) -> Tables:
    """With no label it gets the next number. Numbered operations run in the order of their numbers."""
    labels = operation_labels(tables, job)
    label = _new_name(label.strip() or _next_label(labels), labels, "operation of this job")
    if not machines or not time.strip():
        raise EditError("Choose at least one machine, and give the time.")
    step = {"job": job, "operation": label}
    if is_wide(tables):
        rows = [step | dict.fromkeys(machines, time)]
    else:
        rows = [step | {"machine": machine, "time": time} for machine in machines]
    own_rows = (operation_jobs(tables) == job).to_numpy().nonzero()[0]
    after_last = int(own_rows[-1]) + 1 if len(own_rows) else None
    return tables | {"operations": with_rows(shown_table(tables, "operations"), rows, after_last)}


def remove_operations(tables: Tables, job: str, labels: Collection[str]) -> Tables:
    """A job goes with its last operation."""
    if set(operation_labels(tables, job)) <= set(labels):
        return remove_jobs(tables, [job])
    named = {
        "operations": tables["operations"].assign(job=operation_jobs(tables)),
        "progress": tables["progress"],
    }
    return tables | {
        name: table[
            ~(table["job"].str.strip().eq(job) & table["operation"].str.strip().isin(labels))
        ].reset_index(drop=True)
        for name, table in named.items()
    }


def add_machine(tables: Tables, name: str, rate: str = "", like: str | None = None) -> Tables:
    """With `like`, a twin: it can do the same operations in the same times, on the same shifts."""
    name = _new_name(name, machine_names(tables), "machine")
    if is_wide(tables) and is_known(name):
        raise EditError(f'"{name}" is the name of a column. Choose another, or show machines as rows.')
    machines = tables["machines"]
    twin = next(iter(_rows(machines[machines["machine"].str.strip() == like])), {})
    row = twin | {"machine": name, "rate": rate.strip() or twin.get("rate", "")}
    changed = {"machines": with_rows(machines, [row])}
    operations = tables["operations"].assign(job=operation_jobs(tables))
    if is_wide(tables):
        changed["operations"] = operations.assign(**{name: operations.get(like, "")})
    else:
        changed["operations"] = _with_twin_rows(operations, like, name)
    changed |= {table: _with_twin_rows(tables[table], like, name) for table in ("shifts", "changeovers")}
    return tables | changed


def remove_machines(tables: Tables, names: Collection[str]) -> Tables:
    """An operation left with no machine keeps a row, so that it shows as a problem and is not lost."""
    changed = {name: without(table, "machine", names) for name, table in tables.items() if "machine" in table}
    # Finished and running work is a record: dropping it would plan that work again.
    progress = tables["progress"]
    pinned_there = progress["machine"].str.strip().isin(names) & progress["status"].eq("pinned")
    changed["progress"] = progress[~pinned_there].reset_index(drop=True)
    operations = tables["operations"].assign(job=operation_jobs(tables))
    if is_wide(tables):
        columns = [name for name in names if name not in OPERATIONS.keys]
        changed["operations"] = operations.drop(columns=columns, errors="ignore")
    else:
        gone = operations["machine"].str.strip().isin(names)
        stranded = gone.groupby([operations["job"], operations["operation"]]).transform("all")
        kept = ~gone | (stranded & ~operations.duplicated(["job", "operation"]))
        operations.loc[gone, "machine"] = ""
        changed["operations"] = operations[kept].reset_index(drop=True)
    return tables | changed


def with_grid_edit(tables: Tables, name: str, before: pd.DataFrame, after: pd.DataFrame) -> Tables:
    """Take in an edited grid. A job or machine renamed or deleted in its own table is so everywhere."""
    column = {"jobs": "job", "machines": "machine"}.get(name)
    if column is not None:
        gone = set(names_in(before, column)) - set(names_in(after, column))
        if gone and len(after) < len(before):
            tables = (remove_jobs if name == "jobs" else remove_machines)(tables, gone)
        elif gone:
            known = job_names(tables) if name == "jobs" else [*machine_names(tables), *OPERATIONS.keys]
            pairs = zip(before[column].str.strip(), after[column].str.strip(), strict=False)
            taken = {"", *known, *after[column].str.strip()[after[column].str.strip().duplicated()]}
            tables = _renamed(
                tables, column, {old: new for old, new in pairs if old in gone and new not in taken}
            )
    return tables | {name: after}


def _renamed(tables: Tables, column: str, names: Mapping[str, str]) -> Tables:
    changed = {
        name: table.assign(**{column: [names.get(cell.strip(), cell) for cell in table[column]]}).astype(str)
        for name, table in tables.items()
        if column in table
    }
    if column == "machine" and is_wide(tables):
        headers = {old: new for old, new in names.items() if old not in OPERATIONS.keys}
        changed["operations"] = tables["operations"].rename(columns=headers)
    return tables | changed


def _with_twin_rows(table: pd.DataFrame, machine: str | None, twin: str) -> pd.DataFrame:
    """Each of the machine's rows is followed by a copy for its twin."""
    copies = table[table["machine"].str.strip() == machine].assign(machine=twin)
    return pd.concat([table, copies]).sort_index(kind="stable", ignore_index=True)


def _rows(table: pd.DataFrame) -> list[dict[str, str]]:
    return [dict(zip(table.columns, row, strict=True)) for row in table.to_numpy().tolist()]


def _new_name(name: str, taken: Collection[str], kind: str) -> str:
    """The reader matches names that differ only in case or spacing, so those count as taken."""
    if not name.strip():
        raise EditError(f"Give the {kind} a name.")
    for other in taken:
        if loose(other) == loose(name):
            raise EditError(f'Another {kind} is called "{other}". Choose a different name.')
    return name.strip()


def _next_label(labels: list[str]) -> str:
    numbers = [int(label) for label in labels if label.isdecimal()]
    step = 10 if numbers and all(number % 10 == 0 for number in numbers) else 1
    return str(max(numbers, default=len(labels)) + step)
