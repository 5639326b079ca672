"""Schedule: the chosen plan as a Gantt chart, and what a planner does with it."""

from collections.abc import Callable, Sequence

import streamlit as st

from dashboard.charts.gantt_view import Focus, Marking
from dashboard.ui.replanning.changes import what_changed
from dashboard.ui.replanning.dialogs import replan_buttons, replan_notice
from dashboard.ui.session import OpenScenario, current
from dashboard.ui.widgets import before_and_after, next_step, require_result
from dashboard.views.schedule.adjust import last_move_bar, move_form
from dashboard.views.schedule.chart import (
    CONTROLS_KEY,
    gantt_chart,
    grouping_control,
    plan_name,
    rows_control,
)
from dashboard.views.schedule.dispatch import dispatch_panel
from dashboard.views.schedule.downloads import downloads_bar
from dashboard.views.schedule.feedback import show_outcome
from dashboard.views.schedule.issuing import issue_button
from dashboard.views.schedule.lateness import explain_control, explanation_panel
from dashboard.views.schedule.orders import colour_control, find_control
from dashboard.views.schedule.risk.panel import risk_panel
from dashboard.views.schedule.tables import jobs_table, machines_table, resources_table
from dashboard.wording.text import has_due_dates
from solver.decision.comparison import changed_operations
from solver.decision.lateness import Explanation
from solver.model.baseline import moved_operations
from solver.model.plan import Plan


def render() -> None:
    scenario = current()
    result, plan = scenario.result, scenario.plan
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Schedule", anchor=False, width="content")
        if plan:
            st.caption(_plan_name(scenario), width="stretch")
            issue_button(scenario, plan)
            replan_buttons(scenario)
    if result is None or plan is None:
        require_result(scenario)
        return
    with st.container():  # always there, so that a notice does not make the chart start afresh
        require_result(scenario, for_today=scenario.floor_plan is not None and not scenario.is_issued)
        replan_notice(scenario)
        # A first move by hand brings it up under the chart, so that the bars stay under the pointer.
        is_above = bool(scenario.baseline)
        if is_above:
            what_changed(scenario)
    with st.container(horizontal=True, vertical_alignment="center", key=CONTROLS_KEY):
        by = grouping_control(plan.shop)
        explanation = explain_control(plan)
        found, colour_by = find_control(plan.shop), colour_control(plan.shop)
        focus = _focus(plan, explanation, found)
        framing = rows_control(plan, by, focus)
    with st.container():  # above the chart, which may be taller than the screen
        if explanation:
            explanation_panel(plan, explanation)
    chart_place = st.container()
    with st.container():
        reference, moved = _changes_control(scenario, plan)
    with chart_place:
        marking = Marking(colour_by, moved, scenario.risk, (scenario.shop or plan.shop).progress)
        gantt_chart(scenario, plan, framing, focus, marking)
        show_outcome()
        if scenario.is_adjusted:
            last_move_bar(scenario, plan, len(moved))
        if not is_above:
            what_changed(scenario)
    before_and_after(reference, plan, scenario.state.variation)
    downloads_bar(scenario, result, plan, by, colour_by)
    _tabs(scenario, plan, found)
    st.divider()
    next_step("what_if", "Try a what-if")


def _plan_name(scenario: OpenScenario) -> str:
    if scenario.is_issued:
        return f":green[:material/check_circle:] {scenario.list_label}"
    draft = ":orange-badge[Draft] " if scenario.floor_plan else ""
    return draft + plan_name(scenario)


def _focus(plan: Plan, explanation: Explanation | None, found: Sequence[int] | None) -> Focus:
    if explanation:
        return Focus(plan.shop.job_index[explanation.job], explanation.chain, found)
    return Focus(found[0] if found and len(found) == 1 else None, (), found)


def _changes_control(scenario: OpenScenario, plan: Plan) -> tuple[Plan | None, list[int]]:
    """The plan against which changes are marked, if any, and the operations to mark."""
    if scenario.is_adjusted:
        solved = scenario.plans_by_hand[0]
        return solved, changed_operations(plan, solved)
    replaced = scenario.replaced_plan
    reference = replaced or scenario.previous_plan
    if reference is None or scenario.is_solving:
        return None, []
    since = "the floor's plan" if replaced else "the plan that you had before the last search"
    show = st.toggle(
        "Show changes",
        bool(replaced),
        key=f"show_changes_{bool(replaced)}",
        help=f"Marks what has changed machine or turn since {since}.",
        persist_state="session",
    )
    return (reference, moved_operations(plan, reference)) if show else (None, [])


def _tabs(scenario: OpenScenario, plan: Plan, found: Sequence[int] | None) -> None:
    panels: dict[str, Callable[[], None]] = {
        "Orders": lambda: jobs_table(scenario, plan, found),
        **({"Risk": lambda: risk_panel(scenario, plan)} if has_due_dates(plan.shop) else {}),
        "Machines": lambda: machines_table(plan),
        **({"People and tools": lambda: resources_table(plan)} if plan.shop.resources else {}),
        "Dispatch list": lambda: dispatch_panel(scenario, plan),
        "Move or pin": lambda: move_form(scenario, plan),
    }
    tabs = st.tabs(list(panels), key="schedule_tab", on_change="rerun")
    for tab, draw in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                draw()
