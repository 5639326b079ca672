from pathlib import Path

import numpy as np
import pytest

from solver.decision.ahp import ahp_weights
from solver.decision.scoring import Scale, weight_vector
from solver.model.objectives import OBJECTIVES

PUBLISHED = np.loadtxt(
    Path(__file__).parents[1] / "data" / "mould_published_plans.csv", delimiter=",", skiprows=1
)
NUMBERS, VALUES = PUBLISHED[:, 0], PUBLISHED[:, 1:]


def score_plans(values, weights, objectives=OBJECTIVES):
    return Scale.over(values).scores(values, weight_vector(weights, objectives))


def test_plan_17_wins_among_the_published_plans():
    scores = score_plans(VALUES, ahp_weights())
    assert NUMBERS[np.argsort(-scores)[:5]].tolist() == [17, 3, 5, 16, 19]
    assert scores.max() == pytest.approx(0.864149, abs=1e-4)
    assert round(scores.max(), 4) == 0.8641


def test_an_objective_on_which_all_plans_agree_counts_as_one():
    assert score_plans(VALUES[:1], ahp_weights()) == pytest.approx([1])


def test_weights_are_shared_out_over_the_named_objectives():
    values = [[10, 1, 1, 1, 1, 200], [20, 9, 9, 9, 9, 100]]
    weights = {"makespan": 0.1, "cost": 0.3, "max_workload": 0.6}
    assert score_plans(values, weights, ("makespan", "cost")) == pytest.approx([0.25, 0.75])


def test_a_subset_keeps_its_scores_when_scaled_over_the_whole():
    whole = score_plans(VALUES, ahp_weights())
    assert Scale.over(VALUES).scores(VALUES[:7], weight_vector(ahp_weights())).tolist() == whole[:7].tolist()


def test_no_plans_give_no_scores():
    assert score_plans([], ahp_weights()).shape == (0,)


@pytest.mark.parametrize(
    ("weights", "message"),
    [({"speed": 1}, "Unknown objective"), ({"cost": -1}, "0 or more"), ({"cost": 0}, "above 0")],
)
def test_bad_weights_are_refused(weights, message):
    with pytest.raises(ValueError, match=message):
        score_plans(VALUES, weights)
