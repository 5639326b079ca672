from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_view import Framing
from dashboard.charts.time_axis import opening_span, time_axes
from solver.model.plans.measure import make_plan
from solver.model.shop import DAY, HOUR, Job, Machine, Operation, Option, Progress, Shift, Shop

MONDAY = datetime(2027, 3, 1)
WEEKDAYS = Shift((0, 1, 2, 3, 4), 8 * HOUR, 16 * HOUR)
NEVER_STOPS = Shift(tuple(range(7)), 0, 0, "Furnace")


def plan_with(*runs, shifts=(WEEKDAYS, NEVER_STOPS), start=MONDAY, **changes):
    """Each run is a machine, and its start and end in hours."""
    jobs = tuple(
        Job(f"J{number}", (Operation("1", (Option(machine, (end - begin) * HOUR),)),))
        for number, (machine, begin, end) in enumerate(runs)
    )
    shop = Shop(jobs, (Machine("Saw"), Machine("Furnace")), start=start, shifts=shifts, **changes)
    starts, ends = (np.array([run[side] * HOUR for run in runs], dtype=np.int64) for side in (1, 2))
    return make_plan(shop, [shop.machine_index[run[0]] for run in runs], starts, starts, ends)


def sawing(days, hours_each=1):
    """The saw, full on these days."""
    return [
        ("Saw", 24 * day + at, 24 * day + at + hours_each) for day in days for at in range(8, 16, hours_each)
    ]


def axis_of(plan):
    return time_axes([plan])[0]


def width(axis, start, end):
    return axis.lengths([start * HOUR], [end * HOUR])[0]


def test_a_night_or_a_weekend_is_as_narrow_as_twenty_minutes_and_work_keeps_its_scale():
    axis = axis_of(plan_with(*sawing([0, 7])))
    assert [width(axis, 16, 32), width(axis, 4 * 24 + 16, 7 * 24 + 8)] == pytest.approx([1 / 3] * 2, abs=1e-5)
    assert width(axis, 8, 16) == 8


def test_a_furnace_keeps_a_third_of_the_night_in_which_it_works():
    axis = axis_of(plan_with(*sawing([0, 1]), ("Furnace", 16, 22)))
    assert axis.narrowed == ((16 * HOUR, 22 * HOUR),)
    assert (width(axis, 16, 22), width(axis, 22, 32)) == pytest.approx((2, 1 / 3), abs=1e-5)


def test_nothing_is_folded_where_most_work_goes_round_the_clock_or_there_are_no_dates():
    furnace = plan_with(("Furnace", 0, 9), ("Furnace", 40, 50), ("Saw", 8, 9))
    for axis in map(axis_of, (furnace, plan_with(("Saw", 0, 50), shifts=(), start=None))):
        assert width(axis, 0, 50) == 50


def test_overtime_is_working_time_and_a_working_day():
    saturday = Shift((), 6 * HOUR, 12 * HOUR, "Saw", (date(2027, 3, 6),) * 2)
    axis = axis_of(plan_with(*sawing([0, 7]), shifts=(WEEKDAYS, NEVER_STOPS, saturday)))
    assert width(axis, 5 * 24 + 6, 5 * 24 + 12) == pytest.approx(6)
    assert [day // HOUR for day in axis.days if 4 * DAY < day < 8 * DAY] == [104, 126, 176]


def test_work_recorded_out_of_hours_is_not_folded_away():
    done = (Progress("J0", "1", "done", "Saw", 18 * HOUR, 21 * HOUR),)
    assert width(
        axis_of(plan_with(("Saw", 18, 21), *sawing([1]), now=DAY, progress=done)), 18, 21
    ) == pytest.approx(1)


def test_a_meal_break_stays_to_scale():
    shifts = (replace(WEEKDAYS, end=12 * HOUR), replace(WEEKDAYS, start=13 * HOUR))
    assert width(axis_of(plan_with(("Saw", 8, 9), shifts=shifts)), 8, 16) == pytest.approx(8)


def test_every_moment_has_its_own_place_which_the_browser_can_turn_back():
    axis = axis_of(plan_with(*sawing([0, 8]), ("Furnace", 17, 20), ("Furnace", 130, 140)))
    moments, clock = np.arange(0, 9 * DAY, 601), axis.for_scripts()
    assert (np.diff(axis.places(moments)) > 0).all()
    assert np.interp(axis.places(moments), clock["places"], clock["times"]) == pytest.approx(
        moments, abs=0.01
    )


def test_compared_plans_fold_only_what_is_closed_in_both():
    late_shift = plan_with(*sawing([0, 1]), shifts=(replace(WEEKDAYS, end=20 * HOUR),))
    a_day_on = plan_with(*sawing([0]), start=datetime(2027, 3, 2))
    first, second = time_axes([late_shift, a_day_on], [0, DAY])
    assert width(first, 32, 44) == width(second, 8, 20) == pytest.approx(12)
    assert np.ptp(first.range(first.whole)) == pytest.approx(np.ptp(second.range(second.whole)))


def test_decades_of_shifts_keep_the_weekends_folded_and_open_some_nights():
    axis = axis_of(plan_with(("Saw", 8, 9), ("Saw", 30 * 364 * 24 + 8, 30 * 364 * 24 + 9)))
    assert len(axis.folds) == 4000
    assert sum(end - start == 64 * HOUR for start, end in axis.folds) >= 30 * 52


def opening_hours(plan, lit=()):
    return tuple(edge / HOUR for edge in opening_span(plan, axis_of(plan), lit))


@pytest.mark.parametrize(("hours_each", "last_day"), [(1, 8), (4, 9)])
def test_the_chart_opens_on_now_and_more_working_days_the_longer_the_bars(hours_each, last_day):
    plan = plan_with(*sawing([0, 1, 2, 3, 4, 7, 8, 9, 10, 11], hours_each), now=(2 * 24 + 9) * HOUR)
    assert opening_hours(plan) == (2 * 24 + 9, last_day * 24 + 8)


def test_the_opening_view_reaches_what_is_lit():
    plan = plan_with(*sawing([0, 1, 2, 3, 4, 7, 8, 9, 10, 11]), now=8 * HOUR)
    assert opening_hours(plan, [0, 79]) == (8, 11 * 24 + 16)
    assert opening_hours(plan, [79])[0] == 11 * 24 + 15


def test_by_job_the_chart_opens_on_all_the_work_ahead():
    plan = plan_with(*sawing([0, 1, 2, 3, 4, 7, 8, 9, 10, 11]), now=32 * HOUR)
    expected = axis_of(plan).range((32 * HOUR, (11 * 24 + 16) * HOUR))
    assert list(gantt_figure(plan, Framing("job")).layout.xaxis.range) == expected


def test_a_short_undated_plan_opens_whole_and_a_finished_one_on_its_work():
    assert opening_hours(plan_with(("Saw", 0, 3), ("Saw", 3, 40), shifts=(), start=None)) == (0, 40)
    assert opening_hours(plan_with(*sawing([0]), now=30 * DAY)) == (8, 16)
