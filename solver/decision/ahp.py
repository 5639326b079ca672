"""Weights from pairwise comparisons: Saaty's Analytic Hierarchy Process.

Cell (a, b) of a comparison matrix says how many times more objective a matters than objective b.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.objectives import OBJECTIVES

Matrix = NDArray[np.float64]
Method = Literal["column-mean", "eigenvector"]

METHODS: tuple[str, ...] = get_args(Method)
CONSISTENCY_LIMIT = 0.10
SCALE: tuple[float, ...] = (*(1 / times for times in range(9, 1, -1)), *map(float, range(1, 10)))
PAIRS: tuple[tuple[int, int], ...] = tuple(combinations(range(len(OBJECTIVES)), 2))

_RANDOM_INDEX = {3: 0.58, 4: 0.90, 5: 1.12, 6: 1.24}
_ROUNDING = 0.05  # lets 0.14 stand for 1/7, and 0.13 for 1/8


def from_pairs(values: Sequence[float]) -> Matrix:
    """The read-only matrix with `values` above its diagonal, in the order of `PAIRS`."""
    matrix = np.ones((len(OBJECTIVES), len(OBJECTIVES)))
    for (first, second), value in zip(PAIRS, values, strict=True):
        matrix[first, second], matrix[second, first] = value, 1 / value
    matrix.flags.writeable = False
    return matrix


def nearest_on_scale(value: float) -> float:
    """The step of the 1–9 scale that is closest to `value` as a ratio."""
    return min(SCALE, key=lambda step: abs(np.log(step / value)))


def _from_importance(*importance: int) -> Matrix:
    return from_pairs([nearest_on_scale(importance[a] / importance[b]) for a, b in PAIRS])


# Zhang, Dong, Wang, Li and Liu (2010), DOI 10.3901/JME.2010.11.156.
DEFAULT_COMPARISONS = from_pairs(
    [7, 1 / 2, 6, 5, 3, 1 / 9, 1 / 3, 1 / 4, 1 / 5, 7, 5, 3, 1 / 2, 1 / 5, 1 / 3]
)
PRESETS: dict[str, Matrix] = {
    "paper": DEFAULT_COMPARISONS,
    # Short flow times are what leaves a margin before the due dates.
    "on-time": from_pairs([1 / 2, 1 / 6, 5, 2, 5, 1 / 4, 7, 4, 7, 9, 8, 9, 1 / 3, 1, 3]),
    "fastest": _from_importance(9, 3, 1, 1, 1, 1),
    # Workload stands in for cost in a shop with no rates.
    "cheapest": from_pairs([1, 2, 1 / 4, 1, 1 / 9, 2, 1 / 4, 1, 1 / 9, 1 / 7, 1 / 2, 1 / 9, 4, 1 / 6, 1 / 9]),
    "balanced": _from_importance(1, 1, 1, 1, 1, 1),
}


def check_comparisons(comparisons: ArrayLike, names: Sequence[str] = OBJECTIVES) -> Matrix:
    """The matrix as floats, or a ValueError that names every cell at fault."""
    size = len(names)
    if not size or len(set(names)) < size or not set(names) <= set(OBJECTIVES):
        raise ValueError(f"Compare each objective at most once, out of: {', '.join(OBJECTIVES)}.")
    try:
        matrix = np.array(comparisons, dtype=np.float64)
    except (TypeError, ValueError):
        raise ValueError(f"The comparisons must be a {size} by {size} table of numbers.") from None
    if matrix.shape != (size, size):
        raise ValueError(f"The comparisons need a row and a column for each of: {', '.join(names)}.")
    faults = _cell_faults(matrix, names) or _mirror_faults(matrix, names)
    if faults:
        raise ValueError("\n".join(faults))
    return matrix


def _cell_faults(matrix: Matrix, names: Sequence[str]) -> list[str]:
    faults = []
    for (row, column), value in np.ndenumerate(matrix):
        place = f"Row {names[row]}, column {names[column]} is {value:g}"
        if row == column and value != 1:
            faults.append(f"{place}: an objective compared with itself must be 1.")
        elif not SCALE[0] * (1 - _ROUNDING) <= value <= SCALE[-1] * (1 + _ROUNDING):
            faults.append(f"{place}: give a number from 1/9 to 9.")
    return faults


def _mirror_faults(matrix: Matrix, names: Sequence[str]) -> list[str]:
    return [
        f"Row {names[a]}, column {names[b]} is {matrix[a, b]:g}, so row {names[b]}, column {names[a]} "
        f"must be {1 / matrix[a, b]:.3g}, not {matrix[b, a]:g}."
        for a, b in combinations(range(len(names)), 2)
        if abs(matrix[a, b] * matrix[b, a] - 1) > _ROUNDING
    ]


def ahp_weights(
    comparisons: ArrayLike = DEFAULT_COMPARISONS,
    method: str = "column-mean",
    names: Sequence[str] = OBJECTIVES,
) -> dict[str, float]:
    """A weight for each objective, adding up to 1. `names` labels the matrix's rows and columns."""
    matrix = check_comparisons(comparisons, names)
    if method == "column-mean":
        weights = (matrix / matrix.sum(axis=0)).mean(axis=1)
    elif method == "eigenvector":
        values, vectors = np.linalg.eig(matrix)
        weights = np.abs(vectors[:, values.real.argmax()])
    else:
        raise ValueError(f'Unknown weighting method "{method}". Use {" or ".join(METHODS)}.')
    return dict(zip(names, (weights / weights.sum()).tolist(), strict=True))


def preset_weights(preset: str) -> dict[str, float]:
    """The weights of one of `PRESETS`."""
    if preset not in PRESETS:
        raise ValueError(f"{preset!r} is not a preset. Choose from {', '.join(PRESETS)}.")
    return ahp_weights(PRESETS[preset])


def consistency_ratio(
    comparisons: ArrayLike = DEFAULT_COMPARISONS, names: Sequence[str] = OBJECTIVES
) -> float:
    """0 when the comparisons agree perfectly; above 0.10 they contradict each other."""
    return _ratio(check_comparisons(comparisons, names))


def _ratio(matrix: Matrix) -> float:
    size = len(matrix)
    if size not in _RANDOM_INDEX:
        return 0.0
    largest = float(np.linalg.eigvals(matrix).real.max())
    return max(0.0, (largest - size) / (size - 1) / _RANDOM_INDEX[size])


def with_comparison(comparisons: ArrayLike, first: int, second: int, value: float) -> Matrix:
    """A copy in which objective `first` matters `value` times as much as `second`."""
    matrix = np.array(comparisons, dtype=np.float64)
    matrix[first, second], matrix[second, first] = value, 1 / value
    return matrix


@dataclass(frozen=True)
class Mend:
    """A suggested change to cell (`first`, `second`), which brings the consistency to `ratio`."""

    first: int
    second: int
    current: float
    value: float
    ratio: float


def suggest_mend(comparisons: ArrayLike) -> Mend | None:
    """The comparison most at odds with the others, or None if they are consistent.

    That is the one whose change can lower the ratio most. The value offered is the nearest to the
    planner's own that is consistent or, when one change is not enough, the one that helps most.
    """
    matrix = check_comparisons(comparisons)
    if _ratio(matrix) <= CONSISTENCY_LIMIT:
        return None
    trials = [
        Mend(a, b, float(matrix[a, b]), value, _ratio(with_comparison(matrix, a, b, value)))
        for a, b in PAIRS
        for value in SCALE
    ]
    best = min(trials, key=lambda trial: trial.ratio)
    enough = [
        trial
        for trial in trials
        if (trial.first, trial.second) == (best.first, best.second) and trial.ratio <= CONSISTENCY_LIMIT
    ]
    return min(enough, key=lambda trial: abs(np.log(trial.value / trial.current)), default=best)
