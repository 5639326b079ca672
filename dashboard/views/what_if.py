"""What if: change many rows at once, or quote a rush order, and see the effect."""

import streamlit as st

from dashboard.session import current
from dashboard.what_if_panels.quick_edits import quick_edits
from dashboard.what_if_panels.rush_order import rush_order
from dashboard.what_if_panels.saving import last_saved
from dashboard.widgets import require_result


def render() -> None:
    desk = current()
    st.title("What if", anchor=False)
    require_result(desk)
    if desk.shop is None:
        return
    last_saved(desk)
    edits, rush = st.tabs(["Quick edits", "Rush order"], key="what_if_tab", on_change="rerun")
    if rush.open:
        with rush:
            rush_order(desk, desk.shop)
    else:
        with edits:
            quick_edits(desk, desk.shop)
