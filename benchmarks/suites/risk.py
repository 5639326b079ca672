"""How fast plans are replayed, and what planning for times that vary gains."""

import time
from collections.abc import Iterator
from statistics import median

from benchmarks.bench import Bench, print_table, verified
from solver import assess_risk, make_safer, read_schedule, read_shop

VARIED_HEADER = [
    *("shop", "seed", "expected late, planned on exact times", "planned for 20%", "made safer"),
    *("late on paper", "cost, %"),
]


def replays(bench: Bench) -> None:
    """Each time from a shop that was just read. The target is 1 s for plant_1000."""

    def seconds(name: str, seed: int) -> float:
        shop = read_shop(bench.data / "plants" / name)
        schedule = read_schedule(bench.data / "plants" / f"{name}_on_time.csv", shop)
        began = time.perf_counter()
        assess_risk(schedule, shop, runs=1000, seed=seed)
        return time.perf_counter() - began

    rows = (
        [name, round(median(seconds(name, seed) for seed in bench.seeds), 2)]
        for name in ("plant_200", "plant_1000", "plant_5000", "crew_1000")
    )
    print_table("1,000 replays of the on-time schedule", ["shop", "seconds"], rows)


def varied(bench: Bench) -> None:
    """A plan for exact times, one for 20%, and what `make_safer` finds from that, on new draws."""

    def rows() -> Iterator[list[object]]:
        for name in ("plant_200", "plant_1000", "crew_1000"):
            shop = read_shop(bench.data / "plants" / name)
            for seed in bench.seeds:
                exact, plan = (bench.solve(shop, 10, seed, variation=each).best for each in (0, 0.2))
                safer = verified(make_safer(plan, time_limit=10 * bench.scale, seed=seed).plan)
                risks = (assess_risk(each, replanned=True, seed=99) for each in (exact, plan, safer))
                yield [
                    *(name, seed, *(round(risk.expected_late, 1) for risk in risks)),
                    f"{exact.late_jobs} to {plan.late_jobs}",
                    round(100 * (plan.objectives.cost / exact.objectives.cost - 1), 1),
                ]

    print_table(f"Planning for times that vary, {bench.time_given(10)}", VARIED_HEADER, rows())
