"""30.12 in a dated shop's file is a day or a number of hours, and only the planner knows which."""

from datetime import date

import pytest

from solver.model.shop import DAY, HOUR
from solver.tables.values.short_dates import short_dates
from tests.tables.examples import LONG, START, csv_files, one_file, refusal, workbook


def dues(first, second, **options):
    shop = csv_files(jobs=f"job;due\nA;{first}\nB;{second}\n", **{"settings": START} | options).shop
    return [job.due for job in shop.jobs]


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("30.12", ["2026-12-30"]),
        ("5.1.", ["2027-01-05", "2027-05-01"]),
        ("12/30", ["2026-12-30"]),
        ("30,11", ["2026-11-30"]),
        *((text, []) for text in ("31.11", "30.13", "30", "0.5", "100.1", "30.12 h", "30.12.2026")),
    ],
)
def test_a_day_and_a_month_get_the_year_that_is_near(text, dates):
    assert list(map(str, short_dates(text, date(2026, 12, 21)).values())) == dates


@pytest.mark.parametrize(("first", "second"), [("05.01", "10.01"), ("5.1", "2027-01-10")])
def test_a_column_of_days_and_months_is_asked_about(first, second):
    [question] = refusal(dues, first, second).questions
    assert dues(first, second, answers={question.option: "date"}) == [2 * DAY, 7 * DAY]
    assert dues(first, second, answers={question.option: "time"})[0] == round(float(first) * HOUR)


def test_numbers_stay_numbers():
    assert dues("12.5", "8.5") == [12.5 * HOUR, 8.5 * HOUR]
    assert dues("10.05", "48") == dues("10.05 h", "48") == [36180, 48 * HOUR]
    assert dues("10.05", "20.05", settings=None) == [36180, 72180]


def test_a_workbook_drops_the_zero_of_october():
    data = workbook(operations=LONG, jobs="job,due\nA,30.1\nB,2.11")
    reading = one_file("a.xlsx", data, start="2026-10-30", answers={"short_dates": "date"})
    assert [job.due for job in reading.shop.jobs] == [DAY, 4 * DAY]
