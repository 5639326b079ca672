"""What if: change many rows at once, or quote a rush order, and see the effect."""

import streamlit as st

from dashboard.ui.session import current
from dashboard.ui.widgets import require_result
from dashboard.views.what_if.quick_edits import quick_edits
from dashboard.views.what_if.rush_order import rush_order
from dashboard.views.what_if.saving import last_saved


def render() -> None:
    scenario = current()
    st.title("What if", anchor=False)
    require_result(scenario, for_today=st.session_state.get("what_if_tab") == "Rush order")
    if scenario.shop is None:
        return
    last_saved(scenario)
    edits, rush = st.tabs(["Quick edits", "Rush order"], key="what_if_tab", on_change="rerun")
    if rush.open:
        with rush:
            rush_order(scenario, scenario.shop)
    else:
        with edits:
            quick_edits(scenario, scenario.shop)
