"""Quick edits, with their effect on the current plan shown before they are saved."""

import streamlit as st

from dashboard.scenario.risk import risk_change
from dashboard.ui.late_jobs import late_jobs
from dashboard.ui.session import OpenScenario
from dashboard.ui.widgets import before_and_after
from dashboard.views.what_if.current_plan import plan_for
from dashboard.views.what_if.edit_forms import Edit, forms_for
from dashboard.views.what_if.saving import field_key, save, wants_new_scenario
from dashboard.wording.text import plain
from solver.decision.comparison import late_changes
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.replanning.names import ReplanError


def quick_edits(scenario: OpenScenario, shop: Shop) -> None:
    edit = _form(scenario, shop)
    with st.container(horizontal=True, vertical_alignment="center"):
        clicked = st.button("Apply", key="apply_edit", type="primary", disabled=edit is None)
        new_scenario = wants_new_scenario("edit_as_new")
    if clicked and edit:
        save(scenario, edit.shop, edit.description, new_scenario=new_scenario)
    if scenario.plan is None:
        return
    if edit:
        _effect(f"If you apply this: {plain(edit.description)}", plan_for(scenario.plan, shop)[0], edit.shop)
    elif scenario.plan.shop != shop:
        _effect("What your changes do to the current plan", scenario.plan, shop)
    else:
        st.subheader("The current plan", anchor=False)
        st.caption("Fill in a change above to see its effect here, before anything is saved.")
        before_and_after(None, scenario.plan, shop.variation)


def _form(scenario: OpenScenario, shop: Shop) -> Edit | None:
    forms = forms_for(shop)
    kind = st.segmented_control(
        "Change",
        list(forms),
        default=next(iter(forms)),
        required=True,
        key="edit_kind",
        label_visibility="collapsed",
    )
    try:
        with st.container(horizontal=True):
            return forms[kind](shop, field_key(scenario, kind))
    except ReplanError as error:
        st.warning(plain(error))
        return None


def _effect(title: str, before: Plan, shop: Shop) -> None:
    after, retimed = plan_for(before, shop)
    st.subheader(title, anchor=False)
    kept = "The same order of work, with its times worked out again" if retimed else "The very same schedule"
    st.caption(f"{kept}. Solving again may find a better one.")
    before_and_after(before, after, shop.variation)
    late_jobs(late_changes(before, after), shop, risk_change(before, after, shop.variation))
