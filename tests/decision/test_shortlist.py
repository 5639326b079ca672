import numpy as np
import pytest

from solver import OBJECTIVES, ahp_weights
from solver.decision.scoring import Scale, weight_vector
from solver.decision.shortlist import outlooks, sensible, short_list, worth_signing

SCALE = Scale("shop", np.zeros(10), np.array([*[1] * 8, np.inf, np.inf]))
OUTLOOKS = outlooks(weight_vector(ahp_weights()), OBJECTIVES)
USUAL, TWIN, FAST, CHEAP, ABSURD = range(5)
PLANS = np.array(
    [
        [makespan, 0, tardiness, 0, 0, cost, 0, 0, 0, 0]
        for makespan, tardiness, cost in [
            (0.1, 0, 0.2),
            (0.101, 0, 0.199),
            (0, 0.2, 0.2),
            (0.2, 0.3, 0.05),
            (1, 50, 0),
        ]
    ]
)


def test_a_plan_that_is_far_behind_for_every_preset_is_not_sensible():
    assert sensible(PLANS, SCALE, OUTLOOKS).tolist() == [True, True, True, True, False]


def test_the_short_list_skips_near_twins_and_absurd_plans():
    assert short_list(PLANS, SCALE, OUTLOOKS, USUAL, np.ones(5, bool)) == [USUAL, CHEAP, FAST]


def test_the_short_list_keeps_to_the_limits():
    allowed = np.isin(np.arange(5), [USUAL, CHEAP])
    assert short_list(PLANS, SCALE, OUTLOOKS, USUAL, allowed) == [USUAL, CHEAP]


@pytest.mark.parametrize("is_expected", [False, True])
def test_a_far_later_plan_is_not_offered_even_if_a_preset_would_pick_it(is_expected):
    scale = Scale("shop", np.zeros(10), np.array([*[1] * 6, 185, 1, *[1e4 if is_expected else np.inf] * 2]))
    plans = np.zeros((3, 10))
    plans[:, 5], plans[:, 8 if is_expected else 6] = [0.5, 0.45, 0], [3, 8, 143]
    assert sensible(plans, scale, OUTLOOKS)[2]
    assert worth_signing(plans, scale, OUTLOOKS, 0, np.ones(3, bool)).tolist() == [True, True, False]
    assert short_list(plans, scale, OUTLOOKS, 0, np.ones(3, bool)) == [0, 1]


def test_the_list_stays_short_rather_than_take_an_absurd_plan():
    allowed = np.isin(np.arange(5), [USUAL, ABSURD])
    assert short_list(PLANS, SCALE, OUTLOOKS, USUAL, allowed) == [USUAL]
