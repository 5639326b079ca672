import io
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from solver.model.shop import HOUR, Progress
from solver.reports.dispatch import dispatch_html, issue_label
from solver.reports.workbook import results_workbook
from solver.search.solve import solve
from solver.tables.files.sources import Upload
from solver.tables.reading import read
from solver.tables.schedules import read_schedule
from tests.reports.plans import plan_of, ranking_of, weekend_plan
from tests.shops import MONDAY, job, random_shop, shop_of


def test_dispatch_page_has_a_section_for_each_machine_and_a_table_for_each_day():
    page = dispatch_html(weekend_plan())
    assert (page.count("<section>"), page.count("<table>")) == (2, 3)
    assert "<td>08:00</td><td>09:00</td><td>Mon 11 Jan 10:00</td>" in page


def test_dispatch_page_can_be_limited_to_machines_and_days():
    page = dispatch_html(weekend_plan(), machines=["Lathe"], days=[date(2027, 1, 11)])
    assert page.count("<table>") == 1
    assert "<h1>Lathe</h1>" in page
    assert "Monday 11 January 2027" in page


def test_dispatch_page_keeps_names_as_text():
    assert "<td>&lt;b&gt;x&lt;/b&gt;</td>" in dispatch_html(weekend_plan("<b>x</b>"))


def test_a_due_date_without_a_time_prints_as_the_day_that_was_typed():
    shop = shop_of(job("A", {"M": 1}, due=24 * HOUR), start=MONDAY)
    assert "<td>Mon 04 Jan</td>" in dispatch_html(plan_of(shop, ("M", 0, 0, 1)))


@pytest.mark.parametrize("start", [None, MONDAY])
def test_a_shop_where_everything_is_done_has_nothing_to_dispatch(start):
    done = (Progress("A", "1", "done", "M", 0, HOUR),)
    plan = plan_of(replace(shop_of(job("A", {"M": 1})), start=start, now=HOUR, progress=done), ("M", 0, 0, 1))
    assert "<h1>No work</h1>" in dispatch_html(plan)
    assert (
        openpyxl.load_workbook(io.BytesIO(results_workbook(plan, [plan], ranking_of([plan]))))[
            "Dispatch lists"
        ].max_row
        == 1
    )


def test_workbook_holds_the_results_with_real_dates_and_names_as_text():
    plan = weekend_plan("=1+1")
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(plan, [plan], ranking_of([plan]))))
    assert {"Schedule", "Job results", "Dispatch lists", "All plans", "operations"} <= set(book.sheetnames)
    assert (book["Schedule"]["A2"].value, book["Schedule"]["A2"].data_type) == ("=1+1", "s")
    assert book["Schedule"]["E2"].value == datetime(2027, 1, 11, 10)
    assert [cell.value for cell in book["Summary"][3]] == ["makespan", 76, "h"]


@pytest.mark.parametrize("seed", range(6))
def test_workbook_reads_back_as_the_shop(seed):
    result = solve(random_shop(seed), algorithm="nsga2", generations=1, threads=1)
    workbook = results_workbook(result.best, result.plans, ranking_of(result.plans))
    assert read([Upload("results.xlsx", workbook)]).shop == result.shop


def order_plan():
    """Half made, due on a day, and with a column of the planner's that is named like one of ours."""
    details = (("Drawing", "<7>"), ("note", "fragile"))
    order = job("A", {"M": 1}, quantity=4, due=24 * HOUR, part="P-1", customer="Acme", details=details)
    order = replace(order, operations=(replace(order.operations[0], quantity_done=1),))
    shop = shop_of(order, job("B", {"M": 1}, due=9 * HOUR), start=MONDAY)
    return plan_of(shop, ("M", 0, 0, 3), ("M", 3, 3, 4))


def test_dispatch_page_shows_the_order_and_what_is_left_of_it():
    page = dispatch_html(order_plan())
    assert "<td>A</td><td>P-1</td><td>Acme</td><td>1</td><td>3 left of 4</td>" in page
    assert "<td>Drawing: &lt;7&gt;; note: fragile</td>" in page
    assert "Customer" not in dispatch_html(weekend_plan())


def test_every_table_of_the_dispatch_page_is_a_draft_or_carries_its_issue():
    assert dispatch_html(weekend_plan()).count("DRAFT") == 3
    issued = dispatch_html(weekend_plan(), label=issue_label(3, datetime(2027, 1, 8, 7, 30)))
    assert (issued.count("Issue 3 of the plan, Fri 08 Jan 2027 07:30"), issued.count("DRAFT")) == (3, 0)


def sheets_of(plan, *more):
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(plan, [plan], ranking_of([plan]), *more)))
    return {sheet.title: {cells[0]: cells[1:] for cells in zip(*sheet.values, strict=True)} for sheet in book}


def test_the_schedule_sheet_leads_with_what_people_read_and_is_still_a_shop_and_a_baseline():
    plan = order_plan()
    sheet = sheets_of(plan)["Schedule"]
    first_row = {name: cells[0] for name, cells in list(sheet.items())[:8]}
    assert list(first_row.items()) == [
        *{"job": "A", "part": "P-1", "operation": "1", "machine": "M"}.items(),
        *{"start_at": MONDAY, "end_at": datetime(2027, 1, 4, 3), "quantity": 4, "due": MONDAY}.items(),
    ]
    upload = [Upload("results.xlsx", results_workbook(plan, [plan], ranking_of([plan])))]
    assert (read(upload).shop, read(upload).warnings) == (plan.shop, ())
    rows = read_schedule(upload, plan.shop).rows
    assert [(row.job, row.start, row.end) for row in rows] == [("A", 0, 3 * HOUR), ("B", 3 * HOUR, 4 * HOUR)]


def test_workbook_keeps_due_days_and_the_order_columns():
    sheets = sheets_of(order_plan())
    jobs, dispatch = sheets["Job results"], sheets["Dispatch lists"]
    assert jobs["due_at"] == dispatch["due"] == (datetime(2027, 1, 4), datetime(2027, 1, 4, 9))
    assert jobs["customer"] == dispatch["customer"] == ("Acme", None)
    assert (dispatch["note (order)"], dispatch["remaining"]) == (("fragile", None), (3, 1))


def test_workbook_tells_the_moves_against_a_baseline_and_still_reads_back():
    shop = shop_of(job("A", {"M": 1, "N": 1}), job("B", {"M": 1}), start=MONDAY)
    given, plan = (
        plan_of(replace(shop, jobs=shop.jobs[:1]), ("M", 0, 0, 1)),
        plan_of(shop, ("N", 0, 0, 1), ("M", 0, 0, 1)),
    )
    sheets = sheets_of(plan, given)
    assert (sheets["Summary"]["measure"][-1], sheets["Summary"]["result"][-1]) == ("moved", 1)
    assert sheets["Schedule changes"]["start_before_at"] == (MONDAY, None)
    assert "moved" in sheets["All plans"]
    reading = read([Upload("results.xlsx", results_workbook(plan, [plan], ranking_of([plan]), given))])
    assert (reading.shop, reading.warnings) == (shop, ())


def test_running_work_is_not_listed_for_setting_up():
    running = (Progress("A", "1", "running", "M", quantity_done=1),)
    shop = shop_of(job("A", {"M": 1}, setup=1, quantity=2), start=MONDAY, now=5 * HOUR, progress=running)
    assert "<td>1 left of 2</td><td></td><td>05:00</td>" in dispatch_html(plan_of(shop, ("M", 4, 5, 6)))
