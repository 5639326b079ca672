import numpy as np

from solver import OBJECTIVES
from solver.decision.ranking import Ranking, limit_vector
from solver.decision.scoring import Scale, as_rows, weight_vector
from solver.reports.plans import plans_frame

VALUES = as_rows([[span, 0, 0, 0, 0, 0, late, 0] for span, late in [(3, 0), (1, 2), (3, 0), (2, 1)]])
SCALE, FASTEST = Scale("shop", np.zeros(10), np.ones(10)), weight_vector({"makespan": 1})


def test_plans_keep_their_numbers_and_ties_their_order():
    frame = plans_frame(Ranking(VALUES, SCALE, FASTEST))
    assert list(frame.columns) == ["plan", *OBJECTIVES, "score", "late_jobs"]
    assert frame["plan"].tolist() == [2, 4, 1, 3]


def test_plans_within_the_limits_come_first_and_then_the_nearest():
    frame = plans_frame(Ranking(VALUES, SCALE, FASTEST, limit_vector({"late_jobs": 0})))
    assert frame["plan"].tolist() == [1, 3, 4, 2]
