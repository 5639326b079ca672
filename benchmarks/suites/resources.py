"""Time, threads and memory."""

import resource
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

from benchmarks.bench import SAMPLES, Bench, on_exact_times, print_table
from solver import SearchReport, Shop, read_shop, solve, write_shop
from solver.search.context import SearchContext
from solver.search.hybrid.algorithm import Hybrid
from solver.search.solve import warm_up


def _seconds(task: Callable[[], object]) -> float:
    began = time.perf_counter()
    task()
    return time.perf_counter() - began


def _repeated(shop: Shop, times: int) -> Shop:
    return replace(
        shop,
        jobs=tuple(replace(job, name=f"{job.name}-{copy}") for copy in range(times) for job in shop.jobs),
    )


def paper(bench: Bench) -> None:
    """The paper's own runs: 100 plans for 80 generations."""
    mould, kacem = read_shop(SAMPLES / "mould_shop"), bench.instances("kacem")["kacem_8x8"]
    run = partial(solve, algorithm="nsga2", threads=1)
    seconds = median(_seconds(partial(run, mould, seed=seed)) for seed in range(11))
    rows: list[list[object]] = [
        ["mould shop: seconds for `solve`, verification included", "", round(seconds, 3)]
    ]
    for name, published in (("makespan", 15), ("total_workload", 73), ("max_workload", 14)):
        found = (
            getattr(run(kacem, objectives=[name], seed=seed).best.objectives, name) for seed in range(11)
        )
        rows.append([f"Kacem 8x8: {name} alone", published, median(found)])
    print_table("The paper's algorithm, 100 × 80, median of 11 seeds", ["run", "paper", "here"], rows)


def _throughput(shop: Shop, **options: Any) -> float:
    """Effort a second, over all threads."""
    searches = []

    def watched(context: SearchContext) -> Hybrid:
        searches.append(Hybrid(context))
        return searches[-1]

    with patch("solver.search.running.Hybrid", watched):
        seconds = solve(shop, max_plans=1, **options).seconds
    return searches[0].spent * len(searches[0].workers) / seconds


def threads(bench: Bench) -> None:
    """Counted generations wait for the slower thread; timed ones do not."""
    shops = {name: on_exact_times(name) for name in ("mould_shop", "machine_shop")}
    shops |= {name: bench.shop(name) for name in ("shop_1000", "shop_5000")}

    def speed_up(shop: Shop, **stop: float) -> float:
        one, two = (
            [_throughput(shop, threads=count, seed=seed, **stop) for seed in bench.seeds] for count in (1, 2)
        )
        return round(median(two) / median(one), 2)

    rows = (
        [name, speed_up(shop, time_limit=3), speed_up(shop, generations=30)] for name, shop in shops.items()
    )
    print_table("Throughput of two threads over one", ["shop", "3 s limit", "30 generations"], rows)


def _footprint(bench: Bench, name: str, copies: int, seconds: float) -> list[object]:
    shop, reports, stop = _repeated(bench.shop(name), copies), list[SearchReport](), threading.Event()
    warm_up()
    seconds *= bench.scale
    overrun = (
        _seconds(partial(solve, shop, time_limit=seconds, threads=bench.threads, on_progress=reports.append))
        - seconds
    )
    first_plans = reports[0].seconds
    reports.clear()
    threading.Timer(3, stop.set).start()
    stopping = _seconds(partial(solve, shop, time_limit=100, threads=bench.threads, stop=stop)) - 3
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    return [
        f"{len(shop.operations):,}",
        seconds,
        round(first_plans, 2),
        round(overrun, 2),
        round(stopping, 2),
        megabytes,
    ]


def footprint(bench: Bench) -> None:
    """Each size runs in a process of its own. The largest is ten copies of shop_5000's jobs."""

    def rows() -> Iterator[list[object]]:
        for case in (("shop_1000", 1, 10), ("shop_5000", 1, 60), ("shop_5000", 10, 20)):
            with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
                yield pool.submit(_footprint, bench, *case).result()

    header = [
        "operations",
        "limit, s",
        "first plans, s",
        "return after the limit, s",
        "return after Stop, s",
        "peak MB",
    ]
    print_table("Response and memory", header, rows())


def reading(bench: Bench) -> None:
    """Long tables with about three rows an operation."""

    def rows(folder: Path) -> Iterator[list[object]]:
        for copies in (1, 10):
            shop, paths = (
                _repeated(bench.shop("shop_5000"), copies),
                [folder / f"{copies}{kind}" for kind in ("", ".xlsx")],
            )
            for path in paths:
                write_shop(shop, path)
            times = (median(_seconds(partial(read_shop, path)) for _ in range(3)) for path in paths)
            yield [f"{len(shop.operations):,}", *(round(seconds, 2) for seconds in times)]

    with tempfile.TemporaryDirectory() as folder:
        print_table("Reading, seconds", ["operations", "CSV folder", "workbook"], rows(Path(folder)))
