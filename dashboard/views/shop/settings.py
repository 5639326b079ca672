"""The settings table as fields, each saved as soon as it changes."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from typing import Any

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.ui.variation import variation_field
from dashboard.views.shop.draft import is_wide, settings_of, with_settings
from dashboard.wording.shop_summary import UNIT_NAMES
from solver.model.shop import Shop
from solver.tables.reading import Tables
from solver.tables.writing.shop_tables import shop_to_tables

_DATE_ORDERS = {"": "Ask me", "day-first": "3 April", "month-first": "March 4"}
_DATES: dict[str, Any] = {"min_value": datetime(1900, 1, 1), "max_value": datetime(2200, 1, 1)}


def settings_fields(scenario: OpenScenario) -> None:
    settings = settings_of(scenario.tables)

    def field(name: str) -> dict[str, Any]:
        # The key holds the value, so that an undo or a new shop gives a new field.
        key = f"setting_{name}_{settings.get(name, '')}"
        return {"key": key, "on_change": lambda: _save(scenario, name, st.session_state[key])}

    def choice(label: str, name: str, words: dict[str, str]) -> None:
        index = list(words).index(settings[name]) if settings.get(name) in words else 0
        show: Callable[[str], str] = words.__getitem__
        st.selectbox(label, list(words), index, show, **field(name))

    if refusal := st.session_state.pop("shop_refusal", ""):
        st.toast(refusal, icon=":material/error:")
    units, dates, typing = st.columns(3, gap="large")
    with units:
        choice("Time unit", "time_unit", UNIT_NAMES)
        st.checkbox(
            "Convert the numbers when the unit changes",
            value=True,
            key="convert_units",
            help="On: 2 hours become 120 minutes. Off: they become 2 minutes, to mend a wrong unit.",
        )
        st.text_input(
            "Currency", settings.get("currency", ""), placeholder="Such as EUR", **field("currency")
        )
    with dates:
        start = _moment(settings.get("start", ""))
        about = "The date and time of time 0. With it, plans show real dates and shifts can be used."
        st.datetime_input("Start", start, help=about, **_DATES, **field("start"))
        about = "Nothing new is planned before this. Blank means the start."
        now = settings.get("now", "")
        if start and (not now or _moment(now)):
            st.datetime_input("Now", _moment(now), help=about, **_DATES, **field("now"))
        else:
            unit = UNIT_NAMES.get(settings.get("time_unit", "h"), "time")
            st.text_input(f"Now ({unit} after the start)", now, help=about, placeholder="0", **field("now"))
        if start and scenario.shop and not scenario.shop.shifts:
            about = "Dates become numbers of time units after the start."
            st.button("Plan without dates", help=about, on_click=_save, args=(scenario, "start", None))
    with typing:
        choice("When I type 03/04/2027, I mean", "date_order", _DATE_ORDERS)
        variation_field(scenario)


def _moment(text: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    return moment if _DATES["min_value"] <= moment.replace(tzinfo=None) <= _DATES["max_value"] else None


def _save(scenario: OpenScenario, name: str, value: Any) -> None:
    tables = scenario.tables
    if name == "time_unit" and st.session_state["convert_units"]:
        if scenario.shop is None and len(tables["operations"]):
            st.session_state["shop_refusal"] = (
                "The numbers can be converted only once the problems are mended."
            )
            unit = settings_of(tables).get(name, "")
            st.session_state[f"setting_{name}_{unit}"] = unit or "h"
            return
        if scenario.shop:
            tables = _rewritten(scenario, replace(scenario.shop, time_unit=value))
    elif name == "start" and value is None and scenario.shop and not scenario.shop.shifts:
        tables = _rewritten(scenario, replace(scenario.shop, start=None))  # dates become numbers
    text = value.isoformat(" ", "minutes") if isinstance(value, datetime) else value or ""
    scenario.save_tables(
        with_settings(tables, **{name: text}), f"Change the {name.replace('_', ' ')} setting"
    )


def _rewritten(scenario: OpenScenario, shop: Shop) -> Tables:
    return shop_to_tables(shop, "wide" if is_wide(scenario.tables) else "long")
