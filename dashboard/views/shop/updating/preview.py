"""The preview of an update, with its questions and the buttons that apply it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.scenario.clock import wall_time
from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import time_field
from dashboard.ui.widgets import go_to
from dashboard.views.shop.import_panel import import_panel, reading_notes, ways_out
from dashboard.views.shop.problems import problem_list
from dashboard.views.shop.sources import close_import
from dashboard.views.shop.updating import questions
from dashboard.views.shop.updating.entry import begin_update
from dashboard.views.shop.updating.lists import change_lists
from dashboard.views.shop.updating.upload import ExportUpload
from dashboard.wording.text import plain
from dashboard.wording.updates import update_summary
from solver.model.problems import ShopError
from solver.replanning.updating.older_export import OLDER
from solver.tables.reading import Reading


def update_panel(scenario: OpenScenario, upload: ExportUpload) -> None:
    if upload.tables_key != scenario.tables_key:  # as after Undo: the preview would be of another shop
        begin_update(scenario, upload.files, upload.answers)
    import_panel(scenario, upload, partial(_preview, scenario, upload))


def _preview(scenario: OpenScenario, upload: ExportUpload, reading: Reading) -> None:
    headline, bar = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    replies = questions.ask_about_age(upload) | questions.ask_about_same_orders(upload)
    usual, _ = upload.run()
    suggested = st.session_state.setdefault(f"{upload.key}_suggested", upload.suggested_now(wall_time()))
    with bar, st.container(width=220):
        now = time_field(
            "Now, the time of the export",
            replace(usual.shop, now=upload.shop.now),
            suggested,
            f"{upload.key}_now",
        )
    try:
        matched, edits = upload.run(replies={key: reply for key, reply in replies.items() if key != OLDER})
        open_work = questions.ask_about_open_work(upload, edits)
        replies |= questions.ask_about_machines(upload, usual)
        keep_missing = questions.ask_about_missing(upload, matched)
        warnings = st.container()
        keep = (open_work or {}) | questions.ask_about_edits(upload, edits)
        # A now that is left as it was draws the warning that it is stale.
        done, edits = upload.run(None if now == usual.shop.now else now, bool(keep_missing), keep, replies)
    except ShopError as error:
        with bar:
            ways_out(upload)
        problem_list(error.problems)
        return
    is_open = bool(done.questions) or open_work is None or keep_missing is None
    counts = update_summary(done) or "nothing has changed in the orders"
    summary = f"**Update from {plain(upload.name)}:** {counts}."
    if is_open:
        headline.warning(f"{summary} **Answer below before you apply it.**", icon=":material/help:")
    else:
        headline.success(summary, icon=":material/sync:")
    with bar:
        _buttons(scenario, partial(upload.apply, scenario, done, edits, bool(keep_missing)), is_open=is_open)
        ways_out(upload)
    with warnings:
        problem_list([*done.warnings, *reading.warnings])
    change_lists(done, upload.shop)
    with st.expander("How it was read"):
        reading_notes(reading.notes)


def _buttons(scenario: OpenScenario, apply: Callable[[], None], *, is_open: bool) -> None:
    why = "Answer the questions below first." if is_open else "One Undo takes the update back."
    replan = st.button("Apply and replan", type="primary", disabled=is_open, help=why)
    if st.button("Apply only", disabled=is_open) or replan:
        apply()
        close_import()
        if replan:
            scenario.start_solve(stay_close=True)
            go_to("schedule")
        st.rerun()
