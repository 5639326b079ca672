"""The tuning numbers of the search for a safer plan."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SaferParameters:
    """Weights are in late orders, for a yardstick of the shop's scale and for each order with a due date."""

    samples: tuple[int, int] = (16, 64)  # of the run times, in one round; the most is for a small shop
    sampled_tasks: int = 16_000  # between those two
    moves: int = 150  # tried in a round
    mode_share: float = 0.4  # of the moves; the rest change the order
    reach: int = 60  # places by which a job's first task may come forward on a new machine
    tardiness_weight: float = 0.15  # gives a slope where a count has none
    planned_weight: float = 0.3  # of the lateness on paper, beside that in the samples
    priorities_weight: float = 0.3  # of the planner's own loss
    hopeless: float = 1.5  # a move that loses this much on paper, or in each of two samples, is dropped
    rounds_per_check: int = 5
    check_runs: int = 200
    patience: int = 20  # checks with no safer plan, after which the search ends
    least_gain: float = 0.01  # expected late orders; less is not worth a new plan


SAFER = SaferParameters()
