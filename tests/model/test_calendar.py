from datetime import datetime

import numpy as np
import pytest

from solver import Downtime, Shift
from solver.model.shop import DAY, HOUR, WEEK
from solver.model.timing.working_hours import machine_calendars
from tests.shops import MONDAY, QUARTER, WEEKDAYS, job, random_shop, shop_of
from tests.simulation import is_working


def calendars(*shifts, start=MONDAY, downtime=()):
    return machine_calendars(
        shop_of(job("J", {"M1": 1, "M2": 1}), start=start, shifts=shifts, downtime=downtime)
    )


def test_a_night_shift_belongs_to_the_day_on_which_it_began():
    sunday_night, _ = calendars(Shift((6,), 22 * HOUR, 6 * HOUR))
    assert sunday_night.time_off(0, WEEK) == [(6 * HOUR, 6 * DAY + 22 * HOUR)]


def test_a_shift_that_ends_as_it_starts_lasts_a_day():
    assert calendars(Shift((0,), 8 * HOUR, 8 * HOUR))[0].week_work == DAY


def test_a_machine_with_shifts_of_its_own_ignores_the_general_ones():
    own, general = calendars(Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR), Shift((5,), 8 * HOUR, 10 * HOUR, "M1"))
    assert (own.week_work, general.week_work) == (2 * HOUR, 40 * HOUR)


def test_overlapping_downtime_is_lost_once():
    first, second = calendars(downtime=(Downtime(HOUR, 4 * HOUR), Downtime(2 * HOUR, 6 * HOUR, "M1")))
    assert (first.finish(0, 2 * HOUR), second.finish(0, 2 * HOUR)) == (7 * HOUR, 5 * HOUR)


def test_work_may_run_for_years():
    hours, _ = calendars(Shift((0,), 8 * HOUR, 9 * HOUR), start=datetime(2027, 1, 4, 8))
    assert hours.finish(0, 1001 * HOUR) == 1000 * WEEK + HOUR


@pytest.mark.parametrize("seed", range(25))
def test_working_time_agrees_with_the_wall_clock(seed):
    shop, ticks = random_shop(seed), np.arange(-100, 800) * QUARTER
    for machine, calendar in zip(shop.machines, machine_calendars(shop), strict=True):
        working = np.array([is_working(shop, machine.name, tick) for tick in ticks.tolist()])
        assert np.array_equal(calendar.worked(ticks + QUARTER) - calendar.worked(ticks), working * QUARTER)
        assert np.array_equal(calendar.resumes_at(calendar.worked(ticks[working])), ticks[working])
