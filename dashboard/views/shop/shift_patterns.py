"""Ready-made working weeks."""

import re
from collections.abc import Sequence

from dashboard.views.shop.draft import resource_names, with_rows
from solver.tables.reading import Tables

ROUND_THE_CLOCK = "Round the clock"
PATTERNS = {
    "One shift": (("08:00", "16:00"),),
    "Two shifts": (("06:00", "14:00"), ("14:00", "22:00")),
    "Three shifts": (("06:00", "14:00"), ("14:00", "22:00"), ("22:00", "06:00")),
    ROUND_THE_CLOCK: (("00:00", "00:00"),),
}
WEEKS = ("Mon-Fri", "Mon-Sat", "Mon-Sun")


def describe_pattern(pattern: str) -> str:
    if pattern == ROUND_THE_CLOCK:
        return "Every hour of every day"
    return ", ".join(f"{start}–{end}" for start, end in PATTERNS[pattern])


def with_pattern(tables: Tables, pattern: str, days: str, machines: Sequence[str] = ()) -> Tables:
    """Replace the weekly shifts of the named machines or resources or, with none named, of all machines."""
    shifts, people = tables["shifts"], resource_names(tables)
    owners = shifts["machine"].str.strip()
    is_weekly = ~shifts["days"].map(_is_dated).astype(bool)
    is_replaced = is_weekly & (owners.isin(machines) if machines else ~owners.isin(people))
    kept = shifts[~is_replaced].reset_index(drop=True)
    if pattern == ROUND_THE_CLOCK:
        if not (is_weekly & ~is_replaced & owners.eq("")).any() and set(people).isdisjoint(machines):
            return tables | {"shifts": kept}  # no shifts at all means the same, and needs no start date
        days = "Mon-Sun"
    rows = [
        {"machine": machine, "days": days, "start": start, "end": end}
        for machine in machines or [""]
        for start, end in PATTERNS[pattern]
    ]
    return tables | {"shifts": with_rows(kept, rows)}


def _is_dated(days: str) -> bool:
    return bool(re.search(r"\d\d", days))
