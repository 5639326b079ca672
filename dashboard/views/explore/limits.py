"""The brushed limits: in words, as fields to type in, and as the aim of a further search."""

import numpy as np
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.wording.text import count_of, format_measure, format_number, measure_label, measure_name, plain
from solver.model.objectives import MEASURES
from solver.model.shop import Shop

NO_LIMIT = float(np.finfo(float).max)


def limits_bar(scenario: OpenScenario, shop: Shop) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_summary(scenario, shop), width="stretch")
        if scenario.limits:
            st.button(
                "Clear limits", on_click=scenario.set_limits, args=({},), icon=":material/filter_alt_off:"
            )
        with st.popover("Type limits", icon=":material/filter_alt:"):
            _limits_form(scenario, shop)
        st.button(
            "Search more around my priorities",
            on_click=_search_more,
            args=(scenario,),
            disabled=scenario.is_solving or scenario.shop is None,
            icon=":material/center_focus_strong:",
            help="Starts from these plans and looks for better ones under your priorities, "
            "keeping below the top of each limit.",
        )


def _search_more(scenario: OpenScenario) -> None:
    scenario.start_solve(focus=True)


def _summary(scenario: OpenScenario, shop: Shop) -> str:
    total = count_of(len(scenario.values), "plan")
    if not scenario.limits:
        return f"**{total}**"
    limits = "; ".join(_describe(scenario, shop, name) for name in scenario.limits)
    return f"**{scenario.visible.sum():,} of {total}** :gray[with {plain(limits)}]"


def _describe(scenario: OpenScenario, shop: Shop, name: str) -> str:
    """An end that shuts no plan out is not worth naming."""
    (low, high), label = scenario.limits[name], measure_name(name, shop).lower()
    values = scenario.values[:, MEASURES.index(name)]
    if low <= values.min():
        return f"{label} up to {format_measure(name, high, shop)}"
    if high >= values.max():
        return f"{label} from {format_measure(name, low, shop)}"
    return f"{label} {format_number(low)} to {format_measure(name, high, shop)}"


def _limits_form(scenario: OpenScenario, shop: Shop) -> None:
    # The key follows the limits, so that the fields show a brush made since.
    form = f"limits_{scenario.run_id}_{hash(scenario.state.limits)}"
    with st.form(form, border=False, width=380):
        for name in scenario.measures:
            low, high = scenario.limits.get(name, (0.0, NO_LIMIT))
            with st.container(horizontal=True, vertical_alignment="center"):
                label = plain(measure_label(name, shop))
                st.markdown(label, width=150)
                for end, value, unset in (("from", low, low <= 0), ("up to", high, high == NO_LIMIT)):
                    st.number_input(
                        f"{label} {end}",
                        value=None if unset else value,
                        format="%g",
                        placeholder=end,
                        key=f"{form}_{name}_{end}",
                        label_visibility="collapsed",
                        width=98,
                    )
        st.form_submit_button("Apply", type="primary", on_click=_apply_typed, args=(scenario, form))


def _apply_typed(scenario: OpenScenario, form: str) -> None:
    limits = {}
    for name in scenario.measures:
        low, high = (st.session_state[f"{form}_{name}_{end}"] for end in ("from", "up to"))
        if low is not None or high is not None:
            limits[name] = (low or 0.0, NO_LIMIT if high is None else high)
    scenario.set_limits(limits)
