"""The shop's tables as text. They may have errors, so nothing here needs them to make a shop."""

from collections.abc import Collection, Iterable, Mapping

import pandas as pd

from solver.tables.reading import Tables
from solver.tables.schema.headings import is_known
from solver.tables.schema.shop_tables import OPERATIONS, SETTINGS, USUAL_TABLES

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


def is_wide(tables: Tables) -> bool:
    """Whether the operations table has a column for each machine."""
    return "machine" not in tables["operations"]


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
    operations = tables["operations"]
    if is_wide(tables):
        used = [name for name in operations.columns if name not in OPERATIONS.keys]
    else:
        used = names_in(operations, "machine")
    return list(dict.fromkeys(names_in(tables["machines"], "machine") + used))


def operation_jobs(tables: Tables) -> "pd.Series[str]":
    """The job of each row of operations: a blank cell means the one above."""
    jobs = tables["operations"]["job"].str.strip()
    return jobs.mask(jobs == "").ffill().fillna("")


def shown_table(tables: Tables, name: str) -> pd.DataFrame:
    """A table for its grid, with room for the jobs and machines that were typed in elsewhere."""
    table = tables[name]
    if name == "jobs":
        listed = set(names_in(table, "job"))
        return with_rows(table, [{"job": job} for job in job_names(tables) if job not in listed])
    if name == "operations" and is_wide(tables):
        machines = [machine for machine in machine_names(tables) if machine in table or not is_known(machine)]
        first = ["job", "operation", *(["name"] if "name" in table and table["name"].ne("").any() else [])]
        columns = dict.fromkeys(
            [*first, *machines, *_BESIDE_MACHINES, *(key for key in OPERATIONS.keys if key in table)]
        )
        return table.reindex(columns=list(columns), fill_value="").astype(str)
    return table if len(table) else with_rows(table, [{}])  # an empty grid has no cell to paste in


def settings_of(tables: Tables) -> dict[str, str]:
    return dict(zip(tables["settings"]["key"], tables["settings"]["value"], strict=True))


def with_settings(tables: Tables, **values: str) -> Tables:
    """A blank value removes its setting."""
    rows = [{"key": key, "value": value} for key, value in (settings_of(tables) | values).items() if value]
    return tables | {"settings": text_table(rows, SETTINGS.keys)}
