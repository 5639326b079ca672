"""The part of a dialog in which the planner says what has happened on the floor."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.scenario.clock import overdue_now
from dashboard.ui.replanning.progress_sheet import STATUSES, TYPED, confirmed_shop, progress_sheet
from dashboard.ui.session import OpenScenario
from solver.model.shop import Shop
from solver.replanning.progress import with_origins
from solver.replanning.replan import move_now, replan_from

_ROW_PIXELS, _ROWS_SHOWN = 30, 7


def progress_form(scenario: OpenScenario, shop: Shop, now: int, key: str) -> Callable[[], Shop]:
    """Gives a function for the shop at `now`, as confirmed. Either may raise ReplanError."""
    expected, source = _expected(scenario, shop, now, key)
    expected = with_origins(shop, expected, "assumed")
    offered = progress_sheet(shop, expected, scenario.floor_plan or scenario.plan)
    if offered.empty:
        st.caption("Everything is on record as done.")
        return lambda: expected
    tally = st.empty()
    unit = "" if shop.start else f" ({shop.time_unit})"
    rest = "With a count and no end, running work makes its other pieces from now."
    typed = st.data_editor(
        offered,
        key=f"{key}_progress_{now}_{bool(source)}",
        disabled=[name for name in offered.columns if name not in TYPED],
        hide_index=True,
        height=38 + _ROW_PIXELS * min(len(offered), _ROWS_SHOWN),
        row_height=_ROW_PIXELS,
        column_config={
            "job": "Order",
            "operation": "Operation",
            "status": st.column_config.SelectboxColumn("Status", options=STATUSES, required=True),
            "quantity_done": st.column_config.TextColumn("Quantity done", help=rest),
            "quantity": "Of",
            "machine": st.column_config.SelectboxColumn(
                "Machine", options=list(shop.machine_index), required=True
            ),
            "start": st.column_config.TextColumn(f"Start{unit}"),
            "end": st.column_config.TextColumn(
                f"End{unit}", help="For running work: when you expect it to end."
            ),
            "crew": st.column_config.TextColumn("With", help="Its operator, setter and tool."),
        },
    )
    running, done = ((typed["status"] == status).sum() for status in ("running", "done"))
    advice = (
        f"Filled in from {source}: correct what went differently." if source else "Mark what has happened."
    )
    tally.markdown(f"**{running:,} running, {done:,} newly done.** {advice}")
    return partial(confirmed_shop, shop, expected, offered, typed)


def _expected(scenario: OpenScenario, shop: Shop, now: int, key: str) -> tuple[Shop, str]:
    """Only a plan that the floor had can say what is likely to be done. Also gives words for that plan."""
    if issued := scenario.state.issued:
        if given_at := overdue_now(shop, issued.time):
            st.caption(
                f"The floor got its plan only at {shop.describe_time(given_at)}, "
                "so work that was planned to end before then is not filled in."
            )
        return replan_from(issued.plan.plan, now, shop, given_at), f"issue {issued.number}"
    tip = "No plan has been issued. Leave this clear if you have solved again since the floor got its lists."
    if (
        scenario.plan
        and now > shop.now
        and st.checkbox("The floor has been working to the plan on show", key=f"{key}_followed", help=tip)
    ):
        return replan_from(scenario.plan, now, shop), "the plan on show"
    return move_now(shop, now, scenario.plan), ""
