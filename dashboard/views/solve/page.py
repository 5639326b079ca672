"""The Solve page: start a search, watch it, and see what it changed."""

import streamlit as st

from dashboard.ui.replanning.dialogs import replan_notice
from dashboard.ui.replanning.stale_now import stale_now_notice
from dashboard.ui.session import OpenScenario, current
from dashboard.ui.variation import variation_field
from dashboard.ui.widgets import next_step, other_variation
from dashboard.views.solve.panels import describe_limits, live_panel, run_panel
from dashboard.views.solve.settings_form import advanced, closeness, stop_rule
from dashboard.wording.text import count_of, has_due_dates, plain
from solver.model.shop import Shop

PROBLEMS_SHOWN = 5


def render() -> None:
    scenario = current()
    st.title("Solve", anchor=False)
    if search := scenario.search:
        live_panel(scenario, search)
        return
    if mishap := scenario.services.runner.unsaved.get(scenario.id) or scenario.state.mishap:
        st.error(f"{plain(mishap)}\n\nYour shop and priorities are as you left them.")
    if scenario.shop is None:
        _shop_errors(scenario)
    else:
        _controls(scenario, scenario.shop)
    if scenario.run:
        run_panel(scenario, scenario.run)


def _shop_errors(scenario: OpenScenario) -> None:
    errors = [problem for problem in scenario.problems if problem.severity == "error"]
    lines = "".join(f"\n- {plain(problem)}" for problem in errors[:PROBLEMS_SHOWN])
    stale = " The results below are out of date." if scenario.run else ""
    st.error(
        f"The shop has {count_of(len(errors), 'error')} to mend before it can be solved.{stale}\n{lines}"
    )
    next_step("shop", "Mend the shop")


def _controls(scenario: OpenScenario, shop: Shop) -> None:
    stale_now_notice(scenario)
    replan_notice(scenario)
    if scenario.is_stale:
        st.warning("The results below are out of date: the shop has changed.", icon=":material/warning:")
    elif scenario.result and scenario.has_other_variation:
        st.info(other_variation(scenario.result))
    elif not scenario.run:
        st.markdown(
            f"Shopfront will plan {count_of(len(shop.jobs), 'order')} on "
            f"{count_of(len(shop.machines), 'machine')}. No one plan is best at everything, "
            "so it finds many good ones and recommends the one that fits your priorities."
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        stop_rule(scenario, shop)
        if has_due_dates(shop):
            variation_field(scenario)
        closeness(scenario)
        st.button(
            "Solve again" if scenario.run else "Solve",
            key="start_solve",
            icon=":material/play_arrow:",
            type="primary"
            if scenario.is_stale or scenario.has_other_variation or not scenario.run
            else "secondary",
            on_click=scenario.start_solve,
        )
        if scenario.result:
            _focus(scenario, scenario.result.shop)
    advanced(scenario)


def _focus(scenario: OpenScenario, shop: Shop) -> None:
    st.button(
        "Search more around my priorities",
        key="start_focus",
        icon=":material/center_focus_strong:",
        on_click=scenario.start_solve,
        args=(True,),
        help="Looks only for plans that score well for you. To set limits too, brush the axes on Explore.",
    )
    if limits := [(name, high) for name, (_, high) in scenario.limits.items()]:
        st.caption(f"Your limits: {describe_limits(limits, shop)}.")
