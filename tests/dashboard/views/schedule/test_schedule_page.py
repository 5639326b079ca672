from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from solver.model.shop import HOUR, Job, Machine, Operation, Option, Progress, Shop
from tests.dashboard.scenarios import solve_now, wait_for_search

CUT, TURN = Operation("10", (Option("Saw", 2 * HOUR),)), Operation("20", (Option("Lathe", 3 * HOUR),))
# Only one plan is worth having: A runs 0-2 and 2-5, an hour late, and B runs 20-22.
SHOP = Shop(
    (Job("A", (CUT, TURN), due=4 * HOUR), Job("B", (CUT,), release=20 * HOUR, due=30 * HOUR)),
    (Machine("Saw"), Machine("Lathe")),
)
FORM = """
import streamlit as st
from dashboard.views.schedule import replan
scenario = st.session_state["open_scenario"]
if "show_changes" not in st.session_state:
    replan.{}(scenario, scenario.plan, scenario.shop, 0)
"""


@pytest.fixture
def scenario(scenario):
    scenario.save_shop(SHOP, "Load", fresh=True)
    return solve_now(scenario)


def run_on_tab(app, tab):
    """AppTest does not remember the open tab from one run to the next."""
    app.session_state["schedule_tab"] = tab
    assert not app.run().exception
    return app


def open_form(scenario, name):
    app = AppTest.from_string(FORM.format(name), default_timeout=60)
    app.session_state["open_scenario"] = scenario
    return app.run()


def words(app):
    return " ".join(text.value for text in app.markdown).replace("\\", "")


def test_the_measures_and_each_jobs_lateness_are_shown(open_page):
    app = open_page("schedule")
    assert [metric.value for metric in app.metric] == ["22 h", "3\\.5 h", "1 h", "7 h", "4 h", "0", "1"]
    jobs = app.dataframe[0].value
    assert jobs[["job", "status", "lateness"]].values.tolist() == [["A", "⚠ Late", 1], ["B", "On time", -8]]


def test_machines_show_their_utilisation(open_page):
    machines = run_on_tab(open_page("schedule"), "Machines").dataframe[0].value
    assert machines["utilisation"].tolist() == pytest.approx([400 / 22, 300 / 22], abs=0.01)


def test_the_dispatch_list_can_be_cut_down_to_one_machine(open_page):
    app = run_on_tab(open_page("schedule"), "Dispatch list")
    app.multiselect("dispatch_machines").select("Saw")
    work = run_on_tab(app, "Dispatch list").dataframe[0].value
    assert work[["job", "start"]].values.tolist() == [["A", 0], ["B", 20]]


def test_a_late_job_is_explained(open_page):
    app = open_page("schedule").selectbox("explained_job").select("A").run()
    assert "A is 1 h late" in words(app)
    assert "It spends 5 h in the shop: 5 h running." in words(app)
    assert "bottleneck is **Saw**" in words(app)
    assert "cannot finish before 5 h" in app.warning[0].value


def test_the_form_moves_an_operation_or_says_why_not(scenario, open_page):
    app = run_on_tab(open_page("schedule"), "Move or pin")
    app.selectbox("move_job").select("B")
    run_on_tab(app, "Move or pin").number_input[0].set_value(10)
    app.button("move").click()
    assert "not released until 20 h" in run_on_tab(app, "Move or pin").error[0].value

    app.number_input[0].set_value(29)
    app.button("move").click()
    run_on_tab(app, "Move or pin")
    assert scenario.plan.start[2] == 29 * HOUR
    assert [metric.delta.replace("\\", "") for metric in app.metric[:3]] == ["+9 h", "+4.5 h", "+1 h"]


def test_a_shop_with_everything_done_is_shown_without_fuss(scenario, open_page):
    history = [("A", "10", "Saw", 0, 2), ("A", "20", "Lathe", 2, 5), ("B", "10", "Saw", 20, 22)]
    done = tuple(Progress(job, step, "done", on, a * HOUR, b * HOUR) for job, step, on, a, b in history)
    scenario.save_shop(replace(SHOP, progress=done, now=40 * HOUR), "Finish")
    solve_now(scenario)
    app = open_page("schedule")
    assert "nothing to dispatch" in run_on_tab(app, "Dispatch list").info[0].value
    assert "No work is left" in words(run_on_tab(app, "Machines"))


def test_replanning_records_progress_and_freezes_what_is_next(scenario):
    app = open_form(scenario, "replan_form")
    app.number_input("replan_now").set_value(3)
    app.number_input("replan_freeze").set_value(18)
    app.button[0].click().run()
    shop = wait_for_search(scenario).result.shop
    assert shop.now == 3 * HOUR
    assert [row.status for row in shop.progress] == ["done", "running", "pinned"]


@pytest.mark.parametrize(("typed", "finish"), [("7", 7 * HOUR), ("soon", 5 * HOUR)])
def test_a_correction_to_the_progress_is_used_or_refused(scenario, typed, finish):
    app = open_form(scenario, "replan_form").number_input("replan_now").set_value(3).run()
    edit = {"edited_rows": {1: {"end": typed}}, "added_rows": [], "deleted_rows": []}
    app.session_state[f"replan_progress_{3 * HOUR}_0"] = edit
    app.button[0].click().run()
    assert wait_for_search(scenario).plan.end[1] == finish
    assert [("row 2" in error.value) for error in app.error] == [True] * (typed == "soon")


def test_rows_can_be_added_to_and_deleted_from_the_progress(scenario):
    app = open_form(scenario, "replan_form").number_input("replan_now").set_value(3).run()
    pin = {"job": "B", "operation": "10", "status": "pinned", "machine": "Saw", "start": "25"}
    app.session_state[f"replan_progress_{3 * HOUR}_0"] = {
        "edited_rows": {},
        "added_rows": [pin],
        "deleted_rows": [1],
    }
    app.button[0].click().run()
    assert wait_for_search(scenario).plan.start.tolist() == [0, 3 * HOUR, 25 * HOUR]


def test_an_outage_known_in_advance_records_no_progress(scenario):
    app = open_form(scenario, "machine_down_form")
    app.number_input("down_start").set_value(19)
    app.number_input("down_end").set_value(25).run()
    app.checkbox("down_ahead").check()
    app.button[0].click().run()
    plan = wait_for_search(scenario).plan
    assert (plan.shop.now, plan.shop.progress, plan.start[2]) == (0, (), 25 * HOUR)


def test_an_outage_that_ends_before_it_begins_changes_nothing(scenario):
    app = open_form(scenario, "machine_down_form")
    app.number_input("down_start").set_value(9)
    assert "must come back after" in app.button[0].click().run().error[0].value
    assert not scenario.is_stale
