"""The plan that the priorities recommend, and the reasons for it."""

import pandas as pd
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.ui.widgets import before_and_after, go_to, next_step
from dashboard.wording.text import MEASURE_LABELS, count_of, format_measure, measure_name, plain
from dashboard.wording.trade_offs import describe_priorities
from solver.decision.reasons import Reason, explain_choice
from solver.model.objectives import MEASURES
from solver.model.shop import Shop
from solver.search.result import Result


def recommendation(scenario: OpenScenario) -> None:
    assert scenario.result is not None
    index, within = scenario.recommended, int(scenario.visible.sum())
    among = count_of(len(scenario.values), "plan")
    if 0 < within < len(scenario.values):
        among = f"the {count_of(within, 'plan')} within your limits"
    standing = f"best of {among}" if within else "nearest to your limits, which no plan keeps"
    with st.container(border=True, key="recommendation", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            score = scenario.scores[index]
            st.markdown(f"**Recommended: plan {index + 1}**, score {score:.3f}, {standing}", width="stretch")
            _search_more(scenario)
            next_step("schedule", "See the schedule")
        before_and_after(None, scenario.result.plans[index], scenario.state.variation)
        if scenario.baseline:
            moved = int(scenario.values[index, MEASURES.index("moved")])
            st.markdown(
                f":material/difference: It moves **{count_of(moved, 'operation')}** of the floor's plan."
            )
        if meaning := describe_priorities(scenario.ranking, scenario.result.shop):
            st.markdown(f":material/balance: {plain(meaning)}")
        if scenario.chosen is not None:
            _own_choice(scenario)


def _search_more(scenario: OpenScenario) -> None:
    limits = ", ".join(MEASURE_LABELS[name].lower() for name in scenario.limits)
    tip = (
        f"It keeps below your upper limits on {limits}."
        if limits
        else "Brush axes on Explore to set limits too."
    )
    if st.button(
        "Search more around my priorities",
        key="search_more",
        icon=":material/my_location:",
        disabled=scenario.is_solving or scenario.shop is None,
        help=f"Goes on from these plans, looking for a higher score. {tip}",
    ):
        scenario.start_solve(focus=True)
        go_to("solve")


def _own_choice(scenario: OpenScenario) -> None:
    moves = " and adjusted it" if scenario.is_adjusted else ""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"You chose plan {scenario.shown + 1}{moves}, so the Schedule page stays on it.", width="stretch"
        )
        st.button("Follow the recommendation", key="follow", on_click=scenario.choose, args=(None,))


def why_this_plan(scenario: OpenScenario, result: Result) -> None:
    st.subheader("Why this plan", anchor=False)
    plan = scenario.recommended
    if scenario.shown != plan:
        titles = {
            plan: f"Plan {plan + 1}, recommended",
            scenario.shown: f"Plan {scenario.shown + 1}, your choice",
        }
        plan = st.radio("Explain", titles, format_func=titles.__getitem__, horizontal=True, key="explain")
    reasons = explain_choice(
        scenario.ranking, plan, (*result.objectives, *(["moved"] if scenario.baseline else []))
    )
    st.table(
        pd.DataFrame([_row(reason, plan, result.shop) for reason in reasons]),
        hide_index=True,
        border="horizontal",
    )
    st.caption(
        "A plan loses score for what it gives up on each objective, by that objective's weight. "
        "The last two columns move one weight and keep the others in proportion."
    )
    if scenario.has_expected:
        st.caption(
            "Times vary, so the weight of tardiness goes to expected tardiness and expected late orders."
        )
    if len(result.objectives) < len(scenario.weights):
        st.caption("The search left some objectives out, so their weights are shared among the rest.")


def _row(reason: Reason, plan: int, shop: Shop) -> dict[str, str]:
    def amount(value: float) -> str:
        return plain(format_measure(reason.objective, value, shop))

    holds, rivals = reason.holds, []
    if holds and holds.below is not None:
        rivals.append(f"lower: plan {holds.below + 1}")
    if holds and holds.above is not None:
        rivals.append(f"higher: plan {holds.above + 1}")
    return {
        "Objective": measure_name(reason.objective, shop),
        f"Plan {plan + 1}": amount(reason.value),
        "Best found": amount(reason.best),
        "Gives up": amount(reason.gives_up) if reason.gives_up else ":green[nothing]",
        "Share of score lost": f"{reason.share:.0%}",
        "Weight": f"{reason.weight:.1%}",
        "Wins at a weight of": f"{holds.low:.1%} to {holds.high:.1%}" if holds else "none",
        "Beyond that": ", ".join(rivals) or "–",
    }
