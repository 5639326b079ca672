"""Priorities: compare the objectives in pairs, and see which plan that recommends."""

import streamlit as st

from dashboard.priorities_panels.recommendation import recommendation, why_this_plan
from dashboard.priorities_panels.sliders import presets, sliders
from dashboard.priorities_panels.weights import consistency, weighting_method, weights
from dashboard.session import current
from dashboard.widgets import require_result


def render() -> None:
    desk = current()
    st.title("Priorities", anchor=False)
    if result := require_result(desk):
        recommendation(desk)
    left, right = st.columns([7, 3], gap="medium")
    with left:
        presets(desk)
        sliders(desk)
    with right:
        consistency(desk)
        weights(desk)
        weighting_method(desk)
    if result:
        why_this_plan(desk, result)
