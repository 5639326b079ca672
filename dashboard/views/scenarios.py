"""The Scenarios page: keep several answers side by side, and pass them on."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from dashboard.session import Desk, ScenarioView, current
from dashboard.text import count_of, plain, safe_file_name
from dashboard.widgets import next_step
from dashboard.workspace.errors import ConflictError, WorkspaceError
from dashboard.workspace.exchange import EXTENSION, export_scenario, import_scenario
from dashboard.workspace.store import LONGEST_NAME, Scenario


def render() -> None:
    desk = current()
    st.title("Scenarios", anchor=False)
    st.caption(
        "A scenario is a shop with its priorities and plans, saved as you work. "
        "Duplicate one to try an idea without losing the plan you have."
    )
    scenarios = desk.scenarios()
    for scenario in scenarios:
        with suppress(ConflictError):  # deleted in another tab just now
            _card(desk, scenario, desk.view_of(scenario.id))
    with st.container(horizontal=True):
        if st.button("Import a scenario", icon=":material/upload:"):
            _import(desk)
        if len(scenarios) > 1:
            next_step("compare", "Compare scenarios")


def _card(desk: Desk, scenario: Scenario, view: ScenarioView) -> None:
    is_open = scenario.id == desk.scenario_id
    key = f"card_{scenario.id}"
    with st.container(border=True, horizontal=True, vertical_alignment="center", key=key):
        with st.container(gap=None):
            st.markdown(f"**{plain(scenario.name)}** {':green-badge[Open now]' if is_open else ''}")
            st.caption(f"{_summary(desk, view)} · changed {scenario.changed:%d %b %Y, %H:%M}")
        if not is_open and st.button("Open", key=f"{key}_open"):
            desk.switch_to(scenario.id)
            st.rerun()
        if st.button("Duplicate", key=f"{key}_duplicate"):
            _duplicate(desk, view)
        if st.button("Rename", key=f"{key}_rename"):
            _rename(desk, scenario)
        st.download_button(
            "Export",
            partial(export_scenario, scenario.name, view.state),
            f"{safe_file_name(scenario.name)}.{EXTENSION}",
            "application/octet-stream",
            key=f"{key}_export",
            on_click="ignore",
        )
        if st.button("Delete", key=f"{key}_delete"):
            _delete(desk, scenario)


def _summary(desk: Desk, view: ScenarioView) -> str:
    if desk.office.runner.search_of(view.scenario_id):
        return "Solving"
    if view is not desk:  # unpacking every scenario's plans would be slow
        return "Solved" if view.run_id else "Not solved yet"
    shop = count_of(len(view.shop.jobs), "job") if view.shop else "The shop has errors"
    plans = count_of(len(view.values), "plan") if view.run_id else "not solved yet"
    return f"{shop} · {plans}{', out of date' if view.is_stale else ''}"


def _ask_name(suggestion: str, action: str, use: Callable[[str], None]) -> None:
    with st.form("name", border=False):
        name = st.text_input("Name", suggestion[:LONGEST_NAME], max_chars=LONGEST_NAME)
        if st.form_submit_button(action, type="primary"):
            _attempt(lambda: use(name))


def _attempt(action: Callable[[], None]) -> None:
    """Close the dialog, or say in it why not."""
    try:
        action()
    except WorkspaceError as error:
        st.error(plain(error))
    else:
        st.rerun()


@st.dialog("Duplicate the scenario")
def _duplicate(desk: Desk, view: ScenarioView) -> None:
    create = partial(desk.office.workspace.create, state=view.state)
    _ask_name(f"{view.scenario_name} copy", "Duplicate and open", lambda name: desk.open(create(name)))


@st.dialog("Rename the scenario")
def _rename(desk: Desk, scenario: Scenario) -> None:
    _ask_name(scenario.name, "Save the name", partial(desk.office.workspace.rename, scenario.id))


@st.dialog("Delete the scenario?")
def _delete(desk: Desk, scenario: Scenario) -> None:
    st.markdown(
        f"**{plain(scenario.name)}** and its plans will be deleted for everyone. This cannot be undone."
    )
    if len(desk.scenarios()) == 1:
        st.caption("It is the only scenario, so a new one will open on the sample shop.")
    with st.container(horizontal=True):
        if st.button("Delete for good", type="primary"):
            _attempt(lambda: desk.delete(scenario.id))
        if st.button("Keep it"):
            st.rerun()


@st.dialog("Import a scenario")
def _import(desk: Desk) -> None:
    if upload := st.file_uploader(f"A .{EXTENSION} file from Export. It becomes a new scenario."):
        with st.spinner("Checking every plan in it"):
            _attempt(lambda: desk.open(desk.office.workspace.create(*import_scenario(upload.getvalue()))))
