"""The plans within the limits, the recommendation, and how much could still be gained."""

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.ui.widgets import next_step
from dashboard.wording.text import MEASURE_HELP, format_measure, measure_label, measure_name, short_label
from dashboard.wording.trade_offs import room_to_gain
from solver.model.objectives import OBJECTIVES
from solver.reports.plans import plans_frame
from solver.search.result import Result


def recommendation(scenario: OpenScenario) -> None:
    best, scores = scenario.recommended, scenario.scores
    scope = "Recommended within the limits" if scenario.visible.any() else "Nearest to the limits"
    text = f"{scope if scenario.limits else 'Recommended'}: **plan {best + 1}**, score {scores[best]:.3f}."
    if scenario.chosen is not None:
        note = "" if scenario.visible[scenario.chosen] else ", outside the limits"
        note += ", since adjusted by hand" if scenario.is_adjusted else ""
        text += f" You chose **plan {scenario.chosen + 1}**, score {scores[scenario.chosen]:.3f}{note}."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[**━━**] {text}", width="stretch")
        if scenario.chosen is not None:
            st.button("Follow the recommendation", on_click=scenario.choose, args=(None,), type="tertiary")
        next_step("priorities", "Set priorities")


def plans_table(scenario: OpenScenario, result: Result) -> None:
    """Best score first. A click anywhere in a row chooses its plan."""
    if not scenario.visible.any():
        st.info("No plan is within these limits. Widen or clear them, or search more to look for one.")
        return
    table = plans_frame(scenario.ranking, moved=True, expected=True)[["plan", *scenario.measures, "score"]]
    table = table[scenario.visible[table["plan"] - 1]]
    positions = table["plan"].to_numpy() - 1
    marks = [positions == scenario.chosen, positions == scenario.recommended]
    table.insert(1, "mark", np.select(marks, ["Chosen", "Recommended"], ""))
    key = f"plans_{hash(positions.tobytes())}"

    def choose() -> None:
        for row, _ in st.session_state[key]["selection"]["cells"]:
            scenario.choose(int(positions[row]))

    titles = {name: measure_label(name, result.shop) for name in scenario.measures}
    if scenario.has_expected:
        titles = {name: short_label(name, result.shop) for name in titles} | {"late_jobs": "On paper"}
    objectives = {
        name: st.column_config.NumberColumn(titles[name], help=MEASURE_HELP[name], format="localized")
        for name in scenario.measures
    }
    score = st.column_config.ProgressColumn("Score", format="%.3f", min_value=0, max_value=1, width=110)
    st.dataframe(
        table.round(dict.fromkeys(scenario.measures, 2)),
        key=key,
        on_select=choose,
        selection_mode="single-cell",
        hide_index=True,
        height=min(len(table), 7) * 33 + 35,
        column_config={
            "plan": "Plan",
            "mark": st.column_config.TextColumn("", width=105),
            "score": score,
            **objectives,
        },
    )


def _gain(best: float, bound: float) -> str:
    share = room_to_gain(best, bound)
    return "not known" if share is None else f"{share:.1%}" if share else "none"


def room_to_improve(scenario: OpenScenario, result: Result) -> None:
    st.subheader("How much could still be gained", anchor=False)
    rows = [
        {
            "Objective": measure_name(name, result.shop),
            "Best found": format_measure(name, best, result.shop),
            "Lower bound": format_measure(name, bound, result.shop),
            "Gain at most": _gain(best, bound),
        }
        for name, best, bound in zip(OBJECTIVES, scenario.values.min(axis=0), result.bounds, strict=False)
    ]
    st.dataframe(pd.DataFrame(rows), hide_index=True)
    st.caption(
        "No plan can get below the lower bound. It is a cautious figure, so the best found may already "
        "be the best possible. Each best may belong to a different plan."
    )
