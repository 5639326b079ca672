"""Hours that a planner counts on, and the calendars lack, get a warning that says how to get them."""

import pytest

from solver.model.shop import HOUR
from solver.model.timing.working_hours import machine_calendars
from tests.tables.examples import csv_files

DAYS, NIGHTS = ",Mon-Fri,09:00,17:00,\n", ",Mon-Fri,22:00,06:00,\n"
FRIDAY = "Mill,2027-03-05,08:00,12:00,200\n"


def read(shifts, downtime, start="2027-03-01 22:00"):
    return csv_files(
        "job,operation,machine,time,operator\nA,10,Mill,1,\nA,20,Saw,1,Anna\n",
        shifts="machine,days,start,end,cost\n" + shifts,
        downtime="machine,start,end,reason\n" + downtime,
        settings=f"key,value\nstart,{start}\n",
    )


def hours_for(reading, work):
    return machine_calendars(reading.shop)[0].finish(0, work * HOUR) / HOUR


def test_overtime_on_a_holiday_is_warned_of_until_the_holiday_is_split():
    reading = read(DAYS + FRIDAY, ",2027-03-05,,Holiday\n", "2027-03-04 09:00")
    (warning,) = reading.warnings
    assert (
        warning.rows == (3,) and "cost is charged: downtime at 2027-03-05 08:00 (Holiday)" in warning.message
    )
    assert hours_for(reading, 12) == 100
    split = ",2027-03-05,2027-03-05 08:00,\n,2027-03-05 12:00,2027-03-05,\n"
    mended = read(DAYS + FRIDAY, split, "2027-03-04 09:00")
    assert (mended.warnings, hours_for(mended, 12)) == ((), 27)


@pytest.mark.parametrize(
    ("shifts", "downtime", "cause"),
    [
        (DAYS + FRIDAY, "Saw,2027-03-05,,\n", None),
        (DAYS + ",2027-03-05,08:00,12:00,\n", "Saw,2027-03-05,,\n", None),
        (DAYS + "Mill,2027-03-05 to 2027-03-06,08:00,12:00,\n", ",2027-03-05,,\n", None),
        (DAYS + FRIDAY + "Mill,2027-03-05,08:00,11:00,90\n", "", "anyway"),
        (
            DAYS + "Anna,Mon-Fri,09:00,17:00,\nAnna,2027-03-06,08:00,12:00,\n",
            "Anna,2027-03-06,,Leave\n",
            "Leave",
        ),
        ("Mill" + DAYS + "Saw" + DAYS + ",2027-03-06,08:00,12:00,\n", "", "of their own"),
    ],
)
def test_only_overtime_that_adds_nothing_is_warned_of(shifts, downtime, cause):
    assert [cause in warning.message for warning in read(shifts, downtime).warnings] == [True] * bool(cause)


@pytest.mark.parametrize("shifts", [NIGHTS, ",Mon-Fri,22:00,02:00,\n,Tue-Sat,02:30,06:00,\n"])
def test_a_holiday_that_cuts_night_shifts_names_the_times_that_keep_them_whole(shifts):
    (warning,) = read(shifts, ",2027-03-03,,Holiday\n,2027-03-10,,\n").warnings
    assert "start as 2027-03-03 06:00 and the end as 2027-03-04 06:00" in warning.fix
    assert "2027-03-03 00:00 and 2027-03-04 00:00" in warning.fix
    assert warning.rows == (2,) and "row 3" in warning.message


@pytest.mark.parametrize(
    ("downtime", "hours"),
    [
        (",2027-03-03 06:00,2027-03-04 06:00,\n", 32),
        (",2027-03-03 00:00,2027-03-04 00:00,\n", 56),
        (",2027-03-07,,\n", 32),
        (",2027-02-24,,\n", 32),
        ("Anna,2027-03-03,,\n", 32),
    ],
)
def test_other_time_off_beside_night_shifts_needs_no_warning(downtime, hours):
    reading = read(NIGHTS, downtime)
    assert (reading.warnings, hours_for(reading, 16)) == ((), hours)
