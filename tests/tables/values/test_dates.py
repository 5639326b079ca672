from datetime import datetime

import pytest

from solver.model.shop import DAY, HOUR, LARGEST_TIME, Downtime
from tests.tables.examples import START, csv_files, refusal, said

ZERO = datetime(2027, 1, 4)


def releases(*dates, **options):
    jobs = "job;release\n" + "".join(f"{job};{date}\n" for job, date in zip("AB", dates, strict=False))
    shop = csv_files(jobs=jobs, **{"settings": START, **options}).shop
    return [shop.describe_time(job.release) for job in shop.jobs[: len(dates)]]


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-14",
        "2027/3/14",
        "2027年3月14日",
        "20270314",
        "14/03/2027",
        "3/14/27",
        "14.03.2027",
        "14-Mar-27",
        "March 14th, 2027",
        "Sun, 14 Mar 2027",
        "14. März 2027",
        "14 de marzo de 2027",
        "14MAR2027",
    ],
)
def test_dates(text):
    assert releases(text) == ["2027-03-14 00:00"]


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-14T14:30",
        "2027-03-14 14:30:00.000",
        "3/14/2027 2:30 PM",
        "14.03.2027, 14:30 Uhr",
        "2027/3/14 下午 02:30",
        "2027-03-14T14:30:00+01:00",
        "14 Mar 2027 14h30",
    ],
)
def test_dates_with_a_time_of_day(text):
    assert releases(text) == ["2027-03-14 14:30"]


@pytest.mark.parametrize(
    "text", ["2027-02-30", "31/31/2027", "14 March", "soon", "2027-03-14 25:00", "08:00", "2200-01-01"]
)
def test_what_is_no_usable_date_is_refused(text):
    assert refusal(releases, text).problems[0].rows == (2,)


def test_one_date_settles_the_order_of_its_file():
    assert releases("03/04/2027", "25/04/2027")[0] == "2027-04-03 00:00"
    assert releases("03/04/2027", "04/25/2027")[0] == "2027-03-04 00:00"


def test_each_file_has_its_own_order():
    shop = csv_files(
        settings=START,
        jobs="job,release\nA,03/04/2027\nB,25/04/2027\n",
        downtime="start,end\n03/04/2027,03/25/2027\n",
    ).shop
    assert shop.describe_time(shop.jobs[0].release) == "2027-04-03 00:00"
    assert shop.describe_time(shop.downtime[0].start) == "2027-03-04 00:00"


def test_an_order_that_no_date_settles_is_asked_for():
    error = refusal(releases, "03/04/2027", "05/06/2027")
    assert [question.option for question in error.questions] == ["date_order"]
    assert "--date-order" in str(error)
    assert releases("03/04/2027", date_order="day-first") == ["2027-04-03 00:00"]
    assert releases("03/04/2027", settings=START + "date_order,month-first\n") == ["2027-03-04 00:00"]


def test_dates_that_contradict_each_other_or_the_setting_are_refused():
    assert "mixes date orders" in str(refusal(releases, "25/04/2027", "04/25/2027"))
    assert "not month-first" in str(refusal(releases, "25/04/2027", date_order="month-first"))


def test_a_number_that_may_be_an_excel_date_is_asked_about():
    [question] = refusal(releases, "46460").questions
    assert releases("46460", answers={question.option: "excel"}) == ["2027-03-14 00:00"]
    assert releases("46460", answers={question.option: "time"}) == ["2032-04-22 20:00"]


def test_a_bare_date_is_the_days_start_but_its_end_for_due_and_downtime():
    shop = csv_files(
        settings=START + "now,2027-01-05\n",
        jobs="job,release,due\nA,2027-01-05,2027-01-05\nB,-2,2027-01-05 00:00\n",
        downtime="start,end\n2027-01-06,2027-01-06\n",
    ).shop
    assert [(job.release, job.due) for job in shop.jobs] == [(DAY, 2 * DAY), (-2 * HOUR, DAY)]
    assert (shop.now, shop.downtime) == (DAY, (Downtime(2 * DAY, 3 * DAY),))


def test_the_year_9999_means_for_ever():
    reading = csv_files(
        settings=START,
        jobs="job,due\nA,9999-12-31\n",
        downtime="machine,start,end\nM1,90,31.12.9999\n",
        progress="job,operation,status,start,end\nB,1,done,-5,-1\n",
    )
    assert (reading.shop.jobs[0].due, reading.shop.downtime[0].end) == (None, LARGEST_TIME)
    assert "for ever" in said(reading)


def test_dates_need_a_start_which_may_be_given_as_an_option():
    error = refusal(releases, "2027-01-05", settings=None)
    assert (error.problems[0].rows, error.questions[0].option) == ((2,), "start")
    assert releases("2027-01-05", settings=None, start=ZERO) == ["2027-01-05 00:00"]


def test_time_is_exact_to_the_second():
    job = csv_files("job,operation,M1,setup\nA,1,0.333333333333,0.016666667\n").shop.jobs[0]
    assert (job.operations[0].options[0].time, job.operations[0].options[0].setup) == (1200, 60)


def test_a_time_per_piece_keeps_its_fraction_of_a_second():
    job = csv_files(
        "job,operation,M1,quantity\nA,1,0.4,1000 pcs\n", settings="key,value\ntime_unit,s\n"
    ).shop.jobs[0]
    assert job.run_time(job.operations[0].options[0]) == 400


@pytest.mark.parametrize(
    "text", ["8:30", "08:30:00", "0830", "8.30", "8.5", "8:30 a.m.", "8h30", "0.354166667"]
)
def test_times_of_day(text):
    assert (
        csv_files(settings=START, shifts=f"days,start,end\nMon,{text},17\n").shop.shifts[0].start
        == 8.5 * HOUR
    )


def test_a_short_year_that_lands_far_from_the_start_gets_a_warning():
    assert "2014-03-27" in str(csv_files(settings=START, jobs="job,release\nA,27-03-14\n").warnings[0])
