"""The Gantt chart, with the controls above it."""

from collections.abc import Sequence

import streamlit as st

from dashboard.charts.component import Drag, show_chart
from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_view import Grouping
from dashboard.ui.session import OpenScenario
from dashboard.views.schedule.edits import dropped_start, move_operation, toggle_pin
from dashboard.views.schedule.feedback import attempt
from dashboard.wording.text import safe_file_name
from solver.model.plan import Plan
from solver.replanning.errors import ReplanError

CHART_KEY = "gantt"
_MOST_ROWS = 60
_MOST_BARS = 6000  # on average; more take the browser too long


def grouping_control() -> Grouping:
    choices: list[Grouping] = ["machine", "job"]
    return st.segmented_control(
        "Rows",
        choices,
        default="machine",
        required=True,
        format_func="By {}".format,
        key="gantt_by",
        label_visibility="collapsed",
        persist_state="session",
    )


def rows_control(plan: Plan, by: Grouping, highlight: Sequence[int]) -> Sequence[int]:
    """All the rows or, where they are too many to take in, one page or those of the highlighted chain."""
    shop = plan.shop
    count = len(shop.machines if by == "machine" else shop.jobs)
    page = max(1, min(_MOST_ROWS, _MOST_BARS * count // len(shop.operations)))
    if count <= page:
        return range(count)
    if highlight and by == "machine":
        return sorted(set(plan.machine[list(highlight)].tolist()))
    if highlight:
        return sorted({shop.job_index[shop.operations[index][0].name] for index in highlight})
    first = st.selectbox(
        "Rows shown",
        range(0, count, page),
        format_func=lambda first: f"{by.capitalize()}s {first + 1} to {min(first + page, count)}",
        key=f"gantt_page_{by}_{count}",
        label_visibility="collapsed",
        width=190,
    )
    return range(first, min(first + page, count))


def gantt_chart(
    scenario: OpenScenario,
    plan: Plan,
    by: Grouping,
    rows: Sequence[int],
    highlight: Sequence[int],
    moved: Sequence[int],
    found: Sequence[int] | None,
    colour_by: str | None,
) -> None:
    """A click pins or unpins a bar, and a drag moves it."""

    def drop(drag: Drag) -> None:
        shop, operation = plan.shop, drag.operation
        machine = rows[drag.row] if by == "machine" else int(plan.machine[operation])
        if by == "job" and shop.jobs[rows[drag.row]] is not shop.operations[operation][0]:
            raise ReplanError(
                "An operation stays with its job. To change its machine, show the chart by machine."
            )
        start = dropped_start(plan, operation, machine, drag.shift, drag.pixel)
        move_operation(scenario, plan, operation, shop.machines[machine].name, start)

    progress = (scenario.shop or plan.shop).progress
    figure = gantt_figure(
        plan,
        by=by,
        rows=rows,
        highlight=highlight,
        moved=moved,
        progress=progress,
        found=found,
        colour_by=colour_by,
        risk=scenario.risk,
    )
    show_chart(
        figure.update_layout(uirevision=scenario.run_id),
        CHART_KEY,
        description=f"Gantt chart by {by}. The tabs below list the same work, and can move or pin it.",
        png_name=f"{safe_file_name(scenario.name)}-gantt",
        on_pick=lambda operation: attempt(lambda: toggle_pin(scenario, plan, operation)),
        on_drag=lambda drag: attempt(lambda: drop(drag)),
    )
