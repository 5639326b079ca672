"""What the plan on show changes for the floor."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboard.scenario.risk import RiskChange, risk_change
from dashboard.ui.late_jobs import describe_risk_change, some_names
from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import point_column
from dashboard.wording.text import count_of
from solver.model.plan import Plan
from solver.reports.changes import ChangeSummary, change_summary, changes_frame

_FIRST_TO_LAST = {"moved": 0, "new": 1, "earlier": 2, "later": 2}


def what_changed(scenario: OpenScenario) -> None:
    """A sentence, and the list behind a button. Nothing, where there is no plan to compare with."""
    plan, before, issued = scenario.plan, scenario.replaced_plan, scenario.state.issued
    if plan is None or before is None or scenario.is_solving or scenario.is_stale:
        return
    against = f"issue {issued.number}" if issued and not scenario.is_issued else "the plan before"
    summary, risk = change_summary(plan, before), risk_change(before, plan, scenario.state.variation)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="what_changed"):
        st.markdown(f"Against {against}: {_operations(summary)} {_orders(summary, risk)}", width="stretch")
        if summary.moved or summary.new or summary.earlier or summary.later:
            with st.popover("List the changes", icon=":material/difference:"):
                _changes_table(plan, before)


def _operations(summary: ChangeSummary) -> str:
    parts = [f"**{count_of(summary.moved, 'operation') if summary.moved else 'no operation'} moved**"]
    if summary.to_other_machines:
        parts[0] += f" ({summary.to_other_machines:,} to another machine)"
    counts = {"new": summary.new, "only earlier or later": summary.earlier + summary.later}
    return ", ".join([*parts, *(f"{count:,} {words}" for words, count in counts.items() if count)]) + "."


def _orders(summary: ChangeSummary, risk: RiskChange | None) -> str:
    parts = [describe_risk_change(risk, summary.newly_late)] if risk else []
    if summary.newly_late:
        parts.append(f":red[:material/error: **Newly late:**] {some_names(summary.newly_late)}.")
    else:
        parts.append("On paper, no order is newly late." if risk else "No order is newly late.")
    if summary.newly_on_time:
        parts.append(
            f":green[:material/check_circle: **Newly on time:**] {some_names(summary.newly_on_time)}."
        )
    return " ".join(parts)


def _changes_table(plan: Plan, before: Plan) -> None:
    shop, changes = plan.shop, changes_frame(plan, before)
    changes = changes.sort_values("change", key=lambda kinds: kinds.map(_FIRST_TO_LAST), kind="stable")
    for name in ("start_before", "start_after") if shop.start else ():
        changes[name] = pd.to_datetime(changes[f"{name}_at"])
    columns: dict[str, Any] = {
        "job": "Order",
        "operation": "Operation",
        "change": "Change",
        "machine_before": "Was on",
        "machine_after": "Now on",
        "start_before": point_column("Was to start", shop, "ddd D MMM, HH:mm"),
        "start_after": point_column("Now starts", shop, "ddd D MMM, HH:mm"),
    }
    st.dataframe(changes[list(columns)], hide_index=True, column_config=columns, placeholder="", width=760)
