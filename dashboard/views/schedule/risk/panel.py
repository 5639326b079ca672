"""The orders at risk, what puts them there, and the variation on which the figures rest."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import point_column
from dashboard.ui.variation import variation_field
from dashboard.ui.widgets import go_to
from dashboard.views.schedule.downloads import download_button
from dashboard.views.schedule.risk.columns import risk_cells, risk_columns
from dashboard.wording.risk import assumption, causes_sentence, risk_headline
from dashboard.wording.text import plain
from solver.decision.risk import Risk
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.reports.risk import risk_frame
from solver.reports.times import as_points, due_dates, due_seconds, due_texts, in_unit
from solver.tables.writing.safe_output import csv_bytes


def risk_panel(scenario: OpenScenario, plan: Plan) -> None:
    shop, risk = plan.shop, scenario.risk
    if risk:
        st.markdown(f"**{plain(risk_headline(risk))}** {plain(causes_sentence(risk))}")
        st.caption(plain(assumption(risk)))
    elif not scenario.is_stale:
        st.markdown("Times count as exact. For each order's chance, say how much they vary; 20% is usual.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        variation_field(scenario)
        if scenario.has_other_variation:
            tip = "This plan was made for another variation. A new search may deliver better."
            if st.button(
                "Solve again",
                key="solve_for_variation",
                type="primary",
                help=tip,
                disabled=scenario.is_solving,
            ):
                scenario.start_solve()
                go_to("solve")
        if risk:
            download_button(
                scenario, "Risk (CSV)", "risk.csv", lambda: csv_bytes(risk_frame(risk, shop), for_excel=True)
            )
    if risk and risk.at_risk:
        _orders_at_risk(risk, shop)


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
