"""Shop: load the jobs and machines, and edit them."""

import streamlit as st

from dashboard.ui.session import current
from dashboard.ui.widgets import next_step
from dashboard.views.shop.editor import shop_editor
from dashboard.views.shop.import_panel import import_panel
from dashboard.views.shop.sources import source_bar
from dashboard.views.shop.updating.entry import offer_update, update_button
from dashboard.views.shop.updating.preview import update_panel
from dashboard.views.shop.updating.upload import ExportUpload


def render() -> None:
    scenario = current()
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.title("Shop", anchor=False, width="content")
    heading.caption("Upload an Excel workbook, CSV files or an ERP export, or edit the tables below.")
    if isinstance(export := st.session_state.get("shop_import"), ExportUpload):
        update_panel(scenario, export)
        return
    if pending := source_bar(scenario):
        offer_update(scenario, pending)
        import_panel(scenario, pending)
        return
    with heading:
        update_button(scenario)
        if scenario.shop:
            next_step("solve", "Next: solve")
        else:
            st.button("Next: solve", disabled=True, help="The shop needs a job, and no problems.")
    shop_editor(scenario)
