"""Adding, renaming and removing jobs, operations and machines, in every table that names them."""

from collections.abc import Collection, Sequence

import pandas as pd

from dashboard.views.shop.draft import (
    EditError,
    is_column,
    is_wide,
    job_names,
    machine_names,
    names_in,
    operation_jobs,
    part_names,
    resource_names,
    routed_jobs,
    shown_table,
    step_owners,
    step_tables,
    with_owners,
    with_rows,
    without,
    without_empty_rows,
)
from dashboard.views.shop.references import renamed
from dashboard.views.shop.routings import with_own_operations
from solver.tables.reading import Tables
from solver.tables.schema.shop_tables import OPERATIONS, TABLES
from solver.tables.values.names import loose

_NOT_BEGUN = {"status": "", "quantity_done": ""}


def add_job(tables: Tables, name: str, like: str | None = None, part: str | None = None) -> Tables:
    """A copy of the job `like`, an order for a `part`, or else a job with one operation to fill in."""
    name = _new_name(name, job_names(tables), "job")
    if like and part:
        raise EditError("Choose either a part or a job to copy.")
    tables = tables | {table: without_empty_rows(tables[table]) for table in ("jobs", "operations")}
    jobs, operations = tables["jobs"], tables["operations"]
    details = _rows(jobs[jobs["job"].str.strip() == like])[:1] or [{"part": part or ""}]
    routing = _rows(operations[operation_jobs(tables) == like])
    if part and "part" not in jobs:
        jobs = jobs.assign(part="").astype(str)
    if not (routing or part or like in routed_jobs(tables)):
        routing = [{"operation": "1"}]
    return tables | {
        "jobs": with_rows(jobs, [row | _NOT_BEGUN | {"job": name} for row in details]),
        "operations": with_rows(operations, [row | _NOT_BEGUN | {"job": name} for row in routing]),
    }


def remove_jobs(tables: Tables, names: Collection[str]) -> Tables:
    """Nothing waits for them any longer."""
    known = job_names(tables)
    tables = tables | {
        "operations": tables["operations"][~operation_jobs(tables).isin(names)].reset_index(drop=True)
    }
    tables |= {name: without(tables[name], "job", names) for name in _having(tables, "job")}
    if "precedence" in tables:
        tables["precedence"] = without(tables["precedence"], "after_job", names)
    return renamed(tables, "job", dict.fromkeys(names, ""), known)


def _having(tables: Tables, key: str) -> list[str]:
    return [name for name, table in tables.items() if key in TABLES[name].keys and key in table]


def operation_labels(tables: Tables, job: str) -> list[str]:
    if part := routed_jobs(tables).get(job):
        return names_in(tables["routings"][step_owners(tables, "routings") == part], "operation")
    return names_in(tables["operations"][operation_jobs(tables) == job], "operation")


def add_operation(tables: Tables, job: str, label: str, machines: Sequence[str], time: str) -> Tables:
    """With no label it gets the next number. Numbered operations run in the order of their numbers."""
    labels = operation_labels(tables, job)
    label = _new_name(label.strip() or _next_label(labels), labels, "operation of this job")
    if not machines or not time.strip():
        raise EditError("Choose at least one machine, and give the time.")
    tables = with_own_operations(tables, job)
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
    tables = with_own_operations(tables, job)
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
    if is_column(name) and any(is_wide(tables, table) for table in step_tables(tables)):
        raise EditError(f'"{name}" is the name of a column. Choose another, or show machines as rows.')
    machines = tables["machines"]
    twin = next(iter(_rows(machines[machines["machine"].str.strip() == like])), {})
    row = twin | {"machine": name, "rate": rate.strip() or twin.get("rate", "")}
    changed = {"machines": with_rows(machines, [row])}
    for table in step_tables(tables):
        steps = with_owners(tables, table)
        if is_wide(tables, table):
            changed[table] = steps.assign(**{name: steps.get(like, "")}).astype(str)
        else:
            changed[table] = _with_twin_rows(steps, like, name)
    changed |= {table: _with_twin_rows(tables[table], like, name) for table in ("shifts", "changeovers")}
    return tables | changed


def remove_machines(tables: Tables, names: Collection[str]) -> Tables:
    """An operation left with no machine keeps a row, so that it shows as a problem and is not lost."""
    changed = {name: without(tables[name], "machine", names) for name in _having(tables, "machine")}
    # Finished and running work is a record: dropping it would plan that work again.
    progress = tables["progress"]
    pinned_there = progress["machine"].str.strip().isin(names) & progress["status"].eq("pinned")
    changed["progress"] = progress[~pinned_there].reset_index(drop=True)
    changed |= {table: _without_machines(with_owners(tables, table), names) for table in step_tables(tables)}
    return tables | changed


def _without_machines(steps: pd.DataFrame, names: Collection[str]) -> pd.DataFrame:
    if "machine" not in steps:
        return steps.drop(
            columns=[name for name in names if name not in OPERATIONS.usual_keys], errors="ignore"
        )
    keys = ["job" if "job" in steps else "part", "operation"]
    gone = steps["machine"].str.strip().isin(names)
    stranded = gone.groupby([steps[key] for key in keys]).transform("all")
    kept = ~gone | (stranded & ~steps.duplicated(keys))
    steps.loc[gone, "machine"] = ""
    return steps[kept].reset_index(drop=True)


def _remove_resources(tables: Tables, names: Collection[str]) -> Tables:
    """Their hours go too. Work that needs them shows as a problem, since someone else must do it."""
    return tables | {name: without(tables[name], "machine", names) for name in ("shifts", "downtime")}


def with_grid_edit(tables: Tables, name: str, before: pd.DataFrame, after: pd.DataFrame) -> Tables:
    """Take in an edited grid. What is renamed or deleted in its own table is so everywhere."""
    earlier, tables = tables, tables | {name: after}
    for column, what in _OWN_NAMES.get(name, {}).items():
        gone = set(names_in(before, column)) - set(names_in(after, column))
        if gone and len(after) < len(before):
            tables = _REMOVALS[what](tables, gone) if what in _REMOVALS else tables
        elif gone:
            known, typed = _KNOWN[what](earlier), after[column].str.strip()
            # Several rows share a part or a group, so its new name is there before the old one has gone.
            taken = {"", *known, *typed[typed.duplicated()]} if column not in ("part", "group") else {""}
            taken |= set(OPERATIONS.accepted) if what == "machine" else set()
            pairs = zip(before[column].str.strip(), typed, strict=False)
            tables = renamed(
                tables, what, {old: new for old, new in pairs if old in gone and new not in taken}, known
            )
    return tables


_OWN_NAMES = {
    "jobs": {"job": "job"},
    "machines": {"machine": "machine"},
    "resources": {"resource": "resource", "group": "resource"},
    "routings": {"part": "part"},
}
_KNOWN = {"job": job_names, "machine": machine_names, "resource": resource_names, "part": part_names}
_REMOVALS = {"job": remove_jobs, "machine": remove_machines, "resource": _remove_resources}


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
