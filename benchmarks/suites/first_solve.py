"""How long the first solve after installing waits for the compiler, and how hard the dashboard searches."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.bench import SAMPLES, Bench, print_table
from solver import read_shop
from tests.browser.conftest import FLAGS
from tests.browser.driver import Tab
from tests.dashboard.live_server import LAUNCH, Server

PROGRAM = """
import sys, time, solver
shop, began = solver.read_shop(sys.argv[1]), time.perf_counter()
solver.solve(shop, generations=1, max_plans=1)
print(time.perf_counter() - began)
"""
# Each search prints when it began, and its effort. Timed generations differ in length, so their number says
# little.
TELLING = """
import sys, time
from solver.search import budget
ending = budget.StopRule.ending
def told(rule, generation):
    if why := ending(rule, generation):
        search = sys._getframe(1).f_locals["self"]
        print("searched", time.time() - rule.seconds, search.algorithm.spent, flush=True)
    return why
budget.StopRule.ending = told
"""
# The dashboard's second search goes on from the first one's plans, so this one's does too.
COMMAND = """
import solver
shop = solver.read_shop(sys.argv[1])
solver.solve(shop, time_limit=10, warm_start=solver.solve(shop, time_limit=10).plans)
"""


def first_solve(bench: Bench) -> None:
    """One generation in a new process, with an empty cache and then a full one."""

    def rows() -> Iterator[list[object]]:
        for shop in (SAMPLES / "machine_shop", SAMPLES / "mould_shop", bench.data / "tardiness" / "la02_f13"):
            with tempfile.TemporaryDirectory() as cache:
                command, settings = (
                    [sys.executable, "-c", PROGRAM, str(shop)],
                    os.environ | {"NUMBA_CACHE_DIR": cache},
                )
                yield [
                    shop.name,
                    *(round(float(subprocess.check_output(command, env=settings)), 1) for _ in range(2)),
                ]

    print_table("Seconds to a first result", ["shop", "first solve", "in a later process"], rows())


def first_launch(bench: Bench) -> None:
    """From an empty cache to a search in Chromium, with the Solve page open; then a second search."""

    def rows() -> Iterator[list[object]]:
        for shop in (SAMPLES / "machine_shop", SAMPLES / "mould_shop"):
            (waited, first), (_, later) = _two_searches(shop)
            printed = subprocess.check_output([sys.executable, "-c", TELLING + COMMAND, str(shop)], text=True)
            cold, warm = (float(line.split()[-1]) for line in printed.splitlines())
            yield [shop.name, round(waited, 1), f"{first / cold:.0%}", f"{later / warm:.0%}"]

    header = ["shop", "seconds until the search begins", "its work against the command's", "a later one's"]
    print_table("The dashboard's first launch", header, rows())


def _two_searches(shop: Path) -> list[tuple[float, float]]:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page, launched, searches = browser.new_page(viewport={"width": 1366, "height": 768}), time.time(), []
        settings = {"NUMBA_CACHE_DIR": str(Path(folder, "cache"))}
        with Server(Path(folder, "workspace"), environment=settings, script=TELLING + LAUNCH) as server:
            tab = Tab(page, server).open().load(read_shop(shop)).open()
            for _ in range(2):
                tab.start_solve(10)
                _, began, effort = next(
                    line for line in server.process.stdout if line.startswith("searched")
                ).split()
                searches.append((float(began) - launched, float(effort)))
                tab.wait_for_plans()
    return searches
