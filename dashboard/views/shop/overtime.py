"""The offer to put a machine's own few hours on top of the common week."""

import pandas as pd
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.wording.text import plain
from solver.model.shop import Shop
from solver.tables.schema.shop_tables import SHIFTS
from solver.tables.shop.own_shifts import common_week_for, short_weeks
from solver.tables.writing.cell_text import CellText
from solver.tables.writing.shop_tables import records_table

_MOST_BUTTONS = 3


def overtime_offer(scenario: OpenScenario) -> None:
    shop = scenario.shop
    weeks = (
        [week for week in short_weeks(shop.shifts, shop.machine_index) if week.joined > week.common]
        if shop
        else []
    )
    if not weeks:
        return
    offers = {
        f"Add {plain(week.machine)}'s hours to the common week ({week.joined:.4g} h)": [week.machine]
        for week in weeks[:_MOST_BUTTONS]
    }
    if len(weeks) > 1:
        offers[f"Add them for all {len(weeks)} machines"] = [week.machine for week in weeks]
    with st.container(horizontal=True):
        for label, machines in offers.items():
            st.button(label, icon=":material/more_time:", on_click=_add, args=(scenario, shop, machines))


def _add(scenario: OpenScenario, shop: Shop, machines: list[str]) -> None:
    shifts = [shift for machine in machines for shift in common_week_for(machine, shop.shifts)]
    tables = scenario.tables
    joined = pd.concat([tables["shifts"], records_table(SHIFTS, shifts, CellText(shop))], ignore_index=True)
    scenario.save_tables(tables | {"shifts": joined.fillna("")}, "Add hours to the common week")
