"""Compiles the kernels ahead of a search, so that no time limit pays for it."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.objectives import OBJECTIVES
from solver.model.shop import Job, Machine, Operation, Option, Shop
from solver.search.archive import Archive
from solver.search.bounds import lower_bounds
from solver.search.brief import Brief
from solver.search.carry_over import carry_over
from solver.search.drafting import Drafter
from solver.search.goal import Goal
from solver.search.hybrid.workbench import Workbench
from solver.search.kernels.aims import best_for, blank_aim
from solver.search.kernels.front import mark_beaten
from solver.search.kernels.records import MEASURE_COUNT, Array
from solver.search.nsga2 import Nsga2
from solver.search.parameters import Nsga2Parameters
from solver.search.stop_rule import StopRule
from solver.search.thinning import thin

_rehearsed: set[str] = set()
_lock = threading.Lock()


def rehearse(algorithm: str) -> None:
    """Call each kernel that the algorithm uses, once in a process, on a tiny shop."""
    with _lock, ThreadPoolExecutor(1) as pool:
        if algorithm in _rehearsed:
            return
        shop = _tiny_shop("A", "B")
        goal, bounds = Goal.checked(shop, OBJECTIVES[:1]), lower_bounds(shop)
        archive = Archive(goal, 2, bounds.values)
        brief = Brief(
            shop, goal, bounds, archive, StopRule(None, 1, None), (), np.random.default_rng(0), 1, pool
        )
        layout = np.array([[0, 1], [0, 1]], np.int32)
        carry_over(Drafter(shop).plans([layout])[0], _tiny_shop("A", "C"))
        thin(np.eye(MEASURE_COUNT), goal, 5)
        if algorithm == "nsga2":
            _rehearse_nsga2(brief, layout)
        else:
            _rehearse_hybrid(brief, layout)
        _rehearsed.add(algorithm)


def _tiny_shop(*jobs: str) -> Shop:
    return Shop(tuple(Job(name, (Operation("1", (Option("M", 1.0),)),)) for name in jobs), (Machine("M"),))


def _rehearse_nsga2(brief: Brief, layout: Array) -> None:
    search = Nsga2(brief, Nsga2Parameters(population=2))
    search.begin()
    search.advance()
    brief.archive.take([brief.archive.new_sieve()])
    search.drafters[0].plans([layout], into_gaps=True)


def _rehearse_hybrid(brief: Brief, layout: Array) -> None:
    bench, aim = Workbench(brief, brief.rng), blank_aim() + 1
    list(bench.anneal(layout, aim, 1.0, 1))
    list(bench.balance(layout, aim, 1.0, 1))
    list(bench.tabu(layout, aim, aim, 1))
    mark_beaten(bench.sieve)
    brief.archive.take([bench.sieve])
    best_for(aim, brief.archive.values)
