"""The date that a quote holds nine times in ten."""

from functools import lru_cache

import streamlit as st

from dashboard.scenario.risk import risk_of
from dashboard.wording.risk import safe_date
from solver.replanning.names import ReplanError
from solver.replanning.quote import Offer, accept


@lru_cache(maxsize=4)
def safe_finish(offer: Offer, variation: float, hold: bool) -> int | None:
    """Never before the planned finish. None in a shop that has no due dates."""
    if all(job.due is None for job in offer.plan.shop.jobs):
        return None
    try:
        plan = accept(offer, hold=hold)  # a pinned order cannot gain from work that ends early
    except ReplanError:
        plan = offer.plan
    risk = risk_of(plan, variation)
    assert risk is not None
    finish = risk.jobs[-1].p90
    return safe_date(finish, plan.shop) if finish > offer.finish else offer.finish


def wants_safe_date() -> bool:
    tip = "The order is then due on that date. Otherwise it is due at its planned finish, with no margin."
    return st.checkbox("Promise the nine-in-ten date", key="promise_safe_date", help=tip)


def safe_date_note(variation: float) -> str:
    return (
        f"The nine-in-ten dates rest on run times that vary by {variation * 100:.4g}%, and leave "
        "breakdowns out. Set that in the Risk tab of the Schedule page."
    )
