"""Choosing which plans to keep when there are too many."""

import numpy as np

from solver.search.goal import Goal
from solver.search.kernels.front import spread_out
from solver.search.kernels.records import Array


def thin(values: Array, goal: Goal, most: int) -> Array:
    """Positions of at most `most` plans: the landmarks, then an even spread. 0 keeps all."""
    if not 0 < most < len(values):
        return np.arange(len(values))
    chosen, points = landmarks(values, goal)[:most], _scaled(values, goal)
    if goal.focus:
        chosen = _spread(points, chosen, _favourites(values, goal, most), (most - len(chosen)) // 2)
    return _spread(points, chosen, np.ones(len(values), bool), most - len(chosen))


def thin_coarsely(values: Array, goal: Goal, most: int) -> Array:
    """Like `thin`, but quick when many are to stay: the best plan in each cell of a grid."""
    best_first = np.lexsort((-goal.scores(values), ~goal.allows(values)))
    points, cells = _scaled(values, goal)[best_first], 1000
    digits = 1024 ** np.arange(points.shape[1])
    keep = landmarks(values, goal)
    while True:
        first_in_cell = np.unique((points * cells).astype(np.int64) @ digits, return_index=True)[1]
        if len(first_in_cell) + len(keep) <= most or cells == 0:
            return np.union1d(keep, best_first[first_in_cell])
        cells = int(cells * 0.75)


def landmarks(values: Array, goal: Goal) -> Array:
    """The best score, the best on each objective, and the worst, which keeps the scores' scale."""
    best_first = np.argsort(-goal.scores(values), kind="stable")
    ranked = values[best_first][:, goal.in_play]
    best_allowed = goal.allows(values)[best_first].argmax()
    return best_first[list(dict.fromkeys([best_allowed, 0, *ranked.argmin(axis=0), *ranked.argmax(axis=0)]))]


def _favourites(values: Array, goal: Goal, most: int) -> Array:
    favoured = np.zeros(len(values), bool)
    favoured[np.argsort(-goal.scores(values), kind="stable")[:most]] = True
    allowed = goal.allows(values)
    return allowed if 0 < allowed.sum() < len(values) else favoured


def _scaled(values: Array, goal: Goal) -> Array:
    points = values[:, goal.in_play] - values[:, goal.in_play].min(axis=0)
    return np.ascontiguousarray(points / np.maximum(points.max(axis=0), 1e-12))


def _spread(points: Array, chosen: Array, candidates: Array, more: int) -> Array:
    more = min(more, int(candidates.sum() - candidates[chosen].sum()))
    result = np.concatenate([chosen, np.zeros(more, np.int64)])
    spread_out(points, result, len(chosen), np.where(candidates, np.inf, -1.0))
    return result
