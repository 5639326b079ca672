"""pymoo's NSGA-II on random keys. It is lent our compiled decoder and archive, and one island a core."""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem

from solver import OBJECTIVES, Plan, Shop
from solver.model.objectives import ON_PAPER
from solver.search.archive import Archive
from solver.search.goal import Goal
from solver.search.kernels.nsga2.breeding import decode_all
from solver.search.kernels.schedule.records import Array
from solver.search.plan_builder import PlanBuilder
from solver.search.warm_up import compile_kernels


def pymoo_nsga2(shop: Shop, seconds: float, workers: int, seed: int) -> list[Plan]:
    """Every non-dominated plan that any island met, verified."""
    builder, archive = PlanBuilder(shop), _archive(shop)
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        islands = [pool.submit(_island, shop, seconds, seed * workers + number) for number in range(workers)]
        for island in islands:
            archive.add(*island.result())
    return builder.plans(map(archive.encoding, range(len(archive))), into_gaps=True)


def _archive(shop: Shop) -> Archive:
    return Archive(Goal.checked(shop, scale="range"), len(shop.operations), np.ones(ON_PAPER))


class _RandomKeys(Problem):
    """One key an operation for its place in the sequence, and one for its machine."""

    def __init__(self, shop: Shop) -> None:
        super().__init__(n_var=2 * len(shop.operations), n_obj=6, xl=0.0, xu=1 - 1e-9)
        self.builder, self.archive = PlanBuilder(shop), _archive(shop)

    def _evaluate(self, keys: Array, out: dict[str, Array], *_: Any, **__: Any) -> None:
        builder, operations = self.builder, self.builder.arrays.tasks
        places, machines = np.hsplit(keys, 2)
        choices = operations["first_mode"] + machines * (operations["mode_end"] - operations["first_mode"])
        genes = np.stack([operations["job"][places.argsort(axis=1)], choices], axis=1).astype(
            np.int32, order="C"
        )
        encodings, values = np.empty_like(genes), np.empty((len(keys), ON_PAPER))
        decode_all(builder.arrays, builder.schedule, builder.lines, genes, encodings, values)
        self.archive.add(values, encodings)
        out["F"] = values[:, : len(OBJECTIVES)]


def _island(shop: Shop, seconds: float, seed: int) -> tuple[Array, Array]:
    compile_kernels("nsga2")
    problem, algorithm = _RandomKeys(shop), NSGA2(pop_size=100, eliminate_duplicates=False)
    algorithm.setup(problem, seed=seed, termination=("n_gen", 10**9))
    ends = time.perf_counter() + seconds
    while time.perf_counter() < ends:
        algorithm.next()
    archive = problem.archive
    return archive.values, archive.front.encodings[archive.front.storage[: len(archive)]]
