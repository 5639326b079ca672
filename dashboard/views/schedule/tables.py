"""The plan as tables: jobs with their lateness, and machines and resources with their utilisation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.charts.machine_order import machine_order
from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import duration_column, in_shown_unit, point_column
from dashboard.views.schedule.lateness import EXPLAINED_JOB, bottleneck_sentence
from dashboard.views.schedule.risk.columns import risk_cells, risk_columns
from dashboard.wording.risk import chances_note
from dashboard.wording.text import column_title, count_of, late_orders, measure_label, plain
from solver.decision.risk import Risk
from solver.model.plan import Plan
from solver.replanning.finished import clearable_jobs, without_jobs
from solver.reports.frames import jobs_frame, machines_frame
from solver.reports.order_columns import OWN_COLUMNS, order_columns
from solver.reports.resources import resources_frame
from solver.reports.times import due_texts


def jobs_table(scenario: OpenScenario, plan: Plan, found: Sequence[int] | None) -> None:
    """The latest jobs first, and finished ones last. A click on one explains it."""
    shop, jobs = plan.shop, jobs_frame(plan)
    done = {(row.job, row.operation) for row in shop.progress if row.status == "done"}
    finished = np.array([(job.name, job.operations[-1].label) in done for job in shop.jobs])
    own = order_columns(shop, [*jobs.columns[: len(jobs.columns) - len(order_columns(shop))], "status"])
    kinds = {
        "Finished late": finished & jobs["late"],
        "Finished": finished,
        "⚠ Late": jobs["late"],
        "No due date": jobs["due"].isna(),
    }
    if risk := scenario.risk:
        kinds["At risk"] = np.array([job.is_at_risk for job in risk.jobs])
        jobs = jobs.join(risk_cells(risk, shop))
    jobs = jobs.assign(**own).assign(status=np.select(list(kinds.values()), list(kinds), "On time"))
    order = np.lexsort((-jobs["lateness"].fillna(-np.inf), finished))
    jobs = jobs.iloc[order if found is None else order[np.isin(order, found)]]
    suffix = "_at" if shop.start else ""
    chance, safe_date = risk_columns(risk, shop) if risk else ({}, {})
    columns = {
        "job": "Order",
        **{name: column_title(name) for name in own if name in OWN_COLUMNS},
        "status": "Status",
        **chance,
        "lateness": duration_column("Lateness", shop, "Negative for an order that finishes early."),
        f"release{suffix}": point_column("Release", shop),
        f"completion{suffix}": point_column("Finish", shop),
        **safe_date,
        f"due{suffix}": "Due" if shop.start else point_column("Due", shop),
        "flow_time": duration_column("Flow time", shop, "From release to finish."),
        **{name: name for name in own if name not in OWN_COLUMNS},
    }
    if shop.start:
        jobs["due_at"] = due_texts(jobs["due_at"])
    names = jobs["job"].tolist()

    def explain() -> None:
        for row, _ in st.session_state["jobs_table"]["selection"]["cells"]:
            st.session_state[EXPLAINED_JOB] = names[row]

    with st.container(horizontal=True, vertical_alignment="center"):
        among = count_of(len(jobs), "order") + ("" if found is None else " found")
        note = f" {plain(chances_note(risk.variation))}" if risk else ""
        st.caption(f"{_late_count(jobs, among, risk)} Click one to explain it.{note}", width="stretch")
        _clear_button(scenario)
    st.dataframe(
        in_shown_unit(jobs[list(columns)], ["lateness", "flow_time"], shop),
        key="jobs_table",
        on_select=explain,
        selection_mode="single-cell",
        hide_index=True,
        column_config=columns,
        placeholder="",
    )


def _late_count(jobs: pd.DataFrame, among: str, risk: Risk | None) -> str:
    late = f"{jobs['late'].sum():,} of {among}"
    if risk is None:
        return f"Late: {late}."
    listed = replace(risk, jobs=tuple(risk.jobs[job] for job in jobs.index))
    return f"Late on paper: {late}; expected: {late_orders(listed.expected_late)}."


def _clear_button(scenario: OpenScenario) -> None:
    shop = scenario.shop
    if shop and (names := clearable_jobs(shop)):
        label = f"Clear away {count_of(len(names), 'finished order')}"
        st.button(
            label,
            key="clear_finished",
            icon=":material/delete_sweep:",
            on_click=lambda: scenario.save_shop(without_jobs(shop, names), label),
            help="An order stays for as long as it tells which family a machine is set for.",
        )


def machines_table(plan: Plan) -> None:
    shop, machines = plan.shop, machines_frame(plan)
    meaning = "The share of its working time, from now to the plan's end, that is taken."
    parts = {
        "setup": duration_column("Of that, setup", shop),
        "held": duration_column("Of that, held", shop, "With an order on it, waiting for a person or tool."),
    }
    details = {name: column for name, column in parts.items() if name in machines and machines[name].any()}
    _load_table(plan, machines.iloc[list(machine_order(shop))], {"machine": "Machine"}, meaning, details)


def resources_table(plan: Plan) -> None:
    meaning = "The share that is taken of the hours, from now on, in which it is there and its machines work."
    names = {"resource": "Person or tool", "count": "Count", "roles": "Serves as"}
    _load_table(plan, resources_frame(plan), names, meaning, {})


def _load_table(
    plan: Plan, loads: pd.DataFrame, names: dict[str, str], meaning: str, details: dict[str, Any]
) -> None:
    columns = {
        **names,
        "utilisation": st.column_config.ProgressColumn(
            "Utilisation", help=meaning, format="%.0f%%", min_value=0, max_value=100, width="medium"
        ),
        "operations": "Operations",
        "busy": duration_column("Busy", plan.shop),
        **details,
        "cost": st.column_config.NumberColumn(measure_label("cost", plan.shop), format="localized"),
    }
    loads = in_shown_unit(loads, ["busy", *details], plan.shop)
    shown = loads.assign(utilisation=loads["utilisation"] * 100)[list(columns)].round(2)
    st.markdown(bottleneck_sentence(plan))
    st.caption("Hours and operations count from now to the plan's end. Cost includes the work that is done.")
    st.dataframe(shown, hide_index=True, column_config=columns, height="auto")
