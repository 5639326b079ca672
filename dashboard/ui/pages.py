"""The pages, in the planner's order."""

from importlib import import_module
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import StreamlitPage


class PageEntry(NamedTuple):
    """A page's place in the menu."""

    section: str
    title: str
    icon: str


PAGES = {
    "shop": PageEntry("Plan", "Shop", ":material/factory:"),
    "solve": PageEntry("Plan", "Solve", ":material/play_circle:"),
    "explore": PageEntry("Plan", "Explore", ":material/ssid_chart:"),
    "priorities": PageEntry("Plan", "Priorities", ":material/tune:"),
    "schedule": PageEntry("Plan", "Schedule", ":material/view_timeline:"),
    "what_if": PageEntry("Workbench", "What if", ":material/science:"),
    "compare": PageEntry("Workbench", "Compare", ":material/compare_arrows:"),
    "scenarios": PageEntry("Workbench", "Scenarios", ":material/folder_open:"),
}


def page(name: str) -> StreamlitPage:
    """A view is imported when it is first drawn, since views import this module to link to each other."""

    def render() -> None:
        import_module(f"dashboard.views.{name}.page").render()

    # No icon here: Streamlit would fetch it from Google as the tab's icon.
    return st.Page(render, title=PAGES[name].title, url_path=name, default=name == "shop")
