"""Compare: scenarios, or two plans of one run, side by side."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.ui.session import current
from dashboard.views.compare.inputs import changed_inputs
from dashboard.views.compare.pictures import fronts, schedules
from dashboard.views.compare.results import results
from dashboard.views.compare.sides import plan_sides, scenario_sides
from dashboard.views.compare.standings import standings

MODES = ("Scenarios", "Two plans of this run")


def render() -> None:
    scenario = current()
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
    sides = plan_sides(scenario) if one_run else scenario_sides(scenario)
    solved = standings(sides, scenario.weights, scenario.state.priorities.move_weight, scenario.scale_name)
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
