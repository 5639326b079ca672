import csv
from pathlib import Path

import pytest

SCHEDULE = "job,operation,machine,setup_start,start,end\nA,1,Mill,0,0,10\nB,1,Mill,10,10,12.5\n"


@pytest.fixture
def risk(shopfront):
    Path("shop").mkdir()
    Path("shop/operations.csv").write_text("job,operation,machine,time\nA,1,Mill,10\nB,1,Mill,2.5\n")
    Path("shop/jobs.csv").write_text("job,due\nA,10\nB,\n")
    Path("schedule.csv").write_text(SCHEDULE)
    return lambda *flags: shopfront("risk", "shop", "schedule.csv", *flags)


def test_with_no_variation_it_prints_the_plan(risk):
    status, out, _ = risk("--variation", 0)
    assert status == 0
    assert out.splitlines() == [
        "job,due,planned,p50,p90,on_time_chance",
        "A,10,10,10,10,1",
        "B,,12.5,12.5,12.5,",
    ]


def test_an_order_just_on_time_is_at_risk_and_the_assumption_is_said(risk):
    _, out, err = risk("--runs", 20_000)
    first = next(csv.DictReader(out.splitlines()))
    assert float(first["on_time_chance"]) == pytest.approx(0.539, abs=0.015)
    assert all(words in err for words in ("1 order at risk", "Mill", "20%", "breakdowns"))
    assert risk("--runs", 20_000).out == out != risk("--runs", 20_000, "--seed", 1).out


def test_a_schedule_that_breaks_a_rule_is_refused(risk):
    Path("schedule.csv").write_text(SCHEDULE.replace("10,10,12.5", "9,9,11.5"))
    status, out, err = risk()
    assert (status, out) == (2, "")
    assert "Job B, operation 1 overlaps" in err


@pytest.mark.parametrize(
    "flags", [("--variation", 20), ("--variation", "nan"), ("--runs", 0), ("--runs", 10**12)]
)
def test_a_senseless_flag_is_named(risk, flags):
    status, _, err = risk(*flags)
    assert status == 2
    assert flags[0] in err
