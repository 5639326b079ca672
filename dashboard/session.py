"""Ties a desk to the browser tab that Streamlit is drawing."""

import streamlit as st

from dashboard.desk import Desk
from dashboard.office import open_office
from dashboard.scenario_view import ScenarioView

__all__ = ["BROWSER_COOKIE", "Desk", "ScenarioView", "address", "current"]

BROWSER_COOKIE = "shopfront_browser"


def current() -> Desk:
    """This tab's desk. A reload clears the session, so the address names the scenario."""
    if "desk" not in st.session_state:
        asked = st.query_params.get("scenario", "")
        scenario = int(asked) if asked.isdecimal() and len(asked) < 18 else None
        browser = st.context.cookies.get(BROWSER_COOKIE)
        st.session_state["desk"] = Desk(open_office(), scenario, browser if isinstance(browser, str) else "")
    desk: Desk = st.session_state["desk"]
    return desk


def address() -> dict[str, str]:
    """The query string that brings a reload back to this tab's scenario."""
    return {"scenario": str(current().scenario_id)}
