"""The Solve page: start a search, watch it, and see what it changed."""

import streamlit as st

from dashboard.runs.panels import describe_limits, live_panel, run_panel
from dashboard.runs.settings_form import advanced, stop_rule
from dashboard.session import Desk, current
from dashboard.text import count_of, plain
from dashboard.widgets import next_step
from solver.model.shop import Shop

PROBLEMS_SHOWN = 5


def render() -> None:
    desk = current()
    st.title("Solve", anchor=False)
    if search := desk.search:
        live_panel(desk, search)
        return
    if mishap := desk.office.runner.unsaved.get(desk.scenario_id) or desk.state.mishap:
        st.error(f"{plain(mishap)}\n\nYour shop and priorities are as you left them.")
    if desk.shop is None:
        _shop_errors(desk)
    else:
        _controls(desk, desk.shop)
    if desk.run:
        run_panel(desk, desk.run)


def _shop_errors(desk: Desk) -> None:
    errors = [problem for problem in desk.problems if problem.severity == "error"]
    lines = "".join(f"\n- {plain(problem)}" for problem in errors[:PROBLEMS_SHOWN])
    stale = " The results below are out of date." if desk.run else ""
    st.error(
        f"The shop has {count_of(len(errors), 'error')} to mend before it can be solved.{stale}\n{lines}"
    )
    next_step("shop", "Mend the shop")


def _controls(desk: Desk, shop: Shop) -> None:
    if desk.is_stale:
        st.warning("The results below are out of date: the shop has changed.", icon=":material/warning:")
    elif not desk.run:
        st.markdown(
            f"Shopfront will plan {count_of(len(shop.jobs), 'job')} on "
            f"{count_of(len(shop.machines), 'machine')}. No one plan is best at everything, "
            "so it finds many good ones and recommends the one that fits your priorities."
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        stop_rule(desk)
        st.button(
            "Solve again" if desk.run else "Solve",
            key="start_solve",
            icon=":material/play_arrow:",
            type="primary" if desk.is_stale or not desk.run else "secondary",
            on_click=desk.start_solve,
        )
        if desk.result:
            _focus(desk, desk.result.shop)
    advanced(desk)


def _focus(desk: Desk, shop: Shop) -> None:
    st.button(
        "Search more around my priorities",
        key="start_focus",
        icon=":material/center_focus_strong:",
        on_click=desk.start_solve,
        args=(True,),
        help="Looks only for plans that score well for you. To set limits too, brush the axes on Explore.",
    )
    if limits := [(name, high) for name, (_, high) in desk.limits.items()]:
        st.caption(f"Limits from your brush: {describe_limits(limits, shop)}.")
