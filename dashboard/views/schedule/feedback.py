"""Carries the outcome of a click or a drag from its callback to the page."""

from collections.abc import Callable

import streamlit as st

from dashboard.wording.text import plain
from solver.replanning.names import ReplanError

_REFUSAL = "schedule_refusal"
_DONE = "schedule_done"


def attempt(action: Callable[[], str | None]) -> None:
    """Run an edit, which may return what it did."""
    try:
        st.session_state[_DONE] = action()
    except ReplanError as refusal:
        st.session_state[_REFUSAL] = str(refusal)


def was_refused() -> bool:
    return _REFUSAL in st.session_state


def show_outcome() -> None:
    """Say once what the last edit did, or why it was refused."""
    if refusal := st.session_state.pop(_REFUSAL, ""):
        st.error(plain(refusal), icon=":material/block:")
    if done := st.session_state.pop(_DONE, ""):
        st.toast(plain(done), icon=":material/push_pin:")
