"""The shop's tables as text. They may have errors, so nothing here needs them to make a shop."""

from collections.abc import Collection, Iterable, Mapping

import pandas as pd

from solver.tables.reading import Tables
from solver.tables.schema.headings import is_known
from solver.tables.schema.shop_tables import OPERATIONS, SETTINGS, STEP_TABLES, TABLES, USUAL_TABLES
from solver.tables.values.names import loose

Row = Mapping[str, str]

FIRST_MACHINES = ("M1", "M2", "M3")
_BESIDE_MACHINES = [
    key for key in OPERATIONS.usual_keys if key not in ("job", "operation", "machine", "time")
]


class EditError(ValueError):
    """An edit cannot be made; the message says why."""


def text_table(rows: Iterable[Row], columns: Iterable[str]) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(columns), dtype=str).fillna("")


def blank_tables() -> Tables:
    """No jobs; a few machines and an empty row give the grid cells to type or paste in."""
    tables = {name: text_table([], table.usual_keys) for name, table in USUAL_TABLES.items()}
    tables["operations"] = text_table([{}], ("job", "operation", *FIRST_MACHINES, *_BESIDE_MACHINES))
    tables["machines"] = with_rows(tables["machines"], [{"machine": name} for name in FIRST_MACHINES])
    return with_settings(tables, time_unit="h")


def is_blank(tables: Tables) -> bool:
    return without_empty_rows(tables["operations"]).empty and not names_in(tables["jobs"], "job")


def table_of(tables: Tables, name: str) -> pd.DataFrame:
    """An empty one if the shop has no such table."""
    return tables[name] if name in tables else text_table([], TABLES[name].usual_keys)


def is_wide(tables: Tables, name: str = "operations") -> bool:
    """Whether the operations, or the routings, have a column for each machine."""
    return "machine" not in table_of(tables, name)


def step_tables(tables: Tables) -> list[str]:
    return [name for name in STEP_TABLES if name in tables]


def with_rows(table: pd.DataFrame, rows: Iterable[Row], at: int | None = None) -> pd.DataFrame:
    """Insert rows before position `at`, or at the end."""
    at = len(table) if at is None else at
    return pd.concat([table.iloc[:at], text_table(rows, table.columns), table.iloc[at:]], ignore_index=True)


def without(table: pd.DataFrame, column: str, names: Collection[str]) -> pd.DataFrame:
    return table[~table[column].str.strip().isin(names)].reset_index(drop=True)


def without_empty_rows(table: pd.DataFrame) -> pd.DataFrame:
    return table[table.ne("").any(axis="columns")].reset_index(drop=True)


def names_in(table: pd.DataFrame, column: str) -> list[str]:
    return [name for name in table[column].str.strip().unique() if name]


def job_names(tables: Tables) -> list[str]:
    return list(dict.fromkeys(names_in(tables["jobs"], "job") + names_in(tables["operations"], "job")))


def machine_names(tables: Tables) -> list[str]:
    names = names_in(tables["machines"], "machine")
    for name in step_tables(tables):
        if is_wide(tables, name):
            names += [header for header in tables[name].columns if header not in OPERATIONS.accepted]
        else:
            names += names_in(tables[name], "machine")
    return list(dict.fromkeys(names))


def part_names(tables: Tables) -> list[str]:
    """The parts that have a routing."""
    return names_in(table_of(tables, "routings"), "part")


def resource_names(tables: Tables) -> list[str]:
    """The listed resources and their groups."""
    resources = table_of(tables, "resources")
    return list(dict.fromkeys(names_in(resources, "resource") + names_in(resources, "group")))


def step_owners(tables: Tables, name: str) -> "pd.Series[str]":
    """The job of each row of operations, or the part of each row of routings. Blank means the one above."""
    owners = table_of(tables, name)[TABLES[name].keys[0]].str.strip()
    return owners.mask(owners == "").ffill().fillna("")


def operation_jobs(tables: Tables) -> "pd.Series[str]":
    return step_owners(tables, "operations")


def with_owners(tables: Tables, name: str) -> pd.DataFrame:
    """The steps with no job or part left blank, so that rows can be taken out."""
    return tables[name].assign(**{TABLES[name].keys[0]: step_owners(tables, name)})


def routed_jobs(tables: Tables) -> dict[str, str]:
    """The part of each job that takes its operations from a routing."""
    jobs = tables["jobs"]
    parts = {loose(part): part for part in part_names(tables)}
    own = set(operation_jobs(tables))
    pairs = zip(jobs["job"].str.strip(), map(loose, jobs["part"]), strict=True) if "part" in jobs else ()
    return {job: parts[part] for job, part in pairs if part in parts and job not in own}


def shown_table(tables: Tables, name: str) -> pd.DataFrame:
    """A table for its grid, with room for the jobs and machines that were typed in elsewhere."""
    table = table_of(tables, name)
    if name == "jobs":
        listed = set(names_in(table, "job"))
        return with_rows(table, [{"job": job} for job in job_names(tables) if job not in listed])
    if name in STEP_TABLES and is_wide(tables, name):
        machines = [
            machine for machine in machine_names(tables) if machine in table or not is_column(machine)
        ]
        has_names = "name" in table and table["name"].ne("").any()
        first = [TABLES[name].keys[0], "operation", *["name"] * bool(has_names)]
        columns = dict.fromkeys([*first, *machines, *_BESIDE_MACHINES, *table.columns])
        table = table.reindex(columns=list(columns), fill_value="").astype(str)
    return table if len(table) else with_rows(table, [{}])  # an empty grid has no cell to paste in


def is_column(machine: str) -> bool:
    """Whether a machine's name, as the header of its times, would be read as something else."""
    return is_known(machine) or machine in OPERATIONS.accepted


def settings_of(tables: Tables) -> dict[str, str]:
    return dict(zip(tables["settings"]["key"], tables["settings"]["value"], strict=True))


def with_settings(tables: Tables, **values: str) -> Tables:
    """A blank value removes its setting."""
    rows = [{"key": key, "value": value} for key, value in (settings_of(tables) | values).items() if value]
    return tables | {"settings": text_table(rows, SETTINGS.keys)}
