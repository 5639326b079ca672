"""Putting a what-if into this scenario or into a new one."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.wording.text import plain
from solver.model.plan import Plan
from solver.model.shop import Shop

_SAVED = "what_if_saved"


def field_key(scenario: OpenScenario, name: str) -> str:
    """Changes with the shop, so that a saved edit leaves an empty form and is not applied twice."""
    return f"{name}_{scenario.id}_{scenario.tables_key[:12]}"


def wants_new_scenario(key: str) -> bool:
    tip = "This scenario stays as it is, so that you can put the two side by side on the Compare page."
    return st.checkbox("Into a new scenario", key=key, help=tip)


def save(
    scenario: OpenScenario, shop: Shop, description: str, *, new_scenario: bool, plan: Plan | None = None
) -> None:
    """`plan`, if given, becomes the plan on show. A new scenario is named after the change."""
    if new_scenario:
        scenario.duplicate(description)
    if plan is None:
        scenario.save_shop(shop, description)
    else:
        scenario.adjust(plan, description, with_its_shop=True)
    where = " You are now in a new scenario of that name." if new_scenario else ""
    st.session_state[_SAVED] = (field_key(scenario, _SAVED), f"**Saved:** {plain(description)}.{where}")
    st.rerun()


def last_saved(scenario: OpenScenario) -> None:
    """Confirm the last change for as long as it is the last."""
    key, message = st.session_state.get(_SAVED, ("", ""))
    if key == field_key(scenario, _SAVED):
        st.markdown(f":green[:material/check_circle:] {message}")
