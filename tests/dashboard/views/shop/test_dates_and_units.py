"""Dates typed in a grid, and an upload's own unit and encoding."""

from dataclasses import replace
from datetime import date, datetime, time

import pytest

from dashboard.views.shop import grid
from dashboard.views.shop.draft import with_settings
from solver.model.shop import DAY, HOUR
from solver.tables.writing.shop_tables import shop_to_tables
from tests.dashboard.views.shop.test_shop_page import labelled, press, show_tab, text_of, upload

START = datetime(2026, 12, 21)


@pytest.fixture
def type_dues(scenario, monkeypatch):
    def type_dues(*texts, column="due"):
        jobs = scenario.tables["jobs"]
        edits = {"edited_rows": {row: {column: text} for row, text in enumerate(texts)}}
        with monkeypatch.context() as patch:
            patch.setattr(grid.st, "session_state", {"key": edits | {"added_rows": [], "deleted_rows": []}})
            grid._save(scenario, "jobs", grid.Grid("key", scenario.id, jobs, jobs, jobs))

    return type_dues


@pytest.fixture
def dated(scenario):
    scenario.save_tables(shop_to_tables(replace(scenario.shop, start=START)), "Start")


@pytest.mark.parametrize(
    ("typed", "answer", "dues"),
    [
        (["30.12"], "Wed 30 December 2026", [10 * DAY]),
        (["30.12"], "30.12 hours after the start", [108432]),
        (["30,12", "5.1.", "7/1"], "Wed 30 December 2026", [10 * DAY, 16 * DAY, 18 * DAY]),
        (["1/5", "12/30"], "Tue 5 January 2027", [16 * DAY, 10 * DAY]),
    ],
)
def test_a_day_and_month_typed_in_a_dated_shop_wait_for_an_answer(
    scenario, dated, type_dues, open_page, typed, answer, dues
):
    type_dues(*typed)
    assert scenario.shop is None
    press(show_tab(open_page("shop"), "Jobs"), answer)
    assert [job.due for job in scenario.shop.jobs[: len(dues)]] == dues


def test_the_question_offers_a_calendar(scenario, dated, type_dues, open_page):
    type_dues("30.12")
    labelled(show_tab(open_page("shop"), "Jobs").date_input, "Another day").set_value(
        date(2026, 12, 23)
    ).run()
    assert scenario.shop.jobs[0].due == 3 * DAY


def test_numbers_that_were_there_or_are_no_dates_raise_no_question(scenario, type_dues):
    type_dues("30.12", "40")
    scenario.save_tables(with_settings(scenario.tables, start="2026-12-21 00:00"), "Start")
    type_dues("30.12", "62.5", "20.1 h")
    type_dues("1.5", column="weight")
    assert [job.due for job in scenario.shop.jobs[:3]] == [108432, 62.5 * HOUR, 72360]


def test_the_picker_sets_many_rows_and_is_only_in_a_dated_shop(scenario, open_page):
    assert not show_tab(open_page("shop"), "Jobs").date_input
    scenario.save_tables(shop_to_tables(replace(scenario.shop, start=START)), "Start")
    app = show_tab(open_page("shop"), "Jobs")
    labelled(app.multiselect, "For").set_value([0, 2])
    labelled(app.date_input, "Date").set_value(date(2027, 1, 4))
    labelled(app.time_input, "Time").set_value(time(14))
    app.session_state["shop_tab"] = "Jobs"
    press(app, "Set the date")
    assert [job.due == 14 * DAY + 14 * HOUR for job in scenario.shop.jobs[:3]] == [True, False, True]


@pytest.mark.parametrize(
    ("operations", "unit", "times"),
    [
        ("job,operation,machine,Time (min)\nA,1,Saw,11\nA,2,Saw,6", "min", ["11", "6"]),
        ("job,operation,Saw (min)\nA,1,11\nA,2,6", "min", ["11", "6"]),
        ("job,operation,Saw\nA,1,11 min\nA,2,6min", "min", ["11", "6"]),
        ("job,operation,machine,time,unit\nA,1,Saw,11,MIN\nA,2,Saw,6,MIN", "min", ["11", "6"]),
        ("job,operation,machine,Cycle time (s)\nA,1,Saw,11\nA,2,Saw,6", "s", ["11", "6"]),
        ("job,operation,Saw\nA,1,11 min\nA,2,6", "h", ["11 min", "6"]),
    ],
)
def test_an_upload_keeps_the_unit_of_its_run_times(scenario, open_page, operations, unit, times):
    app = open_page("shop")
    upload(app, operations=operations.encode())
    press(app, "Use this shop")
    assert (scenario.shop.time_unit, list(scenario.tables["operations"]["Saw"])) == (unit, times)


def test_the_files_own_settings_choose_the_unit(scenario, open_page):
    app = open_page("shop")
    upload(app, operations=b"job,operation,Saw (min)\nA,1,6\n", settings=b"key,value\ntime_unit,h\n")
    press(app, "Use this shop")
    assert scenario.shop.time_unit == "h"


def test_the_planner_can_name_the_encoding_of_text_that_is_not_unicode(scenario, open_page):
    app = open_page("shop")
    upload(app, operations="job,operation,machine,time\nA,1,Fräse,6\n".encode())
    assert not [box for box in app.selectbox if box.label == "Text encoding"]
    upload(app, operations="job,operation,machine,time\nA,1,Pičce,6\n".encode("cp1250"))
    labelled(app.selectbox, "Text encoding").set_value("cp1250").run()
    assert "Windows-1250" in text_of(app)
    press(app, "Use this shop")
    assert scenario.shop.machines[0].name == "Pičce"
