"""Making the plan safer: the button, the search's progress, and its offer with the price."""

import streamlit as st

from dashboard.runs.safer import SaferSearch
from dashboard.scenario.risk import risk_of
from dashboard.scenario.view import MADE_SAFER
from dashboard.ui.late_jobs import late_jobs
from dashboard.ui.search_status import safer_progress
from dashboard.ui.session import OpenScenario
from dashboard.ui.widgets import before_and_after
from dashboard.wording.risk import describe_gain, describe_price
from dashboard.wording.text import count_of, format_number, plain
from solver.decision.comparison import late_changes
from solver.decision.risk import Risk
from solver.model.baseline import moved_operations
from solver.model.plan import Plan
from solver.replanning.validity import is_same_schedule
from solver.risk.safer.make_safer import EXTRA_COST


def safer_controls(scenario: OpenScenario, plan: Plan, risk: Risk) -> None:
    if (search := scenario.safer_search) and not search.over.is_set():
        stop = scenario.services.runner.stop
        st.button("Stop", key="stop_safer", icon=":material/stop:", on_click=stop, args=(scenario.id,))
        return
    extra = 100 * EXTRA_COST
    if plan.objectives.cost:
        label, key = "Extra cost allowed (%)", "safer_extra_cost"
        extra = st.number_input(label, 0.0, 100.0, extra, 0.5, "%g", key, persist_state="session", width=190)
    hindrance = _hindrance(scenario, risk)
    st.button(
        "Make it safer",
        key="make_safer",
        icon=":material/shield:",
        type="primary",
        disabled=bool(hindrance),
        on_click=scenario.start_safer,
        args=(extra / 100,),
        help=hindrance or "Searches for a plan with fewer expected late orders. You see its price first.",
    )


def _hindrance(scenario: OpenScenario, risk: Risk) -> str:
    if scenario.is_solving:
        return "Wait until the search under way has ended."
    if scenario.is_stale:
        return "The shop has changed. Solve again first."
    return "" if risk.expected_late else "No order was late in any replay."


def safer_outcome(scenario: OpenScenario, plan: Plan, risk: Risk) -> None:
    """Nothing, if the search was for another plan, shop, issue or variation."""
    search = scenario.safer_search
    if search and not search.over.is_set():
        safer_progress(scenario, search)
    elif search is None or scenario.is_stale or not _is_for(search, scenario, plan):
        return
    elif search.outcome is None:
        st.error(plain(search.mishap))
    elif search.outcome.is_safer:
        _offer(scenario, plan, risk, search.outcome.plan)
    else:
        limits = " or loosen your limits" if search.request.limits else ""
        st.info(
            f"No safer plan was found for {format_number(100 * search.extra_cost)}% more cost. "
            f"Allow more{limits}, search for longer, or try overtime on the What if page."
        )


def _is_for(search: SaferSearch, scenario: OpenScenario, plan: Plan) -> bool:
    floor, baseline = scenario.floor_plan, search.request.baseline
    if floor and not (baseline and is_same_schedule(floor, baseline)):  # other work may be frozen by now
        return False
    is_same = search.plan.shop == plan.shop and is_same_schedule(search.plan, plan)
    return is_same and search.variation == scenario.state.variation


def _offer(scenario: OpenScenario, plan: Plan, risk: Risk, safer: Plan) -> None:
    after, floor = risk_of(safer, risk.variation), scenario.floor_plan
    assert after is not None
    moved = count_of(len(moved_operations(safer, floor or plan)), "operation")
    against = "the floor's plan" if floor else "this plan"
    with st.container(border=True, key="safer_offer"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"**{plain(describe_gain(risk, after))}**  \n{plain(describe_price(plan, safer))} "
                f"It moves {moved} against {against}.",
                width="stretch",
            )
            st.button(
                "Use this plan",
                key="use_safer",
                type="primary",
                on_click=scenario.adjust,
                args=(safer, MADE_SAFER),
            )
            discard = scenario.services.runner.discard_safer
            st.button("Keep mine", key="discard_safer", on_click=discard, args=(scenario.id,))
        before_and_after(plan, safer)
        late_jobs(late_changes(plan, safer), plan.shop)
        st.caption("Lateness here is on paper. The gain is measured on replays that the search never saw.")


def made_safer_bar(scenario: OpenScenario, moved: int) -> None:
    """Under the chart, once the safer plan is on show."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"**Made safer.** {count_of(moved, 'operation')} moved. A new solve may lose the margins.",
            width="stretch",
        )
        st.button("Back to the plan before", on_click=scenario.undo_adjustment, icon=":material/undo:")
