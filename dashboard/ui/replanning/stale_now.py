"""The notice that a shop's `now` has fallen behind the clock."""

import streamlit as st

from dashboard.scenario.clock import overdue_now
from dashboard.ui.replanning.dialogs import open_replan, save_moved_on
from dashboard.ui.session import OpenScenario
from dashboard.wording.text import plain
from solver.replanning.names import ReplanError
from solver.replanning.progress import with_origins
from solver.replanning.replan import move_now

_KEPT = "stale_now_kept"


def stale_now_notice(scenario: OpenScenario) -> None:
    shop = scenario.shop
    clock = overdue_now(shop) if shop and not scenario.is_solving else None
    if shop is None or clock is None or st.session_state.get(_KEPT) == (scenario.id, shop.start, shop.now):
        return
    present, has_floor = shop.describe_time(clock), scenario.floor_plan is not None
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(
            f":orange[:material/schedule:] **The shop's time is still {shop.describe_time(shop.now)}**, "
            "so work would be planned in the past.",
            width="stretch",
        )
        if scenario.plan and st.button(
            "Record progress", key="record_progress", type="primary" if has_floor else "secondary"
        ):
            open_replan(scenario, shop)
        tip = "Nothing is recorded as done: all open work is planned from then."
        if st.button(
            f"Set it to {present}", key="mend_now", type="secondary" if has_floor else "primary", help=tip
        ):
            try:
                later = with_origins(shop, move_now(shop, clock, scenario.plan), "assumed")
                save_moved_on(scenario, later, f"Set now to {present}")
                st.rerun()
            except ReplanError as refusal:
                st.error(plain(refusal))
        if st.button("Keep it", key="keep_now", type="tertiary"):
            st.session_state[_KEPT] = (scenario.id, shop.start, shop.now)
            st.rerun()
