"""Keeps the pages in step with a search that runs in the background."""

import math

import streamlit as st

from dashboard.runs.runner import Runner
from dashboard.runs.search import Search
from dashboard.ui.session import OpenScenario
from solver.search.side_compiler import share_compiled

COMPILING = "Preparing the solver. This takes about a minute after installing, and a moment from then on."


def progress_of(search: Search) -> float:
    return min(1.0, search.report.fraction) if search.report else share_compiled() or 0.0


def seconds_left(search: Search) -> int | None:
    report = search.report
    if report is None or report.fraction <= 0:
        return None
    return math.ceil(round(report.seconds * (1 - report.fraction) / report.fraction, 1))


def describe_search(search: Search, runner: Runner) -> str:
    """What a search is doing, in a few words."""
    if place := runner.place_in_queue(search):
        return f"Waiting for a free core: number {place} in the queue"
    if search.phase == "saving" or search.stop.is_set() or (search.report and search.report.fraction >= 1):
        return "Checking and saving the plans"
    if search.report is None:
        return (
            COMPILING if runner.is_compiling or share_compiled() is not None else "Building the first plans"
        )
    return "Searching"


def search_status(scenario: OpenScenario) -> None:
    """The sidebar's progress bar. It redraws the whole page when the search ends."""
    if scenario.search or scenario.services.runner.is_compiling:
        _watch(scenario, scenario.search)
        return
    shown = (scenario.run_id, scenario.state.mishap)
    scenario.sync()
    if shown != (scenario.run_id, scenario.state.mishap):  # it ended while the page was being drawn
        st.rerun()


@st.fragment(run_every=1)
def _watch(scenario: OpenScenario, search: Search | None) -> None:
    runner = scenario.services.runner
    if search is not None and search.over.is_set():
        st.rerun()
    if runner.is_compiling:
        st.progress(share_compiled() or 0.0, COMPILING)
    elif search is not None:
        st.progress(progress_of(search), describe_search(search, runner))
