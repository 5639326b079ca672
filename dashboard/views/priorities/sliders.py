"""The fifteen pairwise sliders, and the presets that set them all."""

from functools import partial

import numpy as np
import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.wording.text import MEASURE_LABELS
from solver.decision.ahp import PAIRS, PRESETS, SCALE, nearest_on_scale, with_comparison
from solver.model.objectives import OBJECTIVES

# Two names must fit above a slider.
NAMES = [
    (MEASURE_LABELS | {"mean_flow_time": "Flow time", "total_tardiness": "Tardiness"})[name]
    for name in OBJECTIVES
]
_PRESET_TITLES = {
    name: "The paper's" if name == "paper" else name.replace("-", " ").capitalize() for name in PRESETS
}
_LEFT_TO_RIGHT = SCALE[::-1]
_COLUMNS = 3


def judgement(first: int, second: int, value: float) -> str:
    """Such as "Cost 3×", for the objective that matters more."""
    if value == 1:
        return "Equal"
    return f"{NAMES[first]} {value:.0f}×" if value > 1 else f"{NAMES[second]} {1 / value:.0f}×"


def set_comparison(scenario: OpenScenario, first: int, second: int, value: float) -> None:
    scenario.set_priorities(with_comparison(scenario.comparisons, first, second, value), scenario.method)


def follow_scenario(key: str, value: object) -> None:
    """Presets, undo and other tabs set a widget too. Setting it needlessly would snatch it back mid-drag."""
    if st.session_state.get(key) != value:
        st.session_state[key] = value


def presets(scenario: OpenScenario) -> None:
    matching = (name for name, matrix in PRESETS.items() if np.allclose(matrix, scenario.comparisons))
    follow_scenario("preset", next(matching, None))

    def apply() -> None:
        if name := st.session_state["preset"]:
            scenario.set_priorities(PRESETS[name], scenario.method)

    st.segmented_control(
        "Pick a preset, or drag each slider towards what matters more: 3× is somewhat, 9× is far more.",
        list(PRESETS),
        format_func=_PRESET_TITLES.__getitem__,
        key="preset",
        on_change=apply,
    )


def sliders(scenario: OpenScenario) -> None:
    for row in range(0, len(PAIRS), _COLUMNS):
        for column, pair in zip(st.columns(_COLUMNS, gap="medium"), PAIRS[row:], strict=False):
            with column:
                _slider(scenario, *pair)


def _slider(scenario: OpenScenario, first: int, second: int) -> None:
    key = f"pair_{OBJECTIVES[first]}_{OBJECTIVES[second]}"
    follow_scenario(key, nearest_on_scale(scenario.comparisons[first, second]))
    st.select_slider(
        f"← {NAMES[first]} *or* {NAMES[second]} →",
        _LEFT_TO_RIGHT,
        format_func=partial(judgement, first, second),
        key=key,
        on_change=lambda: set_comparison(scenario, first, second, st.session_state[key]),
    )
