from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest

from solver.model.plans.measure import make_plan
from solver.model.shop import DAY, HOUR, Job, Operation, Option, Progress, Resource
from solver.reports import csv_files
from solver.reports.frames import dispatch_frame, jobs_frame, machines_frame, schedule_frame
from tests.reports.plans import plan_of, weekend_plan
from tests.shops import MONDAY, job, shop_of


def test_schedule_gives_numbers_and_iso_dates():
    assert schedule_frame(weekend_plan()).iloc[0].to_dict() == {
        "job": "Gear",
        "operation": "1",
        "machine": "Lathe",
        "setup_start": 0,
        "start": 1,
        "end": 74,
        "setup_start_at": "2027-01-08T08:00:00",
        "start_at": "2027-01-08T09:00:00",
        "end_at": "2027-01-11T10:00:00",
    }


def test_operations_that_take_no_time_keep_their_machines_order():
    shop = shop_of(job("A", {"M": 1}), job("B", {"M": 0}), job("C", {"M": 0}))
    plan = plan_of(shop, ("M", 0, 0, 1), ("M", 0, 0, 0), ("M", 0, 0, 0), sequence=[2, 1, 0])
    assert list(schedule_frame(plan)["job"]) == ["C", "B", "A"]
    assert list(dispatch_frame(plan)["job"]) == ["C", "B", "A"]


def test_a_written_time_gives_back_the_exact_second():
    start = 3_000_000_001 / HOUR
    plan = plan_of(shop_of(job("A", {"M": 1})), ("M", start, start, start + 1))
    row = csv_files.script_csv(schedule_frame(plan)).decode().splitlines()[1]
    assert round(float(row.split(",")[-1]) * HOUR) == 3_000_003_601


def test_all_schedules_have_one_header_however_many_pieces(monkeypatch):
    monkeypatch.setattr(csv_files, "_ROWS_AT_ONCE", 2)
    plans = [plan_of(shop_of(job("=A", {"M": 1})), ("M", n, n, n + 1)) for n in range(3)]
    assert b"".join(csv_files.all_schedules_csv(plans)).decode().splitlines() == [
        "plan,job,operation,machine,setup_start,start,end",
        "1,'=A,1,M,0,0,1",
        "2,'=A,1,M,1,1,2",
        "3,'=A,1,M,2,2,3",
    ]


def test_jobs_show_lateness_after_the_last_wait():
    shop = shop_of(
        job("Late", {"M": 1}, wait=8, due=5 * HOUR, weight=3),
        job("Early", {"M": 1}, due=5 * HOUR, release=HOUR),
        job("Free", {"M": 1}),
    )
    frame = jobs_frame(plan_of(shop, ("M", 0, 0, 1), ("M", 1, 1, 2), ("M", 2, 2, 3)))
    assert list(frame["flow_time"]) == [9, 1, 3]
    assert list(frame["lateness"]) == pytest.approx([4, -3, np.nan], nan_ok=True)
    assert list(frame["tardiness"]) == [4, 0, 0]
    assert list(frame["late"]) == [True, False, False]


def test_a_job_with_no_due_date_has_no_date():
    row = jobs_frame(weekend_plan()).iloc[0]
    assert row["completion_at"] == datetime(2027, 1, 11, 12)
    assert pd.isna(row["due_at"])


def test_utilisation_leaves_out_time_off():
    lathe, mill = machines_frame(weekend_plan()).to_dict("records")
    assert (lathe["setup"], lathe["run"], lathe["busy"], lathe["available"]) == (1, 9, 10, 12)
    assert (lathe["utilisation"], mill["utilisation"]) == pytest.approx((10 / 12, 2 / 12))


def test_busy_hours_and_utilisation_both_count_from_now():
    history = (
        Progress("A", "1", "done", "M", HOUR, 3 * HOUR),
        Progress("B", "1", "running", "M", 4 * HOUR, 8 * HOUR),
    )
    jobs = (job(name, {"M": hours}, setup=1) for name, hours in zip("ABC", (2, 4, 1), strict=True))
    shop = shop_of(*jobs, now=6 * HOUR, progress=history)
    shop = replace(shop, machines=(replace(shop.machines[0], rate=10),))
    (row,) = machines_frame(plan_of(shop, ("M", 0, 1, 3), ("M", 3, 4, 8), ("M", 12, 13, 14))).to_dict(
        "records"
    )
    hours = {"setup": 1, "run": 3, "busy": 4, "available": 8}
    assert row == {"machine": "M", "operations": 2, **hours, "utilisation": 0.5, "cost": 100}


def test_dispatch_lists_an_operation_on_each_day_it_is_worked():
    frame = dispatch_frame(weekend_plan())
    assert frame[["machine", "day", "next_machine", "note"]].to_numpy().tolist() == [
        ["Lathe", date(2027, 1, 8), "Mill", ""],
        ["Lathe", date(2027, 1, 11), "Mill", "continued"],
        ["Mill", date(2027, 1, 11), "", ""],
    ]


def test_dispatch_leaves_out_what_is_done_and_days_gone_by():
    shop = replace(
        shop_of(job("A", {"M": 1}, {"M": 47})),
        now=DAY + HOUR,
        progress=(Progress("A", "1", "done", "M", 0, HOUR), Progress("A", "2", "running", "M", HOUR)),
    )
    frame = dispatch_frame(plan_of(shop, ("M", 0, 0, 1), ("M", 1, 1, 48)))
    assert frame[["day", "operation", "note"]].to_numpy().tolist() == [[2, "2", "running"]]


def test_a_shop_with_resources_names_the_crew_after_the_other_columns():
    order = Job("A", (Operation("1", (Option("M", HOUR, HOUR, setter=("Setter",)),)),))
    shop = shop_of(order, resources=(Resource("Setter"),), start=MONDAY)
    plan = make_plan(shop, [0], [0], [2 * HOUR], [3 * HOUR], None, [HOUR], [-1], [0], [-1])
    assert list(schedule_frame(plan).iloc[0].items())[9:] == [
        ("setup_end", 1),
        ("operator", ""),
        ("setter", "Setter"),
        ("tool", ""),
        ("setup_end_at", "2027-01-04T01:00:00"),
    ]
    assert list(dispatch_frame(plan).iloc[0].items())[-1] == ("setter", "Setter")
