"""Where a shop comes from: an upload, a paste, a sample or a blank one."""

import uuid
from collections.abc import Mapping, Sequence

import streamlit as st

from dashboard.samples import SAMPLES, load_sample
from dashboard.ui.session import OpenScenario
from dashboard.views.shop.downloads import download_menu
from dashboard.views.shop.draft import blank_tables
from dashboard.views.shop.importing import Import, parse_mappings
from dashboard.views.shop.updating.answers import with_answers
from solver.tables.files.sources import Upload
from solver.tables.limits import MAX_FILE_BYTES, MEGABYTE
from solver.tables.reading import Tables
from solver.tables.writing.shop_tables import shop_to_tables

_PASTED = "Pasted table"


def source_bar(scenario: OpenScenario) -> Import | None:
    """Returns the upload that is waiting to be looked at, if there is one."""
    turn = st.session_state.setdefault("shop_source_turn", 0)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        uploads = st.file_uploader(
            "Upload a workbook (.xlsx, .xls, .xlsb or .ods), CSV files, a zip or a benchmark file",
            accept_multiple_files=True,
            max_upload_size=MAX_FILE_BYTES // MEGABYTE,
            key=f"shop_upload_{turn}",
            label_visibility="collapsed",
        )
        _paste(scenario, turn)
        _samples(scenario, turn)
        download_menu(scenario)
    ids = [upload.file_id for upload in uploads]
    if ids != st.session_state.get("shop_upload_ids", []):
        st.session_state["shop_upload_ids"] = ids
        st.session_state["shop_import"] = _begin(scenario, [Upload(u.name, u.getvalue()) for u in uploads])
    pending: Import | None = st.session_state.get("shop_import")
    return pending


def close_import() -> None:
    """New keys empty the uploader and close the popovers."""
    st.session_state["shop_source_turn"] += 1
    st.session_state.update(shop_import=None, shop_upload_ids=[])


def replace_shop(
    scenario: OpenScenario,
    tables: Tables,
    description: str,
    notes: Sequence[str] = (),
    answers: Mapping[str, str] | None = None,
) -> None:
    scenario.save_tables(tables, description, fresh=True, export=with_answers(tables, answers or {}))
    st.session_state["shop_notes"] = {scenario.tables_key: notes}
    if "routings" in tables and tables["operations"].empty:
        st.session_state["shop_open_table"] = "routings"
    close_import()
    st.rerun()


def _begin(scenario: OpenScenario, files: list[Upload]) -> Import | None:
    if not files:
        return None
    pending = Import(f"import_{uuid.uuid4().hex}", files, parse_mappings(list(scenario.mappings().values())))
    with st.spinner("Reading"):
        pending.attempt()
    return pending


def _paste(scenario: OpenScenario, turn: int) -> None:
    popover = st.popover("Paste", icon=":material/content_paste:", key=f"shop_paste_{turn}")
    with popover, st.form(f"shop_paste_form_{turn}", border=False, width=480):
        text = st.text_area(
            "Copy your operations table in Excel, with its header row, and paste it here",
            placeholder="job\toperation\tSaw\tLathe\nA100\t1\t2\nA100\t2\t\t3.5",
            height=180,
        )
        st.caption("To change only some cells, click the first one in a grid and press Ctrl+V.")
        if st.form_submit_button("Read it", type="primary"):
            close_import()
            st.session_state["shop_import"] = _begin(scenario, [Upload(_PASTED, text.encode("utf-8-sig"))])
            st.rerun()


def _samples(scenario: OpenScenario, turn: int) -> None:
    with st.popover("Sample or blank", icon=":material/note_add:", key=f"shop_samples_{turn}"):
        for key, sample in SAMPLES.items():
            if _choice(sample.title, sample.description):
                replace_shop(scenario, shop_to_tables(load_sample(key)), f"Load the {sample.title.lower()}")
        if _choice("Blank shop", "Type or paste your own jobs and machines."):
            replace_shop(scenario, blank_tables(), "Start a blank shop")
        st.caption("Each replaces this scenario's shop and plans. Undo brings them back.", width=440)


def _choice(title: str, description: str) -> bool:
    button, words = st.columns([1, 2], vertical_alignment="center", width=440)
    words.caption(description)
    return button.button(title, width="stretch")
