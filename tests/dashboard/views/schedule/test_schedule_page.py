from dataclasses import replace
from datetime import datetime

import pytest

from solver.model.shop import DAY, HOUR, Job, Machine, Operation, Option, Progress, Shop
from solver.replanning.replan import replan_from
from tests.dashboard.scenarios import solve_now

CUT, TURN = Operation("10", (Option("Saw", 2 * HOUR),)), Operation("20", (Option("Lathe", 3 * HOUR),))
# Only one plan is worth having: A runs 0-2 and 2-5, an hour late, and B runs 20-22.
SHOP = Shop(
    (Job("A", (CUT, TURN), due=4 * HOUR), Job("B", (CUT,), release=20 * HOUR, due=30 * HOUR)),
    (Machine("Saw"), Machine("Lathe")),
)


@pytest.fixture
def scenario(scenario):
    scenario.save_shop(SHOP, "Load", fresh=True)
    return solve_now(scenario)


def run_on_tab(app, tab):
    """AppTest does not remember the open tab from one run to the next."""
    app.session_state["schedule_tab"] = tab
    assert not app.run().exception
    return app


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


def test_finished_orders_are_cleared_away(scenario, open_page):
    scenario.save_shop(replan_from(scenario.plan, 10 * HOUR), "Progress")
    solve_now(scenario)
    app = open_page("schedule")
    assert app.dataframe[0].value["status"].tolist() == ["On time", "Finished late"]
    app.button("clear_finished").click().run()
    assert (list(scenario.shop.job_index), scenario.shop.progress) == (["B"], ())


def test_orders_show_and_are_found_by_their_own_columns(scenario, open_page):
    first = replace(SHOP.jobs[0], part="Gear", customer="**North**", details=(("Sales order", "S-7"),))
    scenario.save_shop(replace(SHOP, jobs=(first, SHOP.jobs[1])), "Name the customer")
    app = open_page("schedule")
    assert not scenario.is_stale
    columns = ["job", "part", "customer", "Sales order"]
    jobs = app.text_input("find_orders").set_value("north s-7").run().dataframe[0].value
    assert jobs[columns].values.tolist() == [["A", "Gear", "**North**", "S-7"]]
    work = run_on_tab(app, "Dispatch list").dataframe[0].value
    assert set(work["customer"]) == {"**North**", ""}


def test_a_due_day_is_shown_as_that_day(scenario, open_page):
    jobs = tuple(replace(job, due=DAY) for job in SHOP.jobs)
    scenario.save_shop(replace(SHOP, jobs=jobs, start=datetime(2099, 1, 5)), "Date it")
    solve_now(scenario)
    app = open_page("schedule").selectbox("explained_job").select("A").run()
    assert "is due by the end of 2099-01-05" in words(app)
    assert set(run_on_tab(app, "Dispatch list").dataframe[-1].value["due"]) == {"2099-01-05"}
