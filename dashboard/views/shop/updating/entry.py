"""The ways into an update: its own button, and an ordinary upload that looks like this shop's export."""

from collections.abc import Mapping, Sequence

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.importing import Import
from dashboard.views.shop.sources import close_import
from dashboard.views.shop.updating.upload import ExportUpload
from solver.tables.files.sources import Upload
from solver.tables.limits import MAX_FILE_BYTES, MEGABYTE


def update_button(scenario: OpenScenario) -> None:
    turn = st.session_state["shop_source_turn"]
    label, why_not = "Update from an export", None if scenario.shop else "Mend the shop's problems first."
    popover = st.popover(
        label,
        icon=":material/sync:",
        key=f"shop_update_{turn}",
        disabled=bool(why_not),
        help=why_not,
        on_change="rerun",
    )
    if not popover.open:
        return
    with popover, st.container(width=440):
        uploads = st.file_uploader(
            "Today's export of the open orders",
            accept_multiple_files=True,
            max_upload_size=MAX_FILE_BYTES // MEGABYTE,
            key=f"shop_update_upload_{turn}",
        )
        st.caption("Your shifts, rates, pins and edits stay. You see what would change before it is applied.")
    if uploads:
        begin_update(scenario, [Upload(upload.name, upload.getvalue()) for upload in uploads], {})


def offer_update(scenario: OpenScenario, pending: Import) -> None:
    """Loading an export as a new shop would lose the planner's setup."""
    if scenario.shop is None or scenario.state.last_export is None:
        return
    if pending.reading and not pending.reading.shop.job_index.keys() & scenario.shop.job_index.keys():
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            "**Is this a fresh export of the open shop?** An update keeps your setup and your edits.",
            width="stretch",
        )
        if st.button("Update the shop from it", icon=":material/sync:"):
            begin_update(scenario, pending.files, pending.answers)


def begin_update(scenario: OpenScenario, files: Sequence[Upload], answers: Mapping[str, str]) -> None:
    close_import()
    if scenario.shop:
        with st.spinner("Reading"):
            st.session_state["shop_import"] = ExportUpload.begin(scenario, scenario.shop, files, answers)
    st.rerun()
