"""What stands around every page: the menu, the scenario switcher, undo, and notices."""

from itertools import groupby

import streamlit as st

from dashboard.server.sign_in.gate import SIGN_OUT_PATH, password_from_environment
from dashboard.ui.pages import PAGES, page
from dashboard.ui.session import OpenScenario, address
from dashboard.wording.text import plain


def menu() -> None:
    for section, names in groupby(PAGES, lambda name: PAGES[name].section):
        with st.container(gap="xxsmall"):
            st.caption(section)
            for name in names:
                st.page_link(page(name), icon=PAGES[name].icon, query_params=address(), width="stretch")
    if password_from_environment() or st.user.get("is_logged_in"):
        st.markdown(f'<a href="{SIGN_OUT_PATH}" target="_self">Sign out</a>', unsafe_allow_html=True)


def scenario_controls(scenario: OpenScenario) -> None:
    _switcher(scenario)
    with st.container(horizontal=True, gap="xsmall"):
        for word, label, action in (
            ("Undo", scenario.undo_label, scenario.undo),
            ("Redo", scenario.redo_label, scenario.redo),
        ):
            st.button(
                word,
                key=f"sidebar_{word.lower()}",
                icon=f":material/{word.lower()}:",
                on_click=action,
                disabled=not label,
                help=f"{word}: {plain(label)}" if label else None,
                width="stretch",
            )


def notices(scenario: OpenScenario) -> None:
    """Say what another tab has done to this scenario."""
    if scenario.notice:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(scenario.notice), icon=":material/call_split:")
            st.button("OK", key="dismiss_notice", on_click=setattr, args=(scenario, "notice", ""))
    elif scenario.is_behind:
        what = "deleted" if scenario.is_deleted else "changed"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                f"This scenario was {what} in another tab. An edit that clashes will be saved as a copy.",
                icon=":material/sync_problem:",
            )
            st.button("Show the latest", on_click=scenario.open, args=(scenario.id,))


def _switcher(scenario: OpenScenario) -> None:
    names = {entry.id: entry.name for entry in scenario.scenarios()}
    names.setdefault(scenario.id, f"{scenario.name} (deleted)")
    # A new key whenever the answer changes, so that the box never holds a scenario the tab has left.
    key = f"scenario_{scenario.id}_{hash(tuple(names.items()))}"
    st.session_state[key] = drawn = scenario.id

    def switch() -> None:
        # Streamlit also calls this for a box that has just been replaced, with its old value.
        if (asked := st.session_state.get(key, drawn)) != drawn:
            scenario.switch_to(asked)

    st.selectbox("Scenario", names, format_func=names.__getitem__, key=key, on_change=switch)
