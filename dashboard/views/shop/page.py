"""Shop: load the jobs and machines, and edit them."""

import streamlit as st

from dashboard.ui.session import current
from dashboard.ui.widgets import next_step
from dashboard.views.shop.editor import shop_editor
from dashboard.views.shop.import_panel import import_panel
from dashboard.views.shop.sources import source_bar


def render() -> None:
    scenario = current()
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.title("Shop", anchor=False, width="content")
    heading.caption("Upload an Excel workbook, CSV files or an ERP export, or edit the tables below.")
    if pending := source_bar(scenario):
        import_panel(scenario, pending)
        return
    with heading:
        if scenario.shop:
            next_step("solve", "Next: solve")
        else:
            st.button("Next: solve", disabled=True, help="The shop needs a job, and no problems.")
    shop_editor(scenario)
