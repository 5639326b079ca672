"""Telling the reader which of an ERP export's columns is which."""

from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.importing import Import
from dashboard.views.shop.sources import close_import
from dashboard.wording.shop_summary import UNIT_NAMES
from dashboard.wording.text import plain
from solver.tables.headers.mapping import FIELDS, ColumnMapping, NeedsMapping

_PER = {"piece": "One piece", "lot": "The whole lot"}
_MAIN_FIELDS = ["job", "operation", "machine", "time", "quantity", "due"]
_ACROSS = len(_MAIN_FIELDS)


def mapping_form(scenario: OpenScenario, pending: Import, needs: NeedsMapping) -> None:
    first = st.session_state.get(f"{pending.key}_mapping", needs.suggestion)
    st.markdown(f"**Which column of {plain(needs.source)} is which?** Check the suggestions, then confirm.")
    st.dataframe(needs.preview.head(20), hide_index=True, height=136)
    with st.form(f"{pending.key}_form", border=False):
        headers = list(needs.preview.columns)
        columns = _column_fields(_MAIN_FIELDS, first, headers)
        unit, setup_unit, per, name = st.columns([1, 1, 1, 2])
        units = list(UNIT_NAMES)
        choices: dict[str, Any] = {
            "time_unit": unit.selectbox(
                "Times are in", units, units.index(first.time_unit), UNIT_NAMES.__getitem__
            ),
            "setup_unit": setup_unit.selectbox(
                "Setups are in",
                [None, *units],
                [None, *units].index(first.setup_unit),
                lambda choice: UNIT_NAMES.get(choice, "the same unit"),
            ),
            "per": per.selectbox("A time is for", list(_PER), list(_PER).index(first.per), _PER.__getitem__),
            "name": name.text_input(
                "Remember this mapping as", first.name or _unused_name(scenario, needs.source), max_chars=80
            ).strip()
            or _unused_name(scenario, needs.source),
        }
        others = [name for name in FIELDS if name not in _MAIN_FIELDS]
        with st.expander("More columns", expanded=any(first.columns.get(name) for name in others)):
            columns |= _column_fields(others, first, headers)
        with st.container(horizontal=True):
            confirmed = st.form_submit_button("Confirm the mapping", type="primary")
            st.form_submit_button("Cancel", on_click=close_import)
    if confirmed:
        _confirm(pending, first, columns, choices)


def _confirm(pending: Import, first: ColumnMapping, columns: dict[str, str], choices: dict[str, Any]) -> None:
    mapping = replace(first, columns=columns, **choices)
    if problems := mapping.problems():
        st.error(plain(" ".join(problem.message for problem in problems)))
        return
    st.session_state[f"{pending.key}_mapping"] = mapping
    pending.use_mapping(mapping)
    st.rerun()


def _column_fields(names: list[str], first: ColumnMapping, headers: list[str]) -> dict[str, str]:
    chosen = {}
    for position, name in enumerate(names):
        if position % _ACROSS == 0:
            row = st.columns(_ACROSS, vertical_alignment="bottom")
        options = [None, *headers]
        suggested = first.columns.get(name)
        header = row[position % _ACROSS].selectbox(
            FIELDS[name],
            options,
            options.index(suggested) if suggested in options else 0,
            lambda header: "—" if header is None else header,
        )
        if header is not None:
            chosen[name] = header
    return chosen


def _unused_name(scenario: OpenScenario, source: str) -> str:
    """Two different exports are often both called export.csv."""
    stem, taken = PurePosixPath(source).stem[:70], scenario.mappings()
    return next(
        name for name in (stem, *(f"{stem} {n}" for n in range(2, len(taken) + 3))) if name not in taken
    )
