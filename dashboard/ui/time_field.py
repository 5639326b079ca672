"""Fields and columns for times: dates if the shop has a start, else numbers in its unit."""

from datetime import timedelta
from typing import Any

import streamlit as st

from solver.model.shop import LARGEST_TIME, Shop


def time_field(label: str, shop: Shop, default: int, key: str) -> int:
    """Returns seconds after time 0."""
    if shop.start is None:
        unit, farthest = shop.unit_seconds, LARGEST_TIME / shop.unit_seconds
        label = f"{label} ({shop.time_unit})"
        number = st.number_input(label, -farthest, farthest, default / unit, 1.0, "%g", key)
        return round(number * unit)
    shown = shop.start + timedelta(seconds=default)
    step = 1 if shown.second else 60
    moment = st.datetime_input(label, shown, key=key, format="YYYY-MM-DD", step=step)
    return round((moment - shop.start).total_seconds())


def point_column(label: str, shop: Shop, dates: str = "ddd D MMM YYYY, HH:mm") -> Any:
    """A column of points in time."""
    if shop.start:
        return st.column_config.DatetimeColumn(label, format=dates)
    return duration_column(label, shop)


def duration_column(label: str, shop: Shop, meaning: str | None = None) -> Any:
    return st.column_config.NumberColumn(f"{label} ({shop.time_unit})", help=meaning, format="localized")
