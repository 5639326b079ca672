"""Explore: see the trade-offs between plans, narrow them down and choose one."""

from functools import partial

import streamlit as st

from dashboard.charts.front import Front, parallel_figure, parallel_lines_figure, scatter_figure
from dashboard.component import show_chart
from dashboard.explore_panels.limits import limits_bar
from dashboard.explore_panels.plans import plans_table, recommendation, room_to_improve
from dashboard.explore_panels.short_list import likely_plans, short_list_cards
from dashboard.session import Desk, current
from dashboard.text import MEASURE_LABELS, count_of, measure_name
from dashboard.widgets import require_result


def render() -> None:
    desk = current()
    st.title("Explore", anchor=False)
    with st.container():  # always there, so that a notice does not make the charts start afresh
        result = require_result(desk)
    if result is None:
        return
    listed, likely = likely_plans(desk, result)
    short_list_cards(desk, result, listed)
    limits_bar(desk, result.shop)
    drawn = likely | _wants_all(int((~likely).sum()))
    front = Front.of(result.shop, desk.ranking, desk.measures, desk.limits, desk.shown, drawn)
    show_chart(
        parallel_figure(front),
        "parallel",
        description="Every plan across the objectives. The table below holds the same values.",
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


def _wants_all(left_out: int) -> bool:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "Each line is a plan, and lower is better. Drag along an axis to keep that range; "
            "click a line, row or point to choose.",
            width="stretch",
        )
        return st.toggle(
            "Show all plans",
            key="show_all_plans",
            persist_state="session",
            disabled=not left_out,
            help=f"The charts leave out {count_of(left_out, 'plan')} far from what any preset picks.",
        )


def _scatter(desk: Desk, front: Front) -> None:
    st.subheader("One objective against another", anchor=False)
    with st.container(horizontal=True):
        across, up = (
            st.selectbox(
                label,
                front.names,
                index=front.names.index(default),
                format_func=partial(measure_name, shop=front.shop),
                key=f"scatter_{label.lower()}",
                persist_state="session",
            )
            for label, default in (("Across", "makespan"), ("Up", "cost"))
        )
    description = f"{MEASURE_LABELS[up]} against {MEASURE_LABELS[across]} for every plan"
    show_chart(scatter_figure(front, across, up), "scatter", description=description, on_pick=desk.choose)
