"""How much of the known trade-offs is found."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median

import moocore
import numpy as np

from benchmarks.bench import SAMPLES, Bench, Values, covered, on_exact_times, print_table, values_of
from benchmarks.peers.dispatching import dispatch_all
from benchmarks.peers.pymoo_nsga2 import pymoo_nsga2
from solver import OBJECTIVES, Plan, ahp_weights, read_shop
from solver.decision.scoring import Scale, weight_vector

THREE = ("makespan", "total_workload", "max_workload")


def mould(bench: Bench) -> None:
    """The paper's case, with all six objectives."""
    shop = read_shop(SAMPLES / "mould_shop")
    published = bench.table("mould_published_plans.csv")[list(OBJECTIVES)].to_numpy(float)

    def figures(values: Values) -> list[float]:
        score = Scale.over(published).scores(values, weight_vector(ahp_weights())).max()
        # The paper prints mean flow time as a whole number; the other five are whole already.
        return [
            len(values),
            covered(published, np.floor(values)).sum(),
            round(score, 5),
            round(mould_igd_plus(bench, values), 4),
            *values.min(axis=0),
        ]

    searches: dict[str, Callable[[int], Sequence[Plan]]] = {
        "Shopfront": lambda seed: bench.solve(shop, 10, seed, max_plans=0).plans,
        "paper's NSGA-II": lambda seed: bench.solve(shop, 10, seed, max_plans=0, algorithm="nsga2").plans,
        "pymoo NSGA-II": lambda seed: pymoo_nsga2(shop, 10 * bench.scale, bench.threads, seed),
        "dispatching rules": lambda seed: dispatch_all(shop),
    }
    print_table(
        f"Mould shop, six objectives, {bench.time_given(10)}",
        ["search", "plans", "of 60 covered", "best score", "IGD+", *OBJECTIVES],
        (
            [name, *np.median([figures(values_of(run(seed))) for seed in bench.seeds], axis=0)]
            for name, run in searches.items()
        ),
    )


def mould_igd_plus(bench: Bench, values: Values) -> float:
    """The distance from the reference front, with each objective scaled by that front's range."""
    reference = bench.table("mould_reference_front.csv")[list(OBJECTIVES)].to_numpy(float)
    low, spread = reference.min(axis=0), np.ptp(reference, axis=0)
    return float(moocore.igd_plus((values - low) / spread, (reference - low) / spread))


def kacem(bench: Bench) -> None:
    """Kacem's five small fronts."""
    _three_objectives(bench, "Kacem fronts", "kacem", 3)


def brandimarte_fronts(bench: Bench) -> None:
    """The best public points for makespan, total workload and max workload."""
    _three_objectives(bench, "Brandimarte, three objectives", "brandimarte", 10)


def _three_objectives(bench: Bench, title: str, family: str, seconds: float) -> None:
    known = bench.table(f"fjsp/{family}_fronts.csv")
    columns = [OBJECTIVES.index(name) for name in THREE]

    def rows() -> Iterator[list[object]]:
        total = 0.0
        for name, shop in bench.instances(family).items():
            points = known[known["instance"] == name][list(THREE)].to_numpy(float)
            runs = (bench.solve(shop, seconds, seed, objectives=THREE, max_plans=0) for seed in bench.seeds)
            counts = [int(covered(points, values_of(run.plans)[:, columns]).sum()) for run in runs]
            total += median(counts)
            yield [name, len(points), median(counts), " ".join(map(str, counts))]
        yield ["all", len(known), total, f"{total / len(known):.1%}"]

    print_table(
        f"{title}, {bench.time_given(seconds)} each",
        ["instance", "known points", "matched or dominated", "by seed"],
        rows(),
    )


def calendars(bench: Bench) -> None:
    """The machine-shop sample, against the paper's algorithm."""
    shop = on_exact_times("machine_shop")

    def dominated(these: Values, by: Values) -> str:
        count = sum(((by <= plan).all(axis=1) & (by < plan).any(axis=1)).any() for plan in these)
        return f"{count} of {len(these)}"

    def row(seed: int) -> list[object]:
        ours = values_of(bench.solve(shop, 10, seed).plans)
        papers = values_of(bench.solve(shop, 10, seed, algorithm="nsga2", max_plans=0).plans)
        return [seed, dominated(ours, papers), dominated(papers, ours)]

    header = [
        "seed",
        "Shopfront's plans that the paper's dominate",
        "the paper's plans that Shopfront's dominate",
    ]
    print_table(f"Machine-shop sample, {bench.time_given(10)}", header, map(row, bench.seeds))
