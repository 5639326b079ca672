"""Schedule: the chosen plan as a Gantt chart, and what a planner does with it."""

from collections.abc import Callable

import streamlit as st

from dashboard.ui.session import OpenScenario, current
from dashboard.ui.widgets import before_and_after, next_step, require_result
from dashboard.views.schedule.adjust import last_move_bar, move_form
from dashboard.views.schedule.chart import gantt_chart, grouping_control, rows_control
from dashboard.views.schedule.dispatch import dispatch_panel
from dashboard.views.schedule.downloads import downloads_bar
from dashboard.views.schedule.edits import differs_only_in_pins
from dashboard.views.schedule.feedback import show_outcome
from dashboard.views.schedule.lateness import explain_control, explanation_panel
from dashboard.views.schedule.replan import SHOW_CHANGES, replan_buttons, replan_notice
from dashboard.views.schedule.tables import jobs_table, machines_table
from solver.decision.comparison import changed_operations
from solver.model.plan import Plan
from solver.search.result import Result


def render() -> None:
    scenario = current()
    result, plan = scenario.result, scenario.plan
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Schedule", anchor=False, width="content")
        if plan:
            st.caption(_plan_name(scenario), width="stretch")
            replan_buttons(scenario, plan)
    if result is None or plan is None:
        require_result(scenario)
        return

    # A pin's notice goes under the chart, so that the bars stay under the pointer.
    only_pinned = (
        scenario.is_stale and scenario.shop is not None and differs_only_in_pins(scenario.shop, result.shop)
    )
    above, controls, chart, below = (
        st.container(),
        st.container(horizontal=True, vertical_alignment="center"),
        st.container(),
        st.container(),
    )
    with below if only_pinned else above:
        require_result(scenario)
        replan_notice(scenario)
    with controls:
        by = grouping_control()
        explanation = explain_control(plan)
        chain = explanation.chain if explanation else ()
        rows = rows_control(plan, by, chain)
        reference = _reference_control(scenario, result)
    moved = changed_operations(plan, reference) if reference else []
    with chart:
        gantt_chart(scenario, plan, by, rows, chain, moved)
        show_outcome()
        if scenario.is_adjusted:
            last_move_bar(scenario, plan, len(moved))
        if explanation:
            explanation_panel(plan, explanation)
    before_and_after(reference, plan)
    downloads_bar(scenario, result, plan, by)
    _tabs(scenario, plan)
    st.divider()
    next_step("what_if", "Try a what-if")


def _plan_name(scenario: OpenScenario) -> str:
    how = (
        "adjusted by hand"
        if scenario.is_adjusted
        else "recommended"
        if scenario.chosen is None
        else "your choice"
    )
    return f"Plan {scenario.shown + 1} of {len(scenario.values):,}, {how}"


def _reference_control(scenario: OpenScenario, result: Result) -> Plan | None:
    """The plan against which changes are marked, if any."""
    if scenario.is_adjusted:
        return result.plans[scenario.shown]
    if scenario.previous_plan is None or scenario.is_solving:
        return None
    meaning = "Marks what has moved since the plan that you had before the last search."
    show = st.toggle("Show changes", key=SHOW_CHANGES, help=meaning, persist_state="session")
    return scenario.previous_plan if show else None


def _tabs(scenario: OpenScenario, plan: Plan) -> None:
    panels: dict[str, Callable[[], None]] = {
        "Jobs": lambda: jobs_table(plan),
        "Machines": lambda: machines_table(plan),
        "Dispatch list": lambda: dispatch_panel(scenario, plan),
        "Move or pin": lambda: move_form(scenario, plan),
    }
    tabs = st.tabs(list(panels), key="schedule_tab", on_change="rerun")
    for tab, draw in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                draw()
