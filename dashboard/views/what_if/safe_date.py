"""The date that a quote holds nine times in ten, and the risk that it brings to the other orders."""

from functools import lru_cache

import streamlit as st

from dashboard.scenario.risk import RiskChange, has_chances, risk_change, risk_of
from dashboard.wording.risk import chances_note, safe_date
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.replanning.names import ReplanError
from solver.replanning.quote import Offer, accept


@lru_cache(maxsize=4)
def _accepted(offer: Offer, hold: bool) -> Plan:
    try:
        return accept(offer, hold=hold)  # a pinned order cannot gain from work that ends early
    except ReplanError:
        return offer.plan


def safe_finish(offer: Offer, hold: bool) -> int | None:
    """Never before the planned finish. None in a shop that has no chances to give."""
    shop = offer.plan.shop
    if not has_chances(shop) or not (risk := risk_of(_accepted(offer, hold), shop.variation)):
        return None
    finish = risk.jobs[-1].p90
    return safe_date(finish, shop) if finish > offer.finish else offer.finish


def risk_to_others(before: Plan, offer: Offer, hold: bool) -> RiskChange | None:
    """What accepting does to the orders that the shop has already."""
    shop = offer.plan.shop
    if not has_chances(shop):
        return None
    return risk_change(before, _accepted(offer, hold), shop.variation, but=[shop.jobs[-1].name])


def wants_safe_date() -> bool:
    tip = "The order is then due on that date. Otherwise it is due at its planned finish, with no margin."
    return st.checkbox("Promise the nine-in-ten date", key="promise_safe_date", help=tip)


def safe_date_note(shop: Shop) -> str:
    if not has_chances(shop):
        return "For a date that holds nine times in ten, say on the Solve page how much times vary."
    return f"Expected late orders leave out the new one. {chances_note(shop.variation)}"
