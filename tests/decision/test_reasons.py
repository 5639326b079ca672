import numpy as np
import pytest

from solver.decision.ahp import ahp_weights
from solver.decision.ranking import Ranking, limit_vector
from solver.decision.reasons import WeightRange, explain_choice
from solver.decision.scoring import Scale, as_rows, weight_vector

FAST_MIDDLE_CHEAP = [[10, 0, 0, 0, 0, 200], [12, 0, 0, 0, 0, 120], [20, 0, 0, 0, 0, 100]]
HALF_EACH = {"makespan": 0.5, "cost": 0.5}


def ranked(values, weights, **limits):
    return Ranking(as_rows(values), Scale.over(values), weight_vector(weights), limit_vector(limits))


def test_a_compromise_holds_between_the_weights_at_which_the_extremes_take_over():
    makespan, cost = explain_choice(ranked(FAST_MIDDLE_CHEAP, HALF_EACH), 1, ("makespan", "cost"))
    assert (makespan.share, makespan.gives_up, cost.gives_up) == (0.5, 2, 20)
    assert makespan.holds == WeightRange(pytest.approx(0.2), pytest.approx(0.8), below=2, above=0)


def test_plans_outside_the_brush_cannot_take_over():
    makespan = explain_choice(ranked(FAST_MIDDLE_CHEAP, HALF_EACH, cost=150), 1)[0]
    assert (makespan.holds.high, makespan.holds.above) == (1, None)


def test_a_plan_that_no_weight_makes_the_best_has_no_range():
    assert explain_choice(ranked([*FAST_MIDDLE_CHEAP, [19, 0, 0, 0, 0, 190]], HALF_EACH), 3)[0].holds is None


@pytest.mark.parametrize("seed", range(10))
def test_shares_add_up_and_the_choice_changes_just_past_each_end(seed):
    values, weights = np.random.default_rng(seed).random((40, 6)), ahp_weights()
    scores = ranked(values, weights).scores
    best = int(scores.argmax())
    reasons = explain_choice(ranked(values, weights), best)
    assert sum(reason.share for reason in reasons) == pytest.approx(1)

    def winner(name, weight):
        others = {key: value * (1 - weight) / (1 - weights[name]) for key, value in weights.items()}
        return ranked(values, others | {name: weight}).scores.argmax()

    for reason in reasons:
        holds = reason.holds
        assert (
            winner(reason.objective, holds.low + 1e-6) == winner(reason.objective, holds.high - 1e-6) == best
        )
        assert holds.below is None or winner(reason.objective, holds.low - 1e-6) == holds.below
        assert holds.above is None or winner(reason.objective, holds.high + 1e-6) == holds.above
