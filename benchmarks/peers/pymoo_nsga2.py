"""pymoo's NSGA-II on random keys. It is lent our compiled decoder and archive, and one island a core."""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem

from solver import OBJECTIVES, Plan, Shop
from solver.model.objectives import MEASURES
from solver.search.archive import Archive
from solver.search.drafting import Drafter
from solver.search.goal import Goal
from solver.search.kernels.breeding import decode_all
from solver.search.kernels.records import Array
from solver.search.rehearsal import rehearse


def pymoo_nsga2(shop: Shop, seconds: float, workers: int, seed: int) -> list[Plan]:
    """Every non-dominated plan that any island met, verified."""
    drafter, archive = Drafter(shop), _archive(shop)
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        islands = [pool.submit(_island, shop, seconds, seed * workers + number) for number in range(workers)]
        for island in islands:
            archive.add(*island.result())
    return drafter.plans(map(archive.layout, range(len(archive))), into_gaps=True)


def _archive(shop: Shop) -> Archive:
    return Archive(Goal.checked(shop, scale="range"), len(shop.operations), np.ones(len(MEASURES)))


class _RandomKeys(Problem):
    """One key an operation for its place in the sequence, and one for its machine."""

    def __init__(self, shop: Shop) -> None:
        super().__init__(n_var=2 * len(shop.operations), n_obj=6, xl=0.0, xu=1 - 1e-9)
        self.drafter, self.archive = Drafter(shop), _archive(shop)

    def _evaluate(self, keys: Array, out: dict[str, Array], *_: Any, **__: Any) -> None:
        drafter, operations = self.drafter, self.drafter.floor.operations
        places, machines = np.hsplit(keys, 2)
        choices = operations["first_option"] + machines * (
            operations["option_end"] - operations["first_option"]
        )
        genes = np.stack([operations["job"][places.argsort(axis=1)], choices], axis=1).astype(
            np.int32, order="C"
        )
        layouts, values = np.empty_like(genes), np.empty((len(keys), len(MEASURES)))
        decode_all(drafter.floor, drafter.board, drafter.lines, genes, layouts, values)
        self.archive.add(values, layouts)
        out["F"] = values[:, : len(OBJECTIVES)]


def _island(shop: Shop, seconds: float, seed: int) -> tuple[Array, Array]:
    rehearse("nsga2")
    problem, algorithm = _RandomKeys(shop), NSGA2(pop_size=100, eliminate_duplicates=False)
    algorithm.setup(problem, seed=seed, termination=("n_gen", 10**9))
    ends = time.perf_counter() + seconds
    while time.perf_counter() < ends:
        algorithm.next()
    archive = problem.archive
    return archive.values, archive.front.layouts[archive.front.shelf[: len(archive)]]
