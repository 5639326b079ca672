import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest

from solver import ColumnMapping, Machine, Shift, read_shop, write_shop
from solver.model.shop import HOUR
from solver.replanning.new_orders import part_model, rush_job
from tests.dashboard.commands.test_solve import files_in
from tests.shops import WEEKDAYS

WEEK = Path(__file__).parents[2] / "data" / "erp_week"
NOW = ("--now", "2026-12-22 06:00")


@pytest.fixture
def monday(shopfront):
    """Monday's export with the planner's own setup, as the folder "monday"."""
    shop = read_shop(WEEK / "monday.xlsx", start="2026-12-21 06:00")
    shop = replace(
        shop,
        jobs=(replace(shop.jobs[0], weight=4), *shop.jobs[1:]),
        machines=(*(replace(machine, rate=50) for machine in shop.machines), Machine("Idle", 9)),
        shifts=(Shift(WEEKDAYS, 6 * HOUR, 22 * HOUR),),
    )
    write_shop(shop, "monday")
    return shop


@pytest.mark.parametrize("name", ["new", "new.xlsx", "deeper/new.zip"])
def test_tuesdays_export_brings_progress_and_leaves_the_setup(shopfront, monday, name):
    before = files_in("monday")
    status, out, _ = shopfront("update", "monday", WEEK / "tuesday.xlsx", "--out", name, *NOW)
    new = read_shop(name)
    assert (status, files_in("monday")) == (0, before)
    assert (new.machines, new.shifts, new.jobs[0].weight) == (monday.machines, monday.shifts, 4)
    assert (new.now, len(new.progress)) == (24 * HOUR, 17)
    assert re.search(r"Missing from the export.*\n.*WO-24106", out)
    assert "WO-24103 operation 20 on LATHE-" in out

    out = shopfront("update", name, WEEK / "tuesday.xlsx", "--out", "again").out
    assert (read_shop("again"), out.splitlines()[0]) == (new, "Nothing has changed in the orders.")


def test_the_shop_may_be_yesterdays_export_and_a_stale_now_is_pointed_out(shopfront):
    days = (WEEK / "monday.xlsx", WEEK / "tuesday.xlsx")
    status, _, err = shopfront("update", *days, "--out", "new", "--start", "2026-12-21", "--keep-missing")
    assert (status, "now is still 2026-12-21 00:00" in err) == (0, True)
    assert "WO-24106" in read_shop("new").job_index


def test_the_week_passes_unasked_and_an_older_export_must_be_vouched_for(shopfront, monday):
    told = {}
    for number, (last, day) in enumerate(
        pairwise(("monday", "tuesday", "wednesday", "thursday", "friday")), 22
    ):
        status, out, err = shopfront(
            "update", last, WEEK / f"{day}.xlsx", "--out", day, "--now", f"2026-12-{number} 06:00"
        )
        assert (status, "older" in err) == (0, False)
        told[day] = out + err
    assert "Cancelled, and removed:\n  WO-24114\n" in told["wednesday"]
    assert "WO-24107 has gone up from 100 to 140" in told["wednesday"]
    assert "VMC-3 is a new machine. It is set up like VMC-1, with a rate of 50" in told["thursday"]

    for shop in ("friday", WEEK / "friday.xlsx"):
        again = ("update", shop, WEEK / "tuesday.xlsx", "--out", "again", "--start", "2026-12-21 06:00")
        status, _, err = shopfront(*again)
        assert (status, "--answer older=apply" in err, Path("again").exists()) == (2, True, False)
    assert shopfront(*again, "--answer", "older=apply").status == 0


def test_a_quote_that_may_have_become_an_order_is_answered_by_a_flag(shopfront, monday):
    quote = replace(
        rush_job(monday, part_model(monday, "FL-3300"), "Rush 1", 30), customer="Customer Z", weight=7
    )
    write_shop(replace(monday, jobs=(*monday.jobs, quote)), "quoted")
    command = ("update", "quoted", WEEK / "wednesday.xlsx", "--out", "new")
    status, _, err = shopfront(*command)
    assert (status, "same:Rush 1=WO-24160" in err) == (0, True)
    assert "Rush 1 is now WO-24160" in shopfront(*command, "--answer", "same:Rush 1=WO-24160").out
    assert [job.name for job in read_shop("new").jobs if job.weight == 7] == ["WO-24160"]


def test_the_reading_flags_are_for_the_export_alone(shopfront):
    Path("shop.csv").write_text("job,operation,machine,time\nA,10,Saw,1.125\nB,10,Saw,1.125\n")
    Path("erp.csv").write_text("Nr;Pos;Platz;Zeit\nA;10;Saw;1.200\n")
    columns = {"job": "Nr", "operation": "Pos", "machine": "Platz", "time": "Zeit"}
    Path("erp.json").write_text(ColumnMapping(columns, "min").to_json())
    flags = ("--mapping", "erp.json", "--decimal", "comma", "--keep-missing")
    assert shopfront("update", "shop.csv", "erp.csv", "--out", "new", *flags).status == 0
    assert [step.options[0].time / HOUR for _, step in read_shop("new").operations] == [20, 1.125]


def test_the_loss_of_most_orders_is_questioned(shopfront, monday):
    Path("few.csv").write_text("job,operation,machine,time\nWO-24101,50,CMM,1\n")
    assert "update again with --keep-missing" in shopfront("update", "monday", "few.csv", "--out", "new").err


@pytest.mark.parametrize(
    ("export", "flags", "message"),
    [
        ("bad.csv", ("--out", "old"), "bad.csv, row 2, column time"),
        (WEEK / "tuesday.xlsx", ("--out", "old", "--now", "soon"), 'now (found "soon")'),
        (WEEK / "tuesday.xlsx", ("--out", "old/../monday"), "would change SHOP"),
        (WEEK / "tuesday.xlsx", ("--out", "monday/new.xlsx"), "would change SHOP"),
        ("old", ("--out", "old"), "would change EXPORT"),
        (WEEK / "tuesday.xlsx", ("--out", "old/new.csv"), "not as .csv"),
        (WEEK / "tuesday.xlsx", ("--out", "bad.csv/new"), "Cannot write"),
    ],
)
def test_a_refusal_leaves_everything_as_it_was(shopfront, monday, export, flags, message):
    Path("bad.csv").write_text("job,operation,machine,time\nA,1,CMM,-1\n")
    write_shop(monday, "old")
    before = files_in("monday"), files_in("old")
    status, _, err = shopfront("update", "monday", export, *flags)
    assert (status, message in err) == (2, True), err
    assert (files_in("monday"), files_in("old")) == before
