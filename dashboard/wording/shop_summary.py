"""A shop in a few words, so that a planner can see that it was read as meant."""

from dashboard.wording.text import count_of, format_variation
from solver.model.shop import Shop

UNIT_NAMES = {"h": "hours", "min": "minutes", "s": "seconds"}


def shop_size(shop: Shop) -> str:
    """Such as "10 jobs, 35 operations and 8 machines"."""
    jobs, machines = count_of(len(shop.jobs), "job"), count_of(len(shop.machines), "machine")
    return f"{jobs}, {count_of(len(shop.operations), 'operation')} and {machines}"


def shop_facts(shop: Shop) -> list[str]:
    """One short phrase for each thing that the shop uses. Not escaped."""
    weekly = sum(not shift.dates for shift in shop.shifts)
    counted = (
        (sum(job.due is not None for job in shop.jobs), "due date"),
        (weekly, "shift"),
        (len(shop.shifts) - weekly, "overtime shift"),
        (len(shop.downtime), "downtime"),
        (len(shop.changeovers), "changeover"),
        (len(shop.routings), "routing"),
        (len(shop.resources), "resource"),
        (len(shop.precedence) + sum(len(job.after) for job in shop.jobs), "assembly link"),
        (sum(step.transfer is not None for _, step in shop.operations), "overlapping lot"),
    )
    facts = [
        f"times in {UNIT_NAMES[shop.time_unit]}",
        f"starts {shop.describe_time(0)}" if shop.start else "",
        f"now {shop.describe_time(shop.now)}" if shop.now else "",
        f"times vary by {format_variation(shop.variation)}" if shop.variation else "",
        *(count_of(number, noun) for number, noun in counted if number),
        "" if weekly else "works round the clock",
        f"progress on {count_of(len(shop.progress), 'operation')}" if shop.progress else "",
    ]
    return [fact for fact in facts if fact]
