"""How soon each page answers with a large shop, in headless Chromium on the same cores as the server."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.bench import Bench, print_table
from dashboard.ui.pages import PAGES
from solver import Shop
from tests.browser.conftest import FLAGS
from tests.browser.driver import Tab
from tests.dashboard.live_server import Server

TITLES = [entry.title for entry in PAGES.values()]
# The script has ended, and every chart that it sent has been drawn.
DRAWN = """title => document.title.startsWith(title)
    && document.querySelector('[data-test-script-state="notRunning"]')
    && !document.querySelector('[data-testid="stSkeleton"], .chart:not([aria-busy="false"])')"""


def _seconds_to_open(tab: Tab, title: str) -> float:
    link = tab.page.get_by_test_id("stSidebar").get_by_role("link", name=title)
    began = time.perf_counter()
    link.click()
    seconds = 0.0
    for _ in range(2):  # a chart may mount just after the script ends
        tab.page.wait_for_timeout(100 * bool(seconds))
        if not (seconds and tab.page.evaluate(DRAWN, title)):
            tab.page.wait_for_function(DRAWN, arg=title, polling=50)
            seconds = time.perf_counter() - began
    tab.idle()
    return seconds


def _visits(tab: Tab, name: str, shop: Shop, seconds: int) -> Iterator[list[object]]:
    """Three rows of the table. The first visit loads the chart library; the others are medians of three."""

    def visit_all(rounds: int) -> list[float]:
        visits = [[_seconds_to_open(tab, title) for title in TITLES] for _ in range(rounds)]
        return [round(median(each), 1) for each in zip(*visits, strict=True)]

    tab.open().load(shop).open().solve(seconds).go("Scenarios")
    name = f"{name}, {len(tab.stored().values)} plans"
    yield [name, "first visit", *visit_all(1)]
    yield [name, "later", *visit_all(3)]
    tab.start_solve(600)
    tab.watch_generations()
    yield [name, "during a solve", *visit_all(3)]


def _rows(name: str, shop: Shop, seconds: int) -> Iterator[list[object]]:
    """Each shop gets a server and a browser of its own, so that its first visits find nothing cached."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "workspace")) as server,
        sync_playwright() as driver,
    ):
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        tab = Tab(browser.new_page(viewport={"width": 1366, "height": 768}), server)
        yield from _visits(tab, name, shop, seconds)


def pages(bench: Bench) -> None:
    """Every page after a finished solve, and during another."""
    shops = [("plant_1000", bench.plant("plant_1000")[0], 10), ("shop_5000", bench.shop("shop_5000"), 20)]
    rows = (row for shop in shops for row in _rows(*shop))
    print_table("Seconds from a click to the drawn page", ["shop", "", *TITLES], rows)
