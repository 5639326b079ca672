"""The Solve page's view of a search: live while it runs, and what it found afterwards."""

from collections.abc import Iterable, Sequence

import streamlit as st

from dashboard.charts.theme import PLOTLY_CONFIG
from dashboard.runs.search import Search
from dashboard.scenario.risk import has_chances
from dashboard.ui.replanning.changes import what_changed
from dashboard.ui.search_status import describe_search, progress_of, seconds_left
from dashboard.ui.session import OpenScenario
from dashboard.ui.widgets import before_and_after, is_dark, next_step
from dashboard.views.solve.convergence import convergence_figure
from dashboard.wording.text import count_of, format_measure, has_due_dates, late_orders, measure_name, plain
from dashboard.workspace.packing import Milestone, Run
from solver.decision.ranking import ROUNDING, limit_vector
from solver.decision.scoring import Floats
from solver.model.objectives import Objectives
from solver.model.shop import Shop

REDRAW_SECONDS = 3  # each takes the browser a fifth of a second, often on the cores that search


def describe_limits(limits: Iterable[tuple[str, float]], shop: Shop) -> str:
    """As Markdown, such as "cost at most 6,300"."""
    return ", ".join(
        f"{measure_name(name, shop).lower()} at most {plain(format_measure(name, high, shop))}"
        for name, high in limits
    )


def live_panel(scenario: OpenScenario, search: Search) -> None:
    runner = scenario.services.runner
    with st.container(horizontal=True, vertical_alignment="center"):
        if search.request.browser == scenario.browser:
            st.button("Stop", icon=":material/stop:", on_click=runner.stop, args=(scenario.id,))
            st.caption("Stop keeps the plans found so far. You may leave this page; the search goes on.")
        else:
            st.info("Another browser started this search. Its plans will appear here too.")
            st.button("Solve in my own copy", on_click=scenario.start_solve, disabled=scenario.shop is None)
            with st.popover("Stop it"):
                st.button("Stop the other browser's search", on_click=runner.stop, args=(scenario.id,))
    _progress(scenario, search)
    _live_convergence(search)


@st.fragment(run_every=1)
def _progress(scenario: OpenScenario, search: Search) -> None:
    if search.over.is_set():
        st.rerun()
    report, left = search.report, seconds_left(search)
    st.progress(progress_of(search), describe_search(search, scenario.services.runner))
    generation, plans, late, time_left = st.columns(4)
    generation.metric("Generation", f"{report.generation:,}" if report else None)
    plans.metric("Plans found", f"{report.plan_count:,}" if report else None)
    if has_chances(search.request.shop):
        about = "In the plan that would have been recommended a few seconds ago."
        expected = search.expected_late
        late.metric("Expected late orders", None if expected is None else late_orders(expected), help=about)
    elif has_due_dates(search.request.shop):
        about = "In the plan that would be recommended if the search ended now."
        late.metric("Late orders", f"{report.late_jobs:,}" if report else None, help=about)
    time_left.metric("Time left", None if left is None else _clock(left))


@st.fragment(run_every=REDRAW_SECONDS)
def _live_convergence(search: Search) -> None:
    if report := search.report:
        _convergence(search.milestones, report.bounds, search.request.shop)


def _clock(seconds: int) -> str:
    return f"{seconds} s" if seconds < 120 else f"{seconds // 60} min {seconds % 60} s"


def run_panel(scenario: OpenScenario, run: Run) -> None:
    result, plan = run.result, scenario.plan
    assert plan is not None
    with st.container(border=True, key="run_summary"):
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                st.markdown(f"**{count_of(len(result.plans), 'plan')} to choose from.** {_ending(run)}")
                st.caption(_about_plan(scenario))
            if scenario.baseline:
                next_step("schedule", "See the schedule")
            else:
                next_step("explore", "Explore the plans")
        what_changed(scenario)
        before_and_after(scenario.previous_plan, plan, scenario.state.variation)
        if run.limits:
            st.caption(_about_limits(run, scenario.values))
    if run.milestones:
        on_paper = " on paper" if result.expected_late else ""
        st.subheader(f"The best of any plan{on_paper}, on each objective", anchor=False)
        least = Objectives._make(map(min, run.milestones[-1].best, scenario.values.min(axis=0).tolist()))
        last = Milestone(result.seconds, result.generations, least)
        _convergence([*run.milestones, last], result.bounds, result.shop)


def _ending(run: Run) -> str:
    effort = f"{count_of(run.result.generations, 'generation')} in {run.result.seconds:.1f} s"
    if run.interrupted:
        return f"The search was interrupted after {effort}; this is its last checkpoint."
    if run.result.ended_by == "stop":
        return f"Stopped after {effort}."
    if run.result.ended_by == "optimal":
        return "The search ended early, because no better plan exists."
    more = " It was still improving: solving again goes on from here." if run.result.still_improving else ""
    return f"Searched {effort}{', around your priorities' if run.focus else ''}.{more}"


def _about_plan(scenario: OpenScenario) -> str:
    role = "recommended for your priorities" if scenario.chosen is None else "your choice"
    moved = ", adjusted by hand" if scenario.is_adjusted else ""
    against = ", against the plan you had before" if scenario.previous_plan else ""
    return f"Below: plan {scenario.shown + 1}, {role}{moved}{against}."


def _about_limits(run: Run, values: Floats) -> str:
    upper = limit_vector(dict(run.limits))
    within = int((values <= upper + ROUNDING).all(axis=1).sum())
    return f"Limits: {describe_limits(run.limits, run.result.shop)}. Plans within them: {within or 'none'}."


def _convergence(milestones: Sequence[Milestone], bounds: Objectives, shop: Shop) -> None:
    figure = convergence_figure(milestones, bounds, shop, dark=is_dark())
    st.plotly_chart(figure, key="convergence", theme=None, config=PLOTLY_CONFIG | {"displayModeBar": False})
