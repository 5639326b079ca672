"""The two dialogs that bring the shop up to date and solve it again, close to the floor's plan."""

import streamlit as st
from msgspec.structs import replace

from dashboard.scenario.clock import overdue_now, seconds_at, wall_time
from dashboard.ui.replanning.progress_form import progress_form
from dashboard.ui.session import OpenScenario
from dashboard.ui.time_field import time_field
from dashboard.wording.text import FREEZE_HELP, FREEZE_LABEL, MOST_MOVES_HELP, MOST_MOVES_LABEL, plain
from dashboard.workspace.settings import LONGEST_FREEZE, SolveSettings
from solver.model.shop import HOUR, Resource, Shop
from solver.replanning.finished import clearable_jobs, without_jobs
from solver.replanning.names import ReplanError
from solver.replanning.outage import released_notice, take_down

_NOTICE = "replan_notice"
_USUAL_OUTAGE = 4.0  # hours
_LONGEST_OUTAGE = 100_000.0


def replan_buttons(scenario: OpenScenario) -> None:
    shop = None if scenario.is_solving else scenario.shop
    if st.button("Replan from here", icon=":material/update:", disabled=shop is None) and shop:
        open_replan(scenario, shop)
    title = "Breakdown or absence" if scenario.shop and scenario.shop.resources else "Machine down"
    if st.button(title, icon=":material/build:", disabled=shop is None) and shop:
        st.dialog(title, width="large")(machine_down_form)(scenario, shop, _present(scenario, shop))


def open_replan(scenario: OpenScenario, shop: Shop) -> None:
    st.dialog("Replan from here", width="large")(replan_form)(scenario, shop, _present(scenario, shop))


def save_moved_on(scenario: OpenScenario, shop: Shop, description: str) -> None:
    """Save the shop, and remember for `replan_notice` which pins it has lost."""
    kept = {(row.job, row.operation) for row in shop.progress}
    pins = [row for row in (scenario.shop or shop).progress if row.status == "pinned"]
    scenario.save_shop(shop, description)
    released = [row for row in pins if (row.job, row.operation) not in kept]
    st.session_state[_NOTICE] = (scenario.tables_key, released_notice(released))


def replan_notice(scenario: OpenScenario) -> None:
    """Names the pins that were released, until the shop changes again."""
    tables_key, notice = st.session_state.get(_NOTICE, ("", ""))
    if notice and tables_key == scenario.tables_key:
        st.warning(plain(notice), icon=":material/keep_off:")


def replan_form(scenario: OpenScenario, shop: Shop, present: int) -> None:
    with st.container(horizontal=True):
        now = time_field("Replan from", shop, present, "replan_now")
        settings = _closeness_fields(scenario, "replan")
    try:
        confirmed = progress_form(scenario, shop, now, "replan")
        with st.container(horizontal=True, vertical_alignment="center"):
            clicked = st.button("Confirm and replan", type="primary")
            clear = st.checkbox("Clear away finished orders", key="replan_clear")
        if clicked:
            later = confirmed()
            later = without_jobs(later, clearable_jobs(later)) if clear else later
            _replan(scenario, later, settings, f"Replan from {shop.describe_time(now)}")
    except ReplanError as refusal:
        _refuse(refusal)


def machine_down_form(scenario: OpenScenario, shop: Shop, present: int) -> None:
    with st.container(horizontal=True):
        label = "Machine, person or tool" if shop.resources else "Machine"
        name = st.selectbox(label, [*shop.machine_index, *shop.resource_index], key="down_machine")
        start = time_field("Stops at", shop, present, "down_start")
        end = _outage_end(shop, start)
    with st.container(horizontal=True):
        is_resource = name in shop.resource_index
        just_one = is_resource and _just_one(shop.resources[shop.resource_index[name]])
        usual, key = ("Away", "down_absence") if is_resource else ("Breakdown", "down_reason")
        reason = st.text_input("Reason", usual, key=key)
        settings = _closeness_fields(scenario, "down")
    st.caption(f"Back at {shop.describe_time(end)}. {_effect(is_resource=is_resource, just_one=just_one)}")
    is_ahead = start <= shop.now or st.checkbox(
        f"It is known in advance, so replan from {shop.describe_time(shop.now)}", key="down_ahead"
    )
    try:
        confirmed = None if is_ahead else progress_form(scenario, shop, start, "down")
        if st.button("Stop it and replan" if is_ahead else "Confirm, stop it and replan", type="primary"):
            outage = take_down(
                confirmed() if confirmed else shop, name, start, end, reason, just_one=just_one
            )
            description = f"{'One of ' * just_one}{name} is away" if is_resource else f"Take {name} down"
            _replan(scenario, outage.shop, settings, description)
    except ReplanError as refusal:
        _refuse(refusal)


def _just_one(resource: Resource) -> bool:
    """A count may be several people, or one who minds several machines, so the planner must say."""
    ways = (f"One of the {resource.count:,}", "All")
    return resource.count > 1 and (
        st.segmented_control("How many", ways, default=ways[0], required=True, key=f"down_{resource.count}")
        == ways[0]
    )


def _effect(*, is_resource: bool, just_one: bool) -> str:
    if not is_resource:
        return "An operation running on it pauses until then."
    own_row = " The one who is away gets a row of its own in the resources table." if just_one else ""
    return f"Running work that needs them pauses until then, unless another operator can take over.{own_row}"


def _outage_end(shop: Shop, start: int) -> int:
    ways = ("For a time", "Until")
    if st.segmented_control("Down", ways, default=ways[0], required=True, key="down_way") == ways[1]:
        return time_field("Back at", shop, start + round(_USUAL_OUTAGE * HOUR), "down_end")
    about = "By the clock, nights and weekends included."
    hours = st.number_input("Hours down", 0.0, _LONGEST_OUTAGE, _USUAL_OUTAGE, 1.0, "%g", "down_hours", about)
    return start + round(hours * HOUR)


def _present(scenario: OpenScenario, shop: Shop) -> int:
    """The time on the wall, if the shop lives by it; else the shop's own `now`."""
    clock, plan = seconds_at(wall_time(), shop), scenario.plan
    if clock is not None and plan and shop.now < clock < plan.end.max():
        return clock
    return overdue_now(shop) or shop.now


def _closeness_fields(scenario: OpenScenario, key: str) -> SolveSettings:
    usual = scenario.settings
    freeze = st.number_input(
        FREEZE_LABEL, 0.0, LONGEST_FREEZE, usual.freeze, 1.0, "%g", f"{key}_freeze", FREEZE_HELP
    )
    # Through the session, since a field that starts with a value cannot be emptied.
    st.session_state.setdefault(limit := f"{key}_most_moves", usual.most_moves)
    most = st.number_input(
        MOST_MOVES_LABEL, 0, value=None, key=limit, help=MOST_MOVES_HELP, placeholder="No limit"
    )
    return replace(usual, freeze=float(freeze), most_moves=most)


def _refuse(refusal: ReplanError) -> None:
    st.error("\n\n".join(map(plain, str(refusal).splitlines())))


def _replan(scenario: OpenScenario, shop: Shop, settings: SolveSettings, description: str) -> None:
    save_moved_on(scenario, shop, description)
    scenario.set_settings(settings)
    scenario.start_solve(stay_close=True)
    st.rerun()
