"""Plain words and units for the pages, and escapes that keep a planner's text as typed."""

import html
import re

from solver.model.objectives import OBJECTIVES, TIME_MEASURES
from solver.model.shop import DAY, HOUR, Shop, per_shop
from solver.reports.order_columns import OWN_COLUMNS

MEASURE_LABELS = {
    "makespan": "Makespan",
    "mean_flow_time": "Mean flow time",
    "total_tardiness": "Total tardiness",
    "total_workload": "Total workload",
    "max_workload": "Max workload",
    "cost": "Cost",
    "late_jobs": "Late orders",
    "moved": "Operations moved",
    "expected_late": "Expected late orders",
    "expected_tardiness": "Expected tardiness",
}
MEASURE_HELP = {
    "makespan": "When the last order is finished.",
    "mean_flow_time": "How long an order spends in the shop, from release to finish, on average.",
    "total_tardiness": "Each late order's lateness times its weight, added up. 0 means that none is late.",
    "total_workload": "The busy time of all machines, added up.",
    "max_workload": "The busy time of the busiest machine.",
    "cost": "Materials, plus each machine's busy time at its hourly rate, plus any overtime.",
    "late_jobs": "How many orders miss their due date.",
    "moved": "Operations that change machine, or their turn on it, against the plan that the floor has.",
    "expected_late": "How many orders miss their due date, on average, when times vary.",
    "expected_tardiness": "Each order's lateness times its weight, added up, on average when times vary.",
}
FREEZE_LABEL = "Freeze the next (hours)"
FREEZE_HELP = (
    "What the floor's plan starts in this time keeps its machine and its turn, wherever it still can."
)
MOST_MOVES_LABEL = "Most operations to move"
MOST_MOVES_HELP = "A limit on those that change machine, or their turn on it. Sliding in time does not count."

_SHORT_NAMES = {
    "mean_flow_time": "Flow time",
    "total_workload": "Workload",
    "expected_late": "Expected late",
    "expected_tardiness": "Exp. tardiness",
}
_LONG_TIME = 2 * HOUR
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, emoji codes and arrows after it has undone Markdown's escapes.
_FOUND_AFTER_ESCAPES = re.compile(r"(?<=:)(?=[\w/+-]\S*[:/])|(?<=www)(?=\.)|(?=@)|(?<=[-<>~])(?=[->=])", re.I)
_WORD_JOINER = "\u2060"
_DEVICE_NAMES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.I)


def plain(text: object) -> str:
    """Escape text for anything in Streamlit that reads Markdown."""
    one_line = " ".join(str(text).splitlines())
    return _PUNCTUATION.sub(r"\\\g<0>", _FOUND_AFTER_ESCAPES.sub(_WORD_JOINER, one_line))


def chart_text(text: object) -> str:
    """Escape text for Plotly, which reads tags, entities and `%{...}` templates."""
    return html.escape(str(text), quote=False).replace("%{", "&#37;{")


def measure_unit(name: str, shop: Shop) -> str:
    """The time unit or the currency. The currency is the planner's text, so escape it."""
    return shop.currency if name == "cost" else shop.time_unit if name in TIME_MEASURES else ""


def measure_name(name: str, shop: Shop) -> str:
    """Tardiness is not plain time where some orders count for more, so it says so."""
    return "Weighted tardiness" if name == "total_tardiness" and is_weighted(shop) else MEASURE_LABELS[name]


@per_shop
def is_weighted(shop: Shop) -> bool:
    return any(job.weight != 1 for job in shop.jobs if job.due is not None)


def has_due_dates(shop: Shop) -> bool:
    return any(job.due is not None for job in shop.jobs)


def shown_measures(shop: Shop, *, expected: bool = False) -> tuple[str, ...]:
    """The objectives, and late orders where an order can be late. `expected` lateness goes before paper's."""
    if not has_due_dates(shop):
        return OBJECTIVES
    if not expected:
        return (*OBJECTIVES, "late_jobs")
    objectives = ("expected_tardiness" if name == "total_tardiness" else name for name in OBJECTIVES)
    return (*objectives, "expected_late", "late_jobs")


def measure_label(name: str, shop: Shop) -> str:
    """Such as "Makespan (h)". Not escaped."""
    unit = measure_unit(name, shop)
    return f"{measure_name(name, shop)} ({unit})" if unit else measure_name(name, shop)


def short_label(name: str, shop: Shop) -> str:
    """`measure_label`, where many stand side by side."""
    whole = measure_name(name, shop)
    return measure_label(name, shop).replace(whole, _SHORT_NAMES.get(name, whole), 1)


def column_title(name: str) -> str:
    """For one of the `order_columns`. The planner's own headers stay as typed. Not escaped."""
    return name.capitalize() if name in OWN_COLUMNS else name


def format_number(value: float) -> str:
    """Thousands apart and at most two decimals, or two significant digits if that would show 0."""
    if 1e-9 < abs(value) < 0.005:
        return f"{value:.9f}".rstrip("0") if abs(value) < 1e-4 else f"{value:.2g}"
    return f"{round(value, 2) + 0.0:,.2f}".rstrip("0").rstrip(".")


def late_orders(expected: float) -> str:
    """To the precision that the replays have."""
    return f"{expected:,.{2 if expected < 1 else 1 if expected < 100 else 0}f}" if round(expected, 2) else "0"


def format_variation(share: float) -> str:
    return f"{share * 100:.4g}%"


def format_measure(name: str, value: float, shop: Shop) -> str:
    """Such as "87 h" or "6,280 EUR". Not escaped."""
    if name == "expected_late":
        return late_orders(value)
    return f"{format_number(value)} {measure_unit(name, shop)}".strip()


def format_headline(name: str, value: float, shop: Shop) -> str:
    """A measure at a glance: in hours if long or beside dates, and large figures whole. Not escaped."""
    if name == "expected_late":
        return late_orders(value)
    unit = measure_unit(name, shop)
    if name in TIME_MEASURES and (shop.start or abs(value) * shop.unit_seconds >= _LONG_TIME):
        value, unit = value * shop.unit_seconds / HOUR, "h"
    return f"{format_number(value if abs(value) < 1000 else round(value))} {unit}".strip()


def format_in_unit(seconds: float, shop: Shop) -> str:
    """A length of time as the shop's tables have it."""
    return f"{format_number(seconds / shop.unit_seconds)} {shop.time_unit}"


def format_duration(seconds: float, shop: Shop) -> str:
    """In the shop's unit, but nobody reads 10,485 min: from two hours on, that is "174 h 45 min"."""
    if shop.unit_seconds == HOUR or seconds < _LONG_TIME:
        return format_in_unit(seconds, shop)
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h" + (f" {minutes} min" if minutes else "")


def format_wait(seconds: float, shop: Shop) -> str:
    """Clock time until something happens, such as "7 days 7 h" in a shop that has days."""
    if not shop.start or seconds < 2 * DAY:
        return format_duration(seconds, shop)
    days, hours = divmod(round(seconds / HOUR), 24)
    return f"{days:,} days" + (f" {hours} h" if hours else "")


def count_of(number: int, noun: str) -> str:
    """Such as "1 plan" or "1,200 plans"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def safe_file_name(text: str) -> str:
    """A name, without its extension, that every file system accepts."""
    name = re.sub(r"[^\w.-]+", "-", text)[:60].strip(".-") or "shopfront"
    return f"_{name}" if _DEVICE_NAMES.match(name) else name
