"""The Scenarios page: keep several answers side by side, and pass them on."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st

from dashboard.ui.session import OpenScenario, ScenarioView, current
from dashboard.ui.widgets import next_step
from dashboard.wording.text import count_of, plain, safe_file_name
from dashboard.workspace.errors import ConflictError, WorkspaceError
from dashboard.workspace.exchange import EXTENSION, export_scenario, import_scenario
from dashboard.workspace.store import LONGEST_NAME, ScenarioEntry


def render() -> None:
    scenario = current()
    st.title("Scenarios", anchor=False)
    st.caption(
        "A scenario is a shop with its priorities and plans, saved as you work. "
        "Duplicate one to try an idea without losing the plan you have."
    )
    scenarios = scenario.scenarios()
    for entry in scenarios:
        with suppress(ConflictError):  # deleted in another tab just now
            _card(scenario, entry, scenario.view_of(entry.id))
    with st.container(horizontal=True):
        if st.button("Import a scenario", icon=":material/upload:"):
            _import(scenario)
        if len(scenarios) > 1:
            next_step("compare", "Compare scenarios")


def _card(scenario: OpenScenario, entry: ScenarioEntry, view: ScenarioView) -> None:
    is_open = entry.id == scenario.id
    key = f"card_{entry.id}"
    with st.container(border=True, horizontal=True, vertical_alignment="center", key=key):
        with st.container(gap=None):
            st.markdown(f"**{plain(entry.name)}** {':green-badge[Open now]' if is_open else ''}")
            st.caption(f"{_summary(scenario, view)} · changed {entry.changed:%d %b %Y, %H:%M}")
        if not is_open and st.button("Open", key=f"{key}_open"):
            scenario.switch_to(entry.id)
            st.rerun()
        if st.button("Duplicate", key=f"{key}_duplicate"):
            _duplicate(scenario, view)
        if st.button("Rename", key=f"{key}_rename"):
            _rename(scenario, entry)
        st.download_button(
            "Export",
            partial(export_scenario, entry.name, view.state),
            f"{safe_file_name(entry.name)}.{EXTENSION}",
            "application/octet-stream",
            key=f"{key}_export",
            on_click="ignore",
        )
        if st.button("Delete", key=f"{key}_delete"):
            _delete(scenario, entry)


def _summary(scenario: OpenScenario, view: ScenarioView) -> str:
    if scenario.services.runner.search_of(view.id):
        return "Solving"
    if view is not scenario:  # unpacking every scenario's plans would be slow
        return "Solved" if view.run_id else "Not solved yet"
    shop = count_of(len(view.shop.jobs), "order") if view.shop else "The shop has errors"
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
def _duplicate(scenario: OpenScenario, view: ScenarioView) -> None:
    create = partial(scenario.services.workspace.create, state=view.state, copied_from=view.id)
    _ask_name(f"{view.name} copy", "Duplicate and open", lambda name: scenario.open(create(name)))


@st.dialog("Rename the scenario")
def _rename(scenario: OpenScenario, entry: ScenarioEntry) -> None:
    _ask_name(entry.name, "Save the name", partial(scenario.services.workspace.rename, entry.id))


@st.dialog("Delete the scenario?")
def _delete(scenario: OpenScenario, entry: ScenarioEntry) -> None:
    st.markdown(f"**{plain(entry.name)}** and its plans will be deleted for everyone. This cannot be undone.")
    if len(scenario.scenarios()) == 1:
        st.caption("It is the only scenario, so a new one will open on the sample shop.")
    with st.container(horizontal=True):
        if st.button("Delete for good", type="primary"):
            _attempt(lambda: scenario.delete(entry.id))
        if st.button("Keep it"):
            st.rerun()


@st.dialog("Import a scenario")
def _import(scenario: OpenScenario) -> None:
    if upload := st.file_uploader(f"A .{EXTENSION} file from Export. It becomes a new scenario."):
        with st.spinner("Checking every plan in it"):
            _attempt(
                lambda: scenario.open(scenario.services.workspace.create(*import_scenario(upload.getvalue())))
            )
