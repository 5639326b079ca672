"""Fronts and crowding for the improved NSGA-II. `values` has a column for each objective in play."""

import numpy as np

from solver.search.kernels.compiling import inline, kernel
from solver.search.kernels.schedule.records import Array


@inline
def _dominance(values: Array, first: int, second: int) -> int:
    """1 if the first plan dominates, -1 if the second does, else 0."""
    better = worse = False
    for objective in range(values.shape[1]):
        better |= values[first, objective] < values[second, objective]
        worse |= values[first, objective] > values[second, objective]
    return int(better) - int(worse)


@kernel
def rank_fronts(values: Array, fronts: Array, pool: Array) -> None:
    """Number the fronts from 0, quicksort-fashion (Zheng 2007).

    `pool` runs: ranked plans, those still to be tried as pivots, those set aside for the next front.
    """
    for plan in range(len(values)):
        pool[plan] = plan
    ranked = front = 0
    while ranked < len(values):
        aside = len(values)
        while ranked < aside:
            pivot, beaten, place = pool[ranked], False, ranked + 1
            while place < aside:
                outcome = _dominance(values, pivot, pool[place])
                beaten |= outcome < 0
                if outcome > 0:
                    aside -= 1
                    pool[place], pool[aside] = pool[aside], pool[place]
                else:
                    place += 1
            if beaten:
                aside -= 1
                pool[ranked], pool[aside] = pool[aside], pivot
            else:
                fronts[pivot] = front
                ranked += 1
        front += 1


@kernel
def crowding_distances(
    values: Array, fronts: Array, ascending: Array, distances: Array, chain: Array
) -> None:
    """Each plan's room within its front. `ascending[:, k]` orders all plans by objective k."""
    lowest, latest, previous = chain[0], chain[1], chain[2]
    distances[:] = 0.0
    for objective in range(values.shape[1]):
        lowest[:] = -1
        for plan in ascending[:, objective]:
            front = fronts[plan]
            if lowest[front] < 0:
                lowest[front], latest[front] = plan, -1
            previous[plan], latest[front] = latest[front], plan
        for front in range(len(values)):
            if lowest[front] < 0:
                break
            above = latest[front]
            spread = values[above, objective] - values[lowest[front], objective]
            distances[above] = distances[lowest[front]] = np.inf
            plan = previous[above]
            while spread > 0 and previous[plan] >= 0:
                distances[plan] += (values[above, objective] - values[previous[plan], objective]) / spread
                above, plan = plan, previous[plan]


@kernel
def choose_survivors(fronts: Array, best_first: Array, share: float, survivors: Array) -> None:
    """Admit `share` of each front in turn, then top up. `best_first` is by front, then most room."""
    admitted = 0
    for topping_up in (False, True):
        begin = 0
        while begin < len(best_first):
            end = begin
            while end < len(best_first) and fronts[best_first[end]] == fronts[best_first[begin]]:
                end += 1
            # At least one, or a lone best plan would be lost.
            cut = begin + max(1, int(share * (end - begin) + 1e-9))
            for place in range(cut if topping_up else begin, end if topping_up else cut):
                if admitted < len(survivors):
                    survivors[admitted] = best_first[place]
                    admitted += 1
            begin = end
