"""A few really different plans, each with what it trades against the recommended one."""

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from dashboard.session import Desk
from dashboard.text import plain
from dashboard.trade_offs import describe_difference, describe_plan
from solver.decision.shortlist import outlooks, sensible, short_list
from solver.search.result import Result, scale_of


def likely_plans(desk: Desk, result: Result) -> tuple[list[int], NDArray[np.bool_]]:
    """The short list, and all the plans that someone might choose. Only the shop's scale can tell."""
    values, scale = desk.values, scale_of(result, "shop", desk.values)
    weightings = outlooks(desk.ranking.weights, result.objectives)
    allowed = desk.visible if desk.visible.any() else np.ones(len(values), bool)
    listed, likely = (
        short_list(values, scale, weightings, desk.recommended, allowed),
        sensible(values, scale, weightings),
    )
    if not (likely & allowed).any():  # typed limits may lie off the charts
        likely[allowed] = sensible(values[allowed], scale, weightings)
    likely[listed] = True
    return listed, likely


def short_list_cards(desk: Desk, result: Result, listed: list[int]) -> None:
    with st.container(key="short_list"):
        for plan, column in zip(listed, st.columns(max(len(listed), 3), gap="xsmall"), strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                _card(desk, result, plan, listed[0])


def _card(desk: Desk, result: Result, plan: int, recommended: int) -> None:
    if plan == recommended:
        badge, words = " :green-badge[Recommended]", describe_plan(desk.values[plan], result.shop)
    else:
        badge, words = "", describe_difference(desk.ranking, plan, recommended, result.shop)
    st.markdown(f"**Plan {plan + 1}**{badge}  \n{plain(words[:1].upper() + words[1:])}")
    st.space("stretch")
    is_shown = plan == desk.shown
    st.button(
        "Selected" if is_shown else "Choose",
        key=f"short_list_{plan}",
        icon=":material/check:" if is_shown else None,
        disabled=is_shown,
        on_click=desk.choose,
        args=(None if plan == recommended else plan,),
    )
