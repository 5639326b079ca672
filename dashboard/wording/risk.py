"""Risk in a planner's words. The texts hold users' names, so escape them where they are shown."""

import math
from collections import Counter

from dashboard.wording.text import count_of
from solver.decision.risk import Risk

CAUSES_NAMED = 3


def chance(share: float) -> str:
    """Rounded down, so that an order at risk never reads 90%. Replays cannot show that a thing is certain."""
    percent = math.floor(share * 100 + 1e-9)
    return "over 99%" if percent > 99 else "under 1%" if percent < 1 else f"{percent}%"


def late_orders(expected: float) -> str:
    """To the precision that the replays have."""
    return f"{expected:,.{1 if expected < 10 else 0}f}"


def risk_headline(risk: Risk) -> str:
    expected = f"Expected late orders: {late_orders(risk.expected_late)}."
    if not risk.at_risk:
        return f"Every order is on time at least nine times in ten. {expected}"
    return f"{count_of(len(risk.at_risk), 'order')} at risk, on time less than nine times in ten. {expected}"


def causes_sentence(risk: Risk) -> str:
    """Empty if nothing is to blame."""
    causes = Counter(job.cause for job in risk.at_risk if job.cause).most_common(CAUSES_NAMED)
    named = ", ".join(f"{name} ({count_of(count, 'order')})" for name, count in causes)
    return f"Put at risk mostly by {named}." if causes else ""


def assumption(variation: float) -> str:
    return (
        f"These figures rest on run times that vary by {variation * 100:.4g}%, with every machine keeping to "
        "the plan's order. They leave breakdowns out."
    )
