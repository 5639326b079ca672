"""Choosing what to compare. The others are set against the first side."""

from dataclasses import dataclass

import streamlit as st

from dashboard.scenario.clock import overdue_now
from dashboard.ui.session import OpenScenario, ScenarioView
from dashboard.ui.widgets import go_to, next_step, require_result
from dashboard.wording.text import plain
from solver.model.plan import Plan

MOST_SIDES = 6


@dataclass(frozen=True)
class Side:
    """One side of a comparison. `plan` is None for a scenario that has not been solved."""

    name: str
    view: ScenarioView
    plan: Plan | None


def scenario_sides(scenario: OpenScenario) -> list[Side]:
    names = {entry.id: entry.name for entry in scenario.scenarios()}
    if len(names) < 2:
        st.info(
            "There is only one scenario so far. Make a change on the What if page and tick "
            "**Into a new scenario**, or duplicate this one on the Scenarios page."
        )
        next_step("what_if", "Try a what-if")
        return []
    likely = [scenario.id, scenario.state.copied_from, *scenario.services.workspace.most_alike(scenario.id)]
    usual = [other for other in dict.fromkeys(likely) if other is not None and other in names][:2]
    chosen = st.multiselect(
        "Scenarios (the others are set against the first)",
        list(names),
        sorted(usual),
        format_func=names.__getitem__,
        max_selections=MOST_SIDES,
        key=f"compared_{scenario.id}_{hash(frozenset(names.items()))}",
        persist_state="session",
    )
    # Kept between runs, so that the other scenarios' plans are not unpacked again at each click.
    views = st.session_state["compared_views"] = [scenario.view_of(entry) for entry in chosen]
    if len(views) < 2:
        st.caption("Choose at least two scenarios.")
        return []
    for view in views:
        _warn_if_unsolved(scenario, view)
    return [Side(view.name, view, view.plan) for view in views]


def _warn_if_unsolved(scenario: OpenScenario, view: ScenarioView) -> None:
    if scenario.services.runner.search_of(view.id):
        trouble, action = "is being solved", "Watch it"
    elif view.shop is None:
        trouble, action = "has errors in its shop", "Mend them"
    elif view.plan is None:
        trouble, action = "has no plans yet", "Solve it"
    elif view.is_stale:
        trouble, action = "has changed since it was solved, so its plans below are out of date", "Solve it"
    else:
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[:material/warning:] **{plain(view.name)}** {trouble}.", width="stretch")
        if st.button(action, key=f"attend_{view.id}"):
            scenario.open(view.id)
            if action == "Solve it" and view.shop and not overdue_now(view.shop):
                scenario.start_solve()
            go_to("shop" if action == "Mend them" else "solve")


def plan_sides(scenario: OpenScenario) -> list[Side]:
    result = require_result(scenario, all_plans=True)
    if result is None:
        return []
    plans = {f"Plan {number}": plan for number, plan in enumerate(result.plans, 1)}
    if scenario.is_adjusted and scenario.plan:
        plans[f"Plan {scenario.shown + 1}, adjusted"] = scenario.plan
    if len(plans) < 2:
        st.info(
            "The search found one plan that no other beats on anything, so there is none to compare it with."
        )
        return []
    names, scores = list(plans), scenario.scores
    notes = {name: f"{name} (score {score:.3f})" for name, score in zip(names, scores, strict=False)}
    rival = (
        len(names) - 1
        if scenario.is_adjusted
        else next(int(i) for i in (-scores).argsort() if i != scenario.shown)
    )
    chosen = [
        column.selectbox(
            label,
            names,
            index,
            lambda name: notes.get(name, name),
            key=f"{label}_{scenario.run_id}_{scenario.shown}_{scenario.is_adjusted}",
        )
        for column, label, index in zip(
            st.columns(2), ("Plan", "Compared with"), (scenario.shown, rival), strict=True
        )
    ]
    if chosen[0] == chosen[1]:
        st.caption("Choose two different plans.")
        return []
    return [Side(name, scenario, plans[name]) for name in chosen]
