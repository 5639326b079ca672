from datetime import datetime, time

import pytest

from solver.model.shop import DAY, HOUR
from tests.tables.examples import LONG, START, csv_files, one_file, refusal, workbook


def stops(reading):
    return [(stop.machine, stop.start / HOUR, stop.end / HOUR) for stop in reading.shop.downtime]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("breakdowns", "machine_id,start_time,duration_hours\nM1,2,5\n"),
        ("Machine breakdowns", "Machine,Start,Repair time (min),Cause\nM1,2 h,300,\n"),
        ("machine_unavailability", "resource,from,to\nM1,2,7\n"),
        ("maintenance", "machine,start,hours\nM1,2,5\n"),
        ("Störungen", "Maschine;Beginn;Dauer\nM1;2;5\n"),
        ("设备故障", "设备,开始时间,时长\nM1,2,5\n"),
    ],
)
def test_a_table_of_breakdowns_is_downtime(name, text):
    assert stops(csv_files(**{name: text})) == [("M1", 2, 7)]


@pytest.mark.parametrize(
    ("columns", "cells", "hours"),
    [
        ("date,from,to", "2027-01-05,08:00,10:00", (32, 34)),
        ("Start,End,Day", "8,10,2027-01-05", (32, 34)),
        ("date,from,to", "2027-01-05,10 pm,6 am", (46, 54)),
        ("date,from,to", "2027-01-05,00:00,24:00", (24, 48)),
        ("date,time,duration (min)", "2027-01-05,08:00,90", (32, 33.5)),
        ("Start date,Start time,End date,End time", "2027-01-05,08:00,2027-01-06,09:30", (32, 57.5)),
        ("start,end", "2027-01-05 08:00,10:00", (32, 34)),
        ("date,duration", "2027-01-05,2 days", (24, 72)),
    ],
)
def test_a_date_and_its_times_may_stand_in_several_columns(columns, cells, hours):
    reading = csv_files(settings=START + "time_unit,h\n", downtime=f"machine,{columns}\nM1,{cells}\n")
    assert (stops(reading), reading.warnings) == ([("M1", *hours)], ())


def test_a_workbooks_date_and_time_cells_are_joined_and_a_date_alone_is_its_day():
    rows = [["date", "from", "to"], [datetime(2027, 1, 5), time(8), time(10)], [datetime(2027, 1, 7).date()]]
    data = workbook(operations=LONG, downtime=rows)
    assert stops(one_file("shop.xlsx", data, start="2027-01-04")) == [(None, 32, 34), (None, 72, 96)]


def test_a_due_date_takes_its_time_of_day_from_the_next_column():
    jobs = "job,Due date,Due time\nA,2027-01-05,14:00\nB,2027-01-05,\n"
    assert [job.due for job in csv_files(settings=START, jobs=jobs).shop.jobs] == [38 * HOUR, 2 * DAY]


def test_a_length_with_no_time_of_day_takes_the_day_and_says_so():
    reading = csv_files(settings=START, downtime="date,hours\n2027-01-05,3\n")
    assert stops(reading) == [(None, 24, 48)]
    assert "whole day" in str(reading.warnings[0])


def test_a_stop_needs_an_end_or_a_length():
    assert "empty" in str(refusal(csv_files, downtime="start,end,duration\n2,,\n"))
