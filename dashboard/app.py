"""The script that Streamlit runs for every page. Navigation only."""

import streamlit as st

from dashboard.ui.pages import PAGES, page
from dashboard.ui.search_status import search_status
from dashboard.ui.session import address, current
from dashboard.ui.sidebar import menu, notices, scenario_controls

ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="#0f766e">'
    '<path d="M1 2h8v3H1zM4 6.5h9v3H4zM8 11h7v3H8z"/></svg>'
)
# More room for charts, and no "Stop" of Streamlit's own to be mistaken for the search's.
STYLE = """<style>
.stMainBlockContainer { padding-inline: min(3rem, 4vw); }
[data-testid="stStatusWidget"] button { display: none; }
</style>"""


def main() -> None:
    shown = st.navigation([page(name) for name in PAGES], position="hidden")
    st.set_page_config(f"{shown.title} · Shopfront", ICON, layout="wide", initial_sidebar_state=240)
    st.html(STYLE)
    scenario = current()
    # On a new page no form holds older values, so it is safe to take in other tabs' edits.
    scenario.sync(everything=st.session_state.get("page_shown") != shown.title)
    st.session_state["page_shown"] = shown.title
    with st.sidebar:
        st.subheader(":primary[:material/view_timeline:] Shopfront", anchor=False)
        controls = st.container()
        menu()
    top = st.container()
    shown.run()
    # These come after the page, which may have changed the scenario.
    with top:
        notices(scenario)
    with controls:
        scenario_controls(scenario)
    with st.sidebar:
        search_status(scenario)
    if st.query_params.get("scenario") != address()["scenario"]:
        st.query_params.update(address())


main()
