"""Compare: scenarios, or two plans of one run, side by side."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.compare_panels.inputs import changed_inputs
from dashboard.compare_panels.pictures import fronts, schedules
from dashboard.compare_panels.results import results
from dashboard.compare_panels.sides import plan_sides, scenario_sides
from dashboard.compare_panels.standings import standings
from dashboard.session import current

MODES = ("Scenarios", "Two plans of this run")


def render() -> None:
    desk = current()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title("Compare", anchor=False)
        mode = st.segmented_control(
            "What to compare",
            MODES,
            default=MODES[0],
            required=True,
            key="compare_mode",
            persist_state="session",
            label_visibility="collapsed",
        )
    one_run = mode == MODES[1]
    sides = plan_sides(desk) if one_run else scenario_sides(desk)
    solved = standings(sides, desk.weights, desk.scale_name)
    panels: dict[str, Callable[[], None]] = {}
    if len(solved) > 1:
        panels["Results"] = partial(results, solved)
        panels["All plans"] = partial(fronts, solved, one_run=one_run)
        panels["Schedules"] = partial(schedules, solved)
    if sides and not one_run:
        panels["What changed"] = partial(changed_inputs, sides)
    tabs = st.tabs(list(panels), key="compare_tab", on_change="rerun") if panels else []
    for tab, draw in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                draw()
