"""Plain words and units for the pages, and escapes that keep a planner's text as typed."""

import html
import re

from solver.model.shop import Shop

OBJECTIVE_LABELS = {
    "makespan": "Makespan",
    "mean_flow_time": "Mean flow time",
    "total_tardiness": "Total tardiness",
    "total_workload": "Total workload",
    "max_workload": "Max workload",
    "cost": "Cost",
}
OBJECTIVE_HELP = {
    "makespan": "When the last job is finished.",
    "mean_flow_time": "How long a job spends in the shop, from release to finish, on average.",
    "total_tardiness": "How late the late jobs are, added up. 0 means that every due date is met.",
    "total_workload": "The busy time of all machines, added up.",
    "max_workload": "The busy time of the busiest machine.",
    "cost": "Materials, plus each machine's busy time at its hourly rate.",
}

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


def objective_unit(name: str, shop: Shop) -> str:
    """The time unit or the currency. The currency is the planner's text, so escape it."""
    return shop.currency if name == "cost" else shop.time_unit


def objective_label(name: str, shop: Shop) -> str:
    """Such as "Makespan (h)". Not escaped."""
    unit = objective_unit(name, shop)
    return f"{OBJECTIVE_LABELS[name]} ({unit})" if unit else OBJECTIVE_LABELS[name]


def format_number(value: float) -> str:
    """Thousands apart and at most two decimals, or two significant digits if that would show 0."""
    if 1e-9 < abs(value) < 0.005:
        return f"{value:.9f}".rstrip("0") if abs(value) < 1e-4 else f"{value:.2g}"
    return f"{round(value, 2) + 0.0:,.2f}".rstrip("0").rstrip(".")


def format_objective(name: str, value: float, shop: Shop) -> str:
    """Such as "87 h" or "6,280 EUR". Not escaped."""
    return f"{format_number(value)} {objective_unit(name, shop)}".strip()


def format_duration(seconds: float, shop: Shop) -> str:
    """A length of time in the shop's unit."""
    return f"{format_number(seconds / shop.unit_seconds)} {shop.time_unit}"


def count_of(number: int, noun: str) -> str:
    """Such as "1 plan" or "1,200 plans"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def safe_file_name(text: str) -> str:
    """A name, without its extension, that every file system accepts."""
    name = re.sub(r"[^\w.-]+", "-", text)[:60].strip(".-") or "shopfront"
    return f"_{name}" if _DEVICE_NAMES.match(name) else name
