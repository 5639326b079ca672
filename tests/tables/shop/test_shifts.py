import pytest

from solver.model.shop import HOUR
from solver.tables.values.dates import days_text
from tests.tables.examples import START, csv_files, refusal

WEEK = "machine,days,start,end\n,Mon-Fri,08:00,16:00\n"


def read(shifts, **options):
    return csv_files(settings=START, shifts=shifts, **options)


def hours(reading):
    return [(days_text(shift.days), shift.start / HOUR, shift.end / HOUR) for shift in reading.shop.shifts]


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("break start,break end", "12:00,12:30"),
        ("Lunch to,Lunch from", "12:30,12:00"),
        ("BreakStart,Break (min)", "12:00,30"),
        ("Pausenbeginn,Pausenende", "12:00,12:30"),
        ("休息开始,休息结束", "12:00,12:30"),
        ("break", "12:00-12:30"),
        ("break 1 start,break 1 end,break 2 start,break 2 end", ",,12:00,12:30"),
    ],
)
def test_a_break_is_taken_out_of_its_shift(columns, cells):
    reading = read(f"days,start,end,{columns}\nMon-Fri,08:00,16:30,{cells}\n")
    assert (hours(reading), reading.warnings) == ([("Mon-Fri", 8, 12), ("Mon-Fri", 12.5, 16.5)], ())


def test_a_night_shift_resumes_on_the_next_days():
    reading = read("days,start,end,breaks\nMon-Fri,22:00,06:00,23:30-00:30; 03:00-03:30\n")
    assert hours(reading) == [("Mon-Fri", 22, 23.5), ("Tue-Sat", 0.5, 3), ("Tue-Sat", 3.5, 6)]


def test_half_a_break_is_refused():
    assert "a start and an end" in str(refusal(read, "days,start,end,break from,break to\nMon,8,16,12:00,\n"))


@pytest.mark.parametrize(
    "text",
    [
        "days,start,end,break (min)\nMon,8,16,30\n",
        "days,start,end,type\nMon,8,16,Day\nMon,12,13,Lunch break\n",
    ],
)
def test_a_break_that_cannot_be_placed_gets_a_warning(text):
    assert len(read(text).warnings) == 1


@pytest.mark.parametrize(
    ("row", "own"),
    [("Sat,08:00,12:00", 4), ("Mon-Fri,16:00,20:00", 20), ("Sat-Sun,00:00,00:00", 48), ("Wed,8,20", 12)],
)
def test_own_hours_that_look_like_overtime_get_a_warning_and_can_be_added(row, own):
    reading = read(f"{WEEK}M1,{row}\n")
    [warning], [question] = reading.warnings, reading.questions
    assert (warning.rows, len(reading.shop.shifts)) == ((3,), 2)
    assert f"M1 works only {own} h a week" in warning.message
    added = read(f"{WEEK}M1,{row}\n", answers={question.option: "add"})
    assert (added.shop, added.warnings) == (read(f"{WEEK}M1,{row}\nM1,Mon-Fri,8,16\n").shop, ())


@pytest.mark.parametrize(
    "row", ["Mon-Fri,22:00,06:00", "Mon-Fri,08:00,12:00", "Mon-Sat,06:00,22:00", "none,,"]
)
def test_an_ordinary_week_of_its_own_gets_none(row):
    assert read(f"{WEEK}M1,{row}\n", operations="job,operation,M1,M2\nA,1,1,1\n").warnings == ()
