from dataclasses import replace
from datetime import timedelta

import pytest

from solver.model.baseline import Schedule
from solver.model.shop import HOUR, Progress
from solver.reports.changes import change_summary, changes_frame
from solver.reports.csv_files import script_csv
from tests.reports.plans import plan_of
from tests.shops import MONDAY, job, shop_of

EITHER = {"M": 1, "N": 1}
SHOP = shop_of(job("A", EITHER, due=HOUR), job("B", EITHER, due=2 * HOUR), job("C", EITHER, due=2 * HOUR))
GIVEN = plan_of(SHOP, ("M", 0, 0, 1), ("M", 1, 1, 2), ("M", 2, 2, 3))


def test_the_same_plan_has_no_changes():
    assert script_csv(changes_frame(GIVEN, GIVEN)).decode().splitlines() == [
        "job,operation,change,machine_before,machine_after,start_before,start_after,end_before,end_after"
    ]
    assert not any(change_summary(GIVEN, GIVEN))


@pytest.mark.parametrize("baseline", [GIVEN, Schedule.of(GIVEN)])
def test_a_rush_order_delays_others_without_moving_them(baseline):
    shop = replace(SHOP, jobs=(*SHOP.jobs, job("Rush", EITHER, due=HOUR)))
    plan = plan_of(shop, ("M", 0, 0, 1), ("M", 2, 2, 3), ("N", 0, 0, 1), ("M", 1, 1, 2))
    assert script_csv(changes_frame(plan, baseline)).decode().splitlines()[1:] == [
        "C,1,moved,M,N,2,0,3,1",
        "Rush,1,new,,M,,1,,2",
        "B,1,later,M,M,1,2,2,3",
    ]
    assert change_summary(plan, baseline) == (1, 1, 1, 0, 1, ("B", "Rush"), ("C",))


def test_work_that_has_begun_is_no_change():
    shop = replace(SHOP, now=HOUR, progress=(Progress("A", "1", "done", "N", 0, HOUR),))
    assert changes_frame(plan_of(shop, ("N", 0, 0, 1), ("M", 1, 1, 2), ("M", 2, 2, 3)), GIVEN).empty


def test_times_are_compared_on_the_clock_when_time_zero_has_moved():
    jobs = (job("A", EITHER), job("B", EITHER))
    given = plan_of(shop_of(jobs[0], start=MONDAY), ("M", 5, 5, 6))
    plan = plan_of(shop_of(*jobs, start=MONDAY + timedelta(hours=5)), ("M", 0, 0, 1), ("M", 1, 1, 2))
    rows = changes_frame(plan, given)[["job", "start_before_at", "start_after_at"]]
    assert rows.to_numpy().tolist() == [["B", "", "2027-01-04T06:00:00"]]


def test_an_order_whose_due_date_came_forward_is_newly_late():
    shop = replace(SHOP, jobs=(SHOP.jobs[0], replace(SHOP.jobs[1], due=HOUR), SHOP.jobs[2]))
    plan = plan_of(shop, ("M", 0, 0, 1), ("M", 1, 1, 2), ("M", 2, 2, 3))
    assert change_summary(plan, GIVEN).newly_late == ("B",)
