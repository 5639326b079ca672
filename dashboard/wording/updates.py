"""What an update from an export does, in a planner's words. Nothing here is escaped."""

from typing import Any

from dashboard.wording.text import count_of, format_in_unit, format_number
from solver.model.shop import Progress, Shop, due_text
from solver.replanning.updating.update import Update
from solver.reports.input_changes import InputChange
from solver.tables.values.numbers import percent_text


def update_summary(done: Update) -> str:
    """Such as "2 new orders, 1 order finished, 12 operations done"; blank if only now changes."""
    statuses = [row.status for row in done.progress]
    kept = sum(name in done.shop.job_index for name in done.missing)
    counts = (
        (len(done.new), "new order", ""),
        (len(done.completed), "order", " finished"),
        (len(done.cancelled), "order", " cancelled"),
        (len(done.renamed), "order", " renamed"),
        (len(done.missing) - kept, "missing order", " removed"),
        (kept, "missing order", " kept"),
        (statuses.count("done"), "operation", " done"),
        (statuses.count("running"), "operation", " running"),
        (len(done.new_machines), "new machine", ""),
        (len(done.changes), "change", ""),
        (len(done.released), "pin", " released"),
    )
    return ", ".join(count_of(number, noun) + state for number, noun, state in counts if number)


def describe_progress(row: Progress, shop: Shop) -> str:
    """Such as "A100 operation 20 on Lathe, 30 of 60 made"."""
    quantity = shop.jobs[shop.job_index[row.job]].quantity
    is_counted = row.status == "running" and row.quantity_done
    made = (
        f", {format_number(row.quantity_done or 0)} of {format_number(quantity)} made" if is_counted else ""
    )
    return f"{row.job} operation {row.operation} on {row.machine}{made}"


def describe_pin(row: Progress, shop: Shop) -> str:
    when = "" if row.start is None else f" at {shop.describe_time(row.start)}"
    return f"{row.job} operation {row.operation} on {row.machine}{when}"


def describe_change(change: InputChange) -> str:
    if change.what in ("added", "removed"):
        return f"{change.item}: {change.what} in {change.table}"
    return f"{change.item}: {change.what} {change.before} -> {change.after}"


def describe_value(column: str, value: Any, shop: Shop) -> str:
    """One side of an `Edit`."""
    name = column.partition(" on ")[0]
    if isinstance(value, bool):
        return "listed" if value else "not listed"
    if value is None or isinstance(value, str | tuple):
        return (", ".join(value) if isinstance(value, tuple) else value) or "none"
    if name == "variation":
        return percent_text(value)
    if name in ("due", "release", "earliest"):
        return due_text(shop, value) if name == "due" else shop.describe_time(value)
    return format_in_unit(value, shop) if name in ("time", "setup", "wait") else format_number(value)
