"""The shop's tables, one tab each, with the optional ones kept out of the way."""

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop.date_fields import date_picker, date_question
from dashboard.views.shop.draft import is_blank, is_wide, routed_jobs, settings_of
from dashboard.views.shop.grid import table_grid
from dashboard.views.shop.import_panel import reading_notes
from dashboard.views.shop.overtime import overtime_offer
from dashboard.views.shop.problems import problem_count, problem_list
from dashboard.views.shop.settings import settings_fields
from dashboard.views.shop.toolbars import toolbar
from dashboard.views.shop.wording import TAB_TITLES, WIDE_HINT
from dashboard.wording.shop_summary import UNIT_NAMES, shop_facts, shop_size
from dashboard.wording.text import count_of, plain
from solver.tables.reading import Tables
from solver.tables.schema.shop_tables import STEP_TABLES, TABLES


def shop_editor(scenario: OpenScenario) -> None:
    """Problems and notes stand below the grids, so that a grid does not move while it is typed in."""
    tables = scenario.tables
    st.markdown(_status(scenario, tables), wrap=False)
    if added := st.session_state.pop("shop_open_table", None):
        st.session_state["shop_tab"] = TAB_TITLES.get(added, TAB_TITLES["optional"])
        st.session_state.update({} if added in TAB_TITLES else {"shop_optional": added})
    names = [name for name in TAB_TITLES if _is_shown(tables, name)]
    # Where every job follows a routing, the operations table is empty.
    first = "jobs" if routed_jobs(tables) and not len(tables.get("operations", ())) else names[0]
    tabs = st.tabs(
        [TAB_TITLES[name] for name in names], default=TAB_TITLES[first], key="shop_tab", on_change="rerun"
    )
    for name, tab in zip(names, tabs, strict=True):
        if tab.open:
            with tab:
                _tab(scenario, tables, name)
    if not is_blank(tables):
        overtime_offer(scenario)
        problem_list(scenario.problems)
    if notes := st.session_state.get("shop_notes", {}).get(scenario.tables_key):
        with st.expander("How the file was read"):
            reading_notes(notes)
    if done := st.session_state.pop("shop_done", ""):
        st.toast(f"Done: {plain(done)}")


def _is_shown(tables: Tables, name: str) -> bool:
    return name in tables or name not in TABLES or not TABLES[name].is_rare


def _status(scenario: OpenScenario, tables: Tables) -> str:
    count = problem_count(scenario.problems)
    if is_blank(tables):
        return "**This shop is empty.** Add a job, or type in the grid: one row for each operation."
    if scenario.shop is None:
        first = next(problem for problem in scenario.problems if problem.severity == "error")
        return f":red[:material/error: **{count}, listed below.**] {plain(first)}"
    warnings = f":orange[:material/warning: **{count}, listed below.**] " if count else ""
    return (
        f"{warnings}**{shop_size(scenario.shop)}** :small[· {plain(' · '.join(shop_facts(scenario.shop)))}]"
    )


def _tab(scenario: OpenScenario, tables: Tables, name: str) -> None:
    if name == "settings":
        settings_fields(scenario)
        return
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        if name == "optional":
            choices = [each for each in TABLES if TABLES[each].is_secondary and _is_shown(tables, each)]
            if st.session_state.get("shop_optional") not in choices:
                st.session_state["shop_optional"] = choices[0]
            name = (
                st.segmented_control(
                    "Optional table",
                    choices,
                    required=True,
                    format_func=str.capitalize,
                    key="shop_optional",
                    label_visibility="collapsed",
                )
                or choices[0]
            )
        toolbar(scenario, tables, name)
        date_picker(scenario, tables, name)
    with st.container():
        date_question(scenario, tables, name)
        st.caption(_hint(tables, name))
    table_grid(scenario, tables, name)


def _hint(tables: Tables, name: str) -> str:
    settings = settings_of(tables)
    unit = UNIT_NAMES.get(settings.get("time_unit", "h"), "time")
    points = "dates, such as 2027-04-26 14:00" if settings.get("start") else f"{unit} after the start"
    hint = WIDE_HINT if name in STEP_TABLES and is_wide(tables, name) else TABLES[name].hint
    if name == "operations" and (routed := routed_jobs(tables)):
        hint += f" Not listed here: {count_of(len(routed), 'job')} whose part is under Routings."
    return hint.format(unit=unit, points=points)
