"""Explore: see the trade-offs between plans, narrow them down and choose one."""

from functools import partial

import streamlit as st

from dashboard.charts.component import show_chart
from dashboard.charts.front import Front, parallel_figure, parallel_lines_figure, scatter_figure
from dashboard.ui.session import OpenScenario, current
from dashboard.ui.widgets import require_result
from dashboard.views.explore.limits import limits_bar
from dashboard.views.explore.plans import plans_table, recommendation, room_to_improve
from dashboard.views.explore.short_list import likely_plans, short_list_cards
from dashboard.wording.text import MEASURE_LABELS, count_of, measure_name


def render() -> None:
    scenario = current()
    st.title("Explore", anchor=False)
    with st.container():  # always there, so that a notice does not make the charts start afresh
        result = require_result(scenario, all_plans=True)
    if result is None:
        return
    listed, likely = likely_plans(scenario, result)
    short_list_cards(scenario, result, listed)
    limits_bar(scenario, result.shop)
    drawn = likely | _wants_all(int((~likely).sum()))
    axes = [name for name in scenario.measures if name != "late_jobs" or not scenario.has_expected]
    front = Front.of(result.shop, scenario.ranking, axes, scenario.limits, scenario.shown, drawn)
    show_chart(
        parallel_figure(front),
        "parallel",
        description="Every plan across the objectives. The table below holds the same values.",
        without_webgl=parallel_lines_figure(front),
        on_brush=scenario.set_limits,
        on_pick=scenario.choose,
    )
    recommendation(scenario)
    plans_table(scenario, result)
    left, right = st.columns(2, gap="medium")
    with left:
        _scatter(scenario, front)
    with right:
        room_to_improve(scenario, result)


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
            help=f"The charts leave out {count_of(left_out, 'plan')} with far more lateness than the "
            "recommended one, or far from what any preset picks.",
        )


def _scatter(scenario: OpenScenario, front: Front) -> None:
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
    show_chart(scatter_figure(front, across, up), "scatter", description=description, on_pick=scenario.choose)
