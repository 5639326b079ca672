import numpy as np
import pytest

from solver.decision.ahp import (
    CONSISTENCY_LIMIT,
    DEFAULT_COMPARISONS,
    PAIRS,
    PRESETS,
    SCALE,
    ahp_weights,
    consistency_ratio,
    from_pairs,
    suggest_mend,
    with_comparison,
)


@pytest.mark.parametrize(
    ("method", "published"),
    [
        ("column-mean", [0.2881, 0.0298, 0.3872, 0.0527, 0.0803, 0.1620]),
        ("eigenvector", [0.2947, 0.0289, 0.3896, 0.0495, 0.0766, 0.1607]),
    ],
)
def test_the_papers_matrix_gives_the_published_weights(method, published):
    assert list(ahp_weights(method=method).values()) == pytest.approx(published, abs=5e-5)


def test_the_papers_matrix_is_consistent():
    assert consistency_ratio() == pytest.approx(0.047, abs=5e-4)
    assert suggest_mend(DEFAULT_COMPARISONS) is None


@pytest.mark.parametrize(
    ("preset", "first"), [("on-time", "total_tardiness"), ("fastest", "makespan"), ("cheapest", "cost")]
)
def test_a_preset_is_consistent_and_gives_most_weight_to_what_it_names(preset, first):
    assert ahp_weights(PRESETS[preset])[first] > 0.5
    assert consistency_ratio(PRESETS[preset]) < 0.05


def test_the_balanced_preset_weighs_all_alike():
    assert list(ahp_weights(PRESETS["balanced"]).values()) == pytest.approx([1 / 6] * 6)


def test_a_smaller_matrix_weighs_the_objectives_that_it_names():
    names = ("cost", "makespan")
    assert ahp_weights([[1, 3], [1 / 3, 1]], names=names) == pytest.approx({"cost": 0.75, "makespan": 0.25})
    assert consistency_ratio([[1, 3], [1 / 3, 1]], names) == 0


def test_reciprocals_rounded_to_two_decimals_are_accepted():
    assert ahp_weights(DEFAULT_COMPARISONS.round(2)) == pytest.approx(ahp_weights(), abs=0.002)


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ((0, 0), 2, "with itself must be 1"),
        ((0, 5), 0, "Row makespan, column cost is 0: give a number from 1/9 to 9"),
        ((0, 5), np.nan, "from 1/9 to 9"),
        ((0, 5), 20, "from 1/9 to 9"),
        ((5, 0), 3, "row cost, column makespan must be 0.333, not 3"),
    ],
)
def test_a_bad_cell_is_named(cell, value, message):
    matrix = DEFAULT_COMPARISONS.copy()
    matrix[cell] = value
    with pytest.raises(ValueError, match=message):
        ahp_weights(matrix)


def test_a_wrong_shape_or_method_is_refused():
    with pytest.raises(ValueError, match="a row and a column for each"):
        ahp_weights(np.ones((5, 6)))
    with pytest.raises(ValueError, match="column-mean or eigenvector"):
        ahp_weights(method="median")


def test_the_mend_names_the_reversed_comparison_and_changes_it_no_more_than_needed():
    matrix = with_comparison(DEFAULT_COMPARISONS, 1, 2, 9)
    mend = suggest_mend(matrix)
    assert (mend.first, mend.second, mend.current) == (1, 2, 9)
    assert consistency_ratio(with_comparison(matrix, 1, 2, mend.value)) == mend.ratio <= CONSISTENCY_LIMIT
    one_step_less = SCALE[SCALE.index(mend.value) + 1]
    assert consistency_ratio(with_comparison(matrix, 1, 2, one_step_less)) > CONSISTENCY_LIMIT


@pytest.mark.parametrize("seed", range(10))
def test_following_the_mends_makes_any_matrix_consistent(seed):
    matrix = from_pairs(np.random.default_rng(seed).choice(SCALE, len(PAIRS)))
    while mend := suggest_mend(matrix):
        assert mend.ratio < consistency_ratio(matrix)
        matrix = with_comparison(matrix, mend.first, mend.second, mend.value)
    assert consistency_ratio(matrix) <= CONSISTENCY_LIMIT
