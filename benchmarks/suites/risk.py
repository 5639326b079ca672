"""How fast plans are replayed, and how much safer they can be made."""

import time
from collections.abc import Iterator
from statistics import median

from benchmarks.bench import Bench, print_table, verified
from solver import assess_risk, make_safer, read_schedule, read_shop

SAFER_HEADER = [
    *("shop", "seed", "expected late orders", "made safer", "cut, %", "cost, %"),
    *("late on paper", "makespan, %", "seconds"),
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


def safer(bench: Bench) -> None:
    """The target for plant_1000 is a third fewer expected late orders, for at most 1% of cost."""

    def rows() -> Iterator[list[object]]:
        for name in ("plant_200", "plant_1000", "crew_1000"):
            shop = read_shop(bench.data / "plants" / name)
            for seed in bench.seeds:
                plan, began = bench.solve(shop, 10, seed).best, time.perf_counter()
                found = make_safer(plan, time_limit=10 * bench.scale, seed=seed)
                seconds, new = time.perf_counter() - began, verified(found.plan)
                before, after = found.risk_before.expected_late, found.risk.expected_late
                yield [
                    *(name, seed, round(before, 1), round(after, 1), -_percent(after, before)),
                    _percent(new.objectives.cost, plan.objectives.cost),
                    f"{plan.late_jobs} to {new.late_jobs}",
                    _percent(new.objectives.makespan, plan.objectives.makespan),
                    round(seconds, 1),
                ]

    print_table(f"The recommended plan made safer, {bench.time_given(10)}", SAFER_HEADER, rows())


def _percent(new: float, old: float) -> float:
    return round(100 * (new / old - 1), 2) if old else 0.0
