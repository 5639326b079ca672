from dataclasses import replace
from datetime import timedelta

import pytest

from solver.model.baseline import Schedule
from solver.model.problems import ShopError
from solver.model.shop import HOUR, Progress
from solver.replanning.replan import replan_from
from solver.reports.csv_files import all_schedules_csv, script_csv
from solver.reports.frames import schedule_frame
from solver.reports.workbook import results_workbook
from solver.tables.files.sources import Upload
from solver.tables.schedules import baseline_doubts, read_schedule
from tests.reports.plans import plan_of, ranking_of
from tests.shops import MONDAY, job, shop_of
from tests.tables.examples import csv_files

SHOP = shop_of(job("007", {"M": 1.5}, {"N": 1}), job("=B", {"M": 1}), start=MONDAY)
SECOND = 1 / HOUR
PLAN = plan_of(SHOP, ("M", 0, 0, 1.5), ("N", 2 + SECOND, 2 + SECOND, 3 + SECOND), ("M", 26, 26, 27))
WRITTEN = script_csv(schedule_frame(PLAN)).decode()


def schedule_of(text, shop=SHOP, **options):
    return read_schedule([Upload("schedule.csv", text.encode())], shop, **options)


def test_a_written_schedule_or_workbook_reads_back():
    assert schedule_of(WRITTEN) == Schedule.of(PLAN)
    workbook = results_workbook(PLAN, [PLAN], ranking_of([PLAN]))
    assert read_schedule([Upload("results.xlsx", workbook)], SHOP) == Schedule.of(PLAN)


def test_work_that_is_done_with_no_times_is_given_no_date():
    shop = replace(SHOP, progress=(Progress("007", "1", "done", "M"),))
    plan = plan_of(shop, ("M", 0, 0, 0), ("N", 2, 2, 3), ("M", 26, 26, 27))
    text = script_csv(schedule_frame(plan)).decode()
    assert text.splitlines()[1] == "007,1,M,0,0,0,,,"
    workbook = [Upload("results.xlsx", results_workbook(plan, [plan], ranking_of([plan])))]
    assert schedule_of(text, shop).rows == read_schedule(workbook, shop).rows == Schedule.of(plan).rows[1:]
    assert replan_from(plan, HOUR).progress == shop.progress


SAVED_BY_EXCEL = """job;operation;machine;setup_start;start;end;setup_start_at;start_at;end_at
=B;1;M;26;26;27;05/01/2027 02:00;05/01/2027 02:00;05/01/2027 03:00
7;1;M;0;0;1,5;04/01/2027 00:00;04/01/2027 00:00;04/01/2027 01:30
7;2;N;2,000277778;2,000277778;3,000277778;04/01/2027 02:00;04/01/2027 02:00;04/01/2027 03:00
"""


def test_excels_separators_dates_sorting_and_lost_zeros_do_no_harm():
    assert schedule_of(SAVED_BY_EXCEL) == Schedule.of(PLAN)


def test_numbers_that_excel_has_spoilt_give_way_to_the_dates():
    assert schedule_of(WRITTEN.replace(",1.5,", ",01. Mai,")) == Schedule.of(PLAN)


def test_dates_count_when_the_start_and_unit_have_changed():
    shop = replace(SHOP, start=MONDAY + timedelta(days=1), time_unit="min")
    assert [row.start for row in schedule_of(WRITTEN, shop).rows] == [-24 * HOUR, -22 * HOUR + 1, 2 * HOUR]
    with pytest.raises(ShopError, match="day first or month first"):
        schedule_of(SAVED_BY_EXCEL, shop)
    assert schedule_of(SAVED_BY_EXCEL, shop, date_order="day-first").rows[-1].start == 2 * HOUR


def test_without_dates_the_run_times_tell_a_changed_unit():
    assert schedule_of(WRITTEN, replace(SHOP, start=None, time_unit="min")).rows == Schedule.of(PLAN).rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "schedule.csv"),
        ("job,operation,machine\n007,1,M\n", "no column for start, end"),
        ("job,operation,machine,start,end\n007,1,M,0,1\n007,2,N,soon,3\n", "row 3, column start"),
        ("job,operation,machine,start,end\n007,1,,0,1\n", "row 2, column machine"),
        ("job,operation,machine,start,end\nX,1,M,0,1\n", "None of the shop's operations .* which has X"),
        (b"".join(all_schedules_csv([PLAN, PLAN])).decode(), "rows 2 and 5.*not schedules.csv"),
    ],
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(ShopError, match=message):
        schedule_of(text)


def test_a_baseline_with_few_of_the_shops_operations_is_doubted():
    assert not baseline_doubts(Schedule.of(PLAN), SHOP)
    larger = replace(SHOP, jobs=(*SHOP.jobs, *(job(f"J{number}", {"M": 1}) for number in range(20))))
    assert "Only 3 of the shop's 23" in baseline_doubts(Schedule.of(PLAN), larger)[0].message


@pytest.mark.parametrize("saved_as", ["utf-8", "gbk"])
def test_an_encoding_counts_only_where_the_file_leaves_it_open(saved_as):
    data = "job,operation,machine,start,end\n疙怖,1,M,0,1\n".encode(saved_as)
    schedule = read_schedule([Upload("schedule.csv", data)], shop_of(job("疙怖", {"M": 1})), encoding="gbk")
    assert schedule.rows[0].job == "疙怖"


@pytest.mark.parametrize("totals", ["", "Total,10,,0,4,\n", ",,,2,6,\n", "Sum,,,,,\n"])
def test_names_match_in_any_case_and_totals_are_left_out(totals):
    shop = csv_files("job,operation,machine,time,operator\nA,10,Saw,2,Anna\nA,20,Saw,2,Anna\n").shop
    text = "job,operation,machine,start,end,operator\na,10,SAW,0,2,ANNA\nA,20,Saw,2,4,Anna\n" + totals
    rows = schedule_of(text, shop).rows
    assert [(row.job, row.machine, row.operator) for row in rows] == [("A", "Saw", "Anna")] * 2
