import json
from dataclasses import replace
from datetime import datetime

import pytest

from dashboard.samples import load_sample
from dashboard.views.shop import grid
from solver.model.shop import HOUR
from tests.shops import MOULD_SHOP
from tests.tables.shop.test_orders import FOREIGN

SAP = b"AUFNR,VORNR,ARBPL,VGW02,MGVRG\n1001,0010,SAW,30,10\n1001,0020,MILL,60,10\n"


@pytest.fixture
def app(open_page):
    return open_page("shop")


def labelled(widgets, label):
    return next(widget for widget in widgets if label in widget.label)


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def upload(app, **files):
    app.file_uploader[0].set_value([(f"{name}.csv", data, "text/csv") for name, data in files.items()]).run()
    assert not app.exception


def text_of(app):
    kinds = (app.markdown, app.error, app.warning, app.success)
    return " ".join(element.value for kind in kinds for element in kind).replace("\\", "")


def show_tab(app, title):
    app.session_state["shop_tab"] = title
    return app.run()


def test_the_page_opens_on_the_mould_shop(app):
    assert "10 jobs, 35 operations and 8 machines" in text_of(app)
    assert list(app.dataframe[0].value.columns[:3]) == ["job", "operation", "M1"]


def test_a_sample_replaces_the_shop_and_undo_brings_it_back(app, scenario):
    press(app, "Machine shop")
    assert scenario.shop == load_sample("machine_shop")
    assert (len(scenario.shop.jobs), len(scenario.shop.machines), scenario.problems) == (40, 12, ())
    press(app, "Undo")
    assert scenario.shop == load_sample("mould_shop")


def test_the_pump_shop_has_a_tab_for_its_routings_and_one_for_its_people(app, scenario):
    press(app, "Pump shop")
    assert (scenario.shop, scenario.problems) == (load_sample("pump_shop"), ())
    assert "Setters" in list(show_tab(app, "People and tools").dataframe[0].value["resource"])
    assert "Casing" in list(show_tab(app, "Routings").dataframe[0].value["part"])


def test_a_blank_shop_invites_a_job_and_shows_no_errors(app):
    press(app, "Blank shop")
    assert "This shop is empty" in text_of(app)
    assert not app.error


def test_several_files_become_the_shop_only_when_confirmed(app, scenario):
    upload(app, operations=b"job,operation,Saw\nA,1,2\n", jobs=b"job,due\nA,7\n")
    assert "Found 1 job, 1 operation and 1 machine" in text_of(app)
    assert len(scenario.shop.jobs) == 10
    press(app, "Use this shop")
    assert [(job.name, job.due) for job in scenario.shop.jobs] == [("A", 7 * HOUR)]
    assert "jobs.csv" in text_of(app)


def test_a_failed_upload_lists_its_problems_and_leaves_the_shop_alone(app, scenario):
    upload(app, orders=b"job,operation,M1,M2\nA,1,![a](b),2\nA,2,3,-1\nB,1,1,1\n")
    assert "orders.csv, row 3, column M2" in text_of(app)
    assert "![a](b)" in text_of(app)
    assert all("![a](b)" not in error.value for error in app.error)
    press(app, "Cancel")
    assert scenario.shop == load_sample("mould_shop")
    assert "10 jobs" in text_of(app)


def test_dates_in_doubt_are_asked_about(app, scenario):
    files = {"operations": b"job,operation,M1\nA,1,2\n", "settings": b"key,value\nstart,03/04/2027\n"}
    upload(app, **files)
    assert "Use this shop" not in [button.label for button in app.button]
    app.radio[0].set_value("month-first").run()
    app.radio[0].set_value("day-first").run()
    press(app, "Use this shop")
    assert scenario.shop.start == datetime(2027, 4, 3)


def test_an_erp_mapping_is_confirmed_saved_and_recognised(app, scenario):
    upload(app, export=SAP)
    assert list(app.dataframe[0].value["VORNR"]) == ["0010", "0020"]
    labelled(app.selectbox, "Times are in").set_value("min")
    labelled(app.selectbox, "A time is for").set_value("lot")
    press(app, "Confirm the mapping")
    press(app, "Use this shop")
    job = scenario.shop.jobs[0]
    assert [job.run_time(step.options[0]) for step in job.operations] == [1800, 3600]
    assert json.loads(scenario.mappings()["export"])["per"] == "lot"

    upload(app, next_week=SAP.replace(b"1001", b"1002"))
    press(app, "Use this shop")
    assert scenario.shop.jobs == (replace(job, name="1002"),)
    press(app, "Forget")
    assert scenario.mappings() == {}


def test_the_answer_about_a_tables_shape_is_saved_with_its_mapping(app, scenario):
    upload(app, export=b"Job,Cut,Sand\nDesk,5,4\n")
    press(app, "Confirm the mapping")
    labelled(app.radio, "machines in a job").set_value("steps").run()
    press(app, "Use this shop")
    upload(app, next_week=b"Job,Cut,Sand\nStool,2,3\n")
    press(app, "Use this shop")
    assert [(job.name, len(job.operations)) for job in scenario.shop.jobs] == [("Stool", 2)]


def test_a_warning_may_offer_another_reading(app, scenario):
    upload(app, operations=b"job,operation,Saw,Mill\nA,1,0,2\n")
    assert "in no time" in text_of(app)
    labelled(app.radio, "time of 0").set_value("cannot").run()
    press(app, "Use this shop")
    assert [way.machine for way in scenario.shop.jobs[0].operations[0].options] == ["Mill"]


def test_a_saturday_row_can_be_added_to_the_common_week(app, scenario):
    shifts = b"machine,days,start,end\n,Mon-Fri,08:00,16:00\nKiln,Sat,08:00,12:00\n"
    upload(app, operations=b"job,operation,Kiln\nA,1,6\n", shifts=shifts, settings=b"start,2027-03-01\n")
    press(app, "Use this shop")
    assert "Kiln works only 4 h a week" in text_of(app)
    press(app, "Add Kiln's hours to the common week (44 h)")
    assert [shift.days for shift in scenario.shop.shifts if shift.machine] == [(5,), (0, 1, 2, 3, 4)]
    assert scenario.problems == ()


def test_a_table_pasted_from_excel_is_read_like_a_file(app, scenario):
    app.text_area[0].set_value((MOULD_SHOP / "operations.csv").read_text().replace(",", "\t"))
    press(app, "Read it")
    press(app, "Use this shop")
    assert scenario.shop.jobs[0].due is None
    assert scenario.shop.jobs[0].operations == load_sample("mould_shop").jobs[0].operations


def test_a_problem_in_a_grid_names_its_table_row_and_column(scenario, open_page):
    tables = scenario.tables
    tables["jobs"].loc[2, "due"] = "soon"
    scenario.save_tables(tables, "Edit")
    app = open_page("shop")
    assert "jobs, row 3, column due" in text_of(app)
    assert labelled(app.button, "Next: solve").disabled


def test_a_job_is_added_unless_its_name_is_taken(app, scenario):
    labelled(app.text_input, "Job name").set_value("j1")
    press(app, "Add the job")
    assert 'Another job is called "J1"' in text_of(app)
    labelled(app.text_input, "Job name").set_value("Rush")
    labelled(app.selectbox, "Copy the operations").set_value("J2")
    press(app, "Add the job")
    assert scenario.shop.jobs[-1] == replace(scenario.shop.jobs[1], name="Rush")


def test_switching_the_layout_keeps_the_shop(app, scenario):
    press(app, "Machines as rows")
    assert "machine" in scenario.tables["operations"]
    assert scenario.shop == load_sample("mould_shop")


@pytest.mark.parametrize(("convert", "due"), [(True, 60 * HOUR), (False, 60 * 60)])
def test_a_new_time_unit_converts_the_numbers_or_keeps_them(app, scenario, convert, due):
    show_tab(app, "Units and dates")
    app.checkbox(key="convert_units").set_value(convert)
    labelled(app.selectbox, "Time unit").set_value("min").run()
    assert (scenario.shop.time_unit, scenario.shop.jobs[0].due) == ("min", due)


def test_a_shift_pattern_brings_a_start_date_with_it(app, scenario):
    show_tab(app, "Shifts and more")
    labelled(app.radio, "Pattern").set_value("Two shifts")
    app.date_input[0].set_value(datetime(2027, 1, 4))
    press(app, "Replace their shifts")
    assert scenario.shop.start == datetime(2027, 1, 4)
    assert [(shift.start / HOUR, shift.end / HOUR) for shift in scenario.shop.shifts] == [(6, 14), (14, 22)]


def test_clearing_a_jobs_name_and_typing_on_does_not_remove_its_operations(scenario, monkeypatch):
    jobs = scenario.tables["jobs"]
    state = grid.Grid("key", scenario.id, jobs, jobs, jobs)
    for cells in ({"job": None}, {"job": None, "due": "70"}):
        edits = {"edited_rows": {0: cells}, "added_rows": [], "deleted_rows": []}
        monkeypatch.setattr(grid.st, "session_state", {"key": edits})
        grid._save(scenario, "jobs", state)
    assert len(scenario.tables["operations"]) == 35


def test_jobs_are_removed_by_name(app, scenario):
    show_tab(app, "Jobs")
    labelled(app.multiselect, "Jobs to remove").set_value(["J1", "J10"])
    show_tab(app, "Jobs")
    app.session_state["shop_tab"] = "Jobs"
    press(app, "Remove the jobs")
    assert [job.name for job in scenario.shop.jobs] == [f"J{number}" for number in range(2, 10)]


def test_a_table_appears_only_once_it_is_asked_for(app, scenario):
    assert "People and tools" not in [tab.label for tab in app.tabs]
    press(app, "Add a table of people and tools")
    assert app.session_state["shop_tab"] == "People and tools"
    assert list(app.dataframe[0].value.columns) == ["resource", "count", "rate", "group"]
    press(app, "Undo")
    assert "People and tools" not in [tab.label for tab in app.tabs]


def test_answers_about_words_serve_the_next_export(app, scenario):
    export = b"job,operation,machine,time,priority,status\nA,1,M1,2,High,K4\n"
    upload(app, monday=export)
    labelled(app.radio, "status").set_value("open").run()
    labelled(app.radio, "higher priority").set_value("weights").run()
    labelled(app.number_input, "Weight of High").set_value(4.0).run()
    press(app, "Use this shop")
    upload(app, tuesday=export.replace(b"A,1", b"B,1"))
    press(app, "Use this shop")
    assert [(job.name, job.weight) for job in scenario.shop.jobs] == [("B", 4)]


def test_orders_and_routings_are_mapped_in_one_form(app, scenario):
    upload(app, **{name: text.encode() for name, text in FOREIGN.items()})
    press(app, "Confirm the mapping")
    press(app, "Use this shop")
    assert [(job.part, job.quantity) for job in scenario.shop.jobs] == [("Axle", 5), ("Hub", 1), ("Axle", 2)]


def test_a_shop_whose_orders_all_follow_routings_opens_on_them(scenario, open_page):
    scenario.save_shop(load_sample("pump_shop"), "Load", fresh=True)
    assert [tab.label for tab in open_page("shop").tabs if tab.children] == ["Jobs"]
