"""The Gantt chart, with the controls above it."""

import streamlit as st

from dashboard.charts.component import Drag, GanttControls, show_chart
from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_rows import Grouping, all_owners, groupings, lay_out, owners_of
from dashboard.charts.gantt_view import FULL_ROOM, Focus, Framing, Marking
from dashboard.charts.theme import Heading
from dashboard.ui.session import OpenScenario
from dashboard.views.schedule.edits import dropped_start, move_operation, toggle_pin
from dashboard.views.schedule.feedback import attempt
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.replanning.names import ReplanError

CHART_KEY = "gantt"
CONTROLS_KEY = "schedule_controls"
_MOST_ROWS, _ROWS_IN_SIGHT = 60, 16
_ROOM_UNDER_EXPLANATION = 280  # pixels
_MOST_BARS = 6000  # on average; more take the browser too long
_PLURALS = {"machine": "Machines", "job": "Orders", "person": "People", "tool": "Tools"}


def grouping_control(shop: Shop) -> Grouping:
    choices = groupings(shop)
    return st.segmented_control(
        "Rows",
        choices,
        default="machine",
        required=True,
        format_func=_title,
        key="_".join(["gantt_by", *choices[2:]]),
        label_visibility="collapsed",
        persist_state="session",
    )


def _title(by: Grouping) -> str:
    return "By order" if by == "job" else f"By {by}"


def rows_control(plan: Plan, by: Grouping, focus: Focus) -> Framing:
    """All the rows or, where they are too many to take in, one page or those with work that stands out."""
    shop, owners = plan.shop, all_owners(plan.shop, by)
    count = len(owners)
    page = max(1, min(_MOST_ROWS, _MOST_BARS * count // len(shop.operations)))
    if count > min(page, _ROWS_IN_SIGHT):
        lit = sorted(focus.operations(shop) or ())
        wanted = {owner for each in owners_of(plan, by) for owner in each[lit].tolist()}
        # A bar can only be dragged to a machine that is shown, so these stay while they fit a page.
        if wanted - {-1} and (count > page or by != "machine"):
            owners = [owner for owner in owners if owner in wanted]
            count = len(owners)
    room = _ROOM_UNDER_EXPLANATION if focus.chain else FULL_ROOM
    if count <= page:
        return Framing(by, owners, room)
    first = st.selectbox(
        "Rows shown",
        range(0, count, page),
        format_func=lambda first: f"{_PLURALS[by]} {first + 1} to {min(first + page, count)}",
        key=f"gantt_page_{by}_{count}",
        label_visibility="collapsed",
        width=190,
    )
    return Framing(by, owners[first : first + page], room)


def gantt_chart(scenario: OpenScenario, plan: Plan, framing: Framing, focus: Focus, marking: Marking) -> None:
    """A click pins or unpins a bar, and a drag moves it."""
    by = framing.by

    def drop(drag: Drag) -> None:
        shop, operation = plan.shop, drag.operation
        shown = lay_out(plan, by, framing.rows or ())
        machine = shown.owners[drag.row] if by == "machine" else int(plan.machine[operation])
        if by != "machine" and shown.owners[drag.row] != shown.owners[shown.of_run[operation]]:
            raise ReplanError(
                f"{_title(by)}, a bar moves only along its row. To change its machine, choose By machine."
            )
        start = dropped_start(plan, operation, machine, drag.shift, drag.pixel)
        move_operation(scenario, plan, operation, shop.machines[machine].name, start)

    figure = gantt_figure(plan, framing, focus, marking)
    show_chart(
        figure.update_layout(uirevision=f"{scenario.run_id} {focus.selected} {hash(str(focus.found))}"),
        CHART_KEY,
        description=f"Gantt chart by {by}. The tabs below list the same work, and can move or pin it.",
        gantt=GanttControls(
            chart_heading(scenario),
            lambda drag: attempt(lambda: drop(drag)),
            CONTROLS_KEY,
            str(focus.selected) if focus.chain else "",
        ),
        on_pick=lambda operation: attempt(lambda: toggle_pin(scenario, plan, operation)),
    )


def chart_heading(scenario: OpenScenario) -> Heading:
    label = scenario.list_label
    return Heading(scenario.name, label if scenario.is_issued else f"{plan_name(scenario)} · {label}")


def plan_name(scenario: OpenScenario) -> str:
    """Such as "Plan 3 of 40, recommended"."""
    chosen = "recommended" if scenario.chosen is None else "your choice"
    how = "adjusted by hand" if scenario.is_adjusted else chosen
    return f"Plan {scenario.shown + 1} of {len(scenario.values):,}, {how}"
