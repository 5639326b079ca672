"""Quoting a rush order, and accepting it into the shop."""

from functools import lru_cache
from itertools import count

import streamlit as st

from dashboard.ui.late_jobs import late_jobs
from dashboard.ui.session import OpenScenario
from dashboard.views.what_if.current_plan import plan_for
from dashboard.views.what_if.saving import field_key, save, wants_new_scenario
from dashboard.wording.text import count_of, format_duration, format_measure, format_number, plain
from solver.model.plan import Plan
from solver.model.shop import Job, Shop
from solver.replanning.errors import ReplanError
from solver.replanning.quote import Offer, accept, quote, rush_job

_TITLES = {
    "untouched": "Earliest finish with the plan untouched",
    "rearranged": "Earliest finish if the plan is rearranged",
}
_quote = lru_cache(maxsize=2)(quote)


def rush_order(scenario: OpenScenario, shop: Shop) -> None:
    if scenario.plan is None:
        st.caption("A quote looks for room in a plan, so solve the shop first.")
        return
    plan, retimed = plan_for(scenario.plan, shop)
    try:
        job = _order(scenario, shop)
        answer = _quote(plan, job) if job else None
    except ReplanError as error:
        st.warning(plain(error))
        return
    if answer is None:
        st.caption("Choose the job that the new order is like, to see when it could be finished.")
        return
    if retimed:
        st.caption(
            "The shop has changed, so this quote is on the current plan with its times worked out again."
        )
    with st.container(horizontal=True):
        tip = "No later solve can move it. Unpinned, it is only due at the quoted time."
        hold = st.checkbox("Pin the order, to keep the promise", True, key="hold_order", help=tip)
        new_scenario = wants_new_scenario("order_as_new")
    left, right = st.columns(2, border=True)
    with left, st.container(key="offer_untouched"):
        chosen = _offer("untouched", plan, answer.untouched)
    with right, st.container(key="offer_rearranged"):
        if answer.rearranged is answer.untouched:
            st.markdown("**Rearranging gains nothing.** It would not finish sooner even if it went first.")
        else:
            chosen = _offer("rearranged", plan, answer.rearranged) or chosen
    if chosen:
        _accept(scenario, chosen, hold=hold, new_scenario=new_scenario)


def _order(scenario: OpenScenario, shop: Shop) -> Job | None:
    key = field_key(scenario, "rush")
    unused = next(name for number in count(1) if (name := f"Rush {number}") not in shop.job_index)
    with st.container(horizontal=True):
        like = st.selectbox(
            "Same routing as",
            list(shop.job_index),
            None,
            key=f"{key}_like",
            placeholder="Choose a job",
            width=300,
        )
        usual = float(shop.jobs[shop.job_index[like]].quantity) if like else 1.0
        quantity = st.number_input(
            "Quantity",
            0.0,
            None,
            usual,
            1.0,
            "%g",
            f"{key}_quantity_{like}",
            disabled=like is None,
            width=180,
        )
        name = st.text_input("Order name", unused, key=f"{key}_name", width=240)
    return None if like is None else rush_job(shop, like, name, quantity)


def _offer(way: str, before: Plan, offer: Offer) -> Offer | None:
    """Gives the offer back if the planner accepts it."""
    shop = before.shop
    with st.container(horizontal=True, vertical_alignment="center"):
        st.metric(_TITLES[way], shop.describe_time(offer.finish))
        clicked = st.button("Accept", key=f"accept_{way}", type="primary")
    extra = plain(format_measure("cost", offer.plan.objectives.cost - before.objectives.cost, shop))
    moves = f"Moves {count_of(offer.moved, 'other operation')}" if offer.moved else "Uses idle time only"
    st.caption(
        f"{format_duration(offer.finish - shop.now, shop)} from now. {moves}, and adds {extra} to the cost."
    )
    late_jobs(offer.late_changes, shop)
    if offer.newly_late:
        st.caption("Solving again after you accept may win some of them back.")
    return offer if clicked else None


def _accept(scenario: OpenScenario, offer: Offer, *, hold: bool, new_scenario: bool) -> None:
    try:
        plan = accept(offer, hold=hold)
    except ReplanError as error:
        st.warning(plain(error))
        return
    job, due = plan.shop.jobs[-1], plan.shop.describe_time(offer.finish)
    description = f"Accept {job.name} (quantity {format_number(job.quantity)}), due {due}"
    save(scenario, plan.shop, description, new_scenario=new_scenario, plan=plan)
