"""A few really different plans, each with what it trades against the recommended one."""

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from dashboard.scenario.risk import risks_of
from dashboard.ui.session import OpenScenario
from dashboard.wording.risk import assumption
from dashboard.wording.text import late_orders, plain
from dashboard.wording.trade_offs import describe_difference, describe_plan
from solver.decision.risk import Risk
from solver.decision.shortlist import outlooks, short_list, worth_signing
from solver.search.result import Result, scale_of


def likely_plans(scenario: OpenScenario, result: Result) -> tuple[list[int], NDArray[np.bool_]]:
    """The short list, and all the plans that someone might choose. Only the shop's scale can tell."""
    values, scale = scenario.values, scale_of(result, "shop", scenario.values)
    weightings = outlooks(scenario.ranking.weights, result.objectives)
    allowed = scenario.visible if scenario.visible.any() else np.ones(len(values), bool)
    listed = short_list(values, scale, weightings, scenario.recommended, allowed)
    likely = worth_signing(values, scale, weightings, int(scenario.scores.argmax()), np.ones_like(allowed))
    if not likely[scenario.recommended]:  # typed limits may lie off the charts
        likely |= worth_signing(values, scale, weightings, scenario.recommended, allowed)
    likely[listed] = True
    return listed, likely


def short_list_cards(scenario: OpenScenario, result: Result, listed: list[int]) -> None:
    """Plans that were ranked on exact times are replayed, if times vary now."""
    unjudged = [] if scenario.has_expected else listed
    found = risks_of([result.plans[plan] for plan in unjudged], scenario.state.variation)
    risks = dict(zip(unjudged, found, strict=True))
    with st.container(key="short_list"):
        for plan, column in zip(listed, st.columns(max(len(listed), 3), gap="xsmall"), strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                _card(scenario, result, plan, listed[0], risks.get(plan))


def _card(scenario: OpenScenario, result: Result, plan: int, recommended: int, risk: Risk | None) -> None:
    if plan == recommended:
        badge = " :green-badge[Recommended]"
        words = describe_plan(scenario.values[plan], result.shop, expected=scenario.has_expected)
    else:
        badge, words = "", describe_difference(scenario.ranking, plan, recommended, result.shop)
    st.markdown(f"**Plan {plan + 1}**{badge}  \n{plain(words[:1].upper() + words[1:])}")
    st.space("stretch")
    is_shown = plan == scenario.shown
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(
            "Selected" if is_shown else "Choose",
            key=f"short_list_{plan}",
            icon=":material/check:" if is_shown else None,
            disabled=is_shown,
            on_click=scenario.choose,
            args=(None if plan == recommended else plan,),
        )
        if risk:
            about = plain(f"{assumption(risk)} See the Risk tab of the Schedule page.")
            st.caption(
                f"Expected late orders: **{late_orders(risk.expected_late)}**", help=about, width="content"
            )
