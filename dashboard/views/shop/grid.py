"""An editable grid whose every edit is saved at once.

Streamlit reports a grid's edits against the frame that it was first given, and forgets them if that
frame changes. So the first frame is kept until the table changes by some other way.
"""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.draft import shown_table, with_rows
from dashboard.views.shop.edits import with_grid_edit
from dashboard.views.shop.typed_dates import with_doubts_marked
from dashboard.views.shop.wording import column_help
from solver.tables.reading import Tables

_ROW_HEIGHT = 33
_RESERVED = {"_index": "_index "}  # Streamlit refuses a column of this name


@dataclass
class Grid:
    """The state of one table's grid.

    `typed` is `base` with the edits so far. `latest` is what a new grid would start from.
    """

    key: str
    scenario: int
    base: pd.DataFrame
    typed: pd.DataFrame
    latest: pd.DataFrame


def table_grid(scenario: OpenScenario, tables: Tables, name: str) -> None:
    """Every column is text: a number column would silently turn a pasted 1,5 into 15."""
    grid = _grid_for(scenario, name, shown_table(tables, name))
    rows = grid.base.rename(columns=_RESERVED).set_axis(pd.RangeIndex(1, len(grid.base) + 1))
    config: dict[str, Any] = {
        column: st.column_config.TextColumn(help=column_help(name, column), default="")
        for column in rows.columns
    }
    with st.container(key=f"table_{name}"):
        st.data_editor(
            rows,
            key=grid.key,
            num_rows="dynamic",
            hide_index=False,
            height=_ROW_HEIGHT * min(len(rows) + 5, 12) + 3,
            column_config=config | {"_index": st.column_config.Column("row", width=50, disabled=True)},
            row_height=_ROW_HEIGHT,
            placeholder="",
            on_change=_save,
            args=(scenario, name, grid),
        )


def _grid_for(scenario: OpenScenario, name: str, table: pd.DataFrame) -> Grid:
    grid: Grid | None = st.session_state.get(f"grid_{name}")
    if (
        grid is None
        or grid.key not in st.session_state
        or grid.scenario != scenario.id
        or not _same_cells(grid.latest, table)
        # Start again after a deletion, so that row numbers agree with the list of problems.
        or st.session_state[grid.key]["deleted_rows"]
    ):
        grid = Grid(f"grid_{name}_{uuid.uuid4().hex}", scenario.id, table, table, table)
        st.session_state[f"grid_{name}"] = grid
    return grid


def _same_cells(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    return set(one.columns) == set(other.columns) and one.equals(other[list(one.columns)])


def _save(scenario: OpenScenario, name: str, grid: Grid) -> None:
    edited = apply_edits(grid.base, st.session_state[grid.key])
    marked = with_doubts_marked(scenario.tables, name, grid.typed, edited)
    tables = with_grid_edit(scenario.tables, name, grid.typed, marked)
    scenario.save_tables(tables, f"Edit the {name}")
    # A grid that lacks the marks, or the new name in its other cells, must start again,
    # or its next edit would drop them.
    latest = shown_table(tables, name) if tables[name].equals(edited) else edited
    grid.typed, grid.latest, grid.scenario = edited, latest, scenario.id


def apply_edits(base: pd.DataFrame, edits: Mapping[str, Any]) -> pd.DataFrame:
    """`edits` is a data editor's state. Its row numbers are positions in `base`."""
    table = base.rename(columns=_RESERVED).reset_index(drop=True)
    changes = {int(row): _as_text(cells) for row, cells in edits["edited_rows"].items()}
    for column in table.columns:
        if typed := {row: cells[column] for row, cells in changes.items() if column in cells}:
            table.loc[list(typed), column] = list(typed.values())
    table = with_rows(table.drop(index=edits["deleted_rows"]), map(_as_text, edits["added_rows"]))
    return table.set_axis(base.columns, axis="columns")


def _as_text(cells: Mapping[str, object]) -> dict[str, str]:
    return {column: "" if value is None else str(value) for column, value in cells.items()}
