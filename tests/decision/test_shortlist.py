import numpy as np

from solver import OBJECTIVES, ahp_weights
from solver.decision.scoring import Scale, weight_vector
from solver.decision.shortlist import outlooks, sensible, short_list

SCALE = Scale("shop", np.zeros(8), np.ones(8))
OUTLOOKS = outlooks(weight_vector(ahp_weights()), OBJECTIVES)
USUAL, TWIN, FAST, CHEAP, ABSURD = range(5)
PLANS = np.array(
    [
        [makespan, 0, tardiness, 0, 0, cost, 0, 0]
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
