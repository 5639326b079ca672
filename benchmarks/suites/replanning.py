"""The next day's search on plant_1000, from our own recommended plan."""

from dataclasses import replace

import numpy as np

from benchmarks.bench import Bench, print_table
from solver import Shop, read_shop
from solver.model.baseline import moved_operations
from solver.model.plans.measure import measure
from solver.model.shop import DAY, HOUR
from solver.replanning.outage import machine_down

SECONDS = 10
STOPS_AT, STOPS_FOR = DAY + 2 * HOUR, 8 * HOUR  # 08:00 to 16:00 on the second day
HEADER = [
    *("seed", "moved, nothing changed", "moved after the breakdown", "late orders"),
    *("moved by a free search", "its late orders", "score 1 s after an edit", "score 10 s afresh"),
]


def replanning(bench: Bench) -> None:
    """Nothing changes; the busiest machine stops for 8 h; and one order is due a day sooner."""
    shop = read_shop(bench.data / "plants" / "plant_1000")

    def row(seed: int) -> list[object]:
        earlier = bench.solve(shop, SECONDS, seed)
        plan, other_seed = earlier.best, seed + len(bench.seeds)
        same = bench.solve(shop, SECONDS, other_seed, baseline=plan)
        busiest = shop.machines[measure(plan).busy.argmax()].name
        broken = machine_down(plan, busiest, STOPS_AT, STOPS_AT + STOPS_FOR).shop
        close = bench.solve(broken, SECONDS, other_seed, baseline=plan)
        free = bench.solve(broken, SECONDS, other_seed, warm_start=earlier.plans).best
        edited = _due_sooner(shop, seed)
        warm = bench.solve(edited, 1, other_seed, warm_start=earlier.plans)
        cold = bench.solve(edited, SECONDS, other_seed)
        return [
            *(seed, _share(same.moved[0], shop), _share(close.moved[0], broken), close.best.late_jobs),
            *(_share(len(moved_operations(free, plan)), broken), free.late_jobs),
            *(round(result.scores[0], 4) for result in (warm, cold)),
        ]

    print_table(f"Replanning plant_1000, {bench.time_given(SECONDS)}", HEADER, map(row, bench.seeds))


def _share(moved: int, shop: Shop) -> str:
    return f"{moved / (len(shop.operations) - sum(row.status != 'pinned' for row in shop.progress)):.1%}"


def _due_sooner(shop: Shop, seed: int) -> Shop:
    roomy = [job for job in shop.jobs if job.due is not None and job.due - job.release > 4 * DAY]
    chosen = roomy[np.random.default_rng(seed).integers(len(roomy))]
    return replace(
        shop, jobs=tuple(replace(job, due=job.due - DAY) if job is chosen else job for job in shop.jobs)
    )
