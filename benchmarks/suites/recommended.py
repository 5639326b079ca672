"""The plan on top, which is the only one that most planners look at."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks.bench import Bench, on_exact_times, print_table
from solver import Plan, Shop

HEADER = ["shop", "priorities", "late orders by seed", "tardiness", "makespan", "cost"]
PLANT_SECONDS = {"plant_1000": 10, "plant_5000": 60, "crew_200": 10, "crew_1000": 30}
PRIORITIES: dict[str, dict[str, Any]] = {
    "default": {},
    "On time": {"preset": "on-time"},
    "Fastest": {"preset": "fastest"},
    "Cheapest": {"preset": "cheapest"},
    "Cheapest, no order late": {"preset": "cheapest", "limits": {"late_jobs": 0}},
}


def recommended(bench: Bench) -> None:
    """Shops in which every order can be on time."""

    def rows() -> Iterator[list[object]]:
        shop, on_time = bench.plant("plant_200")
        yield ["plant_200", "the on-time schedule", *_figures([on_time])]
        for name, options in PRIORITIES.items():
            yield ["", name, *_figures(_first_plans(bench, shop, 10, **options))]
        sample = on_exact_times("machine_shop")
        yield ["machine_shop", "default", *_figures(_first_plans(bench, sample, 10))]

    print_table(f"The recommended plan, {bench.time_given(10)}", HEADER, rows())


def plants(bench: Bench) -> None:
    """Larger plants, and those with people, tools and assemblies, with the default priorities."""

    def rows() -> Iterator[list[object]]:
        for name, seconds in PLANT_SECONDS.items():
            shop, on_time = bench.plant(name)
            yield [f"{name}, {len(shop.jobs)} orders", "the on-time schedule", *_figures([on_time])]
            yield ["", f"default, {bench.time_given(seconds)}", *_figures(_first_plans(bench, shop, seconds))]

    print_table("The recommended plan in larger plants", HEADER, rows())


def _first_plans(bench: Bench, shop: Shop, seconds: float, **options: Any) -> list[Plan]:
    return [bench.solve(shop, seconds, seed, **options).best for seed in bench.seeds]


def _figures(plans: list[Plan]) -> list[object]:
    names = ("total_tardiness", "makespan", "cost")
    middles = (float(round(median(getattr(plan.objectives, name) for plan in plans))) for name in names)
    return [" ".join(str(plan.late_jobs) for plan in plans), *middles]
