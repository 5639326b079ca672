"""Makespan alone, against the best known values."""

from collections.abc import Iterator
from math import inf
from statistics import mean, median

from benchmarks.bench import Bench, print_table
from benchmarks.peers.cp_sat import cp_sat
from benchmarks.peers.dispatching import dispatch_all
from solver import Shop

SECONDS = 10


def brandimarte(bench: Bench) -> None:
    """mk01 to mk15."""
    _family(bench, "Brandimarte", "brandimarte")


def dauzere(bench: Bench) -> None:
    """01a to 18a."""
    _family(bench, "Dauzère-Pérès and Paulli", "dauzere")


def behnke(bench: Bench) -> None:
    """Five of Behnke and Geiger's large shops."""
    _family(bench, "Behnke and Geiger", "behnke")


def _family(bench: Bench, title: str, family: str) -> None:
    best_known = bench.table("fjsp/best_known.csv").set_index("name")["upper_bound"]

    def makespans(shop: Shop) -> list[list[float]]:
        ours = [bench.solve(shop, SECONDS, seed, objectives=["makespan"]).best for seed in bench.seeds]
        exact = [
            cp_sat(shop, "makespan", SECONDS * bench.scale, bench.threads, seed) for seed in bench.peer_seeds
        ]
        by_rule = min(dispatch_all(shop), key=lambda plan: plan.objectives.makespan)
        searches = (ours, [by_rule], exact) if exact else (ours, [by_rule])
        return [[plan.objectives.makespan if plan else inf for plan in plans] for plans in searches]

    def rows() -> Iterator[list[object]]:
        gaps = []
        for name, shop in bench.instances(family).items():
            found = makespans(shop)
            gaps.append([median(runs) / best_known[name] - 1 for runs in found])
            yield [name, best_known[name], " ".join(f"{value:g}" for value in found[0]), *map(median, found)]
        yield [
            "mean gap",
            "",
            "",
            *(f"{gap:.2%}" if gap < inf else "" for gap in map(mean, zip(*gaps, strict=True))),
        ]

    header = [
        "instance",
        "best known",
        "by seed",
        "Shopfront",
        "best rule",
        *["CP-SAT"] * bool(bench.peer_seeds),
    ]
    print_table(f"{title}, makespan, {bench.time_given(SECONDS)} each", header, rows())
