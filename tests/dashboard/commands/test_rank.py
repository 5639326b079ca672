import io
from pathlib import Path

import pandas as pd
import pytest

PUBLISHED = Path(__file__).parents[2] / "data" / "mould_published_plans.csv"
MOULD = Path(__file__).parents[3] / "sample_data" / "mould_shop"
PLANS = "plan,makespan,cost\n007,10,500\n=cheap,20,100\n"


def test_rank_puts_the_papers_plan_17_first(shopfront):
    status, out, err = shopfront("rank", PUBLISHED)
    ranked = pd.read_csv(io.StringIO(out))
    assert status == 0
    assert list(ranked["plan"][:5]) == [17, 3, 5, 16, 19]
    assert ranked["score"][0] == pytest.approx(0.8641, abs=5e-5)
    assert "0.2881" in err
    assert "Consistency ratio: 0.047" in err


def test_rank_can_weigh_by_the_eigenvector(shopfront):
    assert "0.2947" in shopfront("rank", PUBLISHED, "--method", "eigenvector").err


def test_comparisons_may_hold_fractions_and_only_the_objectives_in_use(shopfront):
    Path("plans.csv").write_text(PLANS)
    Path("ahp.csv").write_text(",cost,makespan\ncost,1,7\nmakespan,1/7,1\n")
    out = shopfront("rank", "plans.csv", "--comparisons", "ahp.csv", "--objectives", "makespan,cost").out
    assert out == "plan,makespan,cost,score\n'=cheap,20,100,0.875\n007,10,500,0.125\n"


def test_inconsistent_comparisons_rank_with_a_warning(shopfront):
    names = "makespan,max_workload,cost"
    Path("ahp.csv").write_text(f",{names}\nmakespan,1,9,1/9\nmax_workload,1/9,1,9\ncost,9,1/9,1\n")
    status, _, err = shopfront("rank", PUBLISHED, "--comparisons", "ahp.csv", "--objectives", names)
    assert status == 0
    assert "inconsistent" in err


@pytest.mark.parametrize(
    ("plans", "comparisons", "objectives", "cause"),
    [
        (PLANS, None, None, "--objectives makespan,cost"),
        ("plan,makespan,cost\n1,soon,2\n", None, "cost,makespan", "row 2, column makespan"),
        ("plan,makespan,cost\n", None, "cost", "plans.csv"),
        (PLANS, ",cost,makespan\ncost,1,7\nmakespan,7,1\n", "cost", "ahp.csv"),
        (PLANS, ",cost,max_workload\ncost,1,1\nmax_workload,1,1\n", "makespan", "does not compare makespan"),
    ],
)
def test_bad_files_exit_with_2_and_their_cause(shopfront, plans, comparisons, objectives, cause):
    Path("plans.csv").write_text(plans)
    Path("ahp.csv").write_text(comparisons or "")
    flags = ["--comparisons", "ahp.csv"] * bool(comparisons) + ["--objectives", objectives] * bool(objectives)
    status, out, err = shopfront("rank", "plans.csv", *flags)
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    "flags", [[], ["--scale", "range"], ["--preset", "cheapest", "--limit", "late_jobs=0"]]
)
def test_rank_gives_a_pareto_file_the_scores_and_order_that_solve_gave_it(shopfront, flags):
    shopfront("solve", MOULD, "--out", "out", "--generations", "1", "--max-plans", "30", *flags)
    solved = pd.read_csv("out/pareto.csv")
    ranked = pd.read_csv(io.StringIO(shopfront("rank", "out/pareto.csv", *flags).out))
    assert list(solved.columns[7:9]) == ["score", "late_jobs"]
    assert ranked.set_index("plan")["score"].to_dict() == pytest.approx(
        solved.set_index("plan")["score"].to_dict(), abs=2e-9
    )
    assert ranked["plan"][0] == 1


def test_rank_says_when_no_plan_is_within_the_limits(shopfront):
    Path("plans.csv").write_text(PLANS)
    status, out, err = shopfront("rank", "plans.csv", "--objectives", "makespan", "--limit", "cost=50")
    assert (status, out.splitlines()[1]) == (0, "'=cheap,20,100,0")
    assert "no plan is within the limits" in err


@pytest.mark.parametrize("limit", ["speed=1", "cost", "cost=-1", "cost=nan", "late_jobs=0"])
def test_a_limit_that_makes_no_sense_is_refused(shopfront, limit):
    status, _, err = shopfront("rank", PUBLISHED, "--limit", limit)
    assert status == 2
    assert limit.partition("=")[0] in err
