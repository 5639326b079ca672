"""What stands around every page: the menu, the scenario switcher, undo, and notices."""

from itertools import groupby

import streamlit as st

from dashboard.pages import PAGES, page
from dashboard.session import Desk, address
from dashboard.sign_in.gate import SIGN_OUT_PATH, password_from_environment
from dashboard.text import plain


def menu() -> None:
    for section, names in groupby(PAGES, lambda name: PAGES[name].section):
        with st.container(gap="xxsmall"):
            st.caption(section)
            for name in names:
                st.page_link(page(name), icon=PAGES[name].icon, query_params=address(), width="stretch")
    if password_from_environment() or st.user.get("is_logged_in"):
        st.markdown(f'<a href="{SIGN_OUT_PATH}" target="_self">Sign out</a>', unsafe_allow_html=True)


def scenario_controls(desk: Desk) -> None:
    _switcher(desk)
    with st.container(horizontal=True, gap="xsmall"):
        for word, label, action in (
            ("Undo", desk.undo_label, desk.undo),
            ("Redo", desk.redo_label, desk.redo),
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


def notices(desk: Desk) -> None:
    """Say what another tab has done to this scenario."""
    if desk.notice:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(plain(desk.notice), icon=":material/call_split:")
            st.button("OK", key="dismiss_notice", on_click=setattr, args=(desk, "notice", ""))
    elif desk.is_behind:
        what = "deleted" if desk.is_deleted else "changed"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                f"This scenario was {what} in another tab. An edit that clashes will be saved as a copy.",
                icon=":material/sync_problem:",
            )
            st.button("Show the latest", on_click=desk.open, args=(desk.scenario_id,))


def _switcher(desk: Desk) -> None:
    names = {scenario.id: scenario.name for scenario in desk.scenarios()}
    names.setdefault(desk.scenario_id, f"{desk.scenario_name} (deleted)")
    # A new key whenever the answer changes, so that the box never holds a scenario the tab has left.
    key = f"scenario_{desk.scenario_id}_{hash(tuple(names.items()))}"
    st.session_state[key] = drawn = desk.scenario_id

    def switch() -> None:
        # Streamlit also calls this for a box that has just been replaced, with its old value.
        if (asked := st.session_state.get(key, drawn)) != drawn:
            desk.switch_to(asked)

    st.selectbox("Scenario", names, format_func=names.__getitem__, key=key, on_change=switch)
