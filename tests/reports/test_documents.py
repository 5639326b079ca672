import io
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from solver.model.shop import HOUR, Progress
from solver.reports.dispatch import dispatch_html
from solver.reports.workbook import results_workbook
from solver.search.solve import solve
from solver.tables.reading import Upload, read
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
    assert "No work is planned" in dispatch_html(plan)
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
    assert book["Schedule"]["I2"].value == datetime(2027, 1, 11, 10)
    assert [cell.value for cell in book["Summary"][3]] == ["makespan", 76, "h"]


@pytest.mark.parametrize("seed", range(6))
def test_workbook_reads_back_as_the_shop(seed):
    result = solve(random_shop(seed), algorithm="nsga2", generations=1, threads=1)
    workbook = results_workbook(result.best, result.plans, ranking_of(result.plans))
    assert read([Upload("results.xlsx", workbook)]).shop == result.shop
