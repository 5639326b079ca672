"""Quality against time, beside the peers. A search plans for its limit, so each point is its own run."""

from collections.abc import Callable, Iterator, Sequence
from math import inf
from statistics import mean, median

from benchmarks.bench import SAMPLES, Bench, print_table, values_of
from benchmarks.peers.cp_sat import cp_sat
from benchmarks.peers.pymoo_nsga2 import pymoo_nsga2
from benchmarks.plot import Curves, save_curves
from benchmarks.suites.fronts import mould_igd_plus
from solver import Plan, Shop, read_shop

SECONDS = (0.3, 1, 3, 10)
EVERY_THIRD = slice(2, None, 3)


def over_time(bench: Bench) -> None:
    """Due dates and makespan on every third shop of their sets, and the mould shop's front."""
    dated = bench.table("tardiness/best_known.csv").set_index("name")["published_2017"][EVERY_THIRD]
    makespans = bench.table("fjsp/best_known.csv").set_index("name")["upper_bound"]
    brandimarte = list(bench.instances("brandimarte").items())[EVERY_THIRD]
    panels = {
        "Weighted tardiness: mean gap, %": _gaps(
            bench,
            "total_tardiness",
            [(read_shop(bench.data / "tardiness" / name), dated[name]) for name in dated.index],
        ),
        "Makespan: mean gap, %": _gaps(
            bench, "makespan", [(shop, makespans[name]) for name, shop in brandimarte]
        ),
        "Six objectives: IGD+": _mould(bench),
    }
    limits = [seconds * bench.scale for seconds in SECONDS]

    def rows() -> Iterator[list[object]]:
        for title, curves in panels.items():
            yield from (
                [title, name, *(round(value, 4) for value in values)] for name, values in curves.items()
            )

    print_table("Quality against time", ["measure", "search", *map(bench.time_given, SECONDS)], rows())
    if bench.plot:
        save_curves(bench.plot, limits, panels)


def _curve(quality: Callable[[float, int], float], seeds: range) -> list[float]:
    return [float(median(quality(seconds, seed) for seed in seeds)) for seconds in SECONDS]


def _gaps(bench: Bench, objective: str, shops: Sequence[tuple[Shop, float]]) -> Curves:
    def curve(search: Callable[[Shop, float, int], Plan | None], seeds: range) -> list[float]:
        def gap(seconds: float, seed: int) -> float:
            plans = ((search(shop, seconds, seed), known) for shop, known in shops)
            return 100 * mean(
                getattr(plan.objectives, objective) / known - 1 if plan else inf for plan, known in plans
            )

        return _curve(gap, seeds)

    def ours(shop: Shop, seconds: float, seed: int) -> Plan:
        return bench.solve(shop, seconds, seed, objectives=[objective]).best

    def exact(shop: Shop, seconds: float, seed: int) -> Plan | None:
        return cp_sat(shop, objective, seconds * bench.scale, bench.threads, seed)

    searches = {"Shopfront": (ours, bench.seeds), "CP-SAT": (exact, bench.peer_seeds)}
    return {name: curve(search, seeds) for name, (search, seeds) in searches.items() if seeds}


def _mould(bench: Bench) -> Curves:
    shop = read_shop(SAMPLES / "mould_shop")

    def curve(search: Callable[[float, int], Sequence[Plan]]) -> list[float]:
        return _curve(lambda *run: mould_igd_plus(bench, values_of(search(*run))), bench.seeds)

    return {
        "Shopfront": curve(lambda *run: bench.solve(shop, *run, max_plans=0).plans),
        "paper's NSGA-II": curve(lambda *run: bench.solve(shop, *run, max_plans=0, algorithm="nsga2").plans),
        "pymoo NSGA-II": curve(
            lambda seconds, seed: pymoo_nsga2(shop, seconds * bench.scale, bench.threads, seed)
        ),
    }
