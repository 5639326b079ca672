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
    heading.title("Shop", anchor=False)
    if pending := source_bar(desk):
        import_panel(desk, pending)
        return
    if desk.shop:
        with heading:
            next_step("solve", "Next: solve")
    shop_editor(desk)
