"""A date picker for the grids, and the question about a date that was typed without its year."""

from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.draft import settings_of, shown_table, table_of
from dashboard.views.shop.typed_dates import (
    AS_TIME,
    Doubt,
    Place,
    date_columns,
    doubts_in,
    today_in,
    with_cells,
)
from dashboard.wording.shop_summary import UNIT_NAMES
from dashboard.wording.text import plain
from solver.tables.reading import Tables
from solver.tables.schema.shop_tables import TABLES

_CALENDAR: dict[str, Any] = {
    "min_value": date(1900, 1, 1),
    "max_value": date(2200, 1, 1),
    "format": "YYYY-MM-DD",
}


def date_picker(scenario: OpenScenario, tables: Tables, name: str) -> None:
    """Only for a dated shop, on a table that has dates."""
    today = today_in(tables)
    if today is None or not date_columns(name, table_of(tables, name)):
        return
    table = shown_table(tables, name)
    columns, rows = date_columns(name, table), _row_labels(name, table)
    key = f"pick_date_{name}_{scenario.tables_key}"
    with st.popover("Pick a date", icon=":material/calendar_month:", key=key), st.container(width=340):
        form = st.form(f"{key}_form", border=False)
        chosen = form.multiselect("For", rows, [0] * (len(rows) == 1), rows.__getitem__, key=f"{key}_rows")
        usual = columns.index("due") if "due" in columns else 0
        column = form.radio("Column", columns, usual, horizontal=True, key=f"{key}_column")
        left, right = form.columns(2)
        day = left.date_input("Date", today, key=f"{key}_day", **_CALENDAR)
        clock = right.time_input("Time, if it matters", None, key=f"{key}_time")
        if not form.form_submit_button("Set the date", type="primary"):
            return
        if not chosen or not day:
            st.error("Choose at least one row, and a date.")
            return
        text = f"{day} {clock:%H:%M}" if clock else str(day)
        _write(scenario, name, {(row, column): text for row in chosen})
        st.rerun()


def _row_labels(name: str, table: pd.DataFrame) -> dict[int, str]:
    names = [
        column
        for column in ("job", "part", "operation", "machine")
        if column in table and column in TABLES[name].keys
    ][:2]
    rows = table[names].to_numpy().tolist()
    return {row: f"{row + 1}: {' '.join(cells).strip() or 'this row'}" for row, cells in enumerate(rows)}


def date_question(scenario: OpenScenario, tables: Tables, name: str) -> None:
    """One answer serves every cell that it fits, so that a pasted column is asked about once."""
    if not (doubts := doubts_in(tables, name)):
        return
    (row, column), doubt = next(iter(doubts.items()))
    others = f" The answer also serves the {len(doubts) - 1} more like it." if len(doubts) > 1 else ""
    with st.container(border=True):
        st.markdown(f"**What does {plain(doubt.text)} mean, in row {row + 1}, column {column}?**{others}")
        with st.container(horizontal=True, vertical_alignment="center"):
            for number, (reading, label) in enumerate(_choices(doubt, tables).items()):
                texts = {
                    at: each.readings[reading] for at, each in doubts.items() if reading in each.readings
                }
                st.button(
                    label,
                    type="secondary" if number else "primary",
                    on_click=_write,
                    args=(scenario, name, texts),
                )
            _other_date(scenario, name, (row, column))


def _choices(doubt: Doubt, tables: Tables) -> dict[str, str]:
    settings = settings_of(tables)
    labels: dict[str, str] = {}
    for reading in sorted(doubt.readings, key=lambda each: each != settings.get("date_order")):
        if reading == AS_TIME:
            label = (
                f"{doubt.text} {UNIT_NAMES.get(settings.get('time_unit', 'h'), 'time units')} after the start"
            )
        else:
            day = date.fromisoformat(doubt.readings[reading])
            label = f"{day:%a} {day.day} {day:%B %Y}"
        if label not in labels.values():
            labels[reading] = label
    return labels


def _other_date(scenario: OpenScenario, name: str, place: Place) -> None:
    key = f"other_date_{name}_{scenario.tables_key}"

    def save() -> None:
        if day := st.session_state[key]:
            _write(scenario, name, {place: str(day)})

    st.caption("or pick a day:", width="content")
    st.date_input(
        "Another day", None, key=key, on_change=save, label_visibility="collapsed", width=160, **_CALENDAR
    )


def _write(scenario: OpenScenario, name: str, texts: dict[Place, str]) -> None:
    table = with_cells(shown_table(scenario.tables, name), texts)
    scenario.save_tables(scenario.tables | {name: table}, f"Set a date in the {name}")
