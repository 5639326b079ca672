"""Telling the reader which of an ERP export's columns is which."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.importing import Import
from dashboard.views.shop.sources import close_import
from dashboard.wording.shop_summary import UNIT_NAMES
from dashboard.wording.text import plain
from solver.tables.headers.mapping import FIELDS, TABLE_FIELDS, ColumnMapping, NeedsMapping
from solver.tables.schema.shop_tables import is_rare

_PER = {"piece": "One piece", "lot": "The whole lot"}
_MAIN_FIELDS = ["job", "operation", "machine", "time", "quantity", "due"]
_OTHER_TABLES = {"jobs": "The orders", "machines": "The machines"}
_ACROSS = len(_MAIN_FIELDS)


def mapping_form(scenario: OpenScenario, pending: Import, needs: NeedsMapping) -> None:
    first = st.session_state.get(f"{pending.key}_mapping", needs.suggestion)
    st.markdown(f"**Which column of {plain(needs.source)} is which?** Check the suggestions, then confirm.")
    st.dataframe(needs.preview.head(20), hide_index=True, height=136)
    sheets = _other_sheets(pending, needs, first)
    main = ["job", "part", *_MAIN_FIELDS[1:-1]] if "jobs" in sheets else _MAIN_FIELDS
    with st.form(f"{pending.key}_form", border=False):
        headers = list(needs.preview.columns)
        columns = _column_fields({name: FIELDS[name] for name in main}, first.columns, headers)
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
        others = {name: label for name, label in FIELDS.items() if name not in main}
        with st.expander("More columns", expanded=any(first.columns.get(name) for name in others)):
            columns |= _column_fields(others, first.columns, headers)
        choices["tables"] = {
            kind: _table_fields(kind, source, needs, first) for kind, source in sheets.items()
        }
        with st.container(horizontal=True):
            confirmed = st.form_submit_button("Confirm the mapping", type="primary")
            st.form_submit_button("Cancel", on_click=close_import)
    if confirmed:
        _confirm(pending, first, columns, choices)


def _confirm(pending: Import, first: ColumnMapping, columns: dict[str, str], choices: dict[str, Any]) -> None:
    # A rare column is found by its header, unless the mapping says that there is none.
    declined = {name: "" for name in first.columns if is_rare("operations", name)}
    mapping = replace(first, columns=declined | columns, **choices)
    if problems := mapping.problems():
        st.error(plain(" ".join(problem.message for problem in problems)))
        return
    st.session_state[f"{pending.key}_mapping"] = mapping
    pending.use_mapping(mapping)
    st.rerun()


def _other_sheets(pending: Import, needs: NeedsMapping, first: ColumnMapping) -> dict[str, str]:
    """The file or sheet of each other table that is to be mapped. Outside the form, whose fields follow."""
    if not needs.others:
        return {}
    sources, chosen = [None, *needs.others], {}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for kind, title in _OTHER_TABLES.items():
            wanted = set(filter(None, first.tables.get(kind, {}).values()))
            fitting = (
                source for source, preview in needs.others.items() if wanted and wanted <= set(preview)
            )
            chosen[kind] = st.selectbox(
                f"{title} are in",
                sources,
                sources.index(next(fitting, None)),
                lambda source: source or "No other table to map",
                key=f"{pending.key}_sheet_{kind}",
                width=280,
            )
        if chosen["jobs"]:
            st.caption("If the rows above are routings, choose their **Part** and no job.", width="stretch")
    return {kind: source for kind, source in chosen.items() if source}


def _table_fields(kind: str, source: str, needs: NeedsMapping, first: ColumnMapping) -> dict[str, str]:
    preview = needs.others[source]
    with st.expander(f"{_OTHER_TABLES[kind]}: {plain(source)}", expanded=True):
        st.dataframe(preview, hide_index=True, height=136)
        return _column_fields(
            TABLE_FIELDS[kind], first.tables.get(kind, {}), list(preview.columns), f"{kind}_{source}"
        )


def _column_fields(
    labels: Mapping[str, str], first: Mapping[str, str], headers: list[str], key: str = ""
) -> dict[str, str]:
    chosen = {}
    for position, name in enumerate(labels):
        if position % _ACROSS == 0:
            row = st.columns(_ACROSS, vertical_alignment="bottom")
        options = [None, *headers]
        suggested = first.get(name)
        header = row[position % _ACROSS].selectbox(
            labels[name],
            options,
            options.index(suggested) if suggested in options else 0,
            lambda header: "—" if header is None else header,
            key=f"mapping_{key}_{name}_{suggested}" if key else None,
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
