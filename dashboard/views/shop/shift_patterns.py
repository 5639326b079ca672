"""Ready-made working weeks."""

from collections.abc import Sequence

from dashboard.views.shop.draft import with_rows, without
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
    """Replace the shifts of the named machines or, with none named, of the whole shop."""
    kept = without(tables["shifts"], "machine", machines) if machines else tables["shifts"].iloc[:0]
    if pattern == ROUND_THE_CLOCK:
        if not kept["machine"].str.strip().eq("").any():
            return tables | {"shifts": kept}  # no shifts at all means the same, and needs no start date
        days = "Mon-Sun"
    rows = [
        {"machine": machine, "days": days, "start": start, "end": end}
        for machine in machines or [""]
        for start, end in PATTERNS[pattern]
    ]
    return tables | {"shifts": with_rows(kept, rows)}
