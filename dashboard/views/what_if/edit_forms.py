"""A form for each kind of quick edit. Each gives the edited shop, or None until it is filled in."""

import calendar
from collections.abc import Callable
from datetime import datetime, time, timedelta
from typing import NamedTuple

import streamlit as st

from dashboard.wording.text import count_of, format_number, measure_label, plain
from solver.model.checks.resource_checks import LARGEST_COUNT
from solver.model.shop import DAY, HOUR, LARGEST_TIME, Shop, describe_due
from solver.replanning.quick_edits import (
    add_overtime,
    add_resources,
    add_shift,
    change_material_costs,
    change_rates,
    move_due_dates,
    set_due_dates,
)

_STEPS = {"days": DAY, "hours": HOUR, "minutes": 60}
_NAMED_IN_FULL = 3


class Edit(NamedTuple):
    """A changed shop, with words for the change."""

    shop: Shop
    description: str


def _choose(noun: str, names: list[str], key: str) -> tuple[list[str], str]:
    """The names picked, or all if none is, and a few words for them."""
    chosen = st.multiselect(
        f"{noun.capitalize()}s", names, key=f"{key}_names", placeholder=f"All {noun}s", width=380
    )
    if not chosen:
        return names, f"all {noun}s"
    return chosen, ", ".join(chosen) if len(chosen) <= _NAMED_IN_FULL else count_of(len(chosen), noun)


def _choose_workers(shop: Shop, key: str) -> tuple[list[str], str]:
    """Machines, and the people and tools too: more hours help only if those are there as well."""
    if not shop.resources:
        return _choose("machine", list(shop.machine_index), key)
    return _choose("machines and resource", [*shop.machine_index, *shop.resource_index], key)


def _signed(number: float) -> str:
    return ("+" if number > 0 else "") + format_number(number)


def _percent(key: str) -> float | None:
    return st.number_input(
        "Change (%)",
        -100.0,
        1e6,
        None,
        5.0,
        "%g",
        f"{key}_percent",
        placeholder="10, or -10 for less",
        width=220,
    )


def _move_due(shop: Shop, key: str) -> Edit | None:
    jobs, named = _choose("order", [job.name for job in shop.jobs], key)
    amount = st.number_input(
        "Later by", -1e6, 1e6, None, 1.0, "%g", f"{key}_amount", placeholder="2, or -2 for earlier", width=220
    )
    step = st.selectbox("Unit", _STEPS, index=0 if shop.start else 1, key=f"{key}_step", width=120)
    if not amount:
        return None
    span = f"{format_number(abs(amount))} {step.removesuffix('s') if abs(amount) == 1 else step}"
    description = f"Due {span} {'later' if amount > 0 else 'earlier'} for {named}"
    return Edit(move_due_dates(shop, jobs, round(amount * _STEPS[step])), description)


def _set_due(shop: Shop, key: str) -> Edit | None:
    jobs, named = _choose("order", [job.name for job in shop.jobs], key)
    due = _due_point(shop, key)
    if due is None:
        return None
    return Edit(set_due_dates(shop, jobs, due), f"Due {describe_due(shop, due)} for {named}")


def _due_point(shop: Shop, key: str) -> int | None:
    if shop.start is None:
        most = LARGEST_TIME / shop.unit_seconds
        number = st.number_input(
            f"Due at ({shop.time_unit})", -most, most, None, 1.0, "%g", f"{key}_at", width=220
        )
        return None if number is None else round(number * shop.unit_seconds)
    today, reach = (shop.start + timedelta(seconds=shop.now)).date(), timedelta(days=3650)
    day = st.date_input(
        "Due on", None, today - reach, today + reach, f"{key}_day", format="YYYY-MM-DD", width=160
    )
    clock = st.time_input("At (blank: end of day)", None, f"{key}_clock", width=180)
    if day is None:
        return None
    return round((datetime.combine(day, clock or time()) - shop.start).total_seconds()) + (
        0 if clock else DAY
    )


def _rates(shop: Shop, key: str) -> Edit | None:
    machines, named = _choose_workers(shop, key)
    if percent := _percent(key):
        return Edit(change_rates(shop, machines, percent), f"Rate {_signed(percent)}% for {named}")
    return None


def _materials(shop: Shop, key: str) -> Edit | None:
    jobs, named = _choose("order", [job.name for job in shop.jobs], key)
    if percent := _percent(key):
        return Edit(change_material_costs(shop, jobs, percent), f"Materials {_signed(percent)}% for {named}")
    return None


def _shift(shop: Shop, key: str) -> Edit | None:
    if not shop.shifts:
        st.info(
            "Every machine works round the clock, so there is no shift to add. Set shifts on the Shop page."
        )
        return None
    machines, named = _choose_workers(shop, key)
    days = st.pills(
        "Days",
        range(7),
        selection_mode="multi",
        format_func=lambda day: calendar.day_abbr[day],
        key=f"{key}_days",
    )
    start, end, hours = _hours(key)
    if not days:
        return None
    week = " ".join(calendar.day_abbr[day] for day in sorted(days))
    return Edit(add_shift(shop, machines, days, start, end), f"Shift {week} {hours} for {named}")


def _overtime(shop: Shop, key: str) -> Edit | None:
    if not shop.shifts or shop.start is None:
        st.info("Overtime on a date needs shifts and a start date. Set them on the Shop page.")
        return None
    names, named = _choose_workers(shop, key)
    today = (shop.start + timedelta(seconds=shop.now)).date()
    day = st.date_input(
        "On", None, today, today + timedelta(days=3650), f"{key}_day", format="YYYY-MM-DD", width=140
    )
    start, end, hours = _hours(key)
    label, about = plain(measure_label("cost", shop)), "For all of it, on top of the hourly rates."
    cost = st.number_input(label, 0.0, 1e12, 0.0, 50.0, "%g", f"{key}_cost", about, width=160)
    if day is None:
        return None
    return Edit(
        add_overtime(shop, names, day, start, end, cost), f"Overtime {day:%a %d %b} {hours} for {named}"
    )


def _one_more(shop: Shop, key: str) -> Edit | None:
    counts = {resource.name: resource.count for resource in shop.resources}
    name = st.selectbox(
        "Person or tool",
        counts,
        None,
        lambda name: f"{name} (now {counts[name]:,})",
        f"{key}_name",
        placeholder="Choose one",
        width=300,
    )
    about = "With the same skills, hours and rate. A negative number takes some away."
    more = st.number_input(
        "How many more", -LARGEST_COUNT, LARGEST_COUNT, 1, key=f"{key}_more", help=about, width=180
    )
    if name is None or not more:
        return None
    number = "One" if abs(more) == 1 else f"{abs(more):,}"
    return Edit(add_resources(shop, name, more), f"{number} {'more' if more > 0 else 'fewer'} like {name}")


def _hours(key: str) -> tuple[int, int, str]:
    """Seconds of the day from and to, and words for them."""
    opens = st.time_input("From", time(6), f"{key}_from", width=100)
    closes = st.time_input("To", time(14), f"{key}_to", width=100)
    start, end = (clock.hour * HOUR + clock.minute * 60 for clock in (opens, closes))
    return start, end, f"{opens:%H:%M}–{closes:%H:%M}"


_FORMS: dict[str, Callable[[Shop, str], Edit | None]] = {
    "Move due dates": _move_due,
    "Set a due date": _set_due,
    "Machine rates": _rates,
    "Material costs": _materials,
    "Add a shift": _shift,
    "Overtime": _overtime,
}


def forms_for(shop: Shop) -> dict[str, Callable[[Shop, str], Edit | None]]:
    """By title. Only a shop with people or tools is offered more of them."""
    if not shop.resources:
        return _FORMS
    forms = {"Hourly rates" if form is _rates else title: form for title, form in _FORMS.items()}
    return forms | {"One more person or tool": _one_more}
