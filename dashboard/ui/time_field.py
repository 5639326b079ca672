"""Fields and columns for times: dates if the shop has a start, else numbers in its unit."""

from datetime import timedelta
from typing import Any

import pandas as pd
import streamlit as st

from solver.model.shop import HOUR, LARGEST_TIME, Shop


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
    """For lengths of time that have been through `in_shown_unit`."""
    unit = "h" if shop.start else shop.time_unit
    return st.column_config.NumberColumn(f"{label} ({unit})", help=meaning, format="localized")


def in_shown_unit(table: pd.DataFrame, columns: list[str], shop: Shop) -> pd.DataFrame:
    """From the shop's unit. Beside dates, lengths of time read best in hours."""
    factor = shop.unit_seconds / HOUR if shop.start else 1
    return table.assign(**{name: (table[name].astype(float) * factor).round(2) for name in columns})
