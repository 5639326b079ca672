from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from streamlit.testing.v1 import AppTest

from dashboard.scenario.clock import wall_time
from solver.model.shop import HOUR, Job, Machine, Operation, Option, Resource, Shop
from tests.dashboard.scenarios import after_restart, solve_now, wait_for_search
from tests.replanning.plans import rows
from tests.shops import job, shop_of

# A runs 0-2 and 2-5, and B runs 20-22.
SHOP = shop_of(job("A", {"Saw": 0.2}, {"Lathe": 0.3}, quantity=10), job("B", {"Saw": 2}, release=20 * HOUR))
FORM = """
import streamlit as st
from dashboard.ui.replanning import dialogs
scenario = st.session_state["open_scenario"]
if scenario.tables_key == st.session_state.setdefault("tables", scenario.tables_key):
    dialogs.{}(scenario, scenario.shop, {})
"""


@pytest.fixture
def scenario(scenario):
    scenario.save_shop(SHOP, "Load", fresh=True)
    return solve_now(scenario)


def open_form(scenario, name, hours=0):
    app = AppTest.from_string(FORM.format(name, hours * HOUR), default_timeout=60)
    app.session_state["open_scenario"] = scenario
    assert not app.run().exception
    return app


def confirm(app, scenario):
    assert not app.button[0].click().run().exception
    return wait_for_search(scenario).plan


def replan_with(scenario, hours, edited_rows):
    scenario.issue()
    app = open_form(scenario, "replan_form", hours)
    edits = {"edited_rows": edited_rows, "added_rows": [], "deleted_rows": []}
    app.session_state[f"replan_progress_{hours * HOUR}_True"] = edits
    return app, confirm(app, scenario)


def test_the_issued_plan_fills_in_progress_with_running_work_first(scenario):
    scenario.issue()
    app = open_form(scenario, "replan_form", 3)
    assert app.dataframe[0].value["status"].tolist() == ["running", "done", "not begun"]
    app.number_input("replan_freeze").set_value(18)
    assert rows(confirm(app, scenario).shop) == {"A1": ("done", 0, 2), "A2": ("running", 2, None)}
    assert (scenario.run.settings.freeze, scenario.result.moved[0]) == (18, 0)


@pytest.mark.parametrize("is_issued", [True, False])
def test_a_job_that_the_floor_never_had_is_not_recorded_as_done(scenario, is_issued):
    if is_issued:
        scenario.issue()
    scenario.save_shop(replace(SHOP, jobs=(*SHOP.jobs, job("Friday", {"Saw": 1}))), "Add a job")
    plan = confirm(open_form(solve_now(scenario), "replan_form", 10), scenario)
    assert set(rows(plan.shop)) == ({"A1", "A2"} if is_issued else set())
    assert plan.start[-1] >= 10 * HOUR


def test_the_planner_can_vouch_for_a_plan_that_was_never_issued(scenario):
    app = open_form(scenario, "replan_form", 10).checkbox("replan_followed").check().run()
    app.checkbox("replan_clear").check()
    assert list(confirm(app, scenario).shop.job_index) == ["B"]


@pytest.mark.parametrize(
    ("cells", "finish"),
    [({"end": "7"}, 7), ({"quantity_done": "1"}, 5.7), ({"status": "not begun", "quantity_done": "5"}, 4.5)],
)
def test_a_correction_to_running_work_is_used(scenario, cells, finish):
    assert replan_with(scenario, 3, {0: cells})[1].end[1] == round(finish * HOUR)


def test_what_was_filled_in_stays_assumed_until_it_is_typed_over(scenario):
    replan_with(scenario, 3, {0: {"end": "7"}})
    origins = [str(row.origin) for row in after_restart(scenario).shop.progress]
    assert origins == ["assumed", "typed; assumed: quantity_done, machine, start"]

    tables = scenario.tables
    tables["progress"].loc[0, "start"] = "0.5"
    scenario.save_tables(tables, "Edit the progress")
    assert scenario.shop.progress[0].origin == ("typed", "assumed", "assumed", "typed", "assumed")
    assert str(scenario.shop.progress[1].origin) == origins[1]


def test_a_cell_that_cannot_be_read_is_named_and_nothing_is_saved(scenario):
    app, _ = replan_with(scenario, 3, {0: {"end": "soon"}})
    assert "A operation 2" in app.error[0].value and "soon" in app.error[0].value
    assert scenario.shop == SHOP


def test_work_that_is_not_done_after_all_holds_up_what_follows(scenario):
    _, plan = replan_with(scenario, 3, {1: {"status": "running", "quantity_done": "5"}})
    assert rows(plan.shop) == {"A1": ("running", 0, None)}
    assert plan.end[:2].tolist() == [4 * HOUR, 7 * HOUR]


def test_an_outage_known_in_advance_records_no_progress(scenario):
    app = open_form(scenario, "machine_down_form", 19)
    app.selectbox("down_machine").select("Saw")
    app.number_input("down_hours").set_value(6)
    plan = confirm(app.checkbox("down_ahead").check().run(), scenario)
    assert (plan.shop.now, plan.shop.progress, plan.start[2]) == (0, (), 25 * HOUR)


def test_an_outage_that_ends_before_it_begins_changes_nothing(scenario):
    app = open_form(scenario, "machine_down_form", 9).segmented_control("down_way").set_value("Until").run()
    app.number_input("down_end").set_value(4)
    assert "must come back after" in app.button[0].click().run().error[0].value
    assert scenario.shop == SHOP


def test_a_stale_now_is_pointed_out_before_solving_and_mended_in_one_click(scenario, open_page):
    scenario.save_shop(replace(SHOP, start=wall_time() - timedelta(days=1)), "Date it", fresh=True)
    app = open_page("solve").button("mend_now").click().run()
    assert (scenario.shop.now // HOUR, scenario.shop.progress) == (24, ())
    assert "mend_now" not in [button.key for button in app.button]


def test_a_stale_now_can_be_kept(scenario, open_page):
    scenario.save_shop(replace(SHOP, start=datetime(2020, 1, 6)), "Date it")
    app = open_page("schedule").button("keep_now").click().run()
    assert "mend_now" not in [button.key for button in app.button]
    assert scenario.shop.now == 0


def test_the_sheet_names_the_crew_of_work_that_has_begun(scenario):
    assert "crew" not in open_form(scenario, "replan_form", 1).dataframe[0].value
    cut = Operation("10", (Option("Saw", 2 * HOUR, operator=("Ana",), tool=("Jig",)),))
    shop = Shop((Job("A", (cut,)),), (Machine("Saw"),), resources=(Resource("Ana"), Resource("Jig")))
    scenario.save_shop(shop, "Load", fresh=True)
    solve_now(scenario).issue()
    assert open_form(scenario, "replan_form", 1).dataframe[0].value["crew"].tolist() == ["Ana, Jig"]
