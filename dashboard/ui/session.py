"""Ties a scenario to the browser tab that Streamlit is drawing."""

import streamlit as st

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.scenario.services import open_services
from dashboard.scenario.view import ScenarioView
from dashboard.server.guard import BROWSER_COOKIE

__all__ = ["OpenScenario", "ScenarioView", "address", "current"]


def current() -> OpenScenario:
    """This tab's scenario. A reload clears the session, so the address names it."""
    if "open_scenario" not in st.session_state:
        asked = st.query_params.get("scenario", "")
        scenario_id = int(asked) if asked.isdecimal() and len(asked) < 18 else None
        browser = st.context.cookies.get(BROWSER_COOKIE)
        st.session_state["open_scenario"] = OpenScenario(
            open_services(), scenario_id, browser if isinstance(browser, str) else ""
        )
    scenario: OpenScenario = st.session_state["open_scenario"]
    return scenario


def address() -> dict[str, str]:
    """The query string that brings a reload back to this tab's scenario."""
    return {"scenario": str(current().id)}
