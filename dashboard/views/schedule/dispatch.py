"""The dispatch list: what each machine or person does, day by day."""

from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import point_column
from dashboard.views.schedule.downloads import download_button
from dashboard.wording.text import column_title, plain
from solver.model.plan import Plan
from solver.model.shop import ROLES, Shop
from solver.reports.dispatch import dispatch_html, listed_days, next_two_days, stop_notices
from solver.reports.frames import dispatch_frame
from solver.reports.order_columns import order_columns
from solver.reports.resources import duties_frame
from solver.reports.times import due_texts
from solver.tables.writing.safe_output import csv_bytes

_OWNERS = ("Machine", "Person")
_TIMES = "D MMM, HH:mm"


def dispatch_panel(scenario: OpenScenario, plan: Plan) -> None:
    shop, work, label = plan.shop, dispatch_frame(plan), scenario.list_label
    if work.empty:
        st.info("Everything is done, so there is nothing to dispatch.")
        return
    duties, all_days, usual_days = duties_frame(plan), listed_days(shop, work), next_two_days(shop, work)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        by_person = not duties.empty and (
            st.segmented_control(
                "A list for each", _OWNERS, default=_OWNERS[0], required=True, key="dispatch_by"
            )
            == _OWNERS[1]
        )
        work, owner, plural = (duties, "person", "people") if by_person else (work, "machine", "machines")
        owners = duties["person"].unique().tolist() if by_person else list(shop.machine_index)
        names = st.multiselect(
            plural.capitalize(), owners, placeholder=f"All {plural}", key=f"dispatch_{plural}"
        )
        machines, people = ((), names or None) if by_person else (names or None, ())
        days = st.multiselect(
            "Days",
            all_days,
            usual_days if shop.start else None,
            format_func=_day_name,
            placeholder="All days",
            key=f"dispatch_days_{usual_days[-1]}_{usual_days[0]}",
        )
        chosen = work[work[owner].isin(names or owners) & work["day"].isin(days or all_days)]
        download_button(
            scenario,
            "Page to print",
            "dispatch.html",
            lambda: dispatch_html(plan, machines, days or None, label, people=people),
            icon=":material/print:",
            help=f"Open the file and print it. Each {owner} starts a new sheet.",
        )
        download_button(
            scenario,
            "List (CSV)",
            "dispatch.csv",
            lambda: csv_bytes(chosen.assign(issue=label), for_excel=True),
        )
    st.caption(f"The lists are marked: {label}.")
    if stops := stop_notices(shop, names or owners, days or all_days):
        st.warning("  \n".join(map(plain, stops)), icon=":material/build:")
    marked = chosen.assign(late=chosen["late"].map({True: "⚠ Late", False: ""}))
    (_duties_table if by_person else _work_table)(shop, work, marked)


def _duties_table(shop: Shop, work: pd.DataFrame, chosen: pd.DataFrame) -> None:
    columns: dict[str, Any] = {name: name.capitalize() for name in work.columns} | {
        "day": _day_column(shop),
        "name": "Work",
        "remaining": "Left",
        "start": point_column("Start", shop, _TIMES),
        "end": point_column("End", shop, _TIMES),
    }
    needless = {"name": "", "tool": "", "quantity": 1, "late": False}
    shown = [name for name in work.columns if name not in needless or (work[name] != needless[name]).any()]
    st.dataframe(chosen[shown], hide_index=True, column_config=columns)


def _work_table(shop: Shop, work: pd.DataFrame, chosen: pd.DataFrame) -> None:
    own = work.columns[len(work.columns) - len(order_columns(shop)) :]
    columns: dict[str, Any] = {
        "machine": "Machine",
        "day": _day_column(shop),
        "job": "Order",
        "late": "Late",
        "operation": "Operation",
        "name": "Work",
        "quantity": "Quantity",
        "remaining": "Left",
        "setup_start": point_column("Set up from", shop, _TIMES),
        "start": point_column("Start", shop, _TIMES),
        "end": point_column("End", shop, _TIMES),
        **{role: role.capitalize() for role in ROLES if role in work},
        "due": "Due" if shop.start else point_column("Due", shop),
        "next_machine": "Goes to",
        "note": "Note",
        **{name: column_title(name) for name in own},
    }
    needless = {
        "due": work["due"].isna().all(),
        "late": not work["late"].any(),
        "remaining": "remaining" not in work,
        "name": (work["name"] == "").all(),
        "quantity": (work["quantity"] == 1).all(),
        "setup_start": (work["setup_start"] == work["start"]).all(),
    }
    shown = [name for name in columns if not needless.get(name)]
    if shop.start:
        chosen = chosen.assign(due=due_texts(chosen["due"]))
    st.dataframe(chosen[shown], hide_index=True, column_config=columns)


def _day_column(shop: Shop) -> Any:
    return st.column_config.DateColumn("Day", format="ddd D MMM") if shop.start else "Day"


def _day_name(day: date | int) -> str:
    return f"{day:%a %d %b %Y}" if isinstance(day, date) else f"Day {day}"
