"""The orders at risk, what puts them there, and the variation on which the figures rest."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import point_column
from dashboard.views.schedule.downloads import download_button
from dashboard.views.schedule.risk.columns import risk_cells, risk_columns
from dashboard.views.schedule.risk.safer import safer_controls, safer_outcome
from dashboard.wording.risk import assumption, causes_sentence, risk_headline
from dashboard.wording.text import plain
from solver.decision.risk import MOST_VARIATION, Risk
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.reports.risk import risk_frame
from solver.reports.times import as_points, due_dates, due_seconds, due_texts, in_unit
from solver.tables.writing.safe_output import csv_bytes


def risk_panel(scenario: OpenScenario, plan: Plan, risk: Risk) -> None:
    shop = plan.shop
    st.markdown(f"**{plain(risk_headline(risk))}** {plain(causes_sentence(risk))}")
    st.caption(plain(assumption(risk.variation)))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _variation_field(scenario)
        safer_controls(scenario, plan, risk)
        download_button(
            scenario, "Risk (CSV)", "risk.csv", lambda: csv_bytes(risk_frame(risk, shop), for_excel=True)
        )
    with st.container():
        safer_outcome(scenario, plan, risk)
    if risk.at_risk:
        _orders_at_risk(risk, shop)


def _variation_field(scenario: OpenScenario) -> None:
    key = f"variation_{scenario.id}"
    st.session_state[key] = round(100.0 * scenario.state.variation, 6)
    st.number_input(
        "Run times vary by (%)",
        0.0,
        100 * MOST_VARIATION,
        step=5.0,
        format="%g",
        key=key,
        on_change=lambda: scenario.set_variation(st.session_state[key] / 100),
        help="The standard deviation. At 20%, nine runs in ten take from 71% to 136% of their planned time.",
        width=190,
    )


def _orders_at_risk(risk: Risk, shop: Shop) -> None:
    """The least likely first."""
    table = risk_cells(risk, shop).assign(
        job=[job.job for job in risk.jobs],
        due=due_texts(due_dates(shop, shop.start)) if shop.start else in_unit(due_seconds(shop), shop),
        planned=as_points([job.planned for job in risk.jobs], shop),
        cause=[job.cause for job in risk.jobs],
    )
    chance, safe_date = risk_columns(risk, shop)
    about = "The machine, person or tool that takes most of the time leading up to its late finishes."
    columns = {
        "job": "Order at risk",
        **chance,
        "cause": st.column_config.TextColumn("Put at risk by", help=about),
        "due": "Due" if shop.start else point_column("Due", shop),
        "planned": point_column("Planned finish", shop),
        **safe_date,
    }
    rows = [shop.job_index[job.job] for job in risk.at_risk]
    st.dataframe(table.iloc[rows][list(columns)], hide_index=True, column_config=columns, placeholder="")
