"""Priorities: compare the objectives in pairs, and see which plan that recommends."""

import streamlit as st

from dashboard.ui.session import current
from dashboard.ui.widgets import require_result
from dashboard.views.priorities.moves import move_weight
from dashboard.views.priorities.recommendation import recommendation, why_this_plan
from dashboard.views.priorities.sliders import presets, sliders
from dashboard.views.priorities.weights import consistency, weighting_method, weights


def render() -> None:
    scenario = current()
    st.title("Priorities", anchor=False)
    if result := require_result(scenario, all_plans=True):
        recommendation(scenario)
    left, right = st.columns([7, 3], gap="medium")
    with left:
        presets(scenario)
        sliders(scenario)
    with right:
        move_weight(scenario)
        consistency(scenario)
        weights(scenario)
        weighting_method(scenario)
    if result:
        why_this_plan(scenario, result)
