from dataclasses import replace
from datetime import datetime

import pytest

from dashboard.views.shop.updating import preview
from dashboard.workspace.exchange import export_scenario, import_scenario
from solver.model.shop import HOUR, Progress, Shift
from tests.dashboard.scenarios import set_due, solve_now, wait_for_search
from tests.dashboard.views.shop.test_shop_page import SAP, labelled, press, text_of, upload
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

HEADER = "job,operation,machine,time,due,status\n"
SHOP = shop_of(
    job("A", {"M": 1, "N": 1}, {"M": 1}, due=9 * HOUR),
    job("B", {"M": 1}, due=9 * HOUR),
    start=MONDAY,
    shifts=(Shift(WEEKDAYS, 6 * HOUR, 22 * HOUR),),
)
SAME = HEADER + "A,1,M/N,1,9,open\nA,2,M,1,9,open\nB,1,M,1,9,open\n"
LATER = SAME.replace("M/N,1,9,open", "M/N,1,9,done") + "C,1,N,2,50,open\n"


@pytest.fixture
def app(scenario, open_page, monkeypatch):
    monkeypatch.setattr(preview, "wall_time", lambda: datetime(2027, 1, 5, 7, 30))
    scenario.save_shop(SHOP, "Load", fresh=True)
    return open_page("shop")


def update_from(app, text, name="erp.csv"):
    popover = f"shop_update_{app.session_state['shop_source_turn']}"
    app.session_state[popover] = True
    app.run().session_state[popover] = True
    data = text.encode() if isinstance(text, str) else text
    labelled(app.file_uploader, "Today's export").set_value([(name, data, "application/octet-stream")]).run()
    assert not app.exception


def button(app, label):
    return next(button for button in app.button if button.label == label)


def test_nothing_changes_until_it_is_applied_and_one_undo_takes_it_back(app, scenario):
    before = scenario.state
    update_from(app, LATER)
    assert "1 new order, 1 operation done" in text_of(app)
    assert scenario.state == before
    press(app, "Apply only")
    assert (list(scenario.shop.job_index), scenario.shop.shifts) == (["A", "B", "C"], SHOP.shifts)
    assert scenario.shop.now == 31.5 * HOUR

    updated = scenario.state
    update_from(app, LATER)
    assert "nothing has changed" in text_of(app)
    press(app, "Apply only")
    assert scenario.state == updated
    press(app, "Undo")
    assert scenario.state == before


def test_a_shop_that_is_ahead_of_the_clock_moves_on_to_its_next_morning(app, scenario, monkeypatch):
    monkeypatch.setattr(preview, "wall_time", lambda: datetime(2026, 1, 1))
    update_from(app, LATER)
    press(app, "Apply only")
    assert scenario.shop.now == 30 * HOUR


def test_the_replan_keeps_to_the_issued_plan_whose_machine_did_the_work(app, scenario):
    solve_now(scenario).issue()
    issued = scenario.plan
    update_from(app.run(), LATER)
    press(app, "Apply and replan")
    assert wait_for_search(scenario).result.shop == scenario.shop
    assert scenario.result.moved
    assert scenario.shop.progress[0].machine == SHOP.machines[issued.machine[0]].name


@pytest.mark.parametrize(("keep_mine", "due"), [(True, 7), (False, 20)])
def test_an_edit_stays_until_the_export_changes_it_too_and_then_it_is_asked(app, scenario, keep_mine, due):
    set_due(scenario, 7)
    update_from(app.run(), SAME)
    press(app, "Apply only")
    assert scenario.shop.jobs[0].due == 7 * HOUR
    update_from(app, SAME.replace(",9,", ",20,"))
    assert "The export has changed 1 cell that you had changed too" in text_of(app)
    grid = app.dataframe[0]
    assert grid.value.iloc[0].tolist() == [False, "A", "due", "2027-01-04 07:00", "2027-01-04 20:00"]
    edits = {"edited_rows": {0: {"Keep mine": keep_mine}}, "added_rows": [], "deleted_rows": []}
    app.session_state[grid.key] = edits
    press(app, "Apply only")
    assert [job.due / HOUR for job in scenario.shop.jobs] == [due, 20]


def test_an_export_without_most_orders_must_be_answered_for(app, scenario):
    update_from(app, HEADER + "C,1,N,2,50,open\n")
    assert button(app, "Apply and replan").disabled
    labelled(app.radio, "lacks 2 of the 2 open orders").set_value(True).run()
    press(app, "Apply only")
    assert list(scenario.shop.job_index) == ["A", "B", "C"]


def test_typed_progress_that_the_export_calls_open_is_asked_about_once(app, scenario):
    scenario.save_shop(replace(SHOP, progress=(Progress("B", "1", "done", "M"),)), "Mark it done")
    update_from(app.run(), SAME)
    assert button(app, "Apply only").disabled
    labelled(app.radio, "still has work open").set_value("mine").run()
    press(app, "Apply only")
    assert len(scenario.shop.progress) == 1

    update_from(app, SAME)
    assert not button(app, "Apply only").disabled
    labelled(app.radio, "still has work open").set_value("export").run()
    press(app, "Apply only")
    assert scenario.shop.progress == ()


def test_an_export_that_takes_progress_back_is_applied_once_it_is_vouched_for(app, scenario):
    update_from(app, LATER)
    press(app, "Apply only")
    update_from(app, SAME)
    assert button(app, "Apply only").disabled
    labelled(app.checkbox, "It is the latest export").check().run()
    press(app, "Apply only")
    assert scenario.shop.progress == ()


def test_a_new_machine_is_given_its_rate_in_the_preview(app, scenario):
    update_from(app, SAME + "B,1,X,1,9,open\n")
    labelled(app.number_input, "Rate").set_value(72.5).run()
    press(app, "Apply only")
    assert (scenario.shop.machines[-1].name, scenario.shop.machines[-1].rate) == ("X", 72.5)


def test_an_order_that_leaves_is_not_shown_as_a_gain(scenario, open_page):
    late = job("Late", {"N": 5}, due=HOUR, material_cost=900)
    scenario.save_shop(replace(SHOP, jobs=(SHOP.jobs[1], late)), "Load", fresh=True)
    solve_now(scenario).save_shop(replace(SHOP, jobs=SHOP.jobs[1:]), "Update")
    solve_now(scenario)
    app = open_page("solve")
    assert {metric.delta for metric in app.metric} == {"no change"}
    assert "The changes leave out 1 order that left the plan." in [each.value for each in app.caption]


def test_a_bad_export_leaves_the_shop_as_it_was(app, scenario):
    before = scenario.state
    update_from(app, SAME.replace("B,1,M,1", "B,1,M,-1"))
    assert "erp.csv, row 4, column time" in text_of(app)
    press(app, "Cancel")
    assert scenario.state == before


def test_the_preview_follows_an_undo(app, scenario):
    scenario.save_shop(replace(SHOP, currency="EUR"), "Set the currency")
    update_from(app.run(), LATER)
    press(app, "Undo")
    press(app, "Apply only")
    assert (scenario.shop.currency, len(scenario.shop.jobs)) == ("", 3)


def test_an_ordinary_upload_of_the_shops_export_can_become_an_update(app, scenario):
    labelled(app.file_uploader, "Upload a workbook").set_value(
        [("erp.csv", LATER.encode(), "text/csv")]
    ).run()
    press(app, "Update the shop from it")
    press(app, "Apply only")
    assert (len(scenario.shop.jobs), scenario.shop.shifts) == (3, SHOP.shifts)


def test_the_first_imports_mapping_and_answers_serve_the_next_export(app, scenario):
    dated = SAP.replace(b"MGVRG", b"MGVRG,GLTRP").replace(b",10\n", b",10,03/04/2027\n")
    upload(app, export=dated)
    press(app, "Confirm the mapping")
    labelled(app.radio, "month come first").set_value("day-first").run()
    labelled(app.selectbox, "When does the plan begin").select_index(0).run()
    press(app, "Use this shop")
    update_from(app, dated.decode().replace("03/04", "05/04"))
    press(app, "Apply only")
    assert scenario.shop.describe_time(scenario.shop.jobs[0].due) == "2027-04-06 00:00"
    assert import_scenario(export_scenario("Plan", scenario.state))[1] == scenario.state
