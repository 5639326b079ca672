"""Explore: see the trade-offs between plans, narrow them down and choose one."""

import streamlit as st

from dashboard.charts.front import Front, parallel_figure, parallel_lines_figure, scatter_figure
from dashboard.component import show_chart
from dashboard.explore_panels.limits import limits_bar
from dashboard.explore_panels.plans import plans_table, recommendation, room_to_improve
from dashboard.session import Desk, current
from dashboard.text import OBJECTIVE_LABELS
from dashboard.widgets import require_result
from solver.model.objectives import OBJECTIVES


def render() -> None:
    desk = current()
    st.title("Explore", anchor=False)
    st.caption(
        "Each line is a plan, and lower is better on every axis. "
        "Drag along an axis to keep only that range. Click a line, a row or a point to choose a plan."
    )
    with st.container():  # always there, so that a notice does not make the charts start afresh
        result = require_result(desk)
    if result is None:
        return
    front = Front(result.shop, desk.values, desk.scores, desk.visible, desk.limits, desk.shown)
    limits_bar(desk, result.shop)
    show_chart(
        parallel_figure(front),
        "parallel",
        description="Every plan across the six objectives. The table below holds the same values.",
        without_webgl=parallel_lines_figure(front),
        on_brush=desk.set_limits,
        on_pick=desk.choose,
    )
    recommendation(desk)
    plans_table(desk, result)
    left, right = st.columns(2, gap="medium")
    with left:
        _scatter(desk, front)
    with right:
        room_to_improve(desk, result)


def _scatter(desk: Desk, front: Front) -> None:
    st.subheader("One objective against another", anchor=False)
    with st.container(horizontal=True):
        across, up = (
            st.selectbox(
                label,
                OBJECTIVES,
                index=OBJECTIVES.index(default),
                format_func=OBJECTIVE_LABELS.__getitem__,
                key=f"scatter_{label.lower()}",
                persist_state="session",
            )
            for label, default in (("Across", "makespan"), ("Up", "cost"))
        )
    description = f"{OBJECTIVE_LABELS[up]} against {OBJECTIVE_LABELS[across]} for every plan"
    show_chart(scatter_figure(front, across, up), "scatter", description=description, on_pick=desk.choose)
