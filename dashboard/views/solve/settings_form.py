"""The Solve page's settings. Each is saved with the scenario as soon as it is changed."""

from collections.abc import Callable
from dataclasses import replace as replace_parameters
from typing import Any

import streamlit as st
from msgspec.structs import replace

from dashboard.ui.session import OpenScenario
from dashboard.wording.text import (
    FREEZE_HELP,
    FREEZE_LABEL,
    MEASURE_LABELS,
    MOST_MOVES_HELP,
    MOST_MOVES_LABEL,
)
from dashboard.workspace import settings as ranges
from solver.model.objectives import OBJECTIVES
from solver.model.shop import Shop
from solver.search.nsga2.parameters import LARGEST_POPULATION

ALGORITHMS = {"hybrid": "Hybrid (recommended)", "nsga2": "NSGA-II, as in the paper"}
PAPER_GENERATIONS = 80
_CHANCES = {
    "ipox_rate": ("Sequence crossover (IPOX)", "How often two plans mix their order of work."),
    "mpx_rate": ("Machine crossover (MPX)", "How often two plans swap machine choices."),
    "insert_rate": ("Insert mutation", "How often one operation moves to a random place."),
    "machine_mutation_rate": ("Machine mutation", "How often two operations get a random machine."),
    "faster_machine_chance": ("Faster machine at start", "Chance of the faster of two machines."),
    "survival_share": ("Survival share", "The part of each front that passes to the next generation."),
    "preference_chance": ("Preference on a tie", "Chance that your top priority settles a tie."),
}


def stop_rule(scenario: OpenScenario, shop: Shop) -> None:
    """How long to search: in seconds, or in generations."""
    if scenario.settings.generations:
        _field(scenario, "generations", st.number_input, "Generations", 1, ranges.MOST_GENERATIONS, width=190)
    else:
        seconds = scenario.settings.seconds(shop)
        _bound(
            "time_limit",
            seconds,
            lambda chosen: _save(scenario, time_limit=chosen, is_time_chosen=True),
            st.number_input,
            "Search time (seconds)",
            min(0.1, seconds),
            ranges.LONGEST_SEARCH,
            step=5.0,
            format="%g",
            width=190,
        )


def closeness(scenario: OpenScenario) -> None:
    """How close to keep to the issued plan, if there is one."""
    if scenario.floor_plan:
        freeze: dict[str, Any] = {"step": 1.0, "format": "%g", "help": FREEZE_HELP, "width": 190}
        _field(scenario, "freeze", st.number_input, FREEZE_LABEL, 0.0, ranges.LONGEST_FREEZE, **freeze)
        most: dict[str, Any] = {"placeholder": "No limit", "help": MOST_MOVES_HELP, "width": 190}
        _field(scenario, "most_moves", st.number_input, MOST_MOVES_LABEL, 0, None, None, **most)


def advanced(scenario: OpenScenario) -> None:
    with st.expander("Advanced"):
        _search_settings(scenario)
        _objectives(scenario)
        with st.container(horizontal=True, gap="large"):
            _field(scenario, "warm_start", st.toggle, "Start from the previous plans")
            _bound(
                "by_generations",
                bool(scenario.settings.generations),
                lambda on: _save(scenario, generations=PAPER_GENERATIONS if on else None),
                st.toggle,
                "Stop after a number of generations",
                help="The same seed and threads then give the same plans, if no previous ones are used.",
            )
        if scenario.settings.algorithm == "nsga2":
            _nsga2_parameters(scenario)
        st.button("Back to the defaults", on_click=scenario.set_settings, args=(ranges.SolveSettings(),))


def _search_settings(scenario: OpenScenario) -> None:
    algorithm, seed, threads, plans = st.columns(4)
    most_threads = max(scenario.services.runner.cores, scenario.settings.threads or 0)
    _field(scenario, "algorithm", algorithm.selectbox, "Algorithm", ALGORITHMS, format_func=ALGORITHMS.get)
    about_seed = "Another seed makes other random choices."
    _field(scenario, "seed", seed.number_input, "Random seed", 0, ranges.LARGEST_SEED, help=about_seed)
    _bound(
        "threads",
        scenario.settings.threads or 0,
        lambda count: _save(scenario, threads=count or None),
        threads.selectbox,
        "Threads",
        range(most_threads + 1),
        format_func=lambda count: str(count or "Automatic"),
    )
    about_plans = "0 keeps every plan that no other beats."
    _field(scenario, "max_plans", plans.number_input, "Plans to keep", 0, ranges.MOST_PLANS, help=about_plans)


def _objectives(scenario: OpenScenario) -> None:
    def save(names: list[str]) -> None:
        _save(
            scenario,
            objectives=tuple(name for name in OBJECTIVES if name in names) or scenario.settings.objectives,
        )

    _bound(
        "objectives",
        list(scenario.settings.objectives),
        save,
        st.pills,
        "Objectives to search on (at least one; all six are always reported)",
        OBJECTIVES,
        selection_mode="multi",
        format_func=MEASURE_LABELS.get,
    )


def _nsga2_parameters(scenario: OpenScenario) -> None:
    def parameter(name: str, *widget: Any, **options: Any) -> None:
        def save(value: Any) -> None:
            _save(scenario, nsga2=replace_parameters(scenario.settings.nsga2, **{name: value}))

        _bound(name, getattr(scenario.settings.nsga2, name), save, *widget, **options)

    first, *others = *st.columns(4), *st.columns(4)
    parameter("population", first.number_input, "Population", 2, LARGEST_POPULATION, step=10)
    for column, (name, (label, about)) in zip(others, _CHANCES.items(), strict=True):
        parameter(name, column.number_input, label, 0.0, 1.0, step=0.01, help=about)


def _save(scenario: OpenScenario, **changes: Any) -> None:
    scenario.set_settings(replace(scenario.settings, **changes))


def _field(scenario: OpenScenario, name: str, *widget: Any, **options: Any) -> None:
    value = getattr(scenario.settings, name)
    _bound(name, value, lambda changed: _save(scenario, **{name: changed}), *widget, **options)


def _bound(
    name: str, value: Any, save: Callable[[Any], None], widget: Any, *args: Any, **options: Any
) -> None:
    """Draw a widget that shows the stored value and saves a changed one."""
    key = f"solve_{name}"
    st.session_state[key] = value
    widget(*args, key=key, on_change=lambda: save(st.session_state[key]), **options)
