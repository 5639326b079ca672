"""The plan as files. Each is built only when its button is pressed."""

from collections.abc import Callable

import streamlit as st

from dashboard.charts.component import png_button
from dashboard.charts.export import gantt_html
from dashboard.charts.gantt_rows import Grouping
from dashboard.charts.gantt_view import Marking
from dashboard.ui.session import OpenScenario
from dashboard.views.schedule.chart import CHART_KEY, chart_heading
from dashboard.wording.text import safe_file_name
from solver.model.plan import Plan
from solver.reports.changes import changes_frame
from solver.reports.frames import schedule_frame
from solver.reports.plans import plans_frame
from solver.reports.workbook import results_workbook
from solver.search.result import Result
from solver.tables.writing.safe_output import csv_bytes


def downloads_bar(
    scenario: OpenScenario, result: Result, plan: Plan, by: Grouping, colour_by: str | None
) -> None:
    ranking = scenario.ranking
    baseline = scenario.baseline
    label = scenario.list_label
    before = scenario.replaced_plan
    plans, risk, expected = list(result.plans), scenario.risk, scenario.has_expected
    heading = chart_heading(scenario)
    if not scenario.is_adjusted:
        plans[scenario.shown] = plan  # with any pins made since
    files: list[tuple[str, str, Callable[[], bytes | str]]] = [
        ("Chart (HTML)", "gantt.html", lambda: gantt_html(plan, by, Marking(colour_by, risk=risk), heading)),
        ("Schedule (CSV)", "schedule.csv", lambda: csv_bytes(schedule_frame(plan), for_excel=True)),
        (
            "Plans (CSV)",
            "plans.csv",
            lambda: csv_bytes(
                plans_frame(ranking, moved=baseline is not None, expected=expected, with_scale=True),
                for_excel=True,
            ),
        ),
        (
            "Everything (Excel)",
            "results.xlsx",
            lambda: results_workbook(plan, plans, ranking, before, label, risk, expected=expected),
        ),
    ]
    if before:
        files.append(
            ("Changes (CSV)", "changes.csv", lambda: csv_bytes(changes_frame(plan, before), for_excel=True))
        )
    with st.container(horizontal=True, gap="xsmall"):
        png_button(CHART_KEY)
        for title, name, build in files:
            download_button(scenario, title, name, build)


def download_button(
    scenario: OpenScenario,
    label: str,
    name: str,
    build: Callable[[], bytes | str],
    icon: str = ":material/download:",
    help: str | None = None,
) -> None:
    """The file is named after the scenario."""
    file_name = f"{safe_file_name(scenario.name)}-{name}"
    st.download_button(
        label, build, file_name, key=f"download_{name}", on_click="ignore", icon=icon, help=help
    )
