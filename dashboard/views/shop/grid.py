"""An editable grid whose every edit is saved at once.

Streamlit reports a grid's edits against the frame that it was first given, and forgets them if that
frame changes. So the first frame is kept until the table changes by some other way.
"""

import csv
import io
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
from dashboard.wording.text import count_of
from solver.tables.reading import Tables

_ROW_HEIGHT = 33
_RESERVED = {"_index": "_index "}  # Streamlit refuses a column of this name
_LEFT_OVER = "grid_cells_left_over"
# A click on the empty last row opens the cell for typing, and a paste would wait there for Enter.
_ENTER_AFTER_PASTE = """<script>
window.entersAfterPaste ??= addEventListener("paste", ({ target, clipboardData }) => {
  const isOurs = target.matches?.(".gdg-input") && document.querySelector("[class*=st-key-table_]");
  if (isOurs && /[\\t\\n]/.test(clipboardData.getData("text")))
    setTimeout(() => target.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true })), 50);
}, true) ?? true;
</script>"""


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
    st.html(_ENTER_AFTER_PASTE, unsafe_allow_javascript=True)
    if count := st.session_state.pop(_LEFT_OVER, 0):
        st.warning(
            f"The paste was wider than the table, so {count_of(count, 'cell')} did not fit. "
            "Press Undo and paste further left, or add the columns first."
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
    entered = apply_edits(grid.base, st.session_state[grid.key])
    edited, st.session_state[_LEFT_OVER] = spread_pastes(entered, grid.typed)
    if not edited.equals(entered):  # the browser still has it all in one cell
        st.session_state.pop(f"grid_{name}", None)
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


def spread_pastes(table: pd.DataFrame, before: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """Cells from a spreadsheet that were pasted into one open cell go right and down from it.

    Also counts those that fall beyond the last column.
    """
    old, left_over = set(before.to_numpy().ravel()), 0
    for row, cells in enumerate(table.to_numpy().tolist()):
        for column, text in enumerate(cells):
            # A note may have several lines. Excel ends a copied column with a line break.
            is_alone = text == "".join(cells)
            if text in old or not ("\t" in text or text.endswith("\n") or ("\n" in text and is_alone)):
                continue
            lines, room = _clipboard_rows(text), len(cells) - column
            table = with_rows(table, [{}] * (row + len(lines) - len(table)))
            for place, line in enumerate(lines, row):
                table.iloc[place, column : column + len(line)] = line[:room]
                left_over += sum(map(bool, line[room:]))
    return table, left_over


def _clipboard_rows(text: str) -> list[list[str]]:
    """Excel quotes a cell that has a line break. Any other quote, as in 2" pipe, is part of the text."""
    try:
        return [line or [""] for line in csv.reader(io.StringIO(text), csv.excel_tab, strict=True)]
    except csv.Error:
        return [line.split("\t") for line in text.splitlines()]


def _as_text(cells: Mapping[str, object]) -> dict[str, str]:
    return {column: "" if value is None else str(value) for column, value in cells.items()}
