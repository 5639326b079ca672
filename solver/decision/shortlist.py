"""Which plans someone might choose, and a few of them that really differ."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver.decision.ahp import PRESETS, preset_weights
from solver.decision.scoring import Floats, Scale, weight_vector
from solver.model.objectives import EXPECTED, MEASURES, OBJECTIVES

MOST_REGRET = 0.02  # a plan that is further than this from the best for every outlook suits nobody
SHORTEST, LONGEST = 3, 5
FEWEST_DRAWN, WIDEST_REGRET = (
    15,
    0.25,
)  # so many plans make a choice, unless they are further behind than this
# A plan may have more late orders than the first by the most of: a number, a share of all orders that
# have a due date, and a share of the first's.
MORE_LATE, OF_ALL, OF_FIRSTS = 2, 0.05, 0.25
TARDINESS_TIMES, MORE_TARDINESS = 1.5, 1 / 3  # times the first's, and then in yardsticks
CLEAR_GAIN = 0.02  # in yardsticks
NEARLY_ALL = 0.8  # of a gain; the last part of it is usually the dearest
IN_TURN = ("late_jobs", "cost", "makespan", "moved", "total_tardiness", "mean_flow_time", "max_workload")

_PRESET_WEIGHTS = [preset_weights(name) for name in PRESETS]


def outlooks(own: Floats, objectives: Sequence[str]) -> Floats:
    """Weights that a planner might hold, a row each: their own first, then the presets'."""
    counts = np.where(np.arange(len(own)) < len(OBJECTIVES), 0, own)
    rows = [own, *(weight_vector(weights, objectives)[: len(own)] + counts for weights in _PRESET_WEIGHTS)]
    if counts.any():  # or they might not mind moving work, or mind it much more
        rows += [own - counts, own + 9 * counts]
    return np.array(rows)


def regrets(values: Floats, scale: Scale, weightings: Floats) -> Floats:
    """How much each plan loses against the best one, under the weights that are kindest to it."""
    losses = scale.excess(values) @ weightings.T
    return np.asarray((losses - losses.min(axis=0)).min(axis=1))


def sensible(values: Floats, scale: Scale, weightings: Floats) -> NDArray[np.bool_]:
    """The plans that someone might choose."""
    return regrets(values, scale, weightings) <= MOST_REGRET


def worth_signing(
    values: Floats, scale: Scale, weightings: Floats, first: int, allowed: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Plan `first`, and the best of the allowed ones that deliver nearly as well.

    Weights alone cannot tell: those of the cheapest or the fastest preset will buy any amount of lateness.
    """
    on_paper = [MEASURES.index(name) for name in ("late_jobs", "total_tardiness")]
    late, tardiness = values[:, [MEASURES.index(name) for name in EXPECTED] if scale.expects else on_paper].T
    dated, yardstick = scale.yardstick[on_paper]
    kept = allowed & (late <= late[first] + max(MORE_LATE, OF_ALL * dated, OF_FIRSTS * late[first]))
    kept &= tardiness <= TARDINESS_TIMES * tardiness[first] + MORE_TARDINESS * yardstick
    kept[first] = True
    regret = regrets(values[kept], scale, weightings)
    kept[kept.copy()] = regret <= np.clip(np.sort(regret)[:FEWEST_DRAWN][-1], MOST_REGRET, WIDEST_REGRET)
    kept[first] = True
    return np.asarray(kept)


def short_list(
    values: Floats, scale: Scale, weightings: Floats, first: int, allowed: NDArray[np.bool_]
) -> list[int]:
    """Plan `first`, then for each measure a good plan that gains nearly all that a sensible one can."""
    among = np.flatnonzero(worth_signing(values, scale, weightings, first, allowed))
    points, likely = scale.excess(values[among]), sensible(values[among], scale, weightings)
    chosen, losses = [int(np.searchsorted(among, first))], points @ weightings[0]
    if scale.expects:
        points[:, MEASURES.index("late_jobs")] = points[:, MEASURES.index("expected_late")]
    # Less likely plans, and then smaller gains, only make the list up to its shortest length.
    rounds = ((likely, CLEAR_GAIN, LONGEST), (True, CLEAR_GAIN, SHORTEST), (True, 0, SHORTEST))
    for candidates, least_gain, length in rounds:
        for name in IN_TURN:
            column = points[:, MEASURES.index(name)]
            gains = (column[chosen[0]] - column) * candidates
            enough = gains >= NEARLY_ALL * gains.max()
            if len(chosen) < length and gains.max() > least_gain and not enough[chosen].any():
                chosen.append(int(np.where(enough, losses, np.inf).argmin()))
    return [int(among[place]) for place in chosen]
