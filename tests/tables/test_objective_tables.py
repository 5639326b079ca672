import pytest

from solver.tables.objectives import read_comparisons, read_plans
from tests.tables.examples import refusal


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return tmp_path / "table.csv"

    return save


@pytest.mark.parametrize(
    "text",
    [
        ",makespan,cost\nmakespan,1,7\ncost,1/7,1\n",
        "objective;Cost;Makespan\nMakespan;7;1\nCost;1;0,143\n",
        ",makespan,cost\nmakespan,,7\ncost,,\n",
    ],
)
def test_comparisons_come_back_in_the_order_of_the_objectives(saved, text):
    matrix = read_comparisons(saved(text))
    assert list(matrix.index) == list(matrix.columns) == ["makespan", "cost"]
    assert matrix.to_numpy().tolist() == [[1, 7], [1 / 7, 1]]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("makespan,1,7\ncost,7,1", "inverse"),
        ("makespan,2,7\ncost,1/7,1", "with itself"),
        ("makespan,1,0\ncost,1/0,1", "outside the scale"),
        ("makespan,1,much\ncost,,1", "not a number"),
        ("makespan,1,7\ncost,07-Jan,1", "into a date"),
        ("makespan,1,\ncost,,1", "not compared"),
        ("makespan,1,7\nprofit,1/7,1", "not an objective"),
        ("makespan,1,7", "not square"),
    ],
)
def test_bad_comparisons_say_why(saved, rows, cause):
    assert cause in str(refusal(read_comparisons, saved(f",makespan,cost\n{rows}\n")))


def test_plans_keep_their_other_columns_as_text(saved):
    plans = read_plans(saved("Plan;Makespan (h);Cost;owner\n007;85,5;6.407,5;NA\n"))
    assert plans.to_dict("records") == [{"plan": "007", "makespan": 85.5, "cost": 6407.5, "owner": "NA"}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("plan,cost\n1,\n", "empty"),
        ("plan,cost\n1,nan\n", "not a number"),
        ("plan,cost\n", "no plans"),
        ("a,b\n1,2\n", "No header"),
    ],
)
def test_bad_plans_say_why(saved, text, cause):
    assert cause in str(refusal(read_plans, saved(text)))
