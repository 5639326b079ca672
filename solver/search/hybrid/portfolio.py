"""Which strategies get how much of the effort. It depends on the kind of shop, the goal and the time."""

import numpy as np

from solver.model.objectives import MEASURES
from solver.search.context import SearchContext
from solver.search.hybrid.parameters import SMALL_SHOP
from solver.search.hybrid.strategies.epsilon_constraint import EpsilonConstraint
from solver.search.hybrid.strategies.expediting import Expediting
from solver.search.hybrid.strategies.gap_filling import GapFilling
from solver.search.hybrid.strategies.load_levelling import LoadLevelling
from solver.search.hybrid.strategies.memetic_annealing import MemeticAnnealing, by_paths
from solver.search.hybrid.strategies.memetic_makespan import MemeticMakespan
from solver.search.hybrid.strategies.presets import Presets
from solver.search.hybrid.strategies.priorities import Priorities
from solver.search.hybrid.strategies.random_weights import RandomWeights
from solver.search.hybrid.strategies.reinsertion import Reinsertion
from solver.search.hybrid.strategies.single_objective import SingleObjective
from solver.search.hybrid.worker import Strategy
from solver.search.kernels.moves.critical_path import KNOWN_RULES
from solver.search.kernels.moves.path_annealing import suits_path_annealing
from solver.search.kernels.schedule.records import LATE_JOBS, MAKESPAN, TARDINESS

# Each is a multiple of all the other shares together.
LARGE_SHOP_PRIORITIES = 2.5
LARGE_SHOP_PRESETS = 0.8
CLASSIC_SHOP_PRIORITIES = 1.5
FOCUS = 5
REINSERTION = 2

EXPEDITING = 0.4  # of what the planner's weights get
BRED_SHOP = 500  # tasks


def effort_shares(context: SearchContext, budget: float) -> dict[Strategy, float]:
    """The shares need not add up to 1. `budget` is a thread's effort for the whole search."""
    shares = _shares(context, budget)
    if len(context.flat.arrays.expectation):  # it comes first, since it settles which orders are given up
        shares = {Reinsertion(): REINSERTION * sum(shares.values())} | shares
    return {strategy: share for strategy, share in shares.items() if share}


def _bred_by_annealing(context: SearchContext, budget: float) -> MemeticAnnealing | None:
    """For one objective that hangs on the order of work, in a shop small enough for many runs."""
    arrays, objective = context.flat.arrays, MEASURES.index(context.goal.measures[0])
    is_for_tabu = objective == MAKESPAN and context.flat.model.rules <= KNOWN_RULES
    if (
        len(context.goal.measures) > 1
        or objective > TARDINESS
        or is_for_tabu
        or len(arrays.tasks) > BRED_SHOP
    ):
        return None
    return (
        by_paths(objective, context, budget)
        if suits_path_annealing(context.flat.model.rules, arrays)
        else MemeticAnnealing(objective)
    )


def _shares(context: SearchContext, budget: float) -> dict[Strategy, float]:
    goal, arrays = context.goal, context.flat.arrays
    is_small, can_level = len(arrays.tasks) < SMALL_SHOP, "max_workload" in goal.objectives
    can_tabu = (
        context.flat.model.rules <= KNOWN_RULES and not arrays.movable and "makespan" in goal.objectives
    )
    by_tabu = can_tabu and not {"mean_flow_time", "total_tardiness"} & set(goal.objectives)
    if bred := _bred_by_annealing(context, budget):
        return {bred: 1}
    if len(goal.measures) == 1:
        return (
            {MemeticMakespan(): 1}
            if can_tabu
            else {SingleObjective(): 1, LoadLevelling(False): 2 * can_level}
        )
    shares: dict[Strategy, float] = {
        # After an edit, the planner's next look is at the recommended plan.
        Priorities(): 1.5 if context.warm_start else 0.2,
        SingleObjective(): 0.25,
        RandomWeights(): 0.3,
        EpsilonConstraint(by_tabu=False): 0.3,
        GapFilling(): 0.6 if is_small else 0.1,
        LoadLevelling(by_tabu): (8 if by_tabu else 0.05) * can_level,
        MemeticMakespan(): (0.5 if by_tabu else 0.07) * can_tabu,
        EpsilonConstraint(by_tabu=True): 6 * by_tabu,
    }
    if goal.shop_scale and not is_small and not by_tabu:
        # Such a front cannot be filled, so most of the effort goes where plans are chosen.
        rest = sum(shares.values())
        shares[Priorities()] += LARGE_SHOP_PRIORITIES * rest
        shares[Presets()] = LARGE_SHOP_PRESETS * rest
    is_classic = len(arrays.tasks) <= BRED_SHOP and suits_path_annealing(context.flat.model.rules, arrays)
    if is_classic and goal.shop_scale and not by_tabu and np.isinf(goal.limits).all():
        shares[by_paths(None, context, budget)] = (
            CLASSIC_SHOP_PRIORITIES * sum(shares.values()) * (FOCUS if goal.focus else 1)
        )
    elif goal.focus:
        shares[Priorities()] = FOCUS * sum(shares.values())
    # Expediting moves much else, which a planner who keeps to a baseline does not want.
    if not is_small and not arrays.movable and goal.in_play[[TARDINESS, LATE_JOBS]].any():
        shares[Expediting()] = EXPEDITING * shares[Priorities()]
        shares[Priorities()] *= 1 - EXPEDITING
    return shares
