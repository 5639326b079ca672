"""Shops of 300 to 5,000 operations with releases and due dates."""

from collections.abc import Iterator

import numpy as np

from benchmarks.bench import Bench, print_table, values_of
from benchmarks.peers.cp_sat import cp_sat
from benchmarks.peers.dispatching import dispatch_all
from solver import OBJECTIVES, Shop

SECONDS = {"shop_300": 10, "shop_1000": 30, "shop_5000": 60}


def shops(bench: Bench) -> None:
    """Each objective's best in one six-objective run."""

    def rows() -> Iterator[list[object]]:
        for name, seconds in SECONDS.items():
            shop, label = bench.shop(name), f"{name}, {bench.time_given(seconds)}"
            runs = [bench.solve(shop, seconds, seed) for seed in bench.seeds]
            yield [
                label,
                "Shopfront",
                *np.median([values_of(run.plans).min(axis=0) for run in runs], axis=0).round(1),
            ]
            yield ["", "lower bound", *np.round(runs[0].bounds, 1)]
            yield ["", "best of seven rules", *values_of(dispatch_all(shop)).min(axis=0).round(1)]
            if bench.peer_seeds:
                yield from _peers(bench, shop, seconds)

    print_table("Synthetic shops, least value of each objective", ["shop", "search", *OBJECTIVES], rows())


def _peers(bench: Bench, shop: Shop, seconds: float) -> Iterator[list[object]]:
    papers = [bench.solve(shop, seconds, seed, algorithm="nsga2").plans for seed in bench.peer_seeds]
    yield [
        "",
        "paper's NSGA-II",
        *np.median([values_of(plans).min(axis=0) for plans in papers], axis=0).round(1),
    ]
    exact = [
        cp_sat(shop, "total_tardiness", seconds * bench.scale, bench.threads, seed)
        for seed in bench.peer_seeds
    ]
    tardiness = np.median([plan.objectives.total_tardiness if plan else np.inf for plan in exact])
    yield [
        "",
        "CP-SAT, tardiness alone",
        "",
        "",
        tardiness,
        "",
        "",
        "",
    ]
