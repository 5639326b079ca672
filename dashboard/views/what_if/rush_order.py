"""Quoting a rush order, and accepting it into the shop."""

from dataclasses import replace
from functools import lru_cache
from itertools import count

import streamlit as st

from dashboard.scenario.view import ACCEPTED
from dashboard.ui.late_jobs import late_jobs
from dashboard.ui.session import OpenScenario
from dashboard.views.what_if.current_plan import plan_for
from dashboard.views.what_if.safe_date import risk_to_others, safe_date_note, safe_finish, wants_safe_date
from dashboard.views.what_if.saving import field_key, save, wants_new_scenario
from dashboard.wording.text import count_of, format_measure, format_number, format_wait, has_due_dates, plain
from solver.decision.comparison import changed_operations
from solver.model.baseline import moved_operations
from solver.model.plan import Plan
from solver.model.shop import HOUR, Job, Shop, describe_due
from solver.replanning.names import ReplanError, find_job
from solver.replanning.new_orders import known_parts, part_model, rush_job
from solver.replanning.quote import Offer, accept, quote_around_frozen

_TITLES = {
    "untouched": "Earliest finish with the plan untouched",
    "rearranged": "Earliest finish if the plan is rearranged",
}
_SOURCES = ("A part", "An order")
_quote = lru_cache(maxsize=2)(quote_around_frozen)


def rush_order(scenario: OpenScenario, shop: Shop) -> None:
    if scenario.plan is None:
        st.caption("A quote looks for room in a plan, so solve the shop first.")
        return
    plan, retimed = plan_for(scenario.plan, shop)
    freeze = round(scenario.settings.freeze * HOUR) if scenario.floor_plan else 0
    try:
        job = _order(scenario, shop)
        answer = _quote(plan, job, freeze) if job else None
    except ReplanError as error:
        st.warning(plain(error))
        return
    if answer is None:
        st.caption("Choose what the new order is like, to see when it could be finished.")
        return
    if retimed:
        st.caption(
            "The shop has changed, so this quote is on the current plan with its times worked out again."
        )
    if freeze:
        st.caption(f"Work in the next {format_number(freeze / HOUR)} h is frozen, and stays where it is.")
    if scenario.floor_plan and not scenario.is_issued:
        st.caption("This quote is on the plan on the Schedule page, which the floor does not have yet.")
    with st.container(horizontal=True):
        tip = "No later solve can move it. Unpinned, it is only due at the quoted time."
        hold = st.checkbox("Pin the order, to keep the promise", True, key="hold_order", help=tip)
        promises_safe = safe_finish(answer.untouched, hold) is not None and wants_safe_date()
        new_scenario = wants_new_scenario("order_as_new")
    left, right = st.columns(2, border=True)
    with left, st.container(key="offer_untouched"):
        chosen = _offer("untouched", plan, answer.untouched, hold)
    with right, st.container(key="offer_rearranged"):
        if answer.rearranged is answer.untouched:
            st.markdown("**Rearranging gains nothing.** It would not finish sooner even if it went first.")
        else:
            chosen = _offer("rearranged", plan, answer.rearranged, hold) or chosen
    if has_due_dates(shop):
        st.caption(plain(safe_date_note(shop)))
    if chosen and promises_safe:
        chosen = replace(chosen, finish=safe_finish(chosen, hold) or chosen.finish)
    if chosen:
        _accept(scenario, chosen, hold=hold, new_scenario=new_scenario)


def _order(scenario: OpenScenario, shop: Shop) -> Job | None:
    key, parts = field_key(scenario, "rush"), known_parts(shop)
    unused = next(name for number in count(1) if (name := f"Rush {number}") not in shop.job_index)
    with st.container(horizontal=True):
        by_part = bool(parts) and (
            st.segmented_control("Start from", _SOURCES, default=_SOURCES[0], required=True, key="rush_from")
            == _SOURCES[0]
        )
        like = st.selectbox(
            "Part" if by_part else "Same routing as",
            parts if by_part else list(shop.job_index),
            None,
            key=f"{key}_like_{by_part}",
            placeholder="Choose a part" if by_part else "Choose an order",
            width=260,
        )
        model = None if like is None else part_model(shop, like) if by_part else find_job(shop, like)
        usual, field = float(model.quantity) if model else 1.0, f"{key}_quantity_{like}"
        quantity = st.number_input(
            "Quantity", 0.0, None, usual, 1.0, "%g", field, disabled=not model, width=160
        )
        name = st.text_input("Order name", unused, key=f"{key}_name", width=180)
        has_customers = any(job.customer for job in shop.jobs)
        customer = st.text_input("Customer", key=f"{key}_customer", width=180) if has_customers else ""
    if model and (model.after or any(rule.job == model.name for rule in shop.precedence)):
        st.caption(
            f"{plain(model.name)} waits for other orders. This quote takes it that the new one's components "
            "are in stock."
        )
    return model and replace(rush_job(shop, model, name, quantity), customer=customer.strip())


def _offer(way: str, before: Plan, offer: Offer, hold: bool) -> Offer | None:
    """Gives the offer back if the planner accepts it."""
    shop = before.shop
    with st.container(horizontal=True, vertical_alignment="center"):
        st.metric(_TITLES[way], shop.describe_time(offer.finish))
        clicked = st.button("Accept", key=f"accept_{way}", type="primary")
    if (safe := safe_finish(offer, hold)) is not None:
        st.markdown(f"Nine times in ten by **{shop.describe_time(safe)}**.")
    extra = offer.plan.objectives.cost - before.objectives.cost
    price = f", and adds {plain(format_measure('cost', extra, shop))} to the cost" if extra else ""
    moved, shifted = len(moved_operations(offer.plan, before)), len(changed_operations(before, offer.plan))
    moves = f"Shifts {count_of(shifted, 'other operation')}" if shifted else "Uses idle time only"
    if shifted:
        moves += f" ({moved:,} to another machine or turn)" if moved else " (each keeps its machine and turn)"
    st.caption(f"{format_wait(offer.finish - shop.now, shop)} from now. {moves}{price}.")
    late_jobs(offer.late_changes, shop, risk_to_others(before, offer, hold))
    if offer.newly_late:
        st.caption("Solving again after you accept may win some of them back.")
    return offer if clicked else None


def _accept(scenario: OpenScenario, offer: Offer, *, hold: bool, new_scenario: bool) -> None:
    try:
        plan = accept(offer, hold=hold)
    except ReplanError as error:
        st.warning(plain(error))
        return
    job, due = plan.shop.jobs[-1], describe_due(plan.shop, offer.finish)
    description = f"{ACCEPTED}{job.name} (quantity {format_number(job.quantity)}), due {due}"
    save(scenario, plan.shop, description, new_scenario=new_scenario, plan=plan)
