import io
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from solver import Downtime, read_shop, write_shop
from tests.shops import MOULD_SHOP

QUICK = ("--generations", 3, "--threads", 1, "--max-plans", 20)
REPLAN = ("solve", "broken", "--out", "new", "--baseline", "old/schedule.csv", *QUICK)


@pytest.fixture
def given(shopfront):
    """The floor's schedule. Then its first machine breaks down."""
    shopfront("solve", MOULD_SHOP, "--out", "old", *QUICK)
    schedule = pd.read_csv("old/schedule.csv")
    write_shop(
        replace(read_shop(MOULD_SHOP), downtime=(Downtime(0, 40 * 3600, schedule["machine"][0]),)), "broken"
    )
    return schedule


def test_a_replan_counts_and_lists_what_it_changes(shopfront, given):
    status, out, err = shopfront(*REPLAN)
    assert (status, err) == (0, "")
    plans, changes = pd.read_csv("new/pareto.csv"), pd.read_csv("new/changes.csv")
    assert list(plans)[7:10] == ["score", "late_jobs", "moved"]
    assert plans["moved"][0] == (changes["change"] == "moved").sum()
    assert f"Against the baseline: {plans['moved'][0]} operation" in out
    both = given.merge(pd.read_csv("new/schedule.csv"), on=["job", "operation"])
    differing = both[(both["start_x"] != both["start_y"]) | (both["machine_x"] != both["machine_y"])]
    assert len(differing)
    assert len(differing.merge(changes, on=["job", "operation"])) == len(differing)

    shopfront("solve", "broken", "--out", "new", *QUICK)
    assert not Path("new/changes.csv").exists()


@pytest.mark.parametrize("flags", [(), ("--scale", "range"), ("--move-weight", 2, "--limit", "moved=1")])
def test_rank_gives_a_replans_file_the_same_scores_and_order(shopfront, given, flags):
    shopfront(*REPLAN, *flags)
    ranked = pd.read_csv(io.StringIO(shopfront("rank", "new/pareto.csv", *flags).out))
    assert ranked["moved"].nunique() > 1
    pd.testing.assert_frame_equal(ranked, pd.read_csv("new/pareto.csv"), atol=1e-9)


@pytest.mark.parametrize("flags", [("--limit", "moved=0"), ("--freeze", 1000)])
def test_moves_can_be_ruled_out(shopfront, given, flags):
    assert shopfront("solve", MOULD_SHOP, *REPLAN[2:], "--preset", "cheapest", *flags).status == 0
    assert pd.read_csv("new/pareto.csv")["moved"][0] == 0


@pytest.mark.parametrize(
    "flags", [("--freeze", 4), ("--move-weight", 1), ("--limit", "moved=3"), ("--baseline", "absent.csv")]
)
def test_without_a_baseline_to_keep_to_nothing_is_written(shopfront, flags):
    status, _, err = shopfront("solve", MOULD_SHOP, "--out", "new", *flags)
    assert (status, Path("new").exists()) == (2, False)
    assert "--baseline" in err or "absent.csv" in err
