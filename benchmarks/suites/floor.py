"""What is really delivered over weeks, when times vary and orders keep coming."""

from collections.abc import Iterator

import numpy as np

from benchmarks.bench import Bench, print_table
from benchmarks.floor.foremen import RULES, ByLists, ByRule
from benchmarks.floor.plant import Case, Plant, invent
from benchmarks.floor.simulation import Floor, Foreman
from solver.decision.risk import SAFE_CHANCE
from solver.model.shop import DAY

SECONDS = 3
CASES = {
    "usual": Case(),
    "deep order book": Case(days=5, load=1.0, book=10),
    "50% and breakdowns": Case(variation=0.5, breakdowns=True),
    "setters and fitters": Case(crews=True),
}
HEADER = [
    *("case", "run by", "late orders", "weighted days late", "cost"),
    *("moved a day", "told late", "late of those told 90%"),
]


def floor(bench: Bench) -> None:
    """Every rule and our lists meet the same orders, true times and breakdowns."""

    def rows() -> Iterator[list[object]]:
        for name, case in CASES.items():
            plants = [invent(case, seed) for seed in bench.seeds]
            title = f"{name}, {sum(len(plant.shop.jobs) for plant in plants)} orders"
            for rule, key in RULES.items():
                yield [title, rule, *_totals([_run(plant, ByRule(key)) for plant in plants]), "", "", ""]
            yield [title, "Shopfront", *_by_lists(bench, plants)]

    print_table(
        f"Weeks on the floor, summed over the seeds, {bench.time_given(SECONDS)} a replan", HEADER, rows()
    )


def _run(plant: Plant, foreman: Foreman) -> Floor:
    floor = Floor(plant)
    floor.run(foreman)
    return floor


def _totals(floors: list[Floor]) -> list[object]:
    lots = [lot for floor in floors for lot in floor.lots]
    days = sum(lot.job.weight * max(lot.ready - lot.job.due, 0) for lot in lots) / DAY
    return [
        sum(lot.ready > lot.job.due for lot in lots),
        round(days),
        round(sum(floor.cost for floor in floors)),
    ]


def _by_lists(bench: Bench, plants: list[Plant]) -> list[object]:
    planners = [
        ByLists(lambda shop, issued: bench.solve(shop, SECONDS, shop.now // DAY, baseline=issued))
        for _ in plants
    ]
    floors = list(map(_run, plants, planners))
    chance, is_late = np.array(
        [
            (planner.chances[lot.job.name], lot.ready > lot.job.due)
            for planner, floor in zip(planners, floors, strict=True)
            for lot in floor.lots
        ]
    ).T
    moved = sum(planner.moved for planner in planners) / sum(planner.movable for planner in planners)
    return [
        *_totals(floors),
        f"{moved:.0%}",
        round((1 - chance).sum()),
        f"{is_late[chance >= SAFE_CHANCE].mean():.1%}",
    ]
