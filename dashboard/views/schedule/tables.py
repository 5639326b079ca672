"""The plan as tables: jobs with their lateness, and machines with their utilisation."""

from typing import Any

import numpy as np
import streamlit as st

from dashboard.views.schedule.lateness import EXPLAINED_JOB, bottleneck_sentence
from dashboard.wording.text import count_of, measure_label
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.reports.frames import jobs_frame, machines_frame
from solver.reports.times import due_texts


def point_column(label: str, shop: Shop, dates: str = "ddd D MMM YYYY, HH:mm") -> Any:
    """A column of points in time: dates, or numbers in the shop's unit."""
    if shop.start:
        return st.column_config.DatetimeColumn(label, format=dates)
    return _duration_column(label, shop)


def jobs_table(plan: Plan) -> None:
    """The latest jobs first. A click on one explains it."""
    shop = plan.shop
    jobs = jobs_frame(plan).sort_values("lateness", ascending=False, kind="stable")
    jobs["status"] = np.select([jobs["late"], jobs["due"].isna()], ["⚠ Late", "No due date"], "On time")
    suffix = "_at" if shop.start else ""
    columns = {
        "job": "Job",
        "status": "Status",
        "lateness": _duration_column("Lateness", shop, "Negative for a job that finishes early."),
        f"release{suffix}": point_column("Release", shop),
        f"completion{suffix}": point_column("Finish", shop),
        f"due{suffix}": "Due" if shop.start else point_column("Due", shop),
        "flow_time": _duration_column("Flow time", shop, "From release to finish."),
    }
    if shop.start:
        jobs["due_at"] = due_texts(jobs["due_at"])
    names = jobs["job"].tolist()

    def explain() -> None:
        for row, _ in st.session_state["jobs_table"]["selection"]["cells"]:
            st.session_state[EXPLAINED_JOB] = names[row]

    st.caption(f"Late: {jobs['late'].sum():,} of {count_of(len(jobs), 'job')}. Click one to explain it.")
    st.dataframe(
        jobs[list(columns)].round({"lateness": 2, "flow_time": 2}),
        key="jobs_table",
        on_select=explain,
        selection_mode="single-cell",
        hide_index=True,
        column_config=columns,
        placeholder="",
    )


def machines_table(plan: Plan) -> None:
    shop = plan.shop
    machines = machines_frame(plan)
    machines["utilisation"] *= 100
    meaning = "The share of its working time, from now to the plan's end, that is taken."
    columns = {
        "machine": "Machine",
        "utilisation": st.column_config.ProgressColumn(
            "Utilisation", help=meaning, format="%.0f%%", min_value=0, max_value=100, width="medium"
        ),
        "operations": "Operations",
        "busy": _duration_column("Busy", shop),
        "setup": _duration_column("Of that, setup", shop),
        "cost": st.column_config.NumberColumn(measure_label("cost", shop), format="localized"),
    }
    if not machines["setup"].any():
        del columns["setup"]
    st.markdown(bottleneck_sentence(plan))
    st.dataframe(machines[list(columns)].round(2), hide_index=True, column_config=columns, height="auto")


def _duration_column(label: str, shop: Shop, meaning: str | None = None) -> Any:
    return st.column_config.NumberColumn(f"{label} ({shop.time_unit})", help=meaning, format="localized")
