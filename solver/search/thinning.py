"""Choosing which plans to keep when there are too many."""

import numpy as np

from solver.decision.shortlist import MOST_REGRET, regrets, worth_signing
from solver.search.goal import Goal
from solver.search.kernels.archive.dominance import spread_out
from solver.search.kernels.schedule.records import Array

FINEST_GRID = 200  # cells along each of up to eight axes, so that a cell's number fits 64 bits
GRID_SHRINKAGE = 0.75


def thin(values: Array, goal: Goal, most: int) -> Array:
    """Positions of at most `most` plans: the landmarks, then an even spread of the likely. 0 keeps all."""
    if not 0 < most < len(values):
        return np.arange(len(values))
    chosen, likely = landmarks(values, goal)[:most], _likely(values, goal, most)
    points = _scaled(values, goal, likely)
    if goal.focus:
        chosen = _spread(points, chosen, _favourites(values, goal, most), min(most // 2, most - len(chosen)))
    return _spread(points, chosen, likely, most - len(chosen))


def thin_for_replays(values: Array, goal: Goal, most: int) -> Array:
    """Like `thin`, for so few that its landmarks would fill them: most go to plans near the first."""
    if len(values) <= most or goal.shop_scale is None:
        return thin(values, goal, most)
    order, anywhere = goal.best_first(values), np.ones(len(values), bool)
    near = np.flatnonzero(worth_signing(values, goal.shop_scale, goal.outlooks, order[0], anywhere))
    chosen = (*order[: most // 4], *near[thin(values[near], goal, most // 2)], *thin(values, goal, most))
    return np.array(list(dict.fromkeys(chosen))[:most])


def thin_coarsely(values: Array, goal: Goal, most: int) -> Array:
    """Like `thin`, but quick when many are to stay: the best plan in each cell of a grid."""
    order, keep, cells = goal.best_first(values), landmarks(values, goal), FINEST_GRID
    # The unlikely plans fall beyond the grid, and so share the cells on its edges.
    points = np.clip(_scaled(values, goal, _likely(values, goal, most)), 0, 1)[order]
    digits = (FINEST_GRID + 1) ** np.arange(points.shape[1])
    while True:
        first_in_cell = np.unique((points * cells).astype(np.int64) @ digits, return_index=True)[1]
        if len(first_in_cell) + len(keep) <= most or cells == 0:
            return np.union1d(keep, order[first_in_cell])
        cells = int(cells * GRID_SHRINKAGE)


def landmarks(values: Array, goal: Goal) -> Array:
    """The plan on top, the best on each measure, and each outlook's favourite.

    On the paper's scale the worst plans stay too, since they set it.
    """
    order = goal.best_first(values)
    ranked = values[order]
    favourites = (goal.scale_for(values).excess(ranked) @ goal.outlooks.T).argmin(axis=0)
    best = ranked.argmin(axis=0)[goal.in_play]
    worst = () if goal.shop_scale else ranked.argmax(axis=0)[goal.in_play]
    fewest_late = ranked.argmin(axis=0)[~goal.in_play & (np.ptp(ranked, axis=0) > 0)]
    return order[list(dict.fromkeys([0, *best, *worst, *favourites, *fewest_late]))]


def _likely(values: Array, goal: Goal, least: int) -> Array:
    """The plans that someone might choose or, if those are few, the `least` that come nearest."""
    if goal.shop_scale is None:
        return np.ones(len(values), bool)
    regret = regrets(values, goal.shop_scale, goal.outlooks)
    return regret <= max(MOST_REGRET, np.sort(regret)[min(least, len(values) - 1)])


def _favourites(values: Array, goal: Goal, most: int) -> Array:
    favoured = np.zeros(len(values), bool)
    favoured[goal.best_first(values)[:most]] = True
    allowed = goal.allows(values)
    return allowed if 0 < allowed.sum() < len(values) else favoured


def _scaled(values: Array, goal: Goal, likely: Array) -> Array:
    points = values[:, goal.in_play] - values[likely][:, goal.in_play].min(axis=0)
    spread = points[likely].max(axis=0)
    return np.ascontiguousarray(points / np.where(spread > 0, spread, np.inf))


def _spread(points: Array, chosen: Array, candidates: Array, more: int) -> Array:
    more = min(more, int(candidates.sum() - candidates[chosen].sum()))
    result = np.concatenate([chosen, np.zeros(more, np.int64)])
    spread_out(points, result, len(chosen), np.where(candidates, np.inf, -1.0))
    return result
