"""Schedule: the chosen plan as a Gantt chart, and what a planner does with it."""

from collections.abc import Callable

import streamlit as st

from dashboard.schedule_panels.adjust import last_move_bar, move_form
from dashboard.schedule_panels.chart import gantt_chart, grouping_control, rows_control
from dashboard.schedule_panels.dispatch import dispatch_panel
from dashboard.schedule_panels.downloads import downloads_bar
from dashboard.schedule_panels.edits import differs_only_in_pins
from dashboard.schedule_panels.feedback import show_outcome
from dashboard.schedule_panels.lateness import explain_control, explanation_panel
from dashboard.schedule_panels.replan import SHOW_CHANGES, replan_buttons, replan_notice
from dashboard.schedule_panels.tables import jobs_table, machines_table
from dashboard.session import Desk, current
from dashboard.widgets import before_and_after, next_step, require_result
from solver.decision.comparison import moved_operations
from solver.model.plan import Plan
from solver.search.result import Result


def render() -> None:
    desk = current()
    result, plan = desk.result, desk.plan
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Schedule", anchor=False, width="content")
        if plan:
            st.caption(_plan_name(desk), width="stretch")
            replan_buttons(desk, plan)
    if result is None or plan is None:
        require_result(desk)
        return

    # A pin's notice goes under the chart, so that the bars stay under the pointer.
    only_pinned = desk.is_stale and desk.shop is not None and differs_only_in_pins(desk.shop, result.shop)
    above, controls, chart, below = (
        st.container(),
        st.container(horizontal=True, vertical_alignment="center"),
        st.container(),
        st.container(),
    )
    with below if only_pinned else above:
        require_result(desk)
        replan_notice(desk)
    with controls:
        by = grouping_control()
        explanation = explain_control(plan)
        chain = explanation.chain if explanation else ()
        rows = rows_control(plan, by, chain)
        reference = _reference_control(desk, result)
    moved = moved_operations(plan, reference) if reference else []
    with chart:
        gantt_chart(desk, plan, by, rows, chain, moved)
        show_outcome()
        if desk.is_adjusted:
            last_move_bar(desk, plan, len(moved))
        if explanation:
            explanation_panel(plan, explanation)
    before_and_after(reference, plan)
    downloads_bar(desk, result, plan, by)
    _tabs(desk, plan)
    st.divider()
    next_step("what_if", "Try a what-if")


def _plan_name(desk: Desk) -> str:
    how = "adjusted by hand" if desk.is_adjusted else "recommended" if desk.chosen is None else "your choice"
    return f"Plan {desk.shown + 1} of {len(desk.values):,}, {how}"


def _reference_control(desk: Desk, result: Result) -> Plan | None:
    """The plan against which changes are marked, if any."""
    if desk.is_adjusted:
        return result.plans[desk.shown]
    if desk.previous_plan is None or desk.is_solving:
        return None
    meaning = "Marks what has moved since the plan that you had before the last search."
    show = st.toggle("Show changes", key=SHOW_CHANGES, help=meaning, persist_state="session")
    return desk.previous_plan if show else None


def _tabs(desk: Desk, plan: Plan) -> None:
    panels: dict[str, Callable[[], None]] = {
        "Jobs": lambda: jobs_table(plan),
        "Machines": lambda: machines_table(plan),
        "Dispatch list": lambda: dispatch_panel(desk, plan),
        "Move or pin": lambda: move_form(desk, plan),
    }
    tabs = st.tabs(list(panels), key="schedule_tab", on_change="rerun")
    for tab, draw in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                draw()
