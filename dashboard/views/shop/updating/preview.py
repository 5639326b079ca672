"""The preview of an update, with the choices that it leaves to the planner."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from dashboard.scenario.clock import wall_time
from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import time_field
from dashboard.ui.widgets import go_to
from dashboard.views.shop.import_panel import import_panel, reading_notes, ways_out
from dashboard.views.shop.problems import problem_list
from dashboard.views.shop.sources import close_import
from dashboard.views.shop.updating.entry import begin_update
from dashboard.views.shop.updating.lists import change_lists
from dashboard.views.shop.updating.upload import ExportUpload
from dashboard.wording.text import count_of, plain
from dashboard.wording.updates import describe_value, update_summary
from solver.model.problems import ShopError
from solver.replanning.updating.merge import Cell, Edit
from solver.replanning.updating.update import Update, open_orders, removes_most
from solver.tables.reading import Reading

_MISSING = {False: "They are finished: remove them", True: "Keep them"}


def update_panel(scenario: OpenScenario, upload: ExportUpload) -> None:
    if upload.tables_key != scenario.tables_key:  # as after Undo: the preview would be of another shop
        begin_update(scenario, upload.files, upload.answers)
    import_panel(scenario, upload, partial(_preview, scenario, upload))


def _preview(scenario: OpenScenario, upload: ExportUpload, reading: Reading) -> None:
    usual, edits = upload.run()
    headline, bar, warnings = (
        st.container(),
        st.container(horizontal=True, vertical_alignment="bottom"),
        st.container(),
    )
    suggested = st.session_state.setdefault(f"{upload.key}_suggested", upload.suggested_now(wall_time()))
    with bar, st.container(width=220):
        now = time_field(
            "Now, the time of the export",
            replace(usual.shop, now=upload.shop.now),
            suggested,
            f"{upload.key}_now",
        )
    keep_missing = _ask_about_missing(upload, usual)
    keep = _ask_about_edits(upload, edits)
    try:
        # A now that is left as it was draws the warning that it is stale.
        done, _ = upload.run(None if now == usual.shop.now else now, bool(keep_missing), keep)
    except ShopError as error:
        with bar:
            ways_out(upload)
        problem_list(error.problems)
        return
    summary = update_summary(done) or "nothing has changed in the orders"
    headline.success(f"**Update from {plain(upload.name)}:** {summary}.", icon=":material/sync:")
    with bar:
        _buttons(scenario, upload, done, keep_missing)
    with warnings:
        problem_list([*done.warnings, *reading.warnings])
    change_lists(done, upload.shop)
    with st.expander("How it was read"):
        reading_notes(reading.notes)


def _buttons(scenario: OpenScenario, upload: ExportUpload, done: Update, keep_missing: bool | None) -> None:
    is_open = keep_missing is None
    why = "Say first what has become of the missing orders." if is_open else "One Undo takes the update back."
    replan = st.button("Apply and replan", type="primary", disabled=is_open, help=why)
    if st.button("Apply only", disabled=is_open) or replan:
        upload.apply(scenario, done, bool(keep_missing))
        close_import()
        if replan:
            scenario.start_solve(stay_close=True)
            go_to("schedule")
        st.rerun()
    ways_out(upload)


def _ask_about_missing(upload: ExportUpload, usual: Update) -> bool | None:
    """Whether to keep them; None while that must be asked."""
    if not usual.missing:
        return False
    key = f"{upload.key}_missing"
    if not removes_most(upload.shop, usual):
        orders = count_of(len(usual.missing), "open order")
        return st.checkbox(
            f"Keep the {orders} that the export lacks, rather than remove as finished", key=key
        )
    wording = (
        f":orange[:material/warning:] **The export lacks {len(usual.missing):,} of the "
        f"{open_orders(upload.shop):,} open orders.** It may be filtered, or another shop's."
    )
    with st.container(border=True):
        return st.radio(wording, list(_MISSING), None, _MISSING.__getitem__, key=key, horizontal=True)


def _ask_about_edits(upload: ExportUpload, edits: list[Edit]) -> dict[Cell, bool]:
    """The cells on which the planner decides otherwise than usual."""
    keep: dict[Cell, bool] = {}
    if conflicts := [edit for edit in edits if edit.is_conflict]:
        with st.container(border=True):
            st.markdown(
                f"**The export has changed {count_of(len(conflicts), 'cell')} that you had changed too.** "
                "Its value is taken unless you tick Keep mine."
            )
            keep |= _edit_grid(upload, conflicts, "conflicts")
    if others := [edit for edit in edits if not edit.is_conflict]:
        with st.expander(f"Your edits that stay ({len(others):,})"):
            keep |= _edit_grid(upload, others, "edits")
    return keep


def _edit_grid(upload: ExportUpload, edits: list[Edit], name: str) -> dict[Cell, bool]:
    rows = [
        {
            "Keep mine": edit.is_kept,
            "Row": edit.cell.item,
            "Column": edit.cell.column.replace("_", " "),
            "Mine": describe_value(edit.cell.column, edit.planner, upload.shop),
            "The export's": describe_value(edit.cell.column, edit.export, upload.shop),
        }
        for edit in edits
    ]
    key = f"{upload.key}_{name}_{hash(tuple(edit.cell for edit in edits))}"
    ticked = st.data_editor(pd.DataFrame(rows), hide_index=True, disabled=list(rows[0])[1:], key=key)[
        "Keep mine"
    ]
    return {edit.cell: bool(tick) for edit, tick in zip(edits, ticked, strict=True) if tick != edit.is_kept}
