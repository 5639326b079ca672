"""The tuning numbers that the strategies share. Each strategy holds its own, and `portfolio` their shares.

*Effort* is counted in tasks timed, so that a run repeats exactly on any computer. A pair of numbers
is a range, drawn from evenly on a logarithmic scale.
"""

from dataclasses import dataclass

Span = tuple[float, float]

SMALL_SHOP = 100  # tasks; up to here, annealing soon forgets its start and the front can be filled
LEAST_EFFORT = 20_000
SLICE = 600_000  # effort between looks at the clock: a few milliseconds
MOST_OF_REST = 0.9  # of the effort left, for one search, so that it has cooled before the end


@dataclass(frozen=True)
class GenerationParameters:
    """How long the threads search before they pool their finds."""

    effort: int = 10_000_000  # for each thread, when generations are counted
    effort_per_second: int = 100_000_000  # a first guess, until it has been measured
    seconds: Span = (0.02, 0.1)  # the shortest and longest, when the search is timed
    share_of_elapsed: float = 0.1  # between those two
    warm_start_share: float = 0.3  # of the time limit, for carrying plans over; the best come first


@dataclass(frozen=True)
class AnnealingParameters:
    """The length and temperatures of one run of simulated annealing."""

    size_offset: int = 10  # added to the tasks, so that a tiny shop is not cut short
    effort_per_pair: Span = (50, 500)  # times the square of that sum
    most_share: float = 0.03  # of a thread's whole effort
    warmest: float = 0.6  # in typical moves
    warmest_size: int = 35  # a larger shop has no time to cool from as high
    size_exponent: float = 0.3
    warmth: Span = (0.08, 1)  # as a share of the warmest
    cooling: float = 0.1  # the last temperature over the first
    blind_moves: float = 0.5  # decoded whatever their estimate, for each task proposed once
    blind_moves_for_front: float = 6  # in a small shop, where a move that is bad here may fill the front
    store_above: int = 400  # tasks; in a larger shop, copying every new best costs too much
    store_interval: int = 4  # effort between two copies there, for each task


@dataclass(frozen=True)
class MoveParameters:
    """How the annealer draws and judges its moves. The names are fields of its state."""

    critical_share: float = 0.6  # of the moves; the rest take any task
    arc_share: float = 0.1  # of those: across an arc on which the task waits for its machine
    return_share: float = 0.2  # for a task that has left its place in the baseline
    mode_share: float = 0.5  # for one that has a choice of machine or crew
    unit_share: float = 0.25  # for one with a crew: past a neighbour on a unit, and not on its machine
    trust: float = 0.7  # in an estimated gain: other paths soon take over from the one that was shortened
    cutoff_margin: float = 2  # temperatures by which a decode may seem too dear before it is given up
    refresh_interval: float = 12  # effort between two updates of the sensitivities, for each task


@dataclass(frozen=True)
class TabuParameters:
    """For how many iterations a tabu search may not undo a move."""

    pair_tenure: Span = (2, 9)
    mode_tenure: Span = (3, 14)
    task_tenure: Span = (1, 5)
    non_critical: int = 10  # tasks off the critical path that may change machine, to lighten loads


@dataclass(frozen=True)
class BalancingParameters:
    """The search over machines alone."""

    cooling: float = 0.3  # the last temperature over the first
    least_penalty: float = 0.05  # for overload, as a share of a typical machine's weight


@dataclass(frozen=True)
class RuleTuningParameters:
    """When and for how long a dispatching rule is tuned to give a search its start."""

    while_left: float = 0.7  # of the effort; later, the plans known are better than any rule's
    most_share: float = 0.01
    most_tries: int = 300
    head_start_ramp: float = 1.5  # how soon the tries turn from the blend to single jobs
    dispatch_effort: int = 10_000
    effort_per_mode: int = 25


@dataclass(frozen=True)
class OfferParameters:
    """How often a local search offers its plans to the archive.

    In a large shop nearly every step downhill is a new plan, and copying all costs more than finding them.
    """

    few_objectives: int = 3
    every_step_below: tuple[int, int] = (600, 100)  # tasks, with few objectives and with more
    pairs_per_effort: int = 10  # otherwise the square of the tasks over this lies between offers


GENERATION = GenerationParameters()
ANNEALING = AnnealingParameters()
MOVES = MoveParameters()
TABU = TabuParameters()
BALANCING = BalancingParameters()
RULE_TUNING = RuleTuningParameters()
OFFERS = OfferParameters()
