"""Shop: load the jobs and machines, and edit them."""

import streamlit as st

from dashboard.session import current
from dashboard.shop_editor.editor import shop_editor
from dashboard.shop_editor.import_panel import import_panel
from dashboard.shop_editor.sources import source_bar
from dashboard.widgets import next_step


def render() -> None:
    desk = current()
    heading = st.container(horizontal=True, vertical_alignment="center")
    heading.title("Shop", anchor=False, width="content")
    heading.caption("Upload an Excel workbook, CSV files or an ERP export, or edit the tables below.")
    if pending := source_bar(desk):
        import_panel(desk, pending)
        return
    with heading:
        if desk.shop:
            next_step("solve", "Next: solve")
        else:
            st.button("Next: solve", disabled=True, help="The shop needs a job, and no problems.")
    shop_editor(desk)
