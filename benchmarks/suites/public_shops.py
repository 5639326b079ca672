"""Public shops with due dates, changeovers, assemblies or operators, each on its one objective."""

from collections.abc import Iterator
from math import inf
from statistics import mean, median

from benchmarks.bench import Bench, print_table
from benchmarks.peers.cp_sat import cp_sat
from solver import Plan, read_shop

SECONDS = 10


def tardiness(bench: Bench) -> None:
    """Lawrence's job shops with due dates and weights, against Bierwirth and Kuhpfahl (2017)."""
    _family(bench, "tardiness", "total_tardiness", "published_2017")


def changeovers(bench: Bench) -> None:
    """SDST-HUdata."""
    _family(bench, "changeovers", "makespan")


def assemblies(bench: Bench) -> None:
    """YFJS and DAFJS, against their proved optima."""
    _family(bench, "assemblies", "makespan")


def operators(bench: Bench) -> None:
    """Times that depend on machine and operator."""
    _family(bench, "operators", "makespan")


def _family(bench: Bench, family: str, objective: str, column: str = "best") -> None:
    known = bench.table(f"{family}/best_known.csv").set_index("name")[column]

    def values(plans: list[Plan | None]) -> list[float]:
        return [getattr(plan.objectives, objective) if plan else inf for plan in plans]

    def rows() -> Iterator[list[object]]:
        gaps = []
        for name, best in known.items():
            shop = read_shop(bench.data / family / name)
            ours = values(
                [bench.solve(shop, SECONDS, seed, objectives=[objective]).best for seed in bench.seeds]
            )
            exact = values(
                [
                    cp_sat(shop, objective, SECONDS * bench.scale, bench.threads, seed)
                    for seed in bench.peer_seeds
                ]
            )
            gaps.append([median(runs) / best - 1 for runs in (ours, exact) if runs])
            yield [name, best, " ".join(f"{value:g}" for value in ours), *map(_percent, gaps[-1])]
        for label, summary in (("mean", mean), ("worst", max)):
            yield [label, "", "", *(_percent(summary(each)) for each in zip(*gaps, strict=True))]

    header = ["instance", "best known", "by seed", "gap", *["CP-SAT's gap"] * bool(bench.peer_seeds)]
    print_table(f"{family.capitalize()}, {objective}, {bench.time_given(SECONDS)} each", header, rows())


def _percent(gap: float) -> str:
    return f"{gap:.2%}" if gap < inf else "no schedule"
