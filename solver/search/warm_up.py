"""Compiles the kernels ahead of a search, so that no time limit pays for it."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.objectives import OBJECTIVES
from solver.model.shop import Shop
from solver.search import side_compiler
from solver.search.archive import Archive
from solver.search.arrays.flat_shop import flatten
from solver.search.bounds import lower_bounds
from solver.search.carry_over import carry_over
from solver.search.context import SearchContext
from solver.search.goal import Goal
from solver.search.hybrid.local_search import LocalSearch
from solver.search.kernels.archive.dominance import mark_beaten
from solver.search.kernels.moves.path_annealing import suits_path_annealing
from solver.search.kernels.moves.scalarisation import best_for, zero_scalarisation
from solver.search.kernels.schedule.crews import delay_setups
from solver.search.kernels.schedule.records import MEASURE_COUNT, Array
from solver.search.nsga2.algorithm import Nsga2
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.plan_builder import PlanBuilder
from solver.search.side_compiler import tiny_shop
from solver.search.stop_rule import StopRule
from solver.search.thinning import thin

_called: set[object] = set()
_lock = threading.Lock()


def compile_kernels(algorithm: str, shop: Shop | None = None) -> None:
    """Call each kernel that the algorithm uses, once in a process. Given a shop, only those that it needs."""
    steps = [_call_shared, _call_nsga2]
    if algorithm == "hybrid":
        side_compiler.start()
        arrays = flatten(shop or tiny_shop("A")).arrays
        special = [_call_tabu] * arrays.is_plain + [_call_path_annealing] * suits_path_annealing(arrays)
        steps = [_call_shared, _call_hybrid, *special, _call_annealing]
    with _lock, ThreadPoolExecutor(1) as pool:
        for step in steps:
            if step not in _called:
                step(_tiny_context(pool), np.array([[0, 1], [0, 1]], np.int32))
                _called.add(step)


def _tiny_context(pool: ThreadPoolExecutor) -> SearchContext:
    shop = tiny_shop("A", "B")
    goal, bounds, rng = Goal.checked(shop, OBJECTIVES[:1]), lower_bounds(shop), np.random.default_rng(0)
    archive, stop_rule = Archive(goal, 2, bounds.values), StopRule(None, 1, None)
    return SearchContext(flatten(shop), goal, bounds, archive, stop_rule, (), rng, 1, pool)


def _call_shared(context: SearchContext, encoding: Array) -> None:
    builder = PlanBuilder(context.flat)
    carry_over(builder.plans([encoding])[0], tiny_shop("A", "C"))
    empty = builder.schedule._replace(order=builder.schedule.order[:0])
    delay_setups(builder.arrays, empty, np.zeros(2, np.int64))
    thin(np.eye(MEASURE_COUNT), context.goal, 5)


def _call_nsga2(context: SearchContext, encoding: Array) -> None:
    search = Nsga2(context, Nsga2Parameters(population=2))
    search.begin()
    search.advance()
    context.archive.take([context.archive.new_filter()])
    search.builders[0].plans([encoding], into_gaps=True)


def _call_hybrid(context: SearchContext, encoding: Array) -> None:
    search, scalarisation = LocalSearch(context, context.rng), zero_scalarisation() + 1
    list(search.balance(encoding, scalarisation, 1.0, 1))
    mark_beaten(search.dominance)
    context.archive.take([search.dominance])
    best_for(scalarisation, context.archive.values)


def _call_tabu(context: SearchContext, encoding: Array) -> None:
    scalarisation = zero_scalarisation() + 1
    list(LocalSearch(context, context.rng).tabu(encoding, scalarisation, scalarisation, 1))


def _call_path_annealing(context: SearchContext, encoding: Array) -> None:
    list(LocalSearch(context, context.rng).anneal_paths(encoding, zero_scalarisation() + 1, 1.0, 1, 1.0, 0.0))


def _call_annealing(context: SearchContext, encoding: Array) -> None:
    side_compiler.finish()
    list(LocalSearch(context, context.rng).anneal(encoding, zero_scalarisation() + 1, 1.0, 1))
