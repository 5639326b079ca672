"""A run's plans as a table, and the scale that such a table carries with it."""

import numpy as np
import pandas as pd

from solver.decision.ranking import Ranking
from solver.model.objectives import EXPECTED, MEASURES, OBJECTIVES

SCORE_DECIMALS = 9
EXCESS_COLUMNS = {name: f"{name}_excess" for name in (*OBJECTIVES, "moved")}


def plans_frame(
    ranking: Ranking, *, moved: bool = False, expected: bool = False, with_scale: bool = False
) -> pd.DataFrame:
    """The columns of pareto.csv, best first. A plan's number is its row in the ranking, from 1.

    `with_scale` adds what it takes to score the plans again on the shop's scale, without the shop.
    """
    values = pd.DataFrame(ranking.values, columns=MEASURES)
    frame = values[list(OBJECTIVES)].assign(
        score=ranking.scores.round(SCORE_DECIMALS), late_jobs=values["late_jobs"].astype(int)
    )
    frame.insert(0, "plan", np.arange(1, len(frame) + 1))
    if moved:
        frame["moved"] = values["moved"].astype(int)
    if expected:
        frame = frame.join(values[list(EXPECTED)])
    if with_scale and ranking.scale.name == "shop":
        excess = pd.DataFrame(ranking.scale.excess(ranking.values), columns=MEASURES)
        for name, column in EXCESS_COLUMNS.items():
            if name in frame:
                frame[column] = excess[name]
    return frame.iloc[ranking.order].reset_index(drop=True)
