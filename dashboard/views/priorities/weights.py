"""The weights that the sliders give, and whether the sliders agree with each other."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.priorities.sliders import NAMES, follow_scenario, judgement, set_comparison
from dashboard.wording.text import MEASURE_HELP, MEASURE_LABELS
from solver.decision.ahp import CONSISTENCY_LIMIT, METHODS, consistency_ratio, suggest_mend
from solver.decision.scoring import SCALES

_METHOD_TITLES = {"column-mean": "Column mean (as in the paper)", "eigenvector": "Principal eigenvector"}
_SCALE_TITLES = {"shop": "The shop's own size", "range": "The best and worst plans found (as in the paper)"}


def weights(scenario: OpenScenario) -> None:
    with st.container(gap="xsmall"):
        st.markdown("**Weights**")
        for name, weight in scenario.weights.items():
            st.progress(weight, f"{MEASURE_LABELS[name]} **{weight:.1%}**")


def consistency(scenario: OpenScenario) -> None:
    ratio, mend = consistency_ratio(scenario.comparisons), suggest_mend(scenario.comparisons)
    figure = f"Consistency ratio {ratio:.3f}; up to {CONSISTENCY_LIMIT:.2f} is fine."
    if mend is None:
        st.success(f"**Your answers agree.** {figure}")
        return
    pair = mend.first, mend.second
    outcome = "mends it" if mend.ratio <= CONSISTENCY_LIMIT else "helps most, though more will need mending"
    st.warning(
        f"**Your answers contradict each other.** {figure}\n\n"
        f"Most at odds is **{NAMES[mend.first]} or {NAMES[mend.second]}**, now at "
        f"{judgement(*pair, mend.current)}. Setting it to {judgement(*pair, mend.value)} {outcome}."
    )
    label = f"Set it to {judgement(*pair, mend.value)}"
    st.button(label, key="mend", on_click=set_comparison, args=(scenario, *pair, mend.value), width="stretch")


def weighting_method(scenario: OpenScenario) -> None:
    follow_scenario("method", scenario.method)
    follow_scenario("scale", scenario.scale_name)
    with st.popover("Terms and method", icon=":material/help:", type="tertiary"):
        st.markdown(
            "\n".join(f"- **{MEASURE_LABELS[name]}**: {MEASURE_HELP[name]}" for name in scenario.weights)
        )
        st.radio(
            "How the sliders become weights",
            METHODS,
            format_func=_METHOD_TITLES.__getitem__,
            key="method",
            on_change=lambda: scenario.set_priorities(scenario.comparisons, st.session_state["method"]),
        )
        st.radio(
            "What each objective is measured against",
            SCALES,
            format_func=_SCALE_TITLES.__getitem__,
            key="scale",
            on_change=lambda: scenario.set_scale(st.session_state["scale"]),
        )
