"""The two dialogs that bring the shop up to date and solve it again."""

from datetime import datetime

import pandas as pd
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.schedule.time_field import time_field
from dashboard.wording.text import plain
from solver.model.plan import Plan
from solver.model.problems import ShopError
from solver.model.shop import HOUR, LARGEST_TIME, Shop
from solver.replanning.errors import ReplanError
from solver.replanning.outage import machine_down
from solver.replanning.replan import replan_from
from solver.tables.reading import read_tables
from solver.tables.writing import shop_to_tables

SHOW_CHANGES = "show_changes"
_NOTICE = "replan_notice"
_PROBLEMS_SHOWN = 8
_USUAL_OUTAGE = 4 * HOUR


def replan_buttons(scenario: OpenScenario, plan: Plan) -> None:
    shop = None if scenario.is_solving else scenario.shop
    if st.button("Replan from here", icon=":material/update:", disabled=shop is None) and shop:
        st.dialog("Replan from here", width="large")(replan_form)(scenario, plan, shop, _present(plan, shop))
    if st.button("Machine down", icon=":material/build:", disabled=shop is None) and shop:
        st.dialog("Machine down", width="medium")(machine_down_form)(
            scenario, plan, shop, _present(plan, shop)
        )


def replan_notice(scenario: OpenScenario) -> None:
    """Names the pins that an outage has released, until the shop changes again."""
    tables_key, notice = st.session_state.get(_NOTICE, ("", ""))
    if notice and tables_key == scenario.tables_key:
        st.warning(plain(notice), icon=":material/keep_off:")


def replan_form(scenario: OpenScenario, plan: Plan, shop: Shop, present: int) -> None:
    st.caption(
        "What the plan has finished or started by this time is recorded, and the rest is planned anew."
    )
    with st.container(horizontal=True):
        now = time_field("Replan from", shop, present, "replan_now")
        freeze = _freeze_field("replan_freeze")
    try:
        tables = shop_to_tables(replan_from(plan, now, freeze, shop))
    except ReplanError as refusal:
        st.error(plain(refusal))
        return
    tables["progress"] = _progress_editor(tables["progress"], shop, f"replan_progress_{now}_{freeze}")
    if st.button("Record and replan", type="primary"):
        try:
            read_tables(tables)
        except ShopError as error:
            st.error("\n".join(f"- {plain(problem)}" for problem in error.problems[:_PROBLEMS_SHOWN]))
            return
        scenario.save_tables(tables, f"Replan from {shop.describe_time(now)}")
        _solve_again(scenario)


def machine_down_form(scenario: OpenScenario, plan: Plan, shop: Shop, present: int) -> None:
    with st.container(horizontal=True):
        machine = st.selectbox("Machine", list(shop.machine_index), key="down_machine")
        reason = st.text_input("Reason", "Breakdown", key="down_reason")
    with st.container(horizontal=True):
        start = time_field("Stops at", shop, present, "down_start")
        end = time_field("Back at", shop, present + _USUAL_OUTAGE, "down_end")
    is_ahead = start > shop.now and st.checkbox(
        f"It is known in advance, so replan from {shop.describe_time(shop.now)}", key="down_ahead"
    )
    now = shop.now if is_ahead else max(start, shop.now)
    freeze = _freeze_field("down_freeze")
    st.caption(
        f"The plan is taken as followed until {shop.describe_time(now)}. "
        "An operation running on the machine pauses, and goes on when it is back."
    )
    if st.button("Stop it and replan", type="primary"):
        try:
            outage = machine_down(plan, machine, start, end, now=now, freeze=freeze, reason=reason, shop=shop)
        except ReplanError as refusal:
            st.error(plain(refusal))
            return
        scenario.save_shop(outage.shop, f"Take {machine} down")
        st.session_state[_NOTICE] = (scenario.tables_key, outage.notice)
        _solve_again(scenario)


def _present(plan: Plan, shop: Shop) -> int:
    """The time on the wall, if it falls within the plan; else the shop's own `now`."""
    if shop.start is None:
        return shop.now
    clock = round((datetime.now().replace(second=0, microsecond=0) - shop.start).total_seconds())
    return clock if shop.now < clock < plan.end.max() else shop.now


def _freeze_field(key: str) -> int:
    meaning = "Work due to begin in this time is pinned where it is, so that the floor is not upset."
    label, longest = "Freeze the next (hours)", LARGEST_TIME / HOUR
    return round(st.number_input(label, 0.0, longest, 0.0, 1.0, "%g", key, meaning) * HOUR)


def _progress_editor(progress: pd.DataFrame, shop: Shop, key: str) -> pd.DataFrame:
    counts = progress["status"].value_counts()
    tally = ", ".join(f"{counts.get(status, 0):,} {status}" for status in ("done", "running", "pinned"))
    st.markdown(
        f"**{tally}.** Correct whatever went differently: change a cell, add a row, "
        "or delete the row of work that has not begun."
    )
    unit = "" if shop.start else f" ({shop.time_unit})"
    columns = {
        "job": st.column_config.SelectboxColumn("Job", options=list(shop.job_index)),
        "operation": st.column_config.TextColumn("Operation"),
        "status": st.column_config.SelectboxColumn("Status", options=["done", "running", "pinned"]),
        "machine": st.column_config.SelectboxColumn("Machine", options=list(shop.machine_index)),
        "start": st.column_config.TextColumn(f"Start{unit}"),
        "end": st.column_config.TextColumn(f"End{unit}", help="For running work: when you expect it to end."),
    }
    numbered = progress.set_axis(pd.RangeIndex(1, len(progress) + 1))  # as a problem's message counts them
    edited = st.data_editor(
        numbered, key=key, num_rows="dynamic", column_config=columns, hide_index=False, height=300
    )
    return edited.fillna("").astype(str).reset_index(drop=True)


def _solve_again(scenario: OpenScenario) -> None:
    scenario.start_solve()
    st.session_state[SHOW_CHANGES] = True
    st.rerun()
