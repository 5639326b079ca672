import io
from pathlib import Path

import pandas as pd
import pytest

MOULD = Path(__file__).parents[3] / "sample_data" / "mould_shop"
EXPECTED = ["expected_late", "expected_tardiness"]


@pytest.fixture
def solve(shopfront):
    def run(*flags, shop=MOULD):
        return shopfront("solve", shop, "--out", "plans", "--generations", 4, "--threads", 1, *flags)

    return run


@pytest.fixture
def varied_shop(shopfront):
    Path("shop").mkdir()
    Path("shop/operations.csv").write_text("job,operation,machine,time,due\nA,1,Mill,10,10\n")
    Path("shop/settings.csv").write_text("key,value\nvariation,40%\n")
    return "shop"


def test_on_exact_times_one_line_names_the_flag_and_the_file_is_as_it_was(solve):
    (line,) = (line for line in solve().out.splitlines() if "--variation" in line)
    assert "vary by 20%, expect" in line
    assert not set(EXPECTED) & set(pd.read_csv("plans/pareto.csv"))


def test_the_flag_beats_the_setting(solve, varied_shop):
    assert "vary by 40%" in solve(shop=varied_shop).out
    assert "vary by 10%" in solve("--variation", "10%", shop=varied_shop).out
    assert "add --variation" in solve("--variation", 0, shop=varied_shop).out


@pytest.mark.parametrize("scale", ["shop", "range"])
def test_rank_gives_the_scores_that_solve_gave(solve, shopfront, scale):
    assert solve("--variation", 0.5, "--scale", scale).status == 0
    plans = pd.read_csv("plans/pareto.csv")
    ranked = pd.read_csv(io.StringIO(shopfront("rank", "plans/pareto.csv", "--scale", scale).out))
    assert plans["expected_late"].nunique() > 1
    assert ranked["score"].tolist() == pytest.approx(plans["score"].tolist(), abs=2e-9)


def test_every_file_has_the_same_expected_late_orders(solve, shopfront):
    out = solve("--variation", 0.5, "--workbook").out
    expected = pd.read_csv("plans/pareto.csv")["expected_late"][0]
    sheets = pd.read_excel("plans/results.xlsx", None)
    assert sheets["All plans"]["expected_late"][0] == expected
    assert sheets["Summary"].set_index("measure")["result"]["expected_late_jobs"] == pytest.approx(
        expected, abs=0.006
    )
    assert "Expected late orders" in out
    assert "<dt>Expected late orders" in Path("plans/gantt.html").read_text(encoding="utf-8")
    flags = ("--variation", 0.5, "--replanned", "--runs", 250)
    _, chances, err = shopfront("risk", MOULD, "plans/schedule.csv", *flags)
    assert (1 - pd.read_csv(io.StringIO(chances))["on_time_chance"]).sum() == pytest.approx(expected)
    assert "replanned each morning" in err


def test_a_limit_on_expected_lateness_needs_a_variation_and_holds_in_rank(solve, shopfront):
    assert solve("--limit", "expected_late=1").status == 2
    assert solve("--variation", 0.5, "--limit", "expected_tardiness=1000").status == 0
    least = pd.read_csv("plans/pareto.csv")["expected_late"].min()
    out = shopfront("rank", "plans/pareto.csv", "--limit", f"expected_late={least}").out
    assert pd.read_csv(io.StringIO(out))["expected_late"][0] == least


def test_risk_and_a_replan_take_the_shops_variation(solve, shopfront, varied_shop):
    solve(shop=varied_shop)
    assert "vary by 40%" in shopfront("risk", varied_shop, "plans/schedule.csv").err
    assert "kept to the baseline's order" in solve("--baseline", "plans/schedule.csv", shop=varied_shop).out
