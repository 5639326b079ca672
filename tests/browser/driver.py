"""A browser tab on a real Shopfront server."""

import re
from pathlib import Path

from playwright.sync_api import expect

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.scenario.services import Services

PATIENCE = 60_000  # milliseconds; only a failing test waits this long


class Tab:
    """Drives one scenario in one Playwright page."""

    def __init__(self, page, server, scenario=None):
        self.page = page
        self.server = server
        self.scenario = scenario
        page.set_default_timeout(PATIENCE)

    def open(self, name="shop"):
        """Load a page by its name in the address, such as "what_if"."""
        query = f"?scenario={self.scenario}" if self.scenario else ""
        self.page.goto(f"{self.server.url}/{'' if name == 'shop' else name}{query}")
        return self.ready()

    def ready(self):
        expect(self.page.locator(".st-key-sidebar_undo")).to_be_visible()
        return self.idle()

    def go(self, title):
        """Click a page's title in the menu."""
        self.page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
        expect(self.page).to_have_title(re.compile(f"^{title}"))
        return self.idle()

    def idle(self):
        """Wait until the page has been drawn, and fail if it shows a traceback."""
        for _ in range(2):  # one run often asks for another
            self.page.wait_for_timeout(250)
            expect(self.page.get_by_test_id("stApp")).to_have_attribute(
                "data-test-script-state", "notRunning"
            )
        assert self.page.get_by_test_id("stException").all_inner_texts() == []
        return self

    def button(self, name):
        """The main area's button with this label, whatever its icon."""
        label = self.page.get_by_text(name, exact=True)
        return self.page.get_by_test_id("stMain").get_by_role("button").filter(has=label, visible=True)

    def start_solve(self, seconds=1):
        self.go("Solve")
        field = self.page.get_by_label("Search time (seconds)", exact=True)
        field.fill(str(seconds))
        field.press("Enter")
        self.idle()
        self.page.locator(".st-key-start_solve button:visible").click()

    def solve(self, seconds=1):
        """Solve on the Solve page, and wait for the plans."""
        before = self.stored().run_id
        self.start_solve(seconds)
        for _ in range(PATIENCE // 100):
            if self.stored().run_id != before:
                break
            self.page.wait_for_timeout(100)
        return self.wait_for_plans()

    def watch_generations(self):
        """On the Solve page, wait until the generation is seen to go up."""
        generation = self.page.get_by_test_id("stMetric").filter(has_text="Generation")
        value = generation.get_by_test_id("stMetricValue")
        expect(value).to_have_text(re.compile(r"\d"))
        expect(value).not_to_have_text(value.inner_text())

    def wait_for_plans(self):
        """On the Solve page, wait for the search to end."""
        expect(self.page.locator(".st-key-run_summary")).to_be_visible()
        expect(self.button("Stop")).to_have_count(0)
        return self.idle()

    def stored(self):
        """The tab's scenario as it is stored now. After a change through it, `open` a page again."""
        shown = re.search(r"scenario=(\d+)", self.page.url)
        return OpenScenario(Services(self.server.workspace), int(shown[1]) if shown else self.scenario)

    def load(self, shop):
        """Put a shop into the scenario without the Shop page. Then `open` a page."""
        self.stored().save_shop(shop, "Load a shop", fresh=True)
        return self

    def download(self, button):
        with self.page.expect_download() as download:
            button.click()
        return Path(download.value.path()).read_bytes()
