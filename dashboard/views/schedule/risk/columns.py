"""The chance of being on time and the 90% date, as columns of a table of jobs."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.ui.time_field import point_column
from dashboard.wording.risk import assumption, safe_date
from solver.decision.risk import Risk
from solver.model.shop import Shop
from solver.reports.times import as_points

CHANCE, SAFE_DATE = "risk: chance", "risk: date"


def risk_cells(risk: Risk, shop: Shop) -> pd.DataFrame:
    """A row for each of `shop.jobs`. Chances are rounded down, so that an order at risk never reads 90%."""
    chances = np.array([job.on_time_chance for job in risk.jobs], float)
    dates = as_points([safe_date(job.p90, shop) for job in risk.jobs], shop)
    return pd.DataFrame({CHANCE: np.floor(100 * chances + 1e-9), SAFE_DATE: dates})


def risk_columns(risk: Risk, shop: Shop) -> tuple[dict[str, Any], dict[str, Any]]:
    """The configuration of each of the two columns, by its name."""
    about = f"The share of {risk.runs:,} replays in which it is on time. {assumption(risk)}"
    chance = st.column_config.ProgressColumn(
        "Chance on time", help=about, format="%.0f%%", min_value=0, max_value=100, width=125, color="gray"
    )
    return {CHANCE: chance}, {SAFE_DATE: point_column("9 in 10 done by", shop)}
