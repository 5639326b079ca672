"""Compiles the kernels ahead of a search, so that no time limit pays for it."""

import gc
import sys
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.model.objectives import OBJECTIVES
from solver.model.plans.measure import make_plan
from solver.model.shop import Job, Machine, Operation, Option, Shop
from solver.search import side_compiler
from solver.search.archive import Archive
from solver.search.arrays.flat_shop import flatten
from solver.search.bounds import Bounds, lower_bounds
from solver.search.budget import StopRule, available_cores
from solver.search.carry_over import carry_over
from solver.search.context import SearchContext
from solver.search.goal import Goal
from solver.search.hybrid.local_search import LocalSearch
from solver.search.kernels.archive.dominance import absorb, mark_beaten, spread_out
from solver.search.kernels.compiling import awaits_caching
from solver.search.kernels.moves.annealing import anneal
from solver.search.kernels.moves.balancing import balance
from solver.search.kernels.moves.critical_path import KNOWN_RULES
from solver.search.kernels.moves.path_annealing import anneal_paths, suits_path_annealing
from solver.search.kernels.moves.reinsertion import reinsert_jobs
from solver.search.kernels.moves.scalarisation import best_for, zero_scalarisation
from solver.search.kernels.moves.tabu import tabu_search
from solver.search.kernels.nsga2.breeding import breed, decode_all
from solver.search.kernels.schedule.crews import delay_setups
from solver.search.kernels.schedule.dispatching import dispatch
from solver.search.kernels.schedule.encoding import load_encoding, make_workable
from solver.search.kernels.schedule.insertion import decode
from solver.search.kernels.schedule.records import MEASURE_COUNT, Array
from solver.search.kernels.schedule.relaxations import price_machines
from solver.search.kernels.schedule.replay import replay_all
from solver.search.nsga2.algorithm import Nsga2
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.plan_builder import PlanBuilder
from solver.search.replayer import Replayer
from solver.search.thinning import thin

MOST_COMPILERS = 3  # more would only wait for the annealer

_called: set[str] = set()
_lock = threading.Lock()


class _Step(NamedTuple):
    """A call, the chief kernels that it reaches, and roughly the seconds that they take to compile."""

    call: Callable[[SearchContext, Array], None]
    kernels: tuple[object, ...]
    seconds: float


def compile_kernels(algorithm: str, shop: Shop | None = None) -> None:
    """Call each kernel that the algorithm uses, once in a process.

    Given a `shop`, that is only the fast paths which it can use. With none, it is tabu search.
    """
    names = (
        ["shared", "nsga2", "replay"]
        if algorithm == "nsga2"
        else ["shared", "hybrid", "annealing", "reinsertion", "replay"]
    )
    if algorithm == "hybrid":
        flat = flatten(shop or _tiny_shop("A"))
        names += ["tabu"] * (flat.model.rules <= KNOWN_RULES)
        names += ["paths"] * bool(shop and suits_path_annealing(flat.model.rules, flat.arrays))
    with _lock:
        names = [name for name in names if name not in _called]
        missing = [name for name in names if any(map(awaits_caching, _STEPS[name].kernels))]
        ready = [partial(_is_cached, kernel) for name in missing for kernel in _STEPS[name].kernels]
        side_compiler.compile_aside(__name__, _shared_out(missing), ready)
        _call(names)


def _is_cached(kernel: object) -> bool:
    return not awaits_caching(kernel)


def _shared_out(names: list[str]) -> list[list[str]]:
    """The longest first, each to the process that has least to do."""
    shares: list[list[str]] = [[] for _ in range(min(available_cores(), MOST_COMPILERS, len(names)))]
    for name in sorted(names, key=lambda name: -_STEPS[name].seconds):
        min(shares, key=lambda share: sum(_STEPS[each].seconds for each in share)).append(name)
    return shares


def _call(names: Iterable[str]) -> None:
    with ThreadPoolExecutor(1) as pool:
        for name in names:
            _STEPS[name].call(_tiny_context(pool), np.array([[0, 1], [0, 1]], np.int32))
            _called.add(name)


def _tiny_shop(*jobs: str) -> Shop:
    return Shop(tuple(Job(name, (Operation("1", (Option("M", 1.0),)),)) for name in jobs), (Machine("M"),))


def _tiny_context(pool: ThreadPoolExecutor) -> SearchContext:
    """It calls no kernel itself, so that each process compiles only its own share."""
    shop, zeros = _tiny_shop("A", "B"), np.zeros(MEASURE_COUNT)
    goal, bounds = Goal.checked(shop, OBJECTIVES[:1], scale="range"), Bounds(zeros, 1, *[zeros[:1]] * 5)
    archive, rng = Archive(goal, 2, zeros), np.random.default_rng(0)
    return SearchContext(flatten(shop), goal, bounds, archive, StopRule(None, 1, None), (), rng, 1, pool)


def _call_shared(context: SearchContext, encoding: Array) -> None:
    builder = PlanBuilder(context.flat)
    lower_bounds(builder.shop)
    carry_over(builder.plans([encoding])[0], _tiny_shop("A", "C"))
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
    search = LocalSearch(context, context.rng)
    anneal(search.arrays, search.schedule, search.annealing, search.dominance, 0)


def _call_reinsertion(context: SearchContext, encoding: Array) -> None:
    list(LocalSearch(context, context.rng).reinsert(encoding, zero_scalarisation() + 1, 1))


def _call_replay(context: SearchContext, encoding: Array) -> None:
    Replayer(make_plan(context.flat.shop, [0, 0], [0, 1], [0, 1], [1, 2])).sample(0.2, 1, 0)


_STEPS = {
    "shared": _Step(
        _call_shared, (make_workable, price_machines, load_encoding, dispatch, delay_setups, spread_out), 12
    ),
    "hybrid": _Step(_call_hybrid, (balance, mark_beaten, absorb, best_for), 3),
    "annealing": _Step(_call_annealing, (anneal,), 16),
    "reinsertion": _Step(_call_reinsertion, (reinsert_jobs,), 5),
    "replay": _Step(_call_replay, (replay_all,), 3),
    "tabu": _Step(_call_tabu, (tabu_search,), 5),
    "paths": _Step(_call_path_annealing, (anneal_paths,), 3),
    "nsga2": _Step(_call_nsga2, (breed, decode_all, decode), 8),
}

if __name__ == "__main__":
    side_compiler.end_with_parent()
    gc.disable()  # the process is short-lived, and the compiler's many objects make collections slow
    _call(sys.argv[1:])
