"""Moves by hand: what the last one was, and a form that does what dragging and clicking do."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import time_field
from dashboard.views.schedule.edits import is_pinned, last_moved, move_operation, toggle_pin
from dashboard.views.schedule.feedback import attempt, show_outcome, was_refused
from dashboard.wording.text import count_of, format_duration, plain
from solver.model.plan import Plan
from solver.model.shop import Shop, run_time
from solver.replanning.names import job_operations


def last_move_bar(scenario: OpenScenario, plan: Plan, moved: int) -> None:
    """`moved` counts the operations that are not where the solver put them."""
    operation, order = last_moved(scenario, plan), scenario.accepted_order
    with st.container(horizontal=True, vertical_alignment="center"):
        what = scenario.adjustments[-1].replace(*(("Accept", "Accepted") if order else ("Move", "Moved")), 1)
        how = "with another time, machine or crew" if plan.shop.resources else "at another time or machine"
        total = f"{count_of(moved, 'operation')} {how} in all." if moved else ""
        st.markdown(f"**{plain(what)}.** {total}", width="stretch")
        st.button(
            "Withdraw the order" if order else "Undo move",
            on_click=scenario.undo_adjustment,
            icon=":material/undo:",
        )
        if operation is not None and not is_pinned(scenario.shop or plan.shop, plan, operation):
            st.button(
                "Keep as a pin",
                on_click=attempt,
                args=(lambda: toggle_pin(scenario, plan, operation),),
                icon=":material/push_pin:",
                help="A pin holds in every later search. Without one, the next search is free to move it.",
            )


def move_form(scenario: OpenScenario, plan: Plan) -> None:
    shop = plan.shop
    with st.container(horizontal=True, vertical_alignment="bottom"):
        operation = _choose_operation(plan)
        here, start = shop.machines[plan.machine[operation]].name, int(plan.start[operation])
        times = _run_times(shop, operation)
        machines = list(dict.fromkeys([here, *times]))
        place = f"{operation}_{plan.machine[operation]}_{start}"  # new fields for each place
        machine = st.selectbox(
            "Machine",
            machines,
            format_func=lambda name: f"{name} ({times[name]})" if name in times else name,
            key=f"move_machine_{place}",
        )
        start = time_field("Start", shop, start, f"move_start_{place}")
    with st.container(horizontal=True):
        moving = st.button("Move", key="move", type="primary")
        pinning = st.button(
            "Unpin" if is_pinned(scenario.shop or shop, plan, operation) else "Pin where it is", key="pin"
        )
    if moving:
        attempt(lambda: move_operation(scenario, plan, operation, machine, start))
    elif pinning:
        attempt(lambda: toggle_pin(scenario, plan, operation))
    if was_refused():
        show_outcome()  # here, because the chart may be out of sight
    elif moving or pinning:
        st.rerun()


def _run_times(shop: Shop, operation: int) -> dict[str, str]:
    """For each machine, as text: a range where operators differ."""
    seconds: dict[str, list[int]] = {}
    for way in shop.operations[operation][1].options:
        seconds.setdefault(way.machine, []).append(run_time(shop, operation, way))
    return {
        machine: " to ".join(dict.fromkeys(format_duration(end(times), shop) for end in (min, max)))
        for machine, times in seconds.items()
    }


def _choose_operation(plan: Plan) -> int:
    shop = plan.shop
    job = st.selectbox("Order", list(shop.job_index), key="move_job")
    names = {
        index: f"{shop.operations[index][1].label} {shop.operations[index][1].name}".strip()
        for index in job_operations(shop, job)
    }
    key = f"move_operation_{shop.job_index[job]}"
    return st.selectbox("Operation", list(names), format_func=names.__getitem__, key=key)
