"""How much it matters to keep to the plan that the floor has."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.priorities.sliders import follow_scenario
from solver.decision.scoring import MOVE_WEIGHT

_WEIGHTS = {
    "Not at all": 0.0,
    "A little": MOVE_WEIGHT / 3,
    "Fairly": MOVE_WEIGHT,
    "Strongly": MOVE_WEIGHT * 3,
    "Above all": MOVE_WEIGHT * 30,
}


def move_weight(scenario: OpenScenario) -> None:
    if not (scenario.floor_plan or scenario.baseline):
        return
    weight = scenario.state.priorities.move_weight
    follow_scenario("move_weight", min(_WEIGHTS, key=lambda name: abs(_WEIGHTS[name] - weight)))
    st.select_slider(
        "**Keep to the floor's plan**",
        list(_WEIGHTS),
        key="move_weight",
        on_change=lambda: scenario.set_move_weight(_WEIGHTS[st.session_state["move_weight"]]),
        help="The further right, the larger the gain must be before an operation changes machine or turn.",
    )
