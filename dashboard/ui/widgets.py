"""Small pieces that several pages draw."""

import streamlit as st

from dashboard.scenario.risk import risk_change, risk_of
from dashboard.ui.pages import page
from dashboard.ui.replanning.stale_now import stale_now_notice
from dashboard.ui.session import OpenScenario, address
from dashboard.wording.risk import assumption
from dashboard.wording.text import (
    MEASURE_HELP,
    count_of,
    format_headline,
    format_variation,
    measure_name,
    plain,
    shown_measures,
)
from solver.decision.comparison import values_in
from solver.model.objectives import MEASURES
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.model.shop import Shop
from solver.replanning.finished import orders_left, plan_without
from solver.replanning.validity import is_same_work
from solver.search.result import Result


def go_to(name: str) -> None:
    st.switch_page(page(name), query_params=address())


def next_step(name: str, label: str) -> None:
    """The button that leads on to the next page."""
    icon = ":material/arrow_forward:"
    if st.button(label, key=f"next_{name}_{label}", type="primary", icon=icon, icon_position="right"):
        go_to(name)


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def require_result(
    scenario: OpenScenario, *, all_plans: bool = False, for_today: bool = False
) -> Result | None:
    """The plans, under a notice if they are out of date. With none, draws the way to get some.

    A page that shows `all_plans` hears when only the one on show is up to date. A stale "now" is pointed
    out before a solve, and where a plan must be `for_today`.
    """
    if for_today or scenario.result is None or scenario.is_stale:
        stale_now_notice(scenario)
    if scenario.is_solving:
        wait = "The plans below will be replaced" if scenario.result else "Its plans will appear here"
        _notice(f"**A search is under way.** {wait} when it ends.", "Watch it", "solve")
    elif scenario.shop is None:
        lead = "These results are out of date, and the" if scenario.result else "The"
        _notice(f"**{lead} shop has errors.** Mend them, then solve.", "Go to the shop", "shop")
    elif scenario.result is None:
        message = "**No plans yet.** Solve the shop, and its plans will appear here."
        _notice(message, "Solve now", "solve", solve=scenario)
    elif scenario.is_stale:
        message = ":orange[:material/warning:] **These results are out of date.** The shop has changed."
        _notice(message, "Solve again", "solve", solve=scenario)
    elif all_plans and not is_same_work(scenario.shop, scenario.result.shop):
        message = (
            "**These plans lack the order that you accepted.** Only the one on the Schedule page has it."
        )
        _notice(message, "Solve again", "solve", solve=scenario)
    elif all_plans and scenario.has_other_variation:
        _notice(other_variation(scenario.result), "Solve again", "solve", solve=scenario)
    elif scenario.run and scenario.run.interrupted:
        _notice(
            "**The search was interrupted.** These are the plans it had saved.", "Carry on", "solve", scenario
        )
    return scenario.result


def other_variation(result: Result) -> str:
    """The notice for plans of a scenario that `has_other_variation`."""
    made_for = (
        "exact times"
        if not result.expected_late
        else f"times that vary by {format_variation(result.variation)}"
    )
    return f"**These plans were made for {made_for}.** They still stand, but a new search may deliver better."


def before_and_after(before: Plan | None, after: Plan, variation: float) -> None:
    """The measures of `after`, each with its earlier value and the change, if there is a `before`.

    An order that has left the shop is no gain, so it counts on neither side. If times vary, the late orders
    are those expected."""
    shop, names = after.shop, shown_measures(after.shop)
    values = value_rows([after])[0]
    left = orders_left(before.shop, shop) if before else set()
    old, new = before and plan_without(before, left), plan_without(after, left)
    earlier = None
    if old and new:
        earlier = values_in(value_rows([old]), old.shop, shop)[0] + values - value_rows([new])[0]
    change = risk_change(before, after, variation) if before else None
    risk = risk_of(after, variation)
    for name, column in zip(names, st.columns(len(names)), strict=True):
        index = MEASURES.index(name)
        value, was = values[index], None if earlier is None else earlier[index]
        with column.container(gap=None):
            if name == "late_jobs" and risk:
                expected = change and change.before + risk.expected_late - change.after
                _metric("expected_late", risk.expected_late, expected, shop, f" {plain(assumption(risk))}")
                st.caption(f"On paper: {value:,.0f}" + ("" if was in (None, value) else f", was {was:,.0f}"))
            else:
                _metric(name, value, was, shop)
    if before and left and earlier is not None:
        added = len(shop.job_index.keys() - before.shop.job_index.keys())
        news = f", and include the work of {count_of(added, 'new order')}" if added else ""
        st.caption(f"The changes leave out {count_of(len(left), 'order')} that left the plan{news}.")


def _metric(name: str, value: float, earlier: float | None, shop: Shop, about: str = "") -> None:
    is_expected = name == "expected_late"
    difference = 0 if earlier is None else round(value - earlier, 2 if is_expected else 6)
    change = ("-" if difference < 0 else "+") + plain(format_headline(name, abs(difference), shop))
    st.metric(
        "Expected late" if is_expected else measure_name(name, shop),
        plain(format_headline(name, value, shop)),
        None if earlier is None else change if difference else "no change",
        delta_color="inverse" if difference else "off",
        delta_arrow="auto" if difference else "off",
        help=MEASURE_HELP[name] + about,
    )
    if earlier is not None:
        st.caption(f"Before: {plain(format_headline(name, earlier, shop))}")


def _notice(message: str, action: str, target: str, solve: OpenScenario | None = None) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(message, width="stretch")
        if st.button(action, key="result_notice", type="primary" if solve else "secondary"):
            if solve:
                solve.start_solve()
            go_to(target)
