"""Risk in a planner's words. The texts hold users' names, so escape them where they are shown."""

import math
from collections import Counter

from dashboard.wording.text import count_of, format_variation, late_orders
from solver.decision.risk import JobRisk, Risk
from solver.model.shop import Shop

CAUSES_NAMED = 3


def chance(share: float) -> str:
    """Rounded down, so that an order at risk never reads 90%. Replays cannot show that a thing is certain."""
    percent = math.floor(share * 100 + 1e-9)
    return "over 99%" if percent > 99 else "under 1%" if percent < 1 else f"{percent}%"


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


def assumption(risk: Risk) -> str:
    share = format_variation(risk.variation)
    if risk.replanned:
        return (
            f"These figures rest on run and setup times that vary by {share}, in a shop that is replanned "
            "each morning. They leave breakdowns out."
        )
    return (
        f"These figures rest on run times that vary by {share}, with every machine keeping to the plan's "
        "order. They leave breakdowns out."
    )


def chances_note(variation: float) -> str:
    """`assumption` for the pages, where there is less room."""
    share = format_variation(variation)
    return f"Chances assume times that vary by {share}, a replan each morning and no breakdowns."


def describe_job_risk(job: JobRisk, shop: Shop) -> list[str]:
    """A line or two. Nothing for a job whose finish is settled."""
    if job.p50 == job.p90 <= shop.now:
        return []
    date = f"nine times in ten by {describe_safe_date(job.p90, shop)}"
    if job.on_time_chance is None:
        return [f"Finished {date}"]
    cause = [f"Put at risk by {job.cause}"] if job.is_at_risk and job.cause else []
    return [f"Chance on time: {chance(job.on_time_chance)}; {date}", *cause]


def safe_date(time: int, shop: Shop) -> int:
    """Rounded up to a minute, or to a tenth of the time unit: the replays are no more exact than that."""
    step = 60 if shop.start else max(1, shop.unit_seconds // 10)
    return -(-time // step) * step


def describe_safe_date(time: int, shop: Shop) -> str:
    return shop.describe_time(safe_date(time, shop))
