"""Giving the plan on show to the floor."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.schedule.downloads import download_button
from solver.model.plan import Plan
from solver.reports.dispatch import dispatch_html, next_two_days
from solver.reports.frames import dispatch_frame


def issue_button(scenario: OpenScenario, plan: Plan) -> None:
    """Once the plan is issued, its lists take the button's place, for as long as they are up to date."""
    is_outdated = scenario.is_stale or scenario.is_solving
    if scenario.is_issued and not is_outdated:
        label, tip = scenario.list_label, "Open the file and print it. Each machine starts a new sheet."
        if plan.shop.start:
            tip += " It holds today and the next working day; the Dispatch list tab prints other days."
        name = f"lists-{scenario.state.issued and scenario.state.issued.number}.html"
        download_button(
            scenario,
            "Print the lists",
            name,
            lambda: dispatch_html(
                plan, None, next_two_days(plan.shop, dispatch_frame(plan)), label, people=None
            ),
            ":material/print:",
            tip,
        )
        return
    st.button(
        "Issue to the floor",
        key="issue",
        icon=":material/assignment_turned_in:",
        type="primary" if scenario.state.issued else "secondary",
        on_click=scenario.issue,
        disabled=is_outdated,
        help="Its lists get a number in place of the draft mark, and later plans stay close to it.",
    )
