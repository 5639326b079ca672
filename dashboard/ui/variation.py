"""The field for how much times vary, which several pages offer."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from solver.model.shop import MOST_VARIATION


def variation_field(scenario: OpenScenario) -> None:
    key = f"variation_{scenario.id}"
    st.session_state[key] = round(100.0 * scenario.state.variation, 6)
    st.number_input(
        "Times vary by (%)",
        0.0,
        100 * MOST_VARIATION,
        step=5.0,
        format="%g",
        key=key,
        on_change=lambda: scenario.set_variation(st.session_state[key] / 100),
        help="Above 0, Solve looks for the plan that will deliver best, and each order gets its chance of "
        "being on time. At 20%, nine runs in ten take from 71% to 136% of their planned time.",
        width=170,
    )
