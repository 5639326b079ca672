"""Choosing what to compare. The first side is the baseline."""

from dataclasses import dataclass

import streamlit as st

from dashboard.session import Desk, ScenarioView
from dashboard.text import plain
from dashboard.widgets import go_to, next_step, require_result
from solver.model.plan import Plan

MOST_SIDES = 6


@dataclass(frozen=True)
class Side:
    """`plan` is the one compared, and None for a scenario that has not been solved."""

    name: str
    view: ScenarioView
    plan: Plan | None


def scenario_sides(desk: Desk) -> list[Side]:
    names = {scenario.id: scenario.name for scenario in desk.scenarios()}
    if len(names) < 2:
        st.info(
            "There is only one scenario so far. Make a change on the What if page and tick "
            "**Into a new scenario**, or duplicate this one on the Scenarios page."
        )
        next_step("what_if", "Try a what-if")
        return []
    others = sorted(names.keys() - {desk.scenario_id})
    chosen = st.multiselect(
        "Scenarios (the first is the baseline)",
        list(names),
        sorted({others[0], desk.scenario_id if desk.scenario_id in names else others[1]}),
        format_func=names.__getitem__,
        max_selections=MOST_SIDES,
        key=f"compared_{desk.scenario_id}_{hash(frozenset(names.items()))}",
        persist_state="session",
    )
    # Kept between runs, so that the other scenarios' plans are not unpacked again at each click.
    views = st.session_state["compared_views"] = [desk.view_of(scenario) for scenario in chosen]
    if len(views) < 2:
        st.caption("Choose at least two scenarios.")
        return []
    for view in views:
        _warn_if_unsolved(desk, view)
    return [Side(view.scenario_name, view, view.plan) for view in views]


def _warn_if_unsolved(desk: Desk, view: ScenarioView) -> None:
    if desk.office.runner.search_of(view.scenario_id):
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
        st.markdown(
            f":orange[:material/warning:] **{plain(view.scenario_name)}** {trouble}.", width="stretch"
        )
        if st.button(action, key=f"attend_{view.scenario_id}"):
            desk.open(view.scenario_id)
            if action == "Solve it":
                desk.start_solve()
            go_to("shop" if action == "Mend them" else "solve")


def plan_sides(desk: Desk) -> list[Side]:
    result = require_result(desk)
    if result is None:
        return []
    plans = {f"Plan {number}": plan for number, plan in enumerate(result.plans, 1)}
    if desk.is_adjusted and desk.plan:
        plans[f"Plan {desk.shown + 1}, adjusted"] = desk.plan
    if len(plans) < 2:
        st.info(
            "The search found one plan that no other beats on anything, so there is none to compare it with."
        )
        return []
    names, scores = list(plans), desk.scores
    notes = {name: f"{name} (score {score:.3f})" for name, score in zip(names, scores, strict=False)}
    rival = (
        len(names) - 1 if desk.is_adjusted else next(int(i) for i in (-scores).argsort() if i != desk.shown)
    )
    chosen = [
        column.selectbox(
            label,
            names,
            index,
            lambda name: notes.get(name, name),
            key=f"{label}_{desk.run_id}_{desk.shown}_{desk.is_adjusted}",
        )
        for column, label, index in zip(
            st.columns(2), ("Baseline", "Compared with"), (desk.shown, rival), strict=True
        )
    ]
    if chosen[0] == chosen[1]:
        st.caption("Choose two different plans.")
        return []
    return [Side(name, desk, plans[name]) for name in chosen]
