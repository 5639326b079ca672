"""The compared fronts in one chart, and the compared schedules on one time axis."""

import streamlit as st

from dashboard.charts.compare_fronts import Cloud, fronts_figure
from dashboard.charts.component import show_chart
from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_view import Framing, Marking
from dashboard.charts.machine_order import machine_order
from dashboard.charts.time_axis import time_axes
from dashboard.views.compare.standings import Standing
from dashboard.wording.text import count_of, measure_name, plain, shown_measures
from solver.decision.comparison import clock_offset
from solver.model.baseline import moved_operations
from solver.model.objectives import OBJECTIVES
from solver.model.shop import Shop

_MOST_ROWS, _ROOM = 12, 264  # so that two charts fit on a laptop's screen


def fronts(standings: list[Standing], *, one_run: bool) -> None:
    shop = standings[0].plan.shop
    names = (
        *shown_measures(shop, expected=standings[0].is_expected),
        *(["moved"] if standings[0].has_baseline else []),
    )
    axes = {name: measure_name(name, shop) for name in names} | {"score": "Score"}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        across, up = (
            st.selectbox(
                label, list(axes), list(axes).index(usual), axes.__getitem__, f"front_{label}", width=200
            )
            for label, usual in (("Across", OBJECTIVES[0]), ("Up", OBJECTIVES[-1]))
        )
        st.caption("Each small mark is a plan, and the large ones are those compared.", width="stretch")
    clouds = [Cloud(side.name, side.front, side.front_scores, side.values, side.score) for side in standings]
    figure = fronts_figure(clouds, shop, across, up, one_run=one_run)
    show_chart(figure, "compare_fronts", description="The plans of each side, overlaid")
    if not one_run:
        best = (f"{plain(side.name)} **{side.front_scores.max():.3f}**" for side in standings)
        st.markdown(f"Best score on the common scale: {'; '.join(best)}.")


def schedules(standings: list[Standing]) -> None:
    baseline = standings[0].plan
    offsets = [clock_offset(side.plan.shop, baseline.shop) for side in standings]
    axes = time_axes([side.plan for side in standings], offsets)
    machines = _machines_shown([side.plan.shop for side in standings])
    for position, (side, axis) in enumerate(zip(standings, axes, strict=True)):
        moved = moved_operations(side.plan, baseline)
        note = f": {count_of(len(moved), 'operation')} moved" if position else ""
        st.markdown(f"**{plain(side.name)}**{note}")
        index = side.plan.shop.machine_index
        rows = [index[name] for name in machines if name in index]
        figure = gantt_figure(side.plan, Framing("machine", rows, _ROOM, axis), marking=Marking(moved=moved))
        show_chart(figure, f"compare_gantt_{position}", description=f"The schedule of {side.name}")


def _machines_shown(shops: list[Shop]) -> list[str]:
    """In one order for every chart, a page at a time."""
    names = list(dict.fromkeys(shop.machines[row].name for shop in shops for row in machine_order(shop)))
    groups = [names[first : first + _MOST_ROWS] for first in range(0, len(names), _MOST_ROWS)]
    if len(groups) == 1:
        return names
    return st.selectbox(
        "Machines",
        groups,
        format_func=lambda group: f"{group[0]} to {group[-1]}",
        key="compare_rows",
        width=320,
    )
