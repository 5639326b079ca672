from dataclasses import replace

import numpy as np
import pytest

from solver import OBJECTIVES, ahp_weights
from solver.decision.scoring import Scale, as_rows, weight_vector
from solver.model.objectives import ON_PAPER
from solver.search.archive import Archive
from solver.search.goal import Goal
from solver.search.thinning import thin

GOAL = Goal(OBJECTIVES, weight_vector(ahp_weights())[:ON_PAPER])


def front(size):
    return as_rows(np.random.default_rng(0).dirichlet(np.ones(6), size))[:, :ON_PAPER]


def scores(values):
    return Scale.over(values).scores(values, weight_vector(ahp_weights()))


def test_thinning_keeps_each_best_and_the_scores():
    values = front(2000)
    kept = thin(values, GOAL, 20)
    assert len(set(kept)) == 20
    assert {scores(values).argmax(), *values.argmin(axis=0)[:6]} <= set(kept)
    assert scores(values[kept]) == pytest.approx(scores(values)[kept])


def test_one_plan_is_the_best_by_score_and_zero_is_all():
    values = front(50)
    assert thin(values, GOAL, 1).tolist() == [scores(values).argmax()]
    assert len(thin(values, GOAL, 0)) == 50


def test_thinning_spreads_plans_evenly_over_an_uneven_front():
    values = np.zeros((1000, 8))
    values[:, 0] = np.linspace(0, 1, 1000) ** 4
    values[:, 5] = 1 - values[:, 0]
    assert np.diff(np.sort(values[thin(values, GOAL, 17), 0])).max() < 0.08


def test_a_full_archive_makes_room_and_keeps_each_plan_with_its_layout(monkeypatch):
    monkeypatch.setattr("solver.search.archive.MOST_PLANS", 100)
    values, archive = front(1000), Archive(GOAL, 1, np.ones(8))
    archive.add(values, np.arange(1000, dtype=np.int32).repeat(2).reshape(1000, 2, 1))
    assert 20 < len(archive) <= 100
    assert archive.values.min(axis=0).tolist() == values.min(axis=0).tolist()
    assert archive.values.tolist() == [
        values[archive.encoding(plan)[0, 0]].tolist() for plan in range(len(archive))
    ]


def test_a_tie_goes_to_the_plan_that_does_better_on_the_other_objectives():
    archive = Archive(Goal(("makespan",), weight_vector({"makespan": 1})[:ON_PAPER]), 1, np.ones(8))
    archive.add(
        as_rows([[5, 3, 3, 3, 3, 3], [5, 2, 2, 2, 2, 2], [6, 0, 0, 0, 0, 0]])[:, :ON_PAPER].copy(),
        np.zeros((3, 2, 1), np.int32),
    )
    assert archive.values.tolist() == [[5, 2, 2, 2, 2, 2, 0, 0]]


def test_on_the_shops_scale_the_places_go_to_plans_that_someone_might_choose():
    values = np.zeros((1000, 8))
    values[:, 2] = np.linspace(0, 1, 1000) ** 3 * 100  # a little cost saved for a great deal of lateness
    values[:, 5] = np.linspace(0.1, 0, 1000)
    kept = thin(values, replace(GOAL, shop_scale=Scale("shop", np.zeros(8), np.ones(8))), 50)
    assert sorted(values[kept, 2] > 1) == [False] * 49 + [True]
    assert 999 in kept
